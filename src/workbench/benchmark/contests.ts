// The same work done by the package and by plain JavaScript.
import FFT from "fft.js";
import jStat from "jstat";
import {
  aggregateClaims,
  cox,
  decay,
  esscher,
  evaluateBatch,
  exponential,
  poisson,
  simulate,
  truncatedGumbel,
} from "../../index.js";
import { fft, gammaP } from "../../numerics.js";
import { simulateCoxTotals } from "../../../bench/baselines/cox-simulation.js";
import { gumbelPremiumByQuadrature } from "../../../bench/baselines/gumbel.js";

type Side = () => ArrayLike<number>;

export interface Contest {
  readonly name: string;
  readonly against: string;
  /** How far the sides may differ, as a share of the largest value. */
  readonly tolerance: number;
  sides(): { wasm: Side; plain: Side };
}

/** Numbers spread evenly over (0, 1), in no order. */
const spread = (count: number, step = (Math.sqrt(5) - 1) / 2): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => ((i + 1) * step) % 1);

export const CONTESTS: readonly Contest[] = [
  {
    name: "5,000 paths of discounted Cox claims",
    against: "the same algorithm",
    tolerance: 1e-10,
    sides() {
      const terms = { rate: 4, shotRate: 1, decay: 0.3, claimRate: 1, interest: 0.05 };
      const model = aggregateClaims({
        arrivals: cox({
          rate: terms.rate,
          shots: exponential({ rate: terms.shotRate }),
          kernel: decay({ rate: terms.decay }),
        }),
        severity: exponential({ rate: terms.claimRate }),
        interest: terms.interest,
        horizon: 3,
      });
      const options = { paths: 5000, seed: 1 };
      return { wasm: () => simulate(model, options).totals, plain: () => simulateCoxTotals(terms, [3], options) };
    },
  },
  {
    name: "10,000 incomplete gamma functions",
    against: "jStat",
    tolerance: 1e-7,
    sides() {
      const shapes = spread(10_000).map((u) => 0.1 * 10_000 ** u);
      const x = spread(10_000, Math.SQRT2).map((u, i) => shapes[i] * Math.exp((6 * u - 3) / Math.sqrt(1 + shapes[i])));
      return { wasm: () => gammaP(shapes, x), plain: () => x.map((at, i) => jStat.lowRegGamma(shapes[i], at)) };
    },
  },
  {
    name: "A complex FFT of 16,384 points",
    against: "fft.js",
    tolerance: 1e-12,
    sides() {
      const n = 16_384;
      const interleaved = spread(2 * n).map((u) => u - 0.5);
      const [inputRe, inputIm] = [0, 1].map((part) => interleaved.filter((_, i) => i % 2 === part));
      const [re, im, output, plan] = [inputRe.slice(), inputIm.slice(), new Float64Array(2 * n), new FFT(n)];
      // Each side hands back a few of its terms, so that neither pays for a change of layout.
      const checked = [1, 100, 6258, n - 1];
      return {
        wasm() {
          re.set(inputRe);
          im.set(inputIm);
          fft(re, im);
          return checked.flatMap((k) => [re[k], im[k]]);
        },
        plain() {
          plan.transform(output, interleaved);
          return checked.flatMap((k) => [output[2 * k], output[2 * k + 1]]);
        },
      };
    },
  },
  {
    name: "1,000 Gumbel premiums in closed form",
    against: "the paper's double integral",
    tolerance: 1e-10,
    sides() {
      const [scale, interest, horizon] = [10, 0.05, 1];
      const location = spread(1000).map((u) => 5 + 5 * u);
      const gamma = spread(1000, Math.SQRT2).map((u) => -0.05 * u);
      const severity = truncatedGumbel({ location: 5, scale });
      const claims = aggregateClaims({ arrivals: poisson({ rate: 1 }), severity, interest, horizon });
      const model = esscher({ model: claims, gamma: 0 });
      return {
        wasm: () => evaluateBatch({ model, queries: [{ type: "mean" }], columns: { location, gamma } }),
        plain: () =>
          location.map((location, i) =>
            gumbelPremiumByQuadrature({ location, scale, gamma: gamma[i], interest, horizon }),
          ),
      };
    },
  },
];
