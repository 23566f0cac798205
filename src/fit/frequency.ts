// How often the losses of a list occur, from their dates or from what is given in their place.
import { ModelError } from "../model/errors.js";
import type { MixedPoisson, Poisson } from "../model/types.js";
import { exposureOf, type ExposureOptions } from "./exposure.js";
import { checkTimes, periodOf, timesWhere, type Period, type PeriodOptions, type Times } from "./period.js";
import { arrivalsOf, rankRates, type RateFamily, type RateRanking } from "./rate.js";
import { checkList } from "./sample.js";

export interface FrequencyOptions extends PeriodOptions, ExposureOptions {
  /** The family of the model's arrivals, if they are fitted to dates. By default, the first in their ranking. */
  readonly arrivals?: RateFamily;
  /** In place of dates: the number of years that the losses cover. */
  readonly years?: number;
  /** In place of dates: the number of losses a year that reach the threshold. */
  readonly rate?: number;
}

export interface Frequency {
  /** Of the losses that reach the threshold, as fitted and as counted. */
  readonly rate: number;
  readonly observedRate: number;
  /** The standard errors of `rate` and of any gamma mixing's shape, each as a share of its value. */
  readonly errors: { readonly rate: number; readonly shape?: number };
  readonly arrivals?: Poisson | MixedPoisson;
  readonly rates?: RateRanking;
  /** That of the year that is priced. */
  readonly exposure?: number;
  readonly warnings: readonly string[];
}

export interface Dating {
  /** NaN for a loss with no date. */
  readonly all: Times;
  readonly period: Period;
}

const NO_DATES = "the number of years that the losses cover, or else a rate, since they have no dates";

export function datingOf(dates: unknown, count: number, options: PeriodOptions): Dating | undefined {
  if (dates === undefined) return undefined;
  const list = checkList(dates, "losses.dates", 1, "dates or times");
  if (list.length !== count) throw new ModelError("losses.dates", dates, "one date for each amount");
  const all = checkTimes(list, "losses.dates", true);
  // Losses below the threshold still show when records were kept.
  const dated = timesWhere(all, (i) => !Number.isNaN(all.times[i]));
  return dated.times.length > 0 ? { all, period: periodOf(dated, options) } : undefined;
}

/**
 * The rate that `years` or `rate` sets, if either is given.
 * @param share Of the losses that reached the threshold as it was given, those that reach it after indexation.
 */
export function givenFrequency(count: number, share: number, options: FrequencyOptions): Frequency | undefined {
  const { rate, years } = options;
  if (rate === undefined && years === undefined) return undefined;
  const given = rate === undefined ? "years" : "rate";
  const others = ["years", "start", "end", "arrivals", "exposures", "exposure"] as const;
  const clash = others.find((name) => name !== given && options[name] !== undefined);
  if (clash) throw new ModelError(`options.${clash}`, options[clash], `nothing, as ${given} sets the rate`);
  const [value, error] = rate === undefined ? [count / years!, 1 / Math.sqrt(count)] : [rate * share, 0];
  return { rate: value, observedRate: value, errors: { rate: error }, warnings: [] };
}

/** @param kept 1 for each of the `count` losses that reach the threshold. */
export function datedFrequency(
  dating: Dating | undefined,
  kept: Uint8Array,
  count: number,
  options: FrequencyOptions,
): Frequency {
  const recorded = dating && timesWhere(dating.all, (i) => kept[i] === 1 && !Number.isNaN(dating.all.times[i]));
  if (!recorded?.times.length) throw new ModelError("options.years", undefined, NO_DATES);
  const exposure = exposureOf(options);
  const rates = rankRates(recorded, dating!.period, exposure);
  const fit = rates.fits.find(({ family }) => family === options.arrivals) ?? rates.fits[0];
  const undated = count - rates.count;
  const raised =
    undated > 0
      ? [`${undated} of ${count} losses have no date. The rate of the others was raised to include them.`]
      : [];
  const { arrivals, standardErrors, identified } = fit;
  const shape = identified && arrivals.type === "mixedPoisson" && { shape: standardErrors.shape / arrivals.shape! };
  return {
    rate: fit.rate * (count / rates.count),
    observedRate: count / (rates.exposedYears ?? rates.years),
    errors: { rate: standardErrors.rate / fit.rate || 1 / Math.sqrt(count), ...shape },
    arrivals,
    rates,
    ...(exposure && { exposure: exposure.priced }),
    warnings: [...rates.warnings, ...fit.warnings, ...raised],
  };
}

/** Arrivals with the season and the mixing of those that were fitted, at another rate. */
export function arrivalsAt(rate: number, { arrivals }: Frequency, shapeFactor = 1): Poisson | MixedPoisson {
  const season = typeof arrivals?.rate === "object" && arrivals.rate.type === "seasonal" ? arrivals.rate : undefined;
  const shape = arrivals?.type === "mixedPoisson" ? arrivals.shape! * shapeFactor : undefined;
  return arrivalsOf(rate, { amplitude: season?.amplitude, peak: season?.peak, shape });
}
