// The same work done by the package and by plain JavaScript.
import FFT from "fft.js";
import jStat from "jstat";
import { aggregateClaims, cox, decay, exponential, premium, simulate, type Model } from "shotnoise";
import { fft, gammaP } from "shotnoise/numerics";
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
    name: "100 Gumbel premiums, net and gross, one call each with its checks",
    against: "the bare double integral",
    tolerance: 1e-10,
    sides() {
      const terms = Array.from(spread(100), (u) => ({
        location: 5 + 5 * u,
        scale: 10,
        gamma: -0.05 * u,
        interest: 0.05,
        horizon: 1,
      }));
      const modelOf = ({ location, scale, gamma, interest, horizon }: (typeof terms)[number]): Model => {
        const severity = { type: "truncatedGumbel", location, scale } as const;
        const arrivals = { type: "poisson", rate: 1 } as const;
        return { type: "esscher", gamma, model: { type: "aggregateClaims", arrivals, severity, interest, horizon } };
      };
      return {
        wasm: () => terms.map((row) => premium(modelOf(row))).flatMap(({ net, gross }) => [net, gross]),
        plain: () => terms.flatMap((row) => [{ ...row, gamma: 0 }, row].map(gumbelPremiumByQuadrature)),
      };
    },
  },
];
