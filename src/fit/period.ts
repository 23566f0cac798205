// Dates as times in years, and the period over which they were observed.
import { ModelError, pathTo } from "../model/errors.js";
import { checkList } from "./sample.js";

/** A date as yyyy-mm-dd, a calendar year as yyyy, or a time in years. */
export type Moment = string | number;

export interface PeriodOptions {
  /** The first day of observation, or its time. */
  readonly start?: Moment;
  /** The last day of observation, or the time at which it ended. */
  readonly end?: Moment;
}

export interface Period {
  readonly start: number;
  readonly end: number;
  readonly warnings: readonly string[];
}

const DAY = 86_400_000;
const LONGEST_TIME = 1_000_000;
const DATE = "a date as yyyy-mm-dd";
const TIME = `a time in years, from ${-LONGEST_TIME} to ${LONGEST_TIME}`;
// A stretch in which this many losses were due is empty less than once in a hundred times.
const MOST_MISSED = 5;

const newYear = (year: number): number => Date.UTC(year, 0, 1);

const isYear = (moment: unknown): boolean => typeof moment === "string" && /^[1-9]\d{3}$/.test(moment);

/** @param part How far into its day a date stands for, from 0 to 1. */
export function timeOf(moment: unknown, isDate: boolean, part: number, path: () => string): number {
  if (!isDate && typeof moment === "number" && Math.abs(moment) <= LONGEST_TIME) return moment;
  if (isDate && typeof moment === "string" && /^[1-9]\d{3}-\d\d-\d\d$/.test(moment)) {
    const [year, month, day] = moment.split("-").map(Number);
    const midnight = Date.UTC(year, month - 1, day);
    if (month >= 1 && month <= 12 && day >= 1 && midnight < Date.UTC(year, month, 1)) {
      return year + (midnight + part * DAY - newYear(year)) / (newYear(year + 1) - newYear(year));
    }
  }
  throw new ModelError(path(), moment, isDate ? DATE : TIME);
}

export function dateOf(time: number): string {
  const year = Math.floor(time);
  return new Date(newYear(year) + (time - year) * (newYear(year + 1) - newYear(year))).toISOString().slice(0, 10);
}

export interface Times {
  readonly times: Float64Array;
  readonly areDates: boolean;
  /** Whether the dates give only the year. Each time is then the start of its year. */
  readonly areYears: boolean;
  /** Among dates with a day, 1 for each that gives only its year. Its time is the middle of that year. */
  readonly dayless: Uint8Array;
}

/**
 * A date stands for its noon, and every calendar year has length 1.
 * @param mayBeEmpty Whether a date may be "", which gives the time NaN.
 */
export function checkTimes(input: unknown, path: string, mayBeEmpty = false): Times {
  const list = checkList(input, path, 1, "dates or times");
  const areDates = typeof list[0] !== "number";
  const [times, dayless] = [new Float64Array(list.length), new Uint8Array(list.length)];
  let areYears = areDates;
  for (let i = 0; i < list.length; i++) {
    if (i > 0 && list[i] === list[i - 1]) [times[i], dayless[i]] = [times[i - 1], dayless[i - 1]];
    else if (areDates && isYear(list[i])) [times[i], dayless[i]] = [Number(list[i]) + 0.5, 1];
    else if (areDates && mayBeEmpty && list[i] === "") times[i] = NaN;
    else [times[i], areYears] = [timeOf(list[i], areDates, 0.5, () => pathTo(path, i)), false];
  }
  return areYears
    ? { times: times.map(Math.floor), areDates, areYears, dayless: dayless.fill(0) }
    : { times, areDates, areYears, dayless };
}

export function timesWhere(all: Times, passes: (index: number) => boolean): Times {
  if (all.times.every((_, i) => passes(i))) return all;
  return { ...all, times: all.times.filter((_, i) => passes(i)), dayless: all.dayless.filter((_, i) => passes(i)) };
}

/**
 * Whether the empty stretch between `edge` and the turn of the year is likely to have been observed. The same stretch
 * of the other years tells how many losses it should hold, whatever the season.
 */
function reachesNewYear(times: Float64Array, edge: number, turn: number, span: number): boolean {
  const gap = Math.abs(turn - edge);
  if (span < 1) return gap * (times.length - 1) <= MOST_MISSED * span;
  const from = Math.min(edge, turn);
  const alike = times.filter((time) => {
    const phase = time - from - Math.floor(time - from);
    return phase > 1e-9 && phase < gap - 1e-9;
  });
  return alike.length <= MOST_MISSED * Math.floor(span + gap);
}

/** An end that is not given is the turn of the year, unless the losses plainly stop short of it. */
export function periodOf(all: Times, options: PeriodOptions): Period {
  const { times, areDates, areYears } = timesWhere(all, (i) => all.dayless[i] === 0);
  const first = times.reduce((a, b) => Math.min(a, b));
  const last = times.reduce((a, b) => Math.max(a, b));
  // A year that only losses with no day speak for was observed whole.
  const years = timesWhere(all, (i) => all.dayless[i] === 1).times.map(Math.floor);
  const [firstYear, lastYear] = [
    years.reduce((a, b) => Math.min(a, b), Infinity),
    years.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const halfDay = areDates ? 0.5 / 366 : 0;
  const show = (time: number): string => (areDates ? dateOf(time) : String(time));
  const guess = (edge: number, turn: number): number =>
    first === last || reachesNewYear(times, edge, turn, last - first) ? turn : edge + Math.sign(turn - edge) * halfDay;
  const given = (name: "start" | "end", part: number): number | undefined => {
    const moment = options[name];
    if (areDates && isYear(moment)) return Number(moment) + part;
    return moment === undefined ? undefined : timeOf(moment, areDates, part, () => `options.${name}`);
  };

  const start = given("start", 0) ?? (firstYear < Math.floor(first) ? firstYear : guess(first, Math.floor(first)));
  // Whole numbers name their years, so the last of them is observed to its end.
  const guessedEnd = (): number => (times.every(Number.isInteger) ? last + 1 : guess(last, Math.ceil(last)));
  const end = given("end", 1) ?? (lastYear > last ? lastYear + 1 : guessedEnd());
  if (start >= firstYear + 1)
    throw new ModelError("options.start", options.start, `${firstYear}, the first loss, or earlier`);
  if (end <= lastYear) throw new ModelError("options.end", options.end, `${lastYear}, the last loss, or later`);
  if (start > first) throw new ModelError("options.start", options.start, `${show(first)}, the first loss, or earlier`);
  if (end < last || (areYears && end === last))
    throw new ModelError("options.end", options.end, `${show(last)}, the last loss, or later`);
  if (end === start) throw new ModelError("options.end", options.end, "a time after the start");
  if (options.start !== undefined && options.end !== undefined) return { start, end, warnings: [] };
  const period = `${show(start + halfDay)} to ${show(end - halfDay)}`;
  return { start, end, warnings: [`Losses are taken to be recorded from ${period}: set start and end if not.`] };
}
