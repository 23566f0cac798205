import FFT from "fft.js";
import { fft } from "shotnoise/numerics";
import { assertAgree, uniforms } from "../harness/tools.js";

export const table = "Kernels";

export default [10, 11, 12, 13, 14, 15, 16].map((power) => ({
  name: `Complex FFT, 2^${power} points`,
  against: "fft.js",
  target: 3,
  setup() {
    const n = 2 ** power;
    const random = uniforms(power);
    const interleaved = Float64Array.from({ length: 2 * n }, () => random() - 0.5);
    const part = (values, offset) => Float64Array.from({ length: n }, (_, j) => values[2 * j + offset]);
    const [inputRe, inputIm] = [part(interleaved, 0), part(interleaved, 1)];
    const [re, im] = [inputRe.slice(), inputIm.slice()];
    const plan = new FFT(n);
    const output = new Float64Array(2 * n);
    const ours = () => fft(re, im);
    const peer = () => plan.transform(output, interleaved);
    return {
      ours,
      peer,
      // Ours works in place, and would overflow on its own output.
      reset() {
        re.set(inputRe);
        im.set(inputIm);
      },
      check() {
        ours();
        peer();
        assertAgree(re, part(output, 0), { absolute: 1e-11 });
        assertAgree(im, part(output, 1), { absolute: 1e-11 });
      },
    };
  },
}));
