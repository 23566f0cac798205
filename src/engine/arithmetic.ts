// Small exact helpers. None calls a transcendental, so each gives the same bits on every engine.

import { SNAP } from "../model/payout.js";

export { cached, once } from "../model/lazy.js";
export { sum as total } from "../model/severity.js";
export { SNAP };

export function power(base: number, exponent: number): number {
  let result = 1;
  for (let i = 0; i < exponent; i++) result *= base;
  return result;
}

export function binomial(n: number, k: number): number {
  let result = 1;
  for (let i = 1; i <= k; i++) result = (result * (n - k + i)) / i;
  return result;
}

export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The least base·ratio^k, for a whole k of either sign, that is at least `value`. */
export function rungAbove(value: number, base = 1, ratio = 2): number {
  let rung = base;
  while (rung < value) rung *= ratio;
  while (rung / ratio >= value && rung > 1e-305) rung /= ratio;
  return rung;
}

/** start, start·ratio, … */
export function geometric(start: number, ratio: number, count: number): number[] {
  const terms = [];
  for (let term = start; terms.length < count; term *= ratio) terms.push(term);
  return terms;
}

/** start, start + step, … */
export function evenlySpaced(start: number, step: number, count: number): Float64Array {
  const terms = new Float64Array(count);
  for (let i = 0; i < count; i++) terms[i] = start + i * step;
  return terms;
}

/** How many of the increasing `values` are at most x. */
export function countUpTo(values: ArrayLike<number>, x: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `low`, `high` and the distinct cuts between them, in order. */
export function edgesBetween(low: number, high: number, cuts: Iterable<number>): number[] {
  const edges = [low];
  const apart = (left: number, right: number): boolean => right - left > 1e-15 * Math.abs(left);
  for (const cut of Float64Array.from(cuts).sort())
    if (apart(edges[edges.length - 1], cut) && apart(cut, high)) edges.push(cut);
  if (high > low) edges.push(high);
  return edges;
}

export function isMultiple(value: number, unit: number): boolean {
  const ratio = value / unit;
  return Math.abs(ratio - Math.round(ratio)) <= SNAP * ratio;
}

// Past this many units, any amount would pass for a multiple.
const MOST_UNITS = 1e10;

/** The largest unit of which every positive value is a multiple, if there is one. */
export function commonUnit(values: ArrayLike<number>): number | undefined {
  if (values.length === 0) return undefined;
  let unit = values[0];
  for (let i = 0; i < values.length; i++) {
    // The denominators of the continued fraction of the ratio are the only candidates.
    let [denominator, previous, rest] = [1, 0, values[i] / unit];
    while (!isMultiple(values[i], unit / denominator) && (denominator * values[i]) / unit < MOST_UNITS) {
      rest = 1 / (rest - Math.floor(rest));
      [denominator, previous] = [Math.floor(rest) * denominator + previous, denominator];
    }
    unit /= denominator;
    if (!(Math.max(values[i], values[0]) / unit < MOST_UNITS)) return undefined;
  }
  return unit;
}
