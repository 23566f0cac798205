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

/** The amounts in rising order, and the share of the losses above each, by Kaplan and Meier where some are censored. */
function observedCurve({ amounts, limits }: Losses, threshold: number): { sorted: Float64Array; shares: Float64Array } {
  const isRecorded = (amount: number): boolean => amount > 0 && amount >= threshold;
  const isCensored = (amount: number, i: number): boolean => amount >= (limits?.[i] ?? Infinity);
  const sorted = amounts.filter((amount, i) => isRecorded(amount) && !isCensored(amount, i)).sort();
  const reached = (limits ?? new Float64Array())
    .filter((_, i) => isRecorded(amounts[i]) && isCensored(amounts[i], i))
    .sort();
  let [share, passed] = [1, 0];
  const shares = sorted.map((amount, i) => {
    while (reached[passed] < amount) passed++;
    const step = share / (sorted.length - i + reached.length - passed);
    share -= step;
    return share + step / 2;
  });
  return { sorted, shares };
}

export function fitOf(losses: Losses, options: FitLossesOptions): { model: Model; fit: Fit; warnings: string[] } {
  const { model, severityFit, severities, warnings } = fitLosses(losses, options);
  const { threshold = 0 } = options;
  const { sorted, shares } = observedCurve(losses, threshold);
  const ranks = ranksUpTo(sorted.length);
  const amounts = ranks.map((rank) => sorted[sorted.length - rank]);
  const rivals = severities.fits.filter(({ severity }) => severity.type !== severityFit.severity.type);
  const curves = [severityFit, ...rivals.slice(0, RIVALS)].map((fit) => ({
    family: fit.severity.type,
    shares: sharesOf(fit, amounts, threshold),
  }));
  const observed = ranks.map((rank) => shares[sorted.length - rank]);
  return { model, warnings: [...warnings], fit: { amounts, observed, curves, ranking: severities.fits } };
}
