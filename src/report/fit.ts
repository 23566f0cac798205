// The rankings of a fit.
import type { FitLossesOptions, LossesFit, RateFit, SeverityFit } from "../fit/index.js";
import type { Verdict } from "../fit/types.js";
import { inColumns } from "./columns.js";
import { plain } from "./digits.js";

export function verdictOf({ converged, identified }: Verdict): string {
  return identified ? "" : converged ? "not identified" : "did not converge";
}

function parameters(values: object, errors: Readonly<Record<string, number>>): string {
  return Object.entries(values)
    .filter((entry): entry is [string, number] => typeof entry[1] === "number")
    .map(([name, value]) => `${name} ${plain(value, 5)}${name in errors ? ` (${plain(errors[name], 2)})` : ""}`)
    .join(", ");
}

const fixed = (value: number, decimals: number): string =>
  Number.isFinite(value) ? value.toFixed(decimals) : plain(value);

function ranked(fit: SeverityFit | RateFit, name: string, isUsed: boolean, values: object): [string[], string] {
  const verdict = verdictOf(fit);
  return [
    [`${isUsed ? "*" : " "} ${name}`, fixed(fit.aic, 2), fixed(fit.logLikelihood, 2)],
    // Where such a search stopped means nothing, unless the model rests on it.
    verdict && !isUsed ? verdict : (verdict && `${verdict}: `) + parameters(values, fit.standardErrors),
  ];
}

const TITLES = ["AIC", "Log-likelihood"];
const PARAMETERS = "Parameters (standard errors)";

export function severityLines({ severities, severityFit }: Pick<LossesFit, "severities" | "severityFit">): string[] {
  const rows = severities.fits.map((fit) => {
    const [scores, values] = ranked(fit, fit.severity.type, fit === severityFit, fit.severity);
    return [...scores, fixed(fit.kolmogorovSmirnov, 3), fixed(fit.andersonDarling, 2), values];
  });
  return [
    ...inColumns([["  Severity", ...TITLES, "KS", "AD", PARAMETERS], ...rows], "<>>>><"),
    ...severities.skipped.map(({ family, reason }) => `  ${family} was not fitted. ${reason}`),
  ];
}

/** @param family That of the model, if it is not the first. */
export function rateLines({ rates }: Pick<LossesFit, "rates">, family?: string): string[] {
  if (!rates) return [];
  const rows = rates.fits.map((fit, rank) => {
    const { rate, ...mixing } = fit.arrivals;
    const season = typeof rate === "object" &&
      rate.type === "seasonal" && { amplitude: rate.amplitude, peak: rate.peak };
    return ranked(fit, fit.family, family ? family === fit.family : rank === 0, {
      rate: fit.rate,
      ...mixing,
      ...season,
    }).flat();
  });
  return inColumns([["  Arrivals", ...TITLES, PARAMETERS], ...rows], "<>><");
}

/** The means of the recorded losses, as observed and as fitted. */
export function meanLines(
  { meanLoss, recordedRate }: Pick<LossesFit, "meanLoss"> & { readonly recordedRate?: number },
  { threshold, limit: given }: Pick<FitLossesOptions, "threshold"> & { readonly limit?: number },
): string[] {
  const { limit = given } = meanLoss;
  const row = (name: string, count: number): string[] => [
    `  ${name}`,
    ...[meanLoss.observed, meanLoss.fitted].map((mean) => (mean === undefined ? "unknown" : plain(count * mean, 5))),
  ];
  const scope = (threshold ? ` from ${plain(threshold)} up` : "") + (limit ? `, capped at ${plain(limit)}` : "");
  const rows = [row("One loss", 1), ...(recordedRate === undefined ? [] : [row("A year's total", recordedRate)])];
  return inColumns([[`  Mean${scope}`, "Observed", "Fitted"], ...rows], "<>>");
}
