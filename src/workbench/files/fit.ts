// A fit to losses, as the page shows it.
import { AccuracyError, bootstrapLosses, excessOfLoss, mean, ModelError } from "../../index.js";
import type { Bootstrap, Experience, FitLossesOptions, Losses, LossesFit, Model, SeverityFit } from "../../index.js";
import { withLabels } from "./options.js";

export interface Fit {
  readonly reason: string;
  readonly warnings: readonly string[];
  readonly experience: Experience;
  /** Where the tail begins, if it was fitted by itself. */
  readonly splice?: number;
  readonly ranking: readonly SeverityFit[];
  /** The place in the ranking of the family that the model uses, or −1. */
  readonly inUse: number;
}

/** An interval is shown to three digits. */
const ROUGHLY = { tolerance: 1e-3 };

export function fitOf({ reason, warnings, experience, severityFit, severities: { fits } }: LossesFit): Fit {
  const inUse = fits.findIndex((fit) => fit === severityFit);
  return {
    reason,
    warnings: warnings.map(withLabels),
    experience,
    splice: severityFit.splice?.point,
    ranking: fits,
    inUse,
  };
}

/** Of the mean of a year, and then of each layer of the ladder. A fit may be too extreme to have any. */
export function intervalsOf(
  losses: Losses,
  options: FitLossesOptions,
  { experience, meanLoss }: LossesFit,
): Bootstrap | undefined {
  // As in the ladder, a loss counts only up to the limit at which it was recorded.
  const cap = meanLoss.limit ?? Infinity;
  const layersOn = (model: Model): Model[] =>
    experience.ladder.map(({ retention, limit = Infinity }) => {
      const width = Math.min(limit, cap - retention);
      return excessOfLoss({ model, retention, ...(width < Infinity && { limit: width }) });
    });
  try {
    return bootstrapLosses(losses, (model) => [model, ...layersOn(model)].map((loss) => mean(loss, ROUGHLY)), options);
  } catch (error) {
    if (error instanceof AccuracyError || error instanceof ModelError) return undefined;
    throw error;
  }
}
