// What the amounts themselves say against a fit, which its rank among the families does not show.
import { mean } from "../engine/queries/index.js";
import { AccuracyError } from "../model/errors.js";
import type { ParametricSeverity } from "../model/types.js";
import { momentOf, survivalOf } from "../wasm/severity.js";
import { rounded } from "./estimate.js";
import { recordedLaw } from "./families.js";
import type { Sample } from "./sample.js";

/** The mean of a loss that reaches the threshold, capped at the limit. */
export interface MeanLoss {
  readonly observed: number;
  /** `Infinity` where it diverges. It is absent if the fit is too extreme for it to be computed. */
  readonly fitted?: number;
  /** Where the amounts have limits of their own, the one at which both means are capped. */
  readonly limit?: number;
}

const LARGE_GAP = 1.25;
// With fewer, the smallest amounts crowd together by chance too often.
const FEWEST_FOR_A_FLOOR = 50;

function fittedMean(severity: ParametricSeverity, { threshold, limit }: Sample): number | undefined {
  const model = recordedLaw(severity, threshold) ?? severity;
  const share = survivalOf(model, Float64Array.of(threshold))[0];
  if (share === 1 && limit === Infinity) return momentOf(model, 1);
  if (share === 0) return undefined;
  const cap = limit < Infinity && { limit: limit - threshold };
  try {
    return threshold + mean({ type: "excessOfLoss", model, retention: threshold, ...cap }) / share;
  } catch (error) {
    if (error instanceof AccuracyError) return undefined;
    throw error;
  }
}

export function meanLossOf(severity: ParametricSeverity, sample: Sample): MeanLoss {
  const { values, weights, censored, limit, count } = sample;
  const total = values.reduce((sum, value, i) => sum + value * weights[i], censored > 0 ? censored * limit : 0);
  const fitted = fittedMean(severity, sample);
  return { observed: total / count, ...(fitted !== undefined && { fitted }) };
}

export function gapWarnings({ observed, fitted = observed }: MeanLoss): string[] {
  const ratio = fitted / observed;
  if (!(ratio > LARGE_GAP || ratio < 1 / LARGE_GAP)) return [];
  const gap = ratio === Infinity ? "infinite, unlike" : `${rounded(ratio)} times`;
  return [`The fitted mean loss is ${gap} the observed one: compare other families before you price with it.`];
}

/** The amount at this share of the sample. */
function amountAt({ values, weights, count, limit }: Sample, share: number): number {
  let below = 0;
  return values.find((_, i) => (below += weights[i]) >= share * count) ?? limit;
}

/** Suggests a threshold if the amounts are at their densest at the smallest, with a wide empty range below it. */
export function floorWarnings(sample: Sample): string[] {
  const { threshold, count, values } = sample;
  const [lowest, quartile, median] = [values[0], amountAt(sample, 0.25), amountAt(sample, 0.5)];
  const width = quartile - lowest;
  if (count < FEWEST_FOR_A_FLOOR || width >= median - quartile || lowest - threshold <= width / 2) return [];
  // A round number will do if only a few amounts would have been due between it and the smallest.
  const [digits, exponent] = lowest.toExponential().split("e");
  const round = [1, 3, 4].map((length) => Number(`${digits.slice(0, length)}e${exponent}`));
  const floor = round.find((amount) => (lowest - amount) * count <= 20 * width) ?? lowest;
  if (floor <= threshold) return [];
  return [`The amounts start abruptly at ${floor}: if smaller losses went unrecorded, set threshold to ${floor}.`];
}
