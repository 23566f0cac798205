// Amounts made ready for a likelihood: checked, cut at the threshold and the limit, sorted, and with ties merged.
import { countUpTo, total } from "../engine/arithmetic.js";
import { ModelError, pathTo } from "../model/errors.js";
import type { Observations, Recorded, Weighted } from "../wasm/fit-severity.js";

/** The most amounts, dates or claim times in one fit. */
export const MOST_OBSERVATIONS = 10_000_000;
const LARGEST_AMOUNT = 1e100;
const SUMMARY_POINTS = 1000;

/** One limit for all the amounts, or one for each. `Infinity` is none. */
export type Limits = number | ArrayLike<number>;

/**
 * The observations are for the likelihood. All else takes the empirical law, which has one limit: where the amounts
 * have several, it is Kaplan and Meier's estimate.
 */
export interface Sample extends Observations, Recorded {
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

/** @param count The number of amounts. */
export function checkLimits(input: unknown, count: number, path: string): number | Float64Array {
  const allowed = "a number above 0, or a list with one for each amount, in which Infinity is no limit";
  const isLimit = (limit: unknown): limit is number => typeof limit === "number" && limit > 0;
  if (input === undefined) return Infinity;
  if (isLimit(input)) return input;
  const list = input as ArrayLike<unknown>;
  if (!(Array.isArray(input) || ArrayBuffer.isView(input)) || list.length !== count)
    throw new ModelError(path, input, allowed);
  return new Float64Array(count).map((_, i) => {
    const limit = list[i];
    if (isLimit(limit)) return limit;
    throw new ModelError(pathTo(path, i), limit, "a number above 0, or Infinity for no limit");
  });
}

/** Each censored amount passes its weight on to those above it, in equal shares. What finds none stays at the last limit. */
function empiricalLaw(
  exact: Weighted,
  reached: Weighted,
  count: number,
  highestLimit: number,
): Omit<Recorded, "threshold" | "count"> {
  let [left, share, next] = [count, 1, 0];
  const weights = exact.weights.map((weight, i) => {
    // An amount that reached a limit lies above one that is exactly that.
    for (; reached.values[next] < exact.values[i]; next++) {
      share *= left / (left - reached.weights[next]);
      left -= reached.weights[next];
    }
    left -= weight;
    return share * weight;
  });
  const limit = left > 0 ? reached.values[reached.values.length - 1] : highestLimit;
  return { values: exact.values, weights, limit, censored: share * left };
}

export function sampleOf(amounts: Float64Array, threshold = 0, limits: number | Float64Array = Infinity): Sample {
  if (typeof limits === "number" && limits <= threshold) {
    throw new ModelError("options.limit", limits, `a number above the threshold, ${threshold}`);
  }
  const [known, capped] = [new Float64Array(amounts.length), new Float64Array(amounts.length)];
  let [knownCount, cappedCount, highestLimit] = [0, 0, 0];
  amounts.forEach((amount, i) => {
    if (amount < threshold) return;
    const limit = Math.max(typeof limits === "number" ? limits : limits[i], threshold);
    highestLimit = Math.max(highestLimit, limit);
    if (amount < limit) known[knownCount++] = amount;
    else capped[cappedCount++] = limit;
  });
  const count = knownCount + cappedCount;
  if (count === 0) {
    const largest = amounts.reduce((a, b) => Math.max(a, b));
    throw new ModelError("options.threshold", threshold, `a number below the largest amount, ${largest}`);
  }
  if (knownCount === 0) {
    throw new ModelError("options.limit", highestLimit, "a number above at least one of the amounts");
  }
  const [exact, reached] = [tally(known.subarray(0, knownCount)), tally(capped.subarray(0, cappedCount))];
  return sampleFrom(exact, reached, { threshold, limit: highestLimit, belowThreshold: amounts.length - count });
}

/** @param recording Its `limit` is the highest of any amount. */
export function sampleFrom(
  exact: Weighted,
  reached: Weighted,
  { threshold, limit, belowThreshold }: Pick<Sample, "threshold" | "limit" | "belowThreshold">,
): Sample {
  const count = total(exact.weights) + total(reached.weights);
  return { ...empiricalLaw(exact, reached, count, limit), exact, reached, threshold, count, belowThreshold };
}

const sliced = ({ values, weights }: Weighted, start: number, end?: number): Weighted => ({
  values: values.subarray(start, end),
  weights: weights.subarray(start, end),
});

/** The amounts above `point`, as if that were the threshold. Some must be known exactly. */
export function sampleAbove({ exact, reached, limit, count, belowThreshold }: Sample, point: number): Sample {
  const [known, capped] = [exact, reached].map((part) => sliced(part, countUpTo(part.values, point)));
  const above = total(known.weights) + total(capped.weights);
  return sampleFrom(known, capped, { threshold: point, limit, belowThreshold: belowThreshold + count - above });
}

/** The sample as if the amounts after the first `kept` exact ones were only known to have reached `end`. */
function censoredAfter(sample: Sample, kept: number, end: number): Sample {
  const exact = sliced(sample.exact, 0, kept);
  const lower = sliced(sample.reached, 0, sample.reached.values.filter((limit) => limit < end).length);
  const rest = sample.count - total(exact.weights) - total(lower.weights);
  const reached = {
    values: Float64Array.from([...lower.values, end]),
    weights: Float64Array.from([...lower.weights, rest]),
  };
  return sampleFrom(exact, reached, { ...sample, limit: end });
}

/** The amounts up to `point`, with those above it censored there. */
export const sampleUpTo = (sample: Sample, point: number): Sample =>
  censoredAfter(sample, countUpTo(sample.exact.values, point), point);

/** The sample with the amounts that equal `end` counted as having reached it, which is the likelihood of an atom there. */
export function censoredAt(sample: Sample, end: number): Sample {
  const { values, censored, limit } = sample;
  if (censored > 0 || values.at(-1) !== end) return { ...sample, limit: censored > 0 ? limit : Math.min(limit, end) };
  return censoredAfter(sample, values.length - 1, end);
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
