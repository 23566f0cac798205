// Estimating models from data.
export { fitArrivals } from "./arrivals/fit.js";
export type { ArrivalsEstimate, ArrivalsFit, FitArrivalsOptions } from "./arrivals/types.js";
export type { ClaimsRecord } from "./arrivals/records.js";
export { claimsToCome, type ClaimsToCome, type OpenCatastrophe } from "./arrivals/to-come.js";
export {
  fitExcitation,
  type ExcitationFit,
  type ExcitationParameters,
  type FitExcitationOptions,
} from "./excitation.js";
export type { Comparison, Experience, LayerExperience } from "./experience.js";
export type { SeverityFamily } from "./families.js";
export { fitLosses, type FitLossesOptions, type LossesFit } from "./losses.js";
export type { PeriodOptions } from "./period.js";
export { fitRate, type RateFamily, type RateFit, type RateRanking } from "./rate.js";
export type { Splice, SplicedFit } from "./splice.js";
export { fitSeverity, rankSeverities } from "./severity.js";
export type { FitSeverityOptions, RankSeveritiesOptions, SeverityFit, SeverityRanking } from "./severity.js";
