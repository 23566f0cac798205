// Observed catastrophes and claims, checked and cut into spells at each catastrophe.
import * as v from "valibot";
import { ModelError, pathTo } from "../../model/errors.js";
import { between, listOf, record } from "../../model/fields.js";
import { validate } from "../../model/validate.js";
import type { Nodes, Spell, Timeline } from "../../wasm/fit-arrivals.js";
import { timeOf, type Moment } from "../period.js";
import { checkList, MOST_OBSERVATIONS, tally } from "../sample.js";

/** What was seen of one portfolio from `start` to `end`. Times are all in years, or all dates as yyyy-mm-dd. */
export interface ClaimsRecord {
  /** `size` is anything in proportion to the number of claims to expect, and is 1 by default. */
  readonly catastrophes: readonly { readonly time: Moment; readonly size?: number }[];
  readonly claims: ArrayLike<number> | ArrayLike<string>;
  /** By default 0, or with dates the day of the first catastrophe or claim. Catastrophes may come before it. */
  readonly start?: Moment;
  readonly end: Moment;
}

export type Alignment = "catastrophe" | "start";

export interface Observations extends Timeline {
  /** The sizes of the catastrophes as they were given, and how many of them fell in the periods of observation. */
  readonly givenSizes: readonly number[];
  readonly occurred: number;
  readonly claims: number;
  /** The length of all the records together. */
  readonly years: number;
  /** The longest that any catastrophe was followed. */
  readonly longestLag: number;
  /** How many series are averaged on the common clock, and the time of each of `lags` on it. */
  readonly series: number;
  readonly clocks: Float64Array;
}

const MOST_CATASTROPHES = 100_000;
// The work grows with the square of this.
const MOST_IN_A_RECORD = 5_000;
// The chance that every catastrophe misses the start of a record. It is small, as one fit may have many records.
const LEAST_CHANCE = 1e-9;
// In years. One catastrophe alone is never so unlikely, but nobody kept an empty record for this long.
const LONGEST_LEAD = 100;

interface Checked {
  readonly catastrophes: readonly { readonly time: number; readonly size: number }[];
  readonly claims: Float64Array;
  readonly start: number;
  readonly end: number;
}

const recordSchema = (): v.GenericSchema =>
  record({
    catastrophes: listOf(record({ time: v.unknown(), size: v.optional(between(1e-50, 1e50)) }), 0, MOST_IN_A_RECORD),
    claims: v.unknown(),
    start: v.optional(v.unknown()),
    end: v.unknown(),
  });

/** Whether the time from 0 to the first thing seen is too long to have been observed, as with calendar years. */
function startsTooLate(firstSeen: number, end: number, catastrophes: Checked["catastrophes"]): boolean {
  // Within a year, a season may explain it.
  if (firstSeen <= 1) return false;
  const share = 1 - firstSeen / end;
  const chance = [...new Set(catastrophes.map(({ time }) => time))].reduce((all) => all * share, 1);
  return chance < LEAST_CHANCE || (firstSeen >= LONGEST_LEAD && share < 0.5);
}

function checkRecord(input: unknown, schema: v.GenericSchema, path: string): Checked {
  const given = validate(schema, input, path) as ClaimsRecord;
  const areDates = typeof given.end === "string";
  const end = timeOf(given.end, areDates, 1, () => pathTo(path, "end"));
  const timeUpToEnd = (moment: unknown, at: () => string): number => {
    const time = timeOf(moment, areDates, 0.5, at);
    if (time > end) throw new ModelError(at(), moment, `a time no later than the end, ${given.end}`);
    return time;
  };
  const catastrophes = given.catastrophes
    .map(({ time, size = 1 }, i) => ({ time: timeUpToEnd(time, () => `${path}.catastrophes[${i}].time`), size }))
    .sort((a, b) => a.time - b.time);
  const list = checkList(given.claims, pathTo(path, "claims"), 0, "times");
  const claims = new Float64Array(list.length).map((_, i) => timeUpToEnd(list[i], () => `${path}.claims[${i}]`));
  const firstSeen = claims.reduce((a, b) => Math.min(a, b), catastrophes[0]?.time ?? end);
  if (given.start === undefined && !areDates && startsTooLate(firstSeen, end, catastrophes)) {
    const allowed = `the time at which observation began, since nothing happens from the default of 0 until ${firstSeen}`;
    throw new ModelError(pathTo(path, "start"), undefined, allowed);
  }
  const byDefault = areDates ? firstSeen : 0;
  const start = given.start === undefined ? byDefault : timeOf(given.start, areDates, 0, () => pathTo(path, "start"));
  if (end <= start) throw new ModelError(pathTo(path, "end"), given.end, "a time after the start");
  const early = claims.findIndex((time) => time < start);
  if (early >= 0) {
    throw new ModelError(`${path}.claims[${early}]`, list[early], `a time from the start, ${given.start ?? 0}`);
  }
  return { catastrophes, claims, start, end };
}

function checkRecords(input: unknown): Checked[] {
  const schema = recordSchema();
  if (Array.isArray(input) && (input.length === 0 || input.length > MOST_CATASTROPHES)) {
    throw new ModelError("records", input, `a record, or a list of 1 to ${MOST_CATASTROPHES} records`);
  }
  const [list, isList] = Array.isArray(input) ? [input, true] : [[input], false];
  let [catastrophes, claims] = [0, 0];
  const records = Array.from(list, (item, i) => {
    const checked = checkRecord(item, schema, isList ? pathTo("records", i) : "records");
    catastrophes += checked.catastrophes.length;
    claims += checked.claims.length;
    if (catastrophes <= MOST_CATASTROPHES && claims <= MOST_OBSERVATIONS) return checked;
    throw new ModelError("records", input, `at most ${MOST_CATASTROPHES} catastrophes and ${MOST_OBSERVATIONS} claims`);
  });
  if (claims > 0 && records.some(({ catastrophes, end }) => catastrophes[0]?.time < end)) return records;
  throw new ModelError("records", input, "at least one claim, and one catastrophe before the end");
}

export function observationsOf(input: unknown, alignment: Alignment): Observations {
  const records = checkRecords(input);
  const [times, sizes, lags, weights, clocks]: number[][] = [[], [], [], [], []];
  const spells: Spell[] = [];
  let [years, longestLag, occurred] = [0, 0, 0];
  for (const { catastrophes, claims, start: opening, end } of records) {
    const oldest = times.length;
    for (const { time, size } of catastrophes) {
      if (time >= opening) occurred++;
      if (times.length > oldest && times.at(-1) === time) sizes[sizes.length - 1] += size;
      else sizes[times.push(time) - 1] = size;
    }
    years += end - opening;
    longestLag = Math.max(longestLag, end - (times[oldest] ?? end));
    const seen = tally(claims);
    let [next, claim] = [oldest, 0];
    for (let start = opening; start < Infinity; start = times[next] ?? Infinity) {
      while (times[next] <= start) next++;
      const stop = times[next] ?? Infinity;
      const origin = alignment === "start" ? opening : start;
      for (; seen.values[claim] < stop; claim++) {
        lags.push(seen.values[claim] - start);
        clocks.push(seen.values[claim] - origin);
        weights.push(seen.weights[claim]);
      }
      const jump = next > oldest && times[next - 1] === start ? sizes[next - 1] : 0;
      const length = Math.min(stop, end) - start;
      spells.push({ start, length, oldest, next, jump, clock: start - origin, claimsEnd: lags.length });
    }
  }
  return {
    times,
    sizes,
    spells,
    lags: { values: Float64Array.from(lags), weights: Float64Array.from(weights) },
    clocks: Float64Array.from(clocks),
    givenSizes: records.flatMap(({ catastrophes }) => catastrophes.map(({ size }) => size)),
    occurred,
    claims: weights.reduce((sum, weight) => sum + weight),
    years,
    longestLag,
    series: alignment === "start" ? records.length : spells.length,
  };
}

/** The claim times on the common clock or, if there are more than `most`, the middles of groups of equal weight. */
export function nodesOf({ clocks, lags, claims }: Observations, most: number): Nodes {
  const all = new Float64Array(claims);
  let filled = 0;
  clocks.forEach((clock, i) => all.fill(clock, filled, (filled += lags.weights[i])));
  const distinct = tally(all);
  let total = 0;
  const counts = distinct.weights.map((weight) => (total += weight));
  if (counts.length <= most) return { ...distinct, counts };
  let index = 0;
  const picks = tally(
    new Float64Array(most).map((_, group) => {
      while (counts[index] < ((group + 0.5) * claims) / most) index++;
      return index;
    }),
  );
  return {
    values: picks.values.map((pick) => distinct.values[pick]),
    weights: picks.weights.map((groups) => (groups * claims) / most),
    counts: picks.values.map((pick) => counts[pick]),
  };
}

/** Adds a node after the end of every spell, with the weight of a tenth of the claims. */
export function withEnd({ values, weights, counts }: Nodes, { claims }: Observations): Nodes {
  const extended = (list: Float64Array, last: number): Float64Array => Float64Array.from([...list, last]);
  return {
    values: extended(values, Infinity),
    weights: extended(weights, claims / 10),
    counts: extended(counts, claims),
  };
}
