// Covariances and intervals. Given the catastrophes the claims are Poisson, which is all that these rest on.
import { exp, log, log1p } from "../../wasm/elementary.js";
import { gramOf, type Design, type Nodes } from "../../wasm/fit-arrivals.js";
import { normalTailInverse } from "../../wasm/special.js";
import type { Values } from "../estimate.js";
import { dot, inverse, moved, sandwich, type Matrix } from "../../engine/matrix.js";
import { coefficientsOf, flipped, type Form } from "./kernels.js";
import type { Observations } from "./records.js";
import { bestOf, type Trial } from "./search.js";

export type Interval = readonly [low: number, high: number];

/** An estimate in the design that gave it. */
export interface Solution {
  readonly design: Design;
  readonly form: Form;
  readonly values: Values;
}

/** Two sets of values on either side in one parameter, and the distance between them. */
export function straddle(values: Values, name: string): [Values, Values, number] {
  const step = 1e-5 * (values[name] || 1);
  return [{ ...values, [name]: values[name] + step }, { ...values, [name]: values[name] - step }, 2 * step];
}

function fittedAt({ design, form }: Solution, values: Values): Float64Array {
  design.setTime(flipped(form, values[form.timeField]));
  return design.fitted(coefficientsOf(values));
}

function slopesOf(solution: Solution, name: string): Float64Array {
  const [up, down, width] = straddle(solution.values, name);
  const lower = fittedAt(solution, down);
  return fittedAt(solution, up).map((value, i) => (value - lower[i]) / width);
}

/** A claim raises the count at every later node, and so moves the least-squares solution by the sum of their pulls. */
export function distanceCovariance(solution: Solution, names: readonly string[], nodes: Nodes): Matrix | undefined {
  const slopes = names.map((name) => slopesOf(solution, name));
  const bread = inverse(gramOf(slopes, nodes.weights));
  for (const pulls of slopes) {
    for (let i = pulls.length - 1, sum = 0; i >= 0; i--) pulls[i] = sum += pulls[i] * nodes.weights[i];
  }
  const claims = nodes.counts.map((count, i) => count - (nodes.counts[i - 1] ?? 0));
  return bread && sandwich(bread, gramOf(slopes, claims));
}

/** The inverse of Σ ∇λ·∇λᵀ/λ² over the claims. */
export function likelihoodCovariance(
  solution: Solution,
  names: readonly string[],
  { lags }: Observations,
): Matrix | undefined {
  const slopes = names.map((name) => slopesOf(solution, name));
  const weights = fittedAt(solution, solution.values).map((value, i) => lags.weights[i] / (value * value));
  return inverse(gramOf(slopes, weights));
}

export const normalPoint = (confidence: number): number => normalTailInverse((1 - confidence) / 2);

/** Symmetric in the logarithm for a parameter that must be above 0, and cut at the ends of the range for the others. */
export function normalInterval(name: string, value: number, error: number, confidence: number): Interval {
  const margin = normalPoint(confidence) * error;
  if (name === "immediate") return [Math.max(value - margin, 0), Math.min(value + margin, 1)];
  if (name === "baseline" || name === "level" || value === 0) return [Math.max(value - margin, 0), value + margin];
  const factor = exp(Math.min(margin / value, 100));
  return [value / factor, value * factor];
}

/**
 * For a parameter at 0: up to where it would be a surprise that its claims were not seen. Nothing if the likelihood
 * is level there.
 */
export function emptyInterval(solution: Solution, name: string, confidence: number): Interval | undefined {
  const { design, form, values } = solution;
  design.setTime(flipped(form, values[form.timeField]));
  const coefficients = coefficientsOf(values);
  const direction = moved(coefficientsOf({ ...values, [name]: 1 }), coefficients, -1);
  const slope = dot(design.loss(coefficients).gradient, direction);
  if (!(slope > 1e-3 * Math.abs(dot(design.totals, direction)))) return undefined;
  return [0, Math.min(-log1p(-confidence) / slope, name === "immediate" ? 1 : 1e100)];
}

/**
 * How far the log-likelihood may fall within the interval for a duration at which the intensity jumps. On each side
 * of the true duration the likelihood ratio is a martingale, which ever reaches e^x with probability e^−x at most.
 */
export const changePointDrop = (confidence: number): number => -log(1 - Math.sqrt(confidence));

export function changePointInterval(trials: readonly Trial[], confidence: number): Interval {
  const highest = bestOf(trials).value + changePointDrop(confidence);
  const inside = trials.flatMap(({ value }, i) => (value <= highest ? [i] : []));
  return [trials[Math.max(inside[0] - 1, 0)].time, trials[Math.min(inside.at(-1)! + 1, trials.length - 1)].time];
}

/** The variance of the spells' counts over that of Poisson counts, if it is over 1 by four standard errors. */
export function excessDispersion(
  { design, form, values }: Solution,
  { spells, lags }: Observations,
): number | undefined {
  design.setTime(flipped(form, values[form.timeField]));
  const coefficients = coefficientsOf(values);
  let [squares, count, variance, claim] = [0, 0, 0, 0];
  spells.forEach(({ claimsEnd }, index) => {
    let seen = 0;
    while (claim < claimsEnd) seen += lags.weights[claim++];
    const expected = dot(coefficients, design.totalsOf(index, 1));
    if (expected < 1) return;
    squares += ((seen - expected) * (seen - expected)) / expected;
    variance += 2 + 1 / expected;
    count++;
  });
  return squares > count + 4 * Math.sqrt(variance) ? squares / count : undefined;
}
