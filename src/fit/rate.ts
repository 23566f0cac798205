// Maximum likelihood for the rate at which losses occur.
import * as v from "valibot";
import { cached, clamp } from "../engine/arithmetic.js";
import { mixedPoisson, poisson } from "../model/index.js";
import { record } from "../model/fields.js";
import type { Curve, MixedPoisson, Poisson } from "../model/types.js";
import { validate } from "../model/validate.js";
import { exp, log } from "../wasm/elementary.js";
import { withRateLikelihood, type Calendar, type RateLikelihood } from "../wasm/fit-rate.js";
import { anyNumber, estimate, POSITIVE, type Range, type Values } from "./estimate.js";
import type { Exposure } from "./exposure.js";
import { checkTimes, periodOf, type Period, type PeriodOptions, type Times } from "./period.js";
import { tally } from "./sample.js";
import type { Verdict } from "./types.js";

export type RateFamily = "poisson" | "mixedPoisson" | "seasonal" | "seasonalMixedPoisson";

export interface RateFit extends Verdict {
  readonly family: RateFamily;
  /** Time 0 is the start of a calendar year. The mixing variable is drawn afresh each year. */
  readonly arrivals: Poisson | MixedPoisson;
  /** The mean number of losses a year. */
  readonly rate: number;
  readonly logLikelihood: number;
  /** Of `rate`, and of `shape`, `amplitude` and `peak` where the family has them. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly aic: number;
}

export interface RateRanking {
  /** The arrivals of the first fit. */
  readonly arrivals: Poisson | MixedPoisson;
  /** Identified fits by rising AIC, then the others likewise. */
  readonly fits: readonly RateFit[];
  readonly count: number;
  /** When observation began, in years, and for how many it ran. */
  readonly start: number;
  readonly years: number;
  /** With exposures, the years of observation that would bring as many losses at the exposure that is priced. */
  readonly exposedYears?: number;
  /** The number of losses in each year from the start. The last year may be a part of one. */
  readonly counts: readonly number[];
  readonly warnings: readonly string[];
}

export const RATE_FAMILIES: readonly RateFamily[] = ["poisson", "mixedPoisson", "seasonal", "seasonalMixedPoisson"];
export const periodFields = (): v.ObjectEntries => ({ start: v.optional(v.unknown()), end: v.optional(v.unknown()) });

const AMPLITUDE: Range = {
  valueAt: (x) => 1 / (1 + exp(-x)),
  coordinateOf: (value) => log(value / (1 - value)),
  edge: { value: 1, isPassedBy: () => false },
};
// Just below a whole number, the difference rounds to 1.
const phaseOf = (time: number): number => (time - Math.floor(time)) % 1;
// The same date has phases up to a day apart, because of leap years.
const ONE_DATE = 1.5 / 365;

export function arrivalsOf(rate: number, { amplitude, peak, shape }: Partial<Values>): Poisson | MixedPoisson {
  const curve: Curve = amplitude ? { type: "seasonal", mean: rate, amplitude, period: 1, peak: phaseOf(peak!) } : rate;
  return shape === undefined ? poisson({ rate: curve }) : mixedPoisson({ rate: curve, shape, period: 1 });
}

const traitsOf = (family: RateFamily): [isSeasonal: boolean, isMixed: boolean] => [
  family.startsWith("seasonal"),
  /mixed/i.test(family),
];

/** What the record cannot show, however well the likelihood seems to know it. */
function blindSpot(family: RateFamily, { values }: Calendar["phases"], years: number): string | undefined {
  const [isSeasonal, isMixed] = traitsOf(family);
  if (isMixed && years < 2) return "mixing in less than two years";
  if (isSeasonal && years < 1) return "a season in less than a year";
  const isOneDate = values.every((phase) => phaseOf(phase - values[0] + ONE_DATE) < 2 * ONE_DATE);
  return isSeasonal && isOneDate ? "a season from dates that give only the year" : undefined;
}

function fitFamily(
  family: RateFamily,
  likelihood: RateLikelihood,
  calendar: Calendar,
  years: number,
  exposedYears: number,
): RateFit {
  const [isSeasonal, isMixed] = traitsOf(family);
  const rate = calendar.count / exposedYears;
  const months = Array.from({ length: isSeasonal ? 12 : 1 }, (_, month) => month / 12);
  const merits = months.map((peak) => likelihood(rate, 0.3, peak, Infinity));
  const { values, ...found } = estimate({
    ranges: {
      rate: POSITIVE,
      ...(isMixed && { shape: POSITIVE }),
      ...(isSeasonal && { amplitude: AMPLITUDE, peak: anyNumber(0.1) }),
    },
    starts: [{ rate, shape: 5, amplitude: 0.3, peak: months[merits.indexOf(Math.max(...merits))] }],
    fixed: family === "poisson" ? { rate } : {},
    logLikelihood: ({ rate, amplitude = 0, peak = 0, shape = Infinity }) => likelihood(rate, amplitude, peak, shape),
  });
  // Over whole years the best rate is the plain average in every family, which the search finds only to nine digits.
  // Mixing would weigh years of unequal exposure otherwise, but the average keeps the fit in step with burning costs.
  const best = Number.isInteger(years) ? rate : values.rate;
  const fit = { family, arrivals: arrivalsOf(best, values), rate: best, ...found };
  if (family === "poisson")
    return { ...fit, aic: fit.aic + 2, standardErrors: { rate: Math.sqrt(rate / exposedYears) } };
  const unseen = blindSpot(family, calendar.phases, years);
  return unseen ? { ...fit, identified: false, warnings: [`The data cannot identify ${unseen}.`] } : fit;
}

/** Warns if a line through the counts has a slope of more than three standard errors. */
function trendWarnings(counts: readonly number[]): string[] {
  const n = counts.length;
  if (n < 5) return [];
  const mean = counts.reduce((sum, count) => sum + count) / n;
  const spread = (n * (n * n - 1)) / 12;
  const slope = counts.reduce((sum, count, year) => sum + (year - (n - 1) / 2) * count, 0) / spread;
  const explained = slope * slope * spread;
  const squares = counts.reduce((sum, count) => sum + (count - mean) * (count - mean), 0);
  if (explained <= 9 * Math.max(mean, (squares - explained) / (n - 2))) return [];
  return [`The yearly counts ${slope > 0 ? "rise" : "fall"} over time, but the fitted rate is their average.`];
}

export function rankRates(
  { times, dayless }: Times,
  { start, end, warnings }: Period,
  exposure?: Exposure,
): RateRanking {
  // A year from a date to the same date is not quite 1 next to a leap year.
  const isWhole = Math.abs(end - start - Math.round(end - start)) < 0.002 && end - start > 0.5;
  const years = isWhole ? Math.round(end - start) : end - start;
  const whole = Math.floor(years);
  const counts = new Array<number>(Math.ceil(years)).fill(0);
  for (const time of times) counts[clamp(Math.floor(time - start), 0, counts.length - 1)]++;
  const exposures = counts.map((_, year) => exposure?.between(start + year, start + Math.min(year + 1, years)) ?? 1);
  const exposedYears = exposure
    ? exposures.reduce((sum, one, year) => sum + one * Math.min(1, years - year), 0)
    : years;
  const groups = new Map<number, number[]>();
  for (let year = 0; year < whole; year++) cached(groups, exposures[year], () => []).push(counts[year]);
  const calendar: Calendar = {
    count: times.length,
    // A loss with no day counts in its year, and says nothing of the season.
    phases: tally(times.filter((_, i) => !dayless[i]).map(phaseOf)),
    years: Array.from(groups, ([exposure, counts]) => ({ exposure, counts: tally(Float64Array.from(counts)) })),
    rest: { phase: phaseOf(start), length: years - whole, count: counts[whole] ?? 0, exposure: exposures[whole] ?? 1 },
  };
  const fits = withRateLikelihood(calendar, (likelihood) =>
    RATE_FAMILIES.map((family) => fitFamily(family, likelihood, calendar, years, exposedYears)),
  ).sort((a, b) => Number(b.identified) - Number(a.identified) || a.aic - b.aic);
  const all = [
    ...warnings,
    ...trendWarnings(counts.slice(0, whole).map((count, year) => (count * exposedYears) / years / exposures[year])),
  ];
  return {
    arrivals: fits[0].arrivals,
    fits,
    count: times.length,
    start,
    years,
    ...(exposure && { exposedYears }),
    counts,
    warnings: all,
  };
}

/**
 * Fits Poisson and mixed Poisson arrivals, each with and without a yearly season, and ranks them by AIC.
 * @param dates Dates as yyyy-mm-dd, or as yyyy where the day is not known; or else times in years. In any order.
 * @example
 * const { arrivals } = fitRate(["2021-03-14", "2022-08-02", "2022-09-30"], { start: "2020-01-01", end: "2023-12-31" });
 * @throws {ModelError} If a date is wrong, or lies outside the period.
 */
export function fitRate(dates: ArrayLike<string> | ArrayLike<number>, options: PeriodOptions = {}): RateRanking {
  const period = validate<PeriodOptions>(record(periodFields()), options, "options");
  const times = checkTimes(dates, "dates");
  return rankRates(times, periodOf(times, period));
}
