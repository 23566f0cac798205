// For each family: the ranges of its parameters, and where to start the search. Both follow the unit of the amounts.
import type { GeneralizedPareto, ParametricSeverity } from "../model/types.js";
import { exp, log } from "../wasm/elementary.js";
import { spreadOf, type Spread } from "../wasm/fit-severity.js";
import { above, anyNumber, POSITIVE, type Range, type Values } from "./estimate.js";
import type { Sample } from "./sample.js";

export type SeverityFamily = ParametricSeverity["type"];

/** What the starting points are made from. Censored amounts count as the limit. */
interface Outline {
  readonly threshold: number;
  readonly lowest: number;
  readonly highest: number;
  /** The mean excess over the threshold. */
  readonly excess: number;
  readonly amounts: Spread;
  /** Of the logarithms of the amounts above 0. */
  readonly logs: Spread;
}

export interface Plan {
  readonly ranges: Readonly<Record<string, Range>>;
  readonly starts: readonly Values[];
  readonly fixed?: Values;
  /** An amount that all must exceed, as the density there is 0 or infinite. */
  readonly floor?: number;
}

export function outlineOf(sample: Sample): Outline {
  const { values, threshold, limit, censored } = sample;
  const highest = censored > 0 ? limit : values[values.length - 1];
  const [amounts, logs] = [false, true].map((ofLogs) => spreadOf(sample, highest, censored, ofLogs));
  const mean = amounts.mean || 1;
  return {
    threshold,
    lowest: values[0],
    highest,
    excess: mean > threshold ? mean - threshold : mean,
    amounts: { mean, deviation: amounts.deviation || mean },
    logs: { mean: logs.mean, deviation: logs.deviation || 1 },
  };
}

/** Matches the moments; and an exponential, which is still possible far above a threshold. */
function gammaPlan({ mean, deviation }: Spread, excess: number, floor: number): Plan {
  const ratio = mean / deviation;
  const starts = [
    { shape: ratio * ratio, rate: ratio / deviation },
    { shape: 1, rate: 1 / excess },
  ];
  return { ranges: { shape: POSITIVE, rate: POSITIVE }, starts, floor };
}

// The log of a Weibull or Fréchet variable is a Gumbel, whose deviation is π/√6 scales, and whose mean lies
// 0.45 deviations from its mode. The log of a Burr with a first shape of 1 is logistic, with π/√3.
const GUMBEL_DEVIATION = 1.28;
const GUMBEL_OFFSET = 0.45;
const LOGISTIC_DEVIATION = 1.81;

export const PLANS: Readonly<Record<SeverityFamily, (outline: Outline) => Plan>> = {
  exponential: ({ excess }) => ({ ranges: { rate: POSITIVE }, starts: [{ rate: 1 / excess }] }),
  gamma: ({ amounts, excess }) => gammaPlan(amounts, excess, 0),
  lognormal: ({ logs }) => ({
    ranges: { meanlog: anyNumber(Math.max(1, logs.deviation)), sdlog: POSITIVE },
    starts: [{ meanlog: logs.mean, sdlog: logs.deviation }],
    floor: 0,
  }),
  weibull: ({ logs, amounts }) => ({
    ranges: { shape: POSITIVE, scale: POSITIVE },
    starts: [
      { shape: GUMBEL_DEVIATION / logs.deviation, scale: exp(logs.mean + GUMBEL_OFFSET * logs.deviation) },
      { shape: 1, scale: amounts.mean },
    ],
    floor: 0,
  }),
  generalizedPareto: ({ threshold, excess, logs }) => ({
    // Below a shape of −1 the likelihood has no bound.
    ranges: { scale: POSITIVE, shape: above(-1) },
    starts: [
      { scale: excess, shape: 0 },
      { scale: Math.min(excess, exp(logs.mean)) / 2, shape: 0.5 },
    ],
    fixed: { location: threshold },
  }),
  pareto: ({ excess, logs }) => ({
    ranges: { shape: POSITIVE, scale: POSITIVE },
    starts: [
      { shape: 1, scale: exp(logs.mean) },
      { shape: 5, scale: 4 * excess },
    ],
  }),
  loggamma: ({ logs, threshold }) => gammaPlan(logs, logs.mean - log(Math.max(threshold, 1)) || 1, 1),
  truncatedGumbel: ({ amounts: { mean, deviation }, threshold, excess }) => ({
    ranges: { location: anyNumber(Math.min(deviation, excess)), scale: POSITIVE },
    starts: [
      { location: mean - GUMBEL_OFFSET * deviation, scale: deviation / GUMBEL_DEVIATION },
      { location: threshold, scale: excess },
    ],
  }),
  frechet: ({ lowest, logs }) => {
    const scale = exp(logs.mean - GUMBEL_OFFSET * logs.deviation);
    const gap = Math.min(lowest / 2, scale * logs.deviation);
    const location: Range = {
      valueAt: (x) => lowest - exp(x),
      coordinateOf: (value) => log(lowest - value),
      edge: { value: 0, isPassedBy: (value) => value < 0 },
    };
    return {
      ranges: { location, scale: POSITIVE, shape: POSITIVE },
      starts: [
        { location: 0, scale, shape: GUMBEL_DEVIATION / logs.deviation },
        { location: lowest - gap, scale: Math.max(scale - lowest, 0) + gap, shape: 2 },
      ],
      floor: 0,
    };
  },
  burr: ({ logs }) => ({
    ranges: { shape1: POSITIVE, shape2: POSITIVE, scale: POSITIVE },
    starts: [
      { shape1: 1, shape2: LOGISTIC_DEVIATION / logs.deviation, scale: exp(logs.mean) },
      { shape1: 0.3, shape2: 4 / logs.deviation, scale: exp(logs.mean - logs.deviation) },
      { shape1: 4, shape2: 1.4 / logs.deviation, scale: exp(logs.mean + logs.deviation) },
    ],
    floor: 0,
  }),
  beta: ({ highest, amounts: { mean, deviation } }) => ({
    ranges: { shape1: POSITIVE, shape2: POSITIVE, scale: above(highest) },
    starts: [0.3, 3].map((room) => {
      const scale = highest + room * deviation;
      const size = Math.max((mean / deviation) * ((scale - mean) / deviation) - 1, 0.1);
      return { shape1: (size * mean) / scale, shape2: size * (1 - mean / scale), scale };
    }),
    floor: 0,
  }),
};

/** The law of an amount given that it reaches the threshold, for the families in which that is a severity too. */
export function recordedLaw(severity: ParametricSeverity, threshold: number): GeneralizedPareto | undefined {
  const law = (scale: number, shape: number): GeneralizedPareto | undefined =>
    threshold > 0 ? { type: "generalizedPareto", location: threshold, scale, shape } : undefined;
  if (severity.type === "exponential") return law(1 / severity.rate, 0);
  if (severity.type === "pareto") return law((severity.scale + threshold) / severity.shape, 1 / severity.shape);
  if (severity.type !== "generalizedPareto" || severity.location > threshold) return undefined;
  return law(severity.scale + severity.shape * (threshold - severity.location), severity.shape);
}
