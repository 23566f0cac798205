// Amounts made ready for a likelihood: checked, cut at the threshold and the limit, sorted, and with ties merged.
import { ModelError, pathTo } from "../model/errors.js";
import type { Weighted } from "../wasm/fit-severity.js";

/** The most amounts, dates or claim times in one fit. */
export const MOST_OBSERVATIONS = 10_000_000;
const LARGEST_AMOUNT = 1e100;
const SUMMARY_POINTS = 1000;

export interface Sample extends Weighted {
  readonly threshold: number;
  /** Infinity if there is none. */
  readonly limit: number;
  /** Amounts from the threshold up, those at the limit included. */
  readonly count: number;
  readonly censored: number;
  readonly belowThreshold: number;
}

/** Checks that `input` is an array or a typed array of a size that can be fitted. */
export function checkList(input: unknown, path: string, fewest: number, items: string): ArrayLike<unknown> {
  const list = input as ArrayLike<unknown>;
  const isList = Array.isArray(input) || ArrayBuffer.isView(input);
  if (isList && list.length >= fewest && list.length <= MOST_OBSERVATIONS) return list;
  throw new ModelError(path, input, `a list of ${fewest} to ${MOST_OBSERVATIONS} ${items}`);
}

export function checkAmounts(input: unknown, path: string): Float64Array {
  const list = checkList(input, path, 1, "amounts");
  const amounts = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const amount = list[i];
    if (typeof amount !== "number" || !(amount >= 0 && amount <= LARGEST_AMOUNT)) {
      throw new ModelError(pathTo(path, i), amount, `a number from 0 to ${LARGEST_AMOUNT}`);
    }
    amounts[i] = amount;
  }
  return amounts;
}

/** The distinct values in increasing order, and how often each occurs. It sorts `values` in place. */
export function tally(values: Float64Array): Weighted {
  values.sort();
  const weights = new Float64Array(values.length);
  let last = -1;
  for (const value of values) {
    if (last < 0 || value !== values[last]) values[++last] = value;
    weights[last]++;
  }
  return { values: values.subarray(0, last + 1), weights: weights.subarray(0, last + 1) };
}

export function sampleOf(amounts: Float64Array, threshold = 0, limit = Infinity): Sample {
  if (limit <= threshold) throw new ModelError("options.limit", limit, `a number above the threshold, ${threshold}`);
  const recorded = amounts.filter((amount) => amount >= threshold);
  if (recorded.length === 0) {
    const largest = amounts.reduce((a, b) => Math.max(a, b));
    throw new ModelError("options.threshold", threshold, `a number below the largest amount, ${largest}`);
  }
  const exact = recorded.filter((amount) => amount < limit);
  if (exact.length === 0) throw new ModelError("options.limit", limit, "a number above at least one of the amounts");
  const count = recorded.length;
  const [censored, belowThreshold] = [count - exact.length, amounts.length - count];
  return { ...tally(exact), threshold, limit, count, censored, belowThreshold };
}

/** The sample with the amounts that equal `end` counted as having reached it, which is the likelihood of an atom there. */
export function censoredAt(sample: Sample, end: number): Sample {
  const { values, weights, censored, limit } = sample;
  if (censored > 0 || values.at(-1) !== end) return { ...sample, limit: censored > 0 ? limit : Math.min(limit, end) };
  const last = values.length - 1;
  return {
    ...sample,
    values: values.subarray(0, last),
    weights: weights.subarray(0, last),
    limit: end,
    censored: weights[last],
  };
}

/** About a thousand points that stand for a large sample. Groups shrink towards both ends, which decide a fit. */
export function summaryOf({ values, weights }: Weighted): Weighted | undefined {
  if (values.length < 3 * SUMMARY_POINTS) return undefined;
  const [means, totals]: number[][] = [[], []];
  for (let start = 0, end; start < values.length; start = end) {
    const fromEnd = Math.min(start, values.length - 1 - start);
    end = start + Math.max(1, Math.floor(Math.min(fromEnd / 16, (2 * values.length) / SUMMARY_POINTS)));
    let [excess, total] = [0, 0];
    for (let i = start; i < end; i++) {
      excess += weights[i] * (values[i] - values[start]);
      total += weights[i];
    }
    means.push(values[start] + excess / total);
    totals.push(total);
  }
  return { values: Float64Array.from(means), weights: Float64Array.from(totals) };
}
