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

export function distancesOf(
  severity: ParametricSeverity,
  { values, weights, threshold, limit, count, censored }: Recorded,
): { kolmogorovSmirnov: number; andersonDarling: number } {
  return withFitter((fitter, heap) => {
    const ys = heap.reserve(values.length + 2);
    heap.write(ys, [threshold]);
    heap.write(ys + 8, values);
    heap.write(ys + 8 + values.byteLength, [limit]);
    const [below, above] = [heap.reserve(values.length + 2), heap.reserve(values.length + 2)];
    fitter.conditionalTails(...encode(severity), ys, below, above, values.length + 2);
    const tails = [below + 8, above + 8, heap.put(weights), values.length] as const;
    return {
      kolmogorovSmirnov: fitter.kolmogorovSmirnov(...tails, count, censored),
      andersonDarling: fitter.andersonDarling(...tails, count, Number(values[0] === threshold)),
    };
  });
}
