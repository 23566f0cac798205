// Single calls do too little work to pay for crossing into wasm, and cannot use its second lane.
import jStat from "jstat";
import { logGamma } from "shotnoise/numerics";
import { assertAgree, importInternal, uniforms } from "../harness/tools.js";

const COUNT = 10_000;

/** Each side has a loop of its own, so that V8 can inline its call. */
function contest(fillOurs, fillTheirs, tolerance) {
  const random = uniforms(3);
  const x = Float64Array.from({ length: COUNT }, () => 0.1 * 1000 ** random());
  const [out, theirs] = [new Float64Array(COUNT), new Float64Array(COUNT)];
  const ours = () => fillOurs(x, out);
  const peer = () => fillTheirs(x, theirs);
  return {
    ours,
    peer,
    per: COUNT,
    check() {
      ours();
      peer();
      assertAgree(out, theirs, tolerance);
    },
  };
}

export const table = "Kernels";

export default [
  {
    name: "exp, one call a value",
    against: "Math.exp",
    async setup() {
      const { exp } = await importInternal("src/wasm/elementary.ts");
      return contest(
        (x, out) => {
          for (let i = 0; i < COUNT; i++) out[i] = exp(x[i]);
        },
        (x, out) => {
          for (let i = 0; i < COUNT; i++) out[i] = Math.exp(x[i]);
        },
        { relative: 1e-15 },
      );
    },
  },
  {
    name: "Log-gamma, one call a value",
    against: "jStat (ten digits)",
    setup: () =>
      contest(
        (x, out) => {
          for (let i = 0; i < COUNT; i++) out[i] = logGamma(x[i]);
        },
        (x, out) => {
          for (let i = 0; i < COUNT; i++) out[i] = jStat.gammaln(x[i]);
        },
        { absolute: 1e-9 },
      ),
  },
];
