import FFT from "fft.js";
import { aggregateClaims, lognormal, poisson, quantile } from "shotnoise";
import { lacksNumpy, numpyAt, tuneNumpy } from "../desk/numpy.js";
import { startPeer } from "../harness/peer.js";
import { assertAgree, succeeds, uniforms } from "../harness/tools.js";

const name = "0.999 quantile of Poisson(100)–lognormal(0, 2)";
const EXPECTED = 5853.060116;
const LEVEL = 0.999;
const STEPS = [64, 48, 32, 24, 16, 12, 10, 8, 6, 5, 4, 3, 2, 1.5, 1, 0.5, 0.25];

const modelAt = (rate) =>
  aggregateClaims({ arrivals: poisson({ rate }), severity: lognormal({ meanlog: 0, sdlog: 2 }), horizon: 1 });

/** On a new model, so that no cache helps. */
const quantileAt = (rate) => quantile(modelAt(rate), LEVEL);
const ours = () => quantileAt(100);
const checkOurs = () => assertAgree(ours(), EXPECTED, { relative: 1e-9 });

async function againstNumpy({ quick }) {
  const job = { model: modelAt(100), queries: [{ type: "quantile", at: [LEVEL] }] };
  const { reference, setting } = await tuneNumpy(job, quick ? 1e-3 : 1e-6, quick);
  assertAgree(reference.values, EXPECTED, { relative: quick ? 1e-3 : 1e-8 });
  return { ours, check: checkOurs, ...(await numpyAt(job, setting)) };
}

/** At the longest step at which either of its readings has four digits. */
async function againstActuar() {
  const { ask, side, close } = startPeer("Rscript", "quantile.R");
  for (const step of STEPS) {
    const { values } = await ask(step);
    if (values.some((value) => Math.abs(value / EXPECTED - 1) <= 1e-4)) {
      return { ours, check: checkOurs, peer: side(step), close, setting: `step ${step}` };
    }
  }
  close();
  throw new Error("actuar does not reach four digits at any step.");
}

export const table = "Pricing";

export default [
  {
    name,
    against: "one 2^16 FFT of fft.js",
    target: 1,
    setup() {
      const fft = new FFT(1 << 16);
      const [input, output] = [Float64Array.from({ length: 2 << 16 }, uniforms(1)), new Float64Array(2 << 16)];
      // V8 needs some thousands of calls to optimise our side, which the rows below then find warm.
      return { ours, peer: () => fft.transform(output, input), check: checkOurs, warmup: 3000 };
    },
  },
  {
    name,
    against: "numpy, 6 digits",
    target: 3,
    missing: lacksNumpy,
    setup: againstNumpy,
  },
  {
    name,
    against: "actuar, 4 digits",
    missing: () => !succeeds("Rscript", "-e", "library(actuar)") && "R with actuar is not installed",
    setup: againstActuar,
  },
  {
    name: "The same quantile at rate 1,000,000",
    against: "rate 100",
    target: 1 / 5,
    setup: () => ({ ours: () => quantileAt(1e6), peer: ours, check: checkOurs }),
  },
];
