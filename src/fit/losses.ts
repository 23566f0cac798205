// From a list of losses to a model of one year's total.
import * as v from "valibot";
import { ModelError } from "../model/errors.js";
import { between, oneOf, record } from "../model/fields.js";
import { aggregateClaims } from "../model/index.js";
import type { AggregateClaims, MixedPoisson, Poisson } from "../model/types.js";
import { validate } from "../model/validate.js";
import { atomOf, survivalOf } from "../wasm/severity.js";
import { floorWarnings, gapWarnings, meanLossOf, type MeanLoss } from "./checks.js";
import { rounded } from "./estimate.js";
import { rankedFamilies, recordedLaw, type SeverityFamily } from "./families.js";
import { checkTimes, periodOf, timesWhere, type PeriodOptions } from "./period.js";
import { arrivalsOf, periodFields, rankRates, RATE_FAMILIES, type RateFamily, type RateRanking } from "./rate.js";
import { checkAmounts, checkLimits, checkList, sampleOf, type Limits } from "./sample.js";
import { familySchema, rankingFields, rankSample } from "./severity.js";
import type { RankSeveritiesOptions, SeverityFit, SeverityRanking } from "./severity.js";

export interface FitLossesOptions extends RankSeveritiesOptions, PeriodOptions {
  /** The family of the model's severity. By default, the first in the ranking. */
  readonly family?: SeverityFamily;
  /** The family of the model's arrivals, if they are fitted to dates. By default, the first in their ranking. */
  readonly arrivals?: RateFamily;
  /** In place of dates: the number of years that the losses cover. */
  readonly years?: number;
  /** In place of dates: the number of losses a year that reach the threshold. */
  readonly rate?: number;
}

export interface LossesFit {
  /** One year's total. Its losses from the threshold up occur at `recordedRate`, with the fitted law. */
  readonly model: AggregateClaims;
  /** The fit that the model uses. */
  readonly severityFit: SeverityFit;
  readonly severities: SeverityRanking;
  /** Of the losses that reach the threshold. Absent if `years` or `rate` is given. */
  readonly rates?: RateRanking;
  /** The number of losses a year that reach the threshold. */
  readonly recordedRate: number;
  /** The share of the model's losses that reach the threshold. Its rate is `recordedRate` divided by this. */
  readonly recordedShare: number;
  /** The mean of a loss that reaches the threshold, capped at the limit: as observed, and as fitted. */
  readonly meanLoss: MeanLoss;
  /** All that bears on the model, the warnings of the fits that it uses included. */
  readonly warnings: readonly string[];
}

// Unless it is asked for, a family is not used if its model would be almost wholly losses that nobody saw.
const LEAST_SHARE = 0.01;

const NO_DATES = "the number of years that the losses cover, or else a rate, since they have no dates";

function shareOf({ severity }: SeverityFit, threshold: number): number {
  if (recordedLaw(severity, threshold)) return 1;
  const partial = survivalOf(severity, Float64Array.of(threshold))[0];
  return partial + atomOf(severity) * (1 - partial);
}

function choose(ranking: SeverityRanking, threshold: number, family?: SeverityFamily): [SeverityFit, string[]] {
  const fits = ranking.fits.filter(({ severity }) => severity.type === (family ?? severity.type));
  if (fits.length === 0) {
    const { reason } = ranking.skipped.find((skipped) => skipped.family === family) ?? ranking.skipped[0];
    const [path, value] = family ? ["options.family", family] : ["options.families", ranking.skipped[0].family];
    throw new ModelError(path, value, `a family that can hold the amounts. ${reason}`);
  }
  const [best] = fits;
  const fit = fits.find((fit) => fit.identified && shareOf(fit, threshold) >= LEAST_SHARE) ?? best;
  const reason = `over ${100 * (1 - LEAST_SHARE)}% of its losses lie below the threshold`;
  return [fit, fit === best ? [] : [`The ${best.severity.type} ranks first, but is not used, since ${reason}.`]];
}

interface Frequency {
  readonly rate: number;
  readonly arrivals?: Poisson | MixedPoisson;
  readonly rates?: RateRanking;
  readonly warnings: readonly string[];
}

function frequencyOf(dates: unknown, kept: Uint8Array, count: number, options: FitLossesOptions): Frequency {
  const { rate, years } = options;
  if (rate !== undefined || years !== undefined) {
    const given = rate === undefined ? "years" : "rate";
    const clash = (["years", "start", "end", "arrivals"] as const).find((o) => o !== given && options[o] !== undefined);
    if (clash) throw new ModelError(`options.${clash}`, options[clash], `nothing, as ${given} sets the rate`);
    return { rate: rate ?? count / years!, warnings: [] };
  }
  if (dates === undefined) throw new ModelError("options.years", undefined, NO_DATES);
  const list = checkList(dates, "losses.dates", 1, "dates or times");
  if (list.length !== kept.length) throw new ModelError("losses.dates", dates, "one date for each amount");
  const all = checkTimes(list, "losses.dates", true);
  const dated = timesWhere(all, (i) => !Number.isNaN(all.times[i]));
  const recorded = timesWhere(all, (i) => kept[i] === 1 && !Number.isNaN(all.times[i]));
  if (recorded.times.length === 0) throw new ModelError("options.years", undefined, NO_DATES);
  // Losses below the threshold still show when records were kept.
  const rates = rankRates(recorded, periodOf(dated, options));
  const fit = rates.fits.find(({ family }) => family === options.arrivals) ?? rates.fits[0];
  const undated = count - rates.count;
  const raised =
    undated > 0
      ? [`${undated} of ${count} losses have no date. The rate of the others was raised to include them.`]
      : [];
  const warnings = [...rates.warnings, ...fit.warnings, ...raised];
  return { rate: fit.rate * (count / rates.count), arrivals: fit.arrivals, rates, warnings };
}

/** For each amount, the lower of its own limit and that of the options. */
function lowerLimits(own: unknown, given: Limits | undefined, count: number): number | Float64Array {
  const others = checkLimits(given, count, "options.limit");
  if (own === undefined) return others;
  const limits = checkLimits(own, count, "losses.limits");
  const at = (list: number | Float64Array, i: number): number => (typeof list === "number" ? list : list[i]);
  return new Float64Array(count).map((_, i) => Math.min(at(limits, i), at(others, i)));
}

function atRate(rate: number, arrivals?: Poisson | MixedPoisson): Poisson | MixedPoisson {
  const season = typeof arrivals?.rate === "object" && arrivals.rate.type === "seasonal" ? arrivals.rate : undefined;
  const shape = arrivals?.type === "mixedPoisson" ? arrivals.shape : undefined;
  return arrivalsOf(rate, { amplitude: season?.amplitude, peak: season?.peak, shape });
}

/**
 * Fits the sizes and the rate of losses, and joins them in a model of one year's total.
 *
 * Above a threshold, an exponential or Pareto fit gives a model of the recorded losses alone. Any other family
 * also has losses below the threshold, and the rate is raised to include them. Either way, a layer on each loss that
 * starts at or above the threshold is priced as the data say.
 * @param losses What `readLosses` returns.
 * @example
 * const { model } = fitLosses({ amounts: [12, 15, 21, 34, 80] }, { threshold: 10, years: 2 });
 * @throws {ModelError} If an amount, a date or an option is wrong, or nothing gives the rate.
 */
export function fitLosses(
  losses: {
    readonly amounts: ArrayLike<number>;
    readonly dates?: ArrayLike<string> | ArrayLike<number>;
    readonly limits?: ArrayLike<number>;
  },
  options: FitLossesOptions = {},
): LossesFit {
  const schema = record({
    ...rankingFields(),
    ...periodFields(),
    family: v.optional(familySchema()),
    arrivals: v.optional(oneOf(...RATE_FAMILIES)),
    years: v.optional(between(1e-6, 1e9)),
    rate: v.optional(between(1e-9, 1e12)),
  });
  const checked = validate<FitLossesOptions>(schema, options, "options");
  const { threshold = 0, limit, family, families } = checked;
  const all = checkAmounts(losses?.amounts, "losses.amounts");
  // A loss of 0 adds nothing to a total, and most families cannot hold it.
  const counts = (amount: number): boolean => amount > 0 || threshold > 0;
  const amounts = all.filter(counts);
  if (amounts.length === 0) throw new ModelError("losses.amounts", losses.amounts, "at least one amount above 0");
  const limits = lowerLimits(losses.limits, limit, all.length);
  const sample = sampleOf(
    amounts,
    threshold,
    typeof limits === "number" ? limits : limits.filter((_, i) => counts(all[i])),
  );
  const kept = new Uint8Array(all.length).map((_, i) => Number(all[i] > 0 && all[i] >= threshold));
  const frequency = frequencyOf(losses.dates, kept, sample.count, checked);

  const severities = rankSample(sample, family ? [...(families ?? rankedFamilies()), family] : families);
  const [severityFit, passedOver] = choose(severities, threshold, family);
  const recordedShare = shareOf(severityFit, threshold);
  const rate = frequency.rate / recordedShare;
  const model = aggregateClaims({
    arrivals: atRate(rate, frequency.arrivals),
    severity: recordedLaw(severityFit.severity, threshold) ?? severityFit.severity,
    horizon: 1,
  });
  const cap = typeof limits !== "number" && sample.limit < Infinity && { limit: sample.limit };
  const meanLoss = { ...meanLossOf(severityFit.severity, sample), ...cap };
  const leftOut = all.length - sample.count;
  const warnings = [
    leftOut > 0 &&
      `${leftOut} of ${all.length} losses are ${threshold > 0 ? "below the threshold" : "0"}, and left out.`,
    typeof limits !== "number" &&
      severityFit.censored > 0 &&
      "The fitted severity is that of the losses before their limits, so the model's total is not limited.",
    ...passedOver,
    ...severityFit.warnings,
    ...gapWarnings(meanLoss),
    ...floorWarnings(sample),
    ...frequency.warnings,
    threshold > 0 &&
      recordedShare === 1 &&
      `The model holds no losses below the threshold of ${threshold}: ` +
        "they are missing from its total, and from any layer that starts lower.",
    recordedShare < 1 &&
      `The model has ${rounded(rate)} losses a year, of which ${rounded(frequency.rate)} reach the threshold. ` +
        "The smaller ones are extrapolated: they add to the total, but not to a layer above the threshold.",
  ].filter((warning) => warning !== false);
  const { rates } = frequency;
  return {
    model,
    severityFit,
    severities,
    ...(rates && { rates }),
    recordedRate: frequency.rate,
    recordedShare,
    meanLoss,
    warnings,
  };
}
