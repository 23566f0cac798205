import { aggregateClaims, distribution, pareto, poisson } from "shotnoise";
import { compoundDistribution } from "../baselines/distribution.js";
import { exponentOnContour } from "../baselines/filon.js";
import { tabulate } from "../baselines/legendre.js";
import { assertAgree, importInternal } from "../harness/tools.js";

const CLAIMS = { shape: 1.8, scale: 4 };
const tail = (size) => Math.exp(-CLAIMS.shape * Math.log1p(size / CLAIMS.scale));
const median = CLAIMS.scale * (2 ** (1 / CLAIMS.shape) - 1);
const [RATE, SPAN, TERMS] = [100, 8192, 512];

export const table = "Kernels";

export default [
  {
    name: `Characteristic-function quadrature, ${TERMS} points`,
    against: "the same in JS",
    target: 2.5,
    async setup() {
      const { exponentOfSeverity } = await importInternal("bench/harness/quadrature.js");
      const [damping, spacing] = [29 / (4 * SPAN), Math.PI / (2 * SPAN)];
      const z = {
        re: new Float64Array(TERMS).fill(damping),
        im: Float64Array.from({ length: TERMS }, (_, k) => k * spacing),
      };
      const ours = () => exponentOfSeverity({ type: "pareto", ...CLAIMS }, z, 2 * SPAN);
      const peer = () => exponentOnContour(tabulate(tail, median, 2 * SPAN), damping, spacing, 0, TERMS);
      const check = () => ["re", "im"].forEach((part) => assertAgree(ours()[part], peer()[part], { relative: 1e-11 }));
      return { ours, peer, check };
    },
  },
  {
    table: "Pricing",
    name: "Whole distribution at 2^16 points",
    against: "the same in JS, with fft.js",
    target: 2.5,
    setup() {
      const grid = { to: 10_000, points: 1 << 16 };
      const model = () => aggregateClaims({ arrivals: poisson({ rate: RATE }), severity: pareto(CLAIMS), horizon: 1 });
      const ours = () => distribution(model(), grid);
      const peer = () => compoundDistribution({ rate: RATE, tail, scale: median }, grid);
      const check = () =>
        ["cdf", "density"].forEach((column) => assertAgree(ours()[column], peer()[column], { absolute: 1e-9 }));
      return { ours, peer, check };
    },
  },
];
