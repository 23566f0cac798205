// A fit to losses, with the curves that compare it with them.
import { AccuracyError, fitLosses, survival, type FitLossesOptions, type Losses, type Model } from "shotnoise";
import type { SeverityFit } from "shotnoise";

export interface Fit {
  /** Observed amounts, and the share of the recorded losses that reach each. */
  readonly amounts: number[];
  readonly observed: number[];
  /** The family in use, then its nearest rivals. */
  readonly curves: readonly { readonly family: string; readonly shares: (number | null)[] }[];
  readonly ranking: readonly SeverityFit[];
}

const MOST_POINTS = 300;
const RIVALS = 2;

/** Ranks from the largest: all the first, and then ever fewer, as a logarithmic axis crowds them. */
function ranksUpTo(count: number): number[] {
  const half = MOST_POINTS / 2;
  const spread = Array.from({ length: half + 1 }, (_, i) => [count ** (i / half), (count * i) / half]);
  return [...new Set(spread.flat().map((rank) => Math.max(Math.round(rank), 1)))].sort((a, b) => b - a);
}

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
  const { model, severityFit, severities, warnings } = fitLosses(losses, options);
  const { threshold = 0 } = options;
  const sorted = losses.amounts.filter((amount) => amount > 0 && amount >= threshold).sort();
  const ranks = ranksUpTo(sorted.length);
  const amounts = ranks.map((rank) => sorted[sorted.length - rank]);
  const rivals = severities.fits.filter(({ severity }) => severity.type !== severityFit.severity.type);
  const curves = [severityFit, ...rivals.slice(0, RIVALS)].map((fit) => ({
    family: fit.severity.type,
    shares: sharesOf(fit, amounts, threshold),
  }));
  const observed = ranks.map((rank) => (rank - 0.5) / sorted.length);
  return { model, warnings: [...warnings], fit: { amounts, observed, curves, ranking: severities.fits } };
}
