// Amounts brought to the prices of one date, with the threshold and the limits under which they were recorded.
import { clamp, countUpTo } from "../engine/arithmetic.js";
import { ModelError } from "../model/errors.js";
import { exp, log, log1p } from "../wasm/elementary.js";
import { dateOf, timeOf, type Moment, type Period, type Times } from "./period.js";
import { entriesOf, type Series } from "./series.js";

export interface IndexationOptions {
  /** The yearly growth of the amounts, such as 0.04. */
  readonly trend?: number;
  /** In place of a trend, the level of prices. A year's value holds all year, and other gaps are filled geometrically. */
  readonly index?: Series;
  /** The date to which amounts are brought. By default, the end of observation, or the last entry of the index. */
  readonly asOf?: Moment;
}

export interface Indexation {
  readonly asOf: Moment;
  /** What each amount and its limit are multiplied by. */
  readonly factors: Float64Array;
  /** The largest of any time in the period. Only above the threshold times this is every year's record complete. */
  readonly largest: number;
}

/** How prices grow from one time to another, and the times for which that is known. */
interface Prices {
  growth(from: number, to: number): number;
  readonly from: number;
  readonly to: number;
  readonly last?: string;
}

const LARGEST_FACTOR = 1e12;

function pricesOf(index: Series): Prices {
  const entries = entriesOf(index, "options.index");
  const knots = entries
    .flatMap(({ time, isYear, value }) => (isYear ? [time, time + 1 - 1e-9] : [time]).map((at) => [at, value]))
    .sort((a, b) => a[0] - b[0]);
  const [times, levels] = [0, 1].map((column) => knots.map((knot) => knot[column]));
  const last = times.length - 1;
  const levelAt = (time: number): number => {
    const i = clamp(countUpTo(times, time) - 1, 0, last);
    if (i === last || time <= times[i]) return levels[i];
    return levels[i] * exp((log(levels[i + 1] / levels[i]) * (time - times[i])) / (times[i + 1] - times[i]));
  };
  // A dated entry also stands for the time up to where its neighbour would be.
  const reach = (entry: number, gap: number): number => (entries.at(entry)!.isYear ? 0 : Math.min(gap || 0, 1));
  return {
    from: times[0] - reach(0, times[1] - times[0]),
    to: times[last] + reach(-1, times[last] - times[last - 1]),
    last: entries[entries.length - 1].name,
    growth: (from, to) => levelAt(to) / levelAt(from),
  };
}

/** A year stands for its middle. */
function timeOfMoment(moment: unknown, areDates: boolean): number {
  if (/^\d{1,6}$/.test(String(moment)) && (areDates || typeof moment === "string")) return Number(moment) + 0.5;
  return timeOf(moment, typeof moment !== "number", 0.5, () => "options.asOf");
}

/** @param dating Undefined if the losses have no dates. A loss with none is taken to lie in the middle of the period. */
export function indexationOf(
  dating: { readonly all: Times; readonly period: Period } | undefined,
  { trend, index, asOf }: IndexationOptions,
): Indexation | undefined {
  if (trend === undefined && index === undefined) {
    if (asOf === undefined) return undefined;
    throw new ModelError("options.asOf", asOf, "nothing, unless a trend or an index brings the amounts to it");
  }
  const [path, given] = index === undefined ? ["options.trend", trend] : ["options.index", index];
  if (trend !== undefined && index !== undefined)
    throw new ModelError(path, given, "a trend or an index, but not both");
  if (!dating) throw new ModelError(path, given, "nothing, since the losses have no dates");
  const { all, period } = dating;
  const force = log1p(trend ?? 0);
  const prices: Prices =
    index === undefined
      ? { growth: (from, to) => exp(force * (to - from)), from: -Infinity, to: Infinity }
      : pricesOf(index);
  const date = asOf ?? prices.last ?? (all.areDates ? dateOf(period.end - 0.5 / 366) : period.end);
  const target = timeOfMoment(date, all.areDates);
  if (target < prices.from || target > prices.to)
    throw new ModelError("options.asOf", asOf, `a date that the index covers. Its last entry is ${prices.last}`);
  const namesYears = all.areYears || (!all.areDates && all.times.every(Number.isInteger));
  const factorAt = (time: number): number => prices.growth(time, target);
  const factors = all.times.map((own) => {
    const time = Number.isNaN(own) ? (period.start + period.end) / 2 : own + (namesYears ? 0.5 : 0);
    if (time >= prices.from && time <= prices.to) return factorAt(time);
    const when = all.areDates && !namesYears ? dateOf(time) : Math.floor(time);
    throw new ModelError(path, given, `an index that covers every loss, and one is of ${when}`);
  });
  const inset = namesYears ? 0.5 : 1e-6;
  const ends = [period.start + inset, period.end - inset].map(factorAt);
  const largest = factors.reduce((a, b) => Math.max(a, b), Math.max(...ends));
  if (!(largest < LARGEST_FACTOR && Math.min(...ends) > 1 / LARGEST_FACTOR))
    throw new ModelError(path, given, `a change of prices by less than a factor of ${LARGEST_FACTOR} up to ${date}`);
  return { asOf: date, factors, largest };
}
