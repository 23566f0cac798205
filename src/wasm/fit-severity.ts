// Sums over a sample of amounts.
import type { Spread } from "../model/severities/fitting.js";
import type { ParametricSeverity } from "../model/types.js";
import { withFitter } from "./fitter.js";
import { encode } from "./severity.js";

/** Distinct values in increasing order, and how often each occurs. */
export interface Weighted {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** A law of amounts from `threshold` up, with a weight of `count` in all: `censored` at `limit`, and the rest on the values. */
export interface Recorded extends Weighted {
  readonly threshold: number;
  readonly limit: number;
  readonly count: number;
  readonly censored: number;
}

/** Amounts from `threshold` up: `count` in all, each known exactly or else only to have reached a limit. */
export interface Observations {
  readonly threshold: number;
  readonly count: number;
  readonly exact: Weighted;
  readonly reached: Weighted;
}

export type Likelihood = (severity: ParametricSeverity) => number;

// A long first call would stay in the baseline compiler.
const CHUNK = 8192;
// The distances take the logarithms of probabilities.
const SMALLEST = 1e-290;

/** The spread of the values and `extra` more at `highest`; or of the logarithms of those that are above 0. */
export function spreadOf({ values, weights }: Weighted, highest: number, extra: number, ofLogs: boolean): Spread {
  return withFitter((fitter, heap) => {
    const [ys, ws] = [heap.put(values), heap.put(weights)];
    // The padding has room for one more.
    heap.write(ys + values.byteLength, [highest]);
    heap.write(ws + values.byteLength, [extra]);
    const out = heap.reserve(2);
    fitter.spread(ys, ws, values.length + 1, Number(ofLogs), out);
    return { mean: heap.read(out), deviation: heap.read(out, 1) };
  });
}

/** Lends `work` the sample's log-likelihood, which is not finite for parameters that are impossible or overflow. */
export function withLikelihood<T>(sample: Observations, work: (likelihood: Likelihood) => T): T {
  const {
    exact: { values, weights },
    reached,
    threshold,
    count,
  } = sample;
  return withFitter((fitter, heap) => {
    const [ys, ws] = [heap.put(values), heap.put(weights)];
    const limits = [heap.put(reached.values), heap.put(reached.weights), reached.values.length] as const;
    return work((severity) => {
      const law = encode(severity);
      if (!law.every((parameter) => Math.abs(parameter) < 1e300)) return NaN;
      let sum = threshold > 0 ? -count * fitter.logSurvival(...law, threshold) : 0;
      sum += fitter.sumOfLogSurvivals(...law, ...limits);
      for (let start = 0; start < values.length; start += CHUNK) {
        const length = Math.min(CHUNK, values.length - start);
        sum += fitter.sumOfLogDensities(...law, ys + 8 * start, ws + 8 * start, length);
      }
      return sum;
    });
  });
}

/** @param law A severity, or what gives the share of the recorded losses above each of some rising amounts. */
export function distancesOf(
  law: ParametricSeverity | ((amounts: Float64Array) => Float64Array),
  { values, weights, threshold, limit, count, censored }: Recorded,
): { kolmogorovSmirnov: number; andersonDarling: number } {
  return withFitter((fitter, heap) => {
    const ys = new Float64Array(values.length + 2).fill(threshold, 0, 1).fill(limit, -1);
    ys.set(values, 1);
    const [below, above] = [heap.reserve(values.length + 2), heap.reserve(values.length + 2)];
    if (typeof law === "function") {
      const shares = law(ys);
      heap.write(
        below,
        shares.map((share) => Math.max(1 - share, SMALLEST)),
      );
      heap.write(
        above,
        shares.map((share) => Math.max(share, SMALLEST)),
      );
    } else fitter.conditionalTails(...encode(law), heap.put(ys), below, above, ys.length);
    const tails = [below + 8, above + 8, heap.put(weights), values.length] as const;
    return {
      kolmogorovSmirnov: fitter.kolmogorovSmirnov(...tails, count, censored),
      andersonDarling: fitter.andersonDarling(...tails, count, Number(values[0] === threshold)),
    };
  });
}
