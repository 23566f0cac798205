// Sums over a sample of amounts `ys`, each of which occurs `weights` times.
import { from, get, set } from "../memory";
import {
  severityAtom,
  severityCdfArray,
  severityLogDensityArray,
  severitySurvival,
  severitySurvivalArray,
  severityUpperQuantile,
} from "../severities";
import { stretch } from "../severities/arithmetic";
import { logArray } from "../simd";
import { weightedSum } from "./sums";

const BLOCK = 256;
const SCRATCH = memory.data(8 * (BLOCK + 8), 16);
// A probability below this is about to lose digits to underflow.
const SMALLEST: f64 = 1e-290;

/** Writes the mean and the standard deviation to `out`. It overwrites `ys` with their logarithms if asked for those. */
export function spread(ys: usize, weights: usize, count: i32, ofLogs: bool, out: usize): void {
  if (ofLogs) logArray(ys, ys, count);
  let total = 0.0;
  let mean = 0.0;
  let squares = 0.0;
  for (let i = 0; i < count; i++) {
    const y = get(ys, i);
    const weight = get(weights, i);
    if (y == -Infinity || weight == 0) continue;
    total += weight;
    const gap = y - mean;
    mean += gap * (weight / total);
    squares += weight * gap * (y - mean);
  }
  set(out, 0, mean);
  set(out, 1, total > 0 ? Math.sqrt(squares / total) : 0);
}

export function sumOfLogDensities(code: i32, a: f64, b: f64, c: f64, ys: usize, weights: usize, count: i32): f64 {
  const logRest = Math.log1p(-severityAtom(code, a, b, c));
  let sum = 0.0;
  for (let start = 0; start < count; start += BLOCK) {
    const length = min(BLOCK, count - start);
    severityLogDensityArray(code, a, b, c, from(ys, start), SCRATCH, length);
    if (logRest != 0) stretch(SCRATCH, length, logRest, 1);
    sum += weightedSum(SCRATCH, from(weights, start), length);
  }
  return sum;
}

/** Of the probability of reaching y, which includes an atom at the upper end. */
export function logSurvival(code: i32, a: f64, b: f64, c: f64, y: f64): f64 {
  const atom = severityAtom(code, a, b, c);
  if (atom > 0 && y > severityUpperQuantile(code, a, b, c, 0)) return NaN;
  const survival = atom + (1 - atom) * severitySurvival(code, a, b, c, y);
  return survival > SMALLEST ? Math.log(survival) : NaN;
}

export function sumOfLogSurvivals(code: i32, a: f64, b: f64, c: f64, ys: usize, weights: usize, count: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += get(weights, i) * logSurvival(code, a, b, c, get(ys, i));
  return sum;
}

/** The probabilities below and above each of `ys`, given that the first of them is reached. */
export function conditionalTails(
  code: i32,
  a: f64,
  b: f64,
  c: f64,
  ys: usize,
  below: usize,
  above: usize,
  count: i32,
): void {
  severityCdfArray(code, a, b, c, ys, below, count);
  severitySurvivalArray(code, a, b, c, ys, above, count);
  const atom = severityAtom(code, a, b, c);
  stretch(below, count, 0, 1 - atom);
  stretch(above, count, atom, 1 - atom);
  const missed = get(below, 0);
  const reached = get(above, 0);
  for (let i = 0; i < count; i++) {
    const mass = missed < reached ? get(below, i) - missed : reached - get(above, i);
    set(below, i, max(mass / reached, SMALLEST));
    set(above, i, max(get(above, i) / reached, SMALLEST));
  }
}

// In the two distances, element `count` of the tails is at the limit, and `total` includes the censored amounts.

export function kolmogorovSmirnov(
  below: usize,
  above: usize,
  weights: usize,
  count: i32,
  total: f64,
  censored: f64,
): f64 {
  let widest = abs(get(above, count) - censored / total);
  let seen = 0.0;
  for (let i = 0; i < count; i++) {
    const fitted = get(below, i);
    widest = max(widest, fitted - seen / total);
    seen += get(weights, i);
    widest = max(widest, seen / total - fitted);
  }
  return widest;
}

/**
 * n·∫(Fₙ − F)²/(F·(1 − F)) dF up to the limit, step by step of Fₙ.
 * @param first 1 to leave out the amounts equal to the threshold, which would make it infinite.
 */
export function andersonDarling(below: usize, above: usize, weights: usize, count: i32, total: f64, first: i32): f64 {
  if (first > 0) total -= get(weights, 0);
  if (total == 0) return 0;
  let sum = -get(below, count) - Math.log(get(above, first));
  let seen = 0.0;
  for (let i = first; i < count; i++) {
    seen += get(weights, i);
    const share = seen / total;
    sum += share * share * Math.log(get(below, i + 1) / get(below, i));
    sum += (1 - share) * (1 - share) * Math.log(get(above, i) / get(above, i + 1));
  }
  return total * max(sum, 0);
}
