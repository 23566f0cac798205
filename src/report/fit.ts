// The rankings of a fit, and the fit beside experience.
import { coverName } from "../contracts/views.js";
import type { Experience, LossesFit, RateFit, SeverityFit, SplicedFit } from "../fit/index.js";
import type { Verdict } from "../fit/types.js";
import { numberCell, type Cell, type Table } from "./columns.js";
import { plain } from "./digits.js";
import { WORDING } from "./names.js";

export function verdictOf({ converged, identified }: Verdict): string {
  return identified ? "" : converged ? "not identified" : "did not converge";
}

function parameters(values: object, errors: Readonly<Record<string, number>>): string {
  return Object.entries(values)
    .filter((entry): entry is [string, number] => typeof entry[1] === "number")
    .map(([name, value]) => `${name} ${plain(value, 5)}${name in errors ? ` (${plain(errors[name], 2)})` : ""}`)
    .join(", ");
}

const fixed = (value: number, decimals: number): Cell => ({
  value,
  text: Number.isFinite(value) ? value.toFixed(decimals) : plain(value),
});

function ranked(
  fit: SeverityFit | SplicedFit | RateFit,
  name: string,
  isUsed: boolean,
  values: object,
): [Cell[], string] {
  const verdict = verdictOf(fit);
  return [
    [`${isUsed ? "*" : " "} ${name}`, fixed(fit.aic, 2), fixed(fit.logLikelihood, 2)],
    // Where such a search stopped means nothing, unless the model rests on it.
    verdict && !isUsed ? verdict : (verdict && `${verdict}: `) + parameters(values, fit.standardErrors),
  ];
}

const TITLES = ["AIC", "Log-likelihood"];
const PARAMETERS = "Parameters (standard errors)";
export const RANKING_KEY =
  "The model uses the fits marked *. Smaller is better for AIC, KS (Kolmogorov-Smirnov) and AD (Anderson-Darling).";

const distances = (fit: SeverityFit | SplicedFit): Cell[] => [
  fixed(fit.kolmogorovSmirnov, 3),
  fixed(fit.andersonDarling, 2),
];

function spliceRows(fit: SplicedFit): Cell[][] {
  const { point, body, tail } = fit.splice;
  const [scores] = ranked(fit, "splice", true, {});
  const part = (text: string): string[] => ["", "", "", "", "", text];
  const { scale, shape } = tail.severity;
  return [
    [...scores, ...distances(fit), `at ${plain(point)}, with ${plain(tail.count)} losses above`],
    part(body ? `body: ${body.severity.type}, ${parameters(body.severity, body.standardErrors)}` : "body: a histogram"),
    part(`tail: generalizedPareto, ${parameters({ scale, shape }, tail.standardErrors)}`),
  ];
}

export function severityTable({ severities, severityFit }: Pick<LossesFit, "severities" | "severityFit">): Table {
  const singles = severities.fits.map((fit) => {
    const [scores, values] = ranked(fit, fit.severity.type, fit === severityFit, fit.severity);
    return [...scores, ...distances(fit), values];
  });
  const rows = [...(severityFit.splice ? spliceRows(severityFit) : []), ...singles];
  return {
    rows: [["  Severity", ...TITLES, "KS", "AD", PARAMETERS], ...rows],
    alignments: "<>>>><",
    notes: severities.skipped.map(({ family, reason }) => `  ${family} was not fitted. ${reason}`),
  };
}

/** @param family That of the model, if it is not the first. */
export function rateTable({ rates }: Pick<LossesFit, "rates">, family?: string): Table | undefined {
  if (!rates) return undefined;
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
  return { rows: [["  Arrivals", ...TITLES, PARAMETERS], ...rows], alignments: "<>><" };
}

/** The prices and the exposure in which all that follows is stated. */
export const basisLines = ({ asOf, exposure }: LossesFit): string[] => [
  ...(asOf === undefined ? [] : [`Amounts are at the prices of ${asOf}.`]),
  ...(exposure === undefined ? [] : [`Rates and costs are for a year with an exposure of ${plain(exposure)}.`]),
];

const cost = (value: number | undefined, digits: number): Cell =>
  value === undefined || Number.isNaN(value) ? "unknown" : numberCell(value, digits);

/** The means of the recorded losses, as observed and as fitted. */
export function meanTable(fit: LossesFit, isOneLoss: boolean, givenLimit?: number): Table {
  const { meanLoss, observedRate, recordedRate, threshold } = fit;
  const { observed, fitted = NaN, limit = givenLimit } = meanLoss;
  const scope = (threshold ? ` from ${plain(threshold, 6)} up` : "") + (limit ? `, capped at ${plain(limit, 6)}` : "");
  const year = ["  A year's total", cost(observedRate * observed, 5), cost(recordedRate * fitted, 5)];
  const rows = [["  One loss", cost(observed, 5), cost(fitted, 5)], ...(isOneLoss ? [] : [year])];
  return { rows: [[`  Mean${scope}`, "Observed", "Fitted"], ...rows], alignments: "<>>" };
}

export function experienceTable({ ladder, layers }: Experience, isOneLoss: boolean): Table {
  const wording = { ...WORDING, plain: (amount: number) => plain(amount, 6) };
  const [rungs, asked] = [ladder, layers].map((covers) =>
    covers.map((layer) => [
      `  ${coverName(layer, wording)}`,
      numberCell(layer.claims),
      layer.fittedClaims < 10 ? cost(layer.fittedClaims, 2) : cost(Math.round(layer.fittedClaims), 12),
      cost(layer.burningCost, 4),
      cost(layer.fittedCost, 4),
      layer.contradicts ? "contradicted" : "",
    ]),
  );
  const titles = ["Claims", "Fitted claims", "Burning cost", "Fitted cost", ""];
  const heading = `  Layer on each loss, for ${isOneLoss ? "one loss" : "a year"}`;
  return { rows: [[heading, ...titles], ...rungs, ...(asked.length > 0 ? ["", ...asked] : [])], alignments: "<>>>><" };
}
