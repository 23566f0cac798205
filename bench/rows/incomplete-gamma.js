import gammainc from "@stdlib/math-base-special-gammainc";
import jStat from "jstat";
import { gammaP } from "shotnoise/numerics";
import { assertAgree, uniforms } from "../harness/tools.js";

const COUNT = 10_000;

/** Shapes log-uniform from 0.1 to 1000, and points spread about three standard deviations either side of the mean. */
function contest(fill) {
  const random = uniforms(1);
  const a = Float64Array.from({ length: COUNT }, () => 0.1 * 10_000 ** random());
  const x = a.map((shape) => shape * Math.exp((6 * random() - 3) / Math.sqrt(1 + shape)));
  const [out, theirs] = [new Float64Array(COUNT), new Float64Array(COUNT)];
  const ours = () => fill(a, x, out);
  const peers = {
    jStat() {
      for (let i = 0; i < COUNT; i++) theirs[i] = jStat.lowRegGamma(a[i], x[i]);
    },
    stdlib() {
      for (let i = 0; i < COUNT; i++) theirs[i] = gammainc(x[i], a[i]);
    },
  };
  return {
    ours,
    peers,
    per: COUNT,
    check() {
      ours();
      peers.jStat();
      assertAgree(out, theirs, { absolute: 1e-7 });
      // @stdlib is a peer in speed only for large shapes, where its values are off in the second digit.
      peers.stdlib();
      const moderate = (values) => values.filter((_, i) => a[i] < 20);
      assertAgree(moderate(out), moderate(theirs), { relative: 1e-11 });
    },
  };
}

export const table = "Kernels";

export default [
  {
    name: "Incomplete gamma in a mixed batch, per value",
    against: "faster peer",
    target: 3,
    setup: () => contest(gammaP),
  },
  {
    name: "Incomplete gamma, one call a value",
    against: "faster peer",
    setup: () =>
      contest((a, x, out) => {
        for (let i = 0; i < COUNT; i++) out[i] = gammaP(a[i], x[i]);
      }),
  },
];
