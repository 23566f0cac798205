// What the amounts themselves say against a fit, which its rank among the families does not show.
import { rounded } from "./estimate.js";
import type { Observed } from "./observed.js";
import { layerCost, type Recorded } from "./recorded.js";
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

export function meanLossOf(law: Recorded, observed: Observed): MeanLoss {
  const { threshold, limit } = observed.sample;
  const fitted = threshold + layerCost(law, threshold, limit);
  return { observed: threshold + observed.layer(threshold, limit).cost, ...(!Number.isNaN(fitted) && { fitted }) };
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
