// From a list of losses to a model of one year's total.
import * as v from "valibot";
import { between, listOf, nonNegative, oneOf, positive, record } from "../model/fields.js";
import { aggregateClaims } from "../model/index.js";
import type { AggregateClaims } from "../model/types.js";
import { validate } from "../model/validate.js";
import { gapWarnings, meanLossOf, type MeanLoss } from "./checks.js";
import { chooseSeverity, type ChoiceOptions } from "./choice.js";
import { rounded, shown } from "./estimate.js";
import { experienceOf, experienceWarnings, type Cover, type Experience } from "./experience.js";
import { rankedFamilies } from "./families.js";
import { arrivalsAt, type FrequencyOptions } from "./frequency.js";
import type { IndexationOptions } from "./indexation.js";
import { listingOf, type Listing, type LossList } from "./listing.js";
import { Observed } from "./observed.js";
import type { Moment } from "./period.js";
import { periodFields, RATE_FAMILIES, type RateRanking } from "./rate.js";
import { familySchema, rankingFields, rankSample } from "./severity.js";
import type { RankSeveritiesOptions, SeverityFit, SeverityRanking } from "./severity.js";
import type { SplicedFit } from "./splice.js";

export interface FitLossesOptions extends RankSeveritiesOptions, ChoiceOptions, FrequencyOptions, IndexationOptions {
  /** Layers on each loss to set beside their burning costs, as the ladder is. */
  readonly layers?: readonly Cover[];
}

export interface LossesFit {
  /** One year's total. Its losses from the threshold up occur at `recordedRate`, with the fitted law. */
  readonly model: AggregateClaims;
  /** The fit that the model uses. Only a spliced one has the field `splice`. */
  readonly severityFit: SeverityFit | SplicedFit;
  /** Why that one, as a sentence. */
  readonly reason: string;
  /** The ranking of single families. */
  readonly severities: SeverityRanking;
  /** Of the losses that reach the threshold. Absent if `years` or `rate` is given. */
  readonly rates?: RateRanking;
  /** The threshold, after any indexation. */
  readonly threshold: number;
  /** The date of the prices, if the amounts were indexed. */
  readonly asOf?: Moment;
  /** That of the year that is priced, if exposures were given. */
  readonly exposure?: number;
  /** The number of losses a year that reach the threshold. */
  readonly recordedRate: number;
  /** The same as counted. It differs only where a season or mixing was fitted to a part of a year. */
  readonly observedRate: number;
  /** The share of the model's losses that reach the threshold. Its rate is `recordedRate` divided by this. */
  readonly recordedShare: number;
  /** The mean of a loss that reaches the threshold, capped at the limit: as observed, and as fitted. */
  readonly meanLoss: MeanLoss;
  readonly experience: Experience;
  /** All that bears on the model, the warnings of the fits that it uses included. */
  readonly warnings: readonly string[];
}

const MOST_LAYERS = 1000;
const SPLICE = "an amount above 0, or false for no splice";

const optionsSchema = (): v.GenericSchema<unknown, FitLossesOptions> =>
  record({
    ...rankingFields(),
    ...periodFields(),
    family: v.optional(familySchema()),
    splice: v.optional(v.union([v.pipe(v.number(SPLICE), v.gtValue(0, SPLICE)), v.literal(false, SPLICE)], SPLICE)),
    arrivals: v.optional(oneOf(...RATE_FAMILIES)),
    years: v.optional(between(1e-6, 1e9)),
    rate: v.optional(between(1e-9, 1e12)),
    trend: v.optional(between(-0.5, 1, "a yearly growth from -0.5 to 1, such as 0.04")),
    index: v.optional(v.any()),
    asOf: v.optional(v.any()),
    exposures: v.optional(v.any()),
    exposure: v.optional(between(1e-30, 1e30)),
    layers: v.optional(listOf(record({ retention: nonNegative, limit: v.optional(positive) }), 0, MOST_LAYERS)),
  });

/** A fit, with the losses as it saw them, which a bootstrap draws from. */
export interface Fitted {
  readonly fit: LossesFit;
  readonly listing: Listing;
}

export function fitListing(losses: LossList, options: FitLossesOptions): Fitted {
  const checked = validate(optionsSchema(), options, "options");
  const { family, families, layers = [] } = checked;
  const listing = listingOf(losses, checked);
  const { sample, frequency, hasOwnLimits, asOf } = listing;
  const { threshold } = sample;
  const observed = new Observed(sample);
  const severities = rankSample(sample, family ? [...(families ?? rankedFamilies()), family] : families);
  const { fit: severityFit, law, reason, warnings: passedOver } = chooseSeverity(observed, severities, checked);
  const rate = frequency.rate / law.share;
  const model = aggregateClaims({ arrivals: arrivalsAt(rate, frequency), severity: law.model, horizon: 1 });
  const cap = hasOwnLimits && sample.limit < Infinity && { limit: sample.limit };
  const meanLoss = { ...meanLossOf(law, observed), ...cap };
  const { rates, observedRate, exposure } = frequency;
  const experience = experienceOf(observed, law, { observed: observedRate, fitted: frequency.rate }, layers);
  const warnings = [
    ...listing.warnings,
    hasOwnLimits &&
      severityFit.censored > 0 &&
      "The fitted severity is that of the losses before their limits, so the model's total is not limited.",
    ...passedOver,
    ...severityFit.warnings,
    ...gapWarnings(meanLoss),
    ...experienceWarnings(experience, observed, law),
    ...frequency.warnings,
    threshold > 0 &&
      law.share === 1 &&
      `The model holds no losses below the threshold of ${shown(threshold)}: ` +
        "they are missing from its total, and from any layer that starts lower.",
    law.share < 1 &&
      `The model has ${rounded(rate)} losses a year, of which ${rounded(frequency.rate)} reach the threshold. ` +
        "The smaller ones are extrapolated: they add to the total, but not to a layer above the threshold.",
  ].filter((warning) => warning !== false);
  const fit = {
    model,
    severityFit,
    reason,
    severities,
    ...(rates && { rates }),
    threshold,
    ...(asOf !== undefined && { asOf }),
    ...(exposure !== undefined && { exposure }),
    recordedRate: frequency.rate,
    observedRate,
    recordedShare: law.share,
    meanLoss,
    experience,
    warnings,
  };
  return { fit, listing };
}

/**
 * Fits the sizes and the rate of losses, and joins them in a model of one year's total. The sizes follow one family if
 * it agrees with the burning costs, and otherwise a body spliced to a generalized Pareto tail.
 *
 * Above a threshold, a splice, an exponential or a Pareto gives a model of the recorded losses alone. Any other family
 * also has losses below the threshold, and the rate is raised to include them. Either way, a layer on each loss that
 * starts at or above the threshold is priced as the data say.
 * @example
 * const { model } = fitLosses({ amounts: [12, 15, 21, 34, 80] }, { threshold: 10, years: 2 });
 * @throws {ModelError} If an amount, a date or an option is wrong, or nothing gives the rate.
 */
export const fitLosses = (losses: LossList, options: FitLossesOptions = {}): LossesFit =>
  fitListing(losses, options).fit;
