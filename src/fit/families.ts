// What the families' own files say of fitting them, applied to a sample.
import type { Fitting, Outline, Plan } from "../model/severities/fitting.js";
import type { GeneralizedPareto } from "../model/severities/generalized-pareto.js";
import { FITTINGS } from "../model/severities/index.js";
import type { ParametricSeverity } from "../model/types.js";
import { exp, log } from "../wasm/elementary.js";
import { spreadOf } from "../wasm/fit-severity.js";
import { above, anyNumber } from "./estimate.js";
import type { Sample } from "./sample.js";

export type SeverityFamily = ParametricSeverity["type"];

export const familyNames = (): SeverityFamily[] => Object.keys(FITTINGS) as SeverityFamily[];
export const fittingOf = (family: SeverityFamily): Fitting<ParametricSeverity> => FITTINGS[family];
/** Those that are ranked when none is named. */
export const rankedFamilies = (): SeverityFamily[] => familyNames().filter((family) => !fittingOf(family).onlyByName);

function outlineOf(sample: Sample): Outline {
  const { values, threshold, limit, censored } = sample;
  const highest = censored > 0 ? limit : values[values.length - 1];
  const [amounts, logs] = [false, true].map((ofLogs) => spreadOf(sample, highest, censored, ofLogs));
  const mean = amounts.mean || 1;
  return {
    threshold,
    lowest: values[0],
    highest,
    isCensored: censored > 0,
    excess: mean > threshold ? mean - threshold : mean,
    amounts: { mean, deviation: amounts.deviation || mean },
    logs: { mean: logs.mean, deviation: logs.deviation || 1 },
  };
}

export const planOf = (family: SeverityFamily, sample: Sample): Plan =>
  fittingOf(family).plan(outlineOf(sample), { exp, log, above, anyNumber });

/** The law of an amount given that it reaches the threshold, for the families in which that is a severity too. */
export function recordedLaw(severity: ParametricSeverity, threshold: number): GeneralizedPareto | undefined {
  const excess = threshold > 0 ? fittingOf(severity.type).excessOver?.(severity, threshold) : undefined;
  return excess && { type: "generalizedPareto", location: threshold, ...excess };
}
