// A fit to losses, with the curves that compare it with them.
import { AccuracyError, fitLosses, survival, type FitLossesOptions, type Losses, type Model } from "../../index.js";
import type { SeverityFit } from "../../index.js";

export interface Fit {
  /** Observed amounts, and the share of the recorded losses that reach each. */
  readonly amounts: number[];
  readonly observed: number[];
  /** The family in use, then its nearest rivals. */
  readonly curves: readonly { readonly family: string; readonly shares: (number | null)[] }[];
  readonly ranking: readonly SeverityFit[];
}

const RIVALS = 2;

function sharesOf({ severity }: SeverityFit, amounts: number[], threshold: number): (number | null)[] {
  try {
    const recorded = survival(severity, threshold);
    return Array.from(survival(severity, amounts), (share) => share / recorded || null);
  } catch (error) {
    if (!(error instanceof AccuracyError)) throw error;
    return amounts.map(() => null);
  }
}

export function fitOf(losses: Losses, options: FitLossesOptions): { model: Model; fit: Fit; warnings: string[] } {
  const { model, severityFit, severities, threshold, experience, warnings } = fitLosses(losses, options);
  const [amounts, observed] = [[...experience.tail.amounts], [...experience.tail.observed]];
  const used = {
    family: severityFit.splice ? "Spliced" : severityFit.severity.type,
    shares: experience.tail.fitted.map((share) => share || null),
  };
  const rivals = severities.fits
    .filter((fit) => fit !== severityFit)
    .slice(0, RIVALS)
    .map((fit) => ({ family: fit.severity.type, shares: sharesOf(fit, amounts, threshold) }));
  const fit = { amounts, observed, curves: [used, ...rivals], ranking: severities.fits };
  return { model, warnings: [...warnings], fit };
}
