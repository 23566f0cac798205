// Each query as an estimate from a law.
import { ModelError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { remembered } from "../cache.js";
import { combine, exact, roughest, type Effort, type Estimate } from "../estimate.js";
import { roughly, tighter, type Law } from "../laws/law.js";

/** A query at a point. */
export interface PointQuery {
  readonly argument: string;
  readonly allowed: string;
  accepts(point: number): boolean;
  estimate(law: Law, point: number, effort: Effort): Estimate;
}

const AMOUNT = { argument: "x", allowed: "a number", accepts: (x: number) => !Number.isNaN(x) };
const LEVEL = { argument: "p", allowed: "a probability from 0 to 1", accepts: (p: number) => p >= 0 && p <= 1 };

function probability(law: Law, x: number, upper: boolean, effort: Effort): Estimate {
  return x < 0 || x === Infinity ? { ...exact(upper === x < 0 ? 1 : 0), error: 0 } : law.probability(x, upper, effort);
}

const resultsOf = (law: Law, effort: Effort): object => remembered(law, effort, () => ({}));

function quantile(law: Law, p: number, effort: Effort): Estimate {
  if (p === 0 || p === 1) return exact(p === 0 ? law.lowest : law.highest);
  // 1 − 0.9999 is not 0.0001, by more than a search allows for a tie, but an atom that ends at that level must be found.
  const above = (): number => (p > 0.999 && law.discrete ? 1 - p + Number.EPSILON / 2 : 1 - p);
  const solve = (): Estimate => (p <= 0.5 ? law.quantile(p, false, effort) : law.quantile(above(), true, effort));
  // A TVaR at the same level starts from it.
  return remembered(resultsOf(law, effort), p, solve);
}

function tvar(law: Law, p: number, effort: Effort): Estimate {
  if (p === 1) return exact(law.highest);
  const mean = remembered(resultsOf(law, effort), tvar, () => law.cumulant(1, effort));
  if (p === 0 || mean.value === Infinity) return mean;
  const level = quantile(law, p, effort);
  if (level.value === Infinity) return level;
  const excess = law.layerMoment(1, level.value, Infinity, { ...tighter(effort, 0.8), scale: (1 - p) * level.value });
  const { value, error, method } = combine([
    [1, { ...level, error: 0 }],
    [1 / (1 - p), excess],
  ]);
  // The result is least at the true quantile, so an error there acts only through the probability that it spans.
  if (level.error <= Math.min(1e-7, 2 * effort.aim) * value) return { value, error: error + 0.1 * level.error, method };
  const needed = effort.enough > effort.aim ? 0.1 : Math.min(0.1, (0.1 * effort.aim * value) / level.error);
  const tail = law.probability(level.value, true, roughly(effort, needed));
  const spanned = (Math.abs(tail.value - (1 - p)) + tail.error + level.error * Math.abs(tail.density)) / (1 - p);
  return { value, error: error + level.error * Math.min(spanned, 1), method };
}

function density(law: Law, x: number, effort: Effort): Estimate {
  if (law.discrete && law.highest > law.lowest)
    throw new ModelError(
      "model",
      "discrete",
      "a model with a density: all the mass of this one is in atoms, so ask for pmf",
    );
  return x < 0 || x === Infinity ? exact(0) : law.density(x, effort);
}

function laplace(law: Law, u: number, effort: Effort): Estimate {
  if (u === 0) return exact(1);
  if (u === Infinity) return law.mass(0, effort);
  const { re, error } = law.transform(u, 0, effort);
  return { value: Math.max(re, 0), error, method: effort.sampling ? "simulation" : "quadrature", scale: 1e-290 };
}

export const POINT_QUERIES = {
  cdf: { ...AMOUNT, estimate: (law, x, effort) => probability(law, x, false, effort) },
  survival: { ...AMOUNT, estimate: (law, x, effort) => probability(law, x, true, effort) },
  density: { ...AMOUNT, estimate: density },
  pmf: { ...AMOUNT, estimate: (law, x, effort) => (x < 0 || x === Infinity ? exact(0) : law.mass(x, effort)) },
  limitedMean: { ...AMOUNT, estimate: (law, x, effort) => (x <= 0 ? exact(x) : law.layerMoment(1, 0, x, effort)) },
  laplace: { argument: "u", allowed: "a number, 0 or more", accepts: (u) => u >= 0, estimate: laplace },
  quantile: { ...LEVEL, estimate: quantile },
  returnPeriod: {
    argument: "period",
    allowed: "a finite number, 1 or more",
    accepts: (period) => period >= 1 && period < Infinity,
    estimate: (law, period, effort) => (period === 1 ? exact(law.lowest) : law.quantile(1 / period, true, effort)),
  },
  tvar: { ...LEVEL, estimate: tvar },
  cumulant: {
    argument: "k",
    allowed: `a whole number from 1 to ${LIMITS.order}`,
    accepts: (k) => Number.isInteger(k) && k >= 1 && k <= LIMITS.order,
    estimate: (law, k, effort) => law.cumulant(k, effort),
  },
} as const satisfies Record<string, PointQuery>;

function standardDeviation(law: Law, effort: Effort): Estimate {
  const { value, error, method, scale = 0 } = MOMENT_QUERIES.variance(law, effort);
  const root = Math.sqrt(value);
  return {
    value: root,
    error: value === Infinity || error === 0 ? 0 : error / (root + Math.sqrt(error) / 2) / 2 + Number.EPSILON * root,
    method,
    scale: Math.sqrt(scale),
  };
}

function skewness(law: Law, effort: Effort): Estimate {
  const third = law.cumulant(3, tighter(effort, 0.5));
  if (third.value === Infinity) return third;
  const variance = MOMENT_QUERIES.variance(law, tighter(effort, 0.3));
  if (variance.value === 0)
    throw new ModelError("model", "constant", "a model that varies: a constant has no skewness");
  const cube = variance.value * Math.sqrt(variance.value);
  const value = third.value / cube;
  const error = third.error / cube + (1.5 * Math.abs(value) * variance.error) / variance.value;
  return { value, error, method: roughest(third.method, variance.method), scale: 0.01 };
}

export const MOMENT_QUERIES = {
  mean: (law: Law, effort: Effort): Estimate => law.cumulant(1, effort),
  variance(law: Law, effort: Effort): Estimate {
    const result = law.cumulant(2, effort);
    return { ...result, value: Math.max(result.value, 0) };
  },
  standardDeviation,
  skewness,
} as const;
