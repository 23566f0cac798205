// A fit beside the claims themselves: as a table of layers, as curves to chart, and as warnings.
import { geometric } from "../engine/arithmetic.js";
import { exp, log } from "../wasm/elementary.js";
import { ENOUGH_CLAIMS } from "./agreement.js";
import { listed, rounded, shown } from "./estimate.js";
import { roundNumber, type Observed } from "./observed.js";
import { layerCost, layerSquare, shareAbove, type Recorded } from "./recorded.js";

export interface Cover {
  readonly retention: number;
  /** Absent if the layer is unlimited. */
  readonly limit?: number;
}

/** A layer on each recorded loss. Costs are for a year, and count a loss only up to the limit at which it was recorded. */
export interface LayerExperience extends Cover {
  /** The number of claims above the retention, and how many the fit expects in a list as long. */
  readonly claims: number;
  readonly fittedClaims: number;
  readonly burningCost: number;
  /** `Infinity` where it diverges, and NaN if the fit is too extreme for it to be computed. */
  readonly fittedCost: number;
  /** Whether the two costs are further apart than the fit can explain. */
  readonly contradicts: boolean;
}

/** Two curves over the same rising amounts. */
export interface Comparison {
  readonly amounts: readonly number[];
  readonly observed: readonly number[];
  readonly fitted: readonly number[];
}

export interface Experience {
  /** Layers with round edges, from the threshold to beyond the largest claim. */
  readonly ladder: readonly LayerExperience[];
  /** The layers that were asked for. */
  readonly layers: readonly LayerExperience[];
  /** The share of the recorded losses that exceed each amount. */
  readonly tail: Comparison;
  /** By how much they exceed it on average, up to the limit. */
  readonly meanExcess: Comparison;
}

/** Losses a year that reach the threshold. They differ if a season was fitted to a part of a year. */
export interface Rates {
  readonly observed: number;
  readonly fitted: number;
}

const MOST_RUNGS = 7;
const [TAIL_POINTS, EXCESS_POINTS] = [150, 30];
const FEWEST_FOR_A_MEAN = 3;
const LARGE_MISS = 0.25;
/** In standard deviations under the fit. A burning cost is skewed, so it strays further above its mean than below. */
const SURPRISE = { above: 3.5, below: 2 };
const NAMED_LAYERS = 3;

function layerExperience(observed: Observed, law: Recorded, rates: Rates, cover: Cover): LayerExperience {
  const { count, threshold, limit } = observed.sample;
  const [from, to] = [cover.retention, Math.min(cover.retention + (cover.limit ?? Infinity), limit)];
  // Every recorded loss fills what lies below the threshold.
  const [start, full] = [Math.max(from, threshold), Math.max(Math.min(to, threshold) - from, 0)];
  const [seen, fitted] = [to > start ? observed.layer(start, to).cost : 0, layerCost(law, start, to)];
  const [claims, miss] = [observed.claimsAbove(from), Math.abs(fitted - seen)];
  const fittedClaims = count * shareAbove(law, start);
  const surprise = fitted > seen ? SURPRISE.below : SURPRISE.above;
  // The count still tells where the cost has no variance.
  const isSurprising = (): boolean =>
    fittedClaims - count * observed.shareAbove(start) > SURPRISE.below * Math.sqrt(fittedClaims) ||
    miss > surprise * Math.sqrt(layerSquare(law, start, to) / count);
  const contradicts = miss > LARGE_MISS * (seen + full) && (claims >= ENOUGH_CLAIMS || isSurprising());
  return {
    ...cover,
    claims,
    fittedClaims,
    burningCost: rates.observed * (seen + full),
    fittedCost: rates.fitted * (fitted + full),
    contradicts,
  };
}

function ladderOf(observed: Observed): Cover[] {
  const { count, threshold, limit } = observed.sample;
  const { largest } = observed;
  const ratio = Math.max(2, exp(log(count / 2) / MOST_RUNGS));
  const rungs = geometric(count / ratio, 1 / ratio, MOST_RUNGS)
    .filter((claims) => claims >= 1.5)
    .map((claims) => observed.roundlyExceededBy(claims, Math.sqrt(Math.SQRT2 * ratio) / 1.3));
  const room = (largest - Math.max(threshold, ...rungs)) / 2;
  const top = limit < Infinity ? limit : roundNumber(largest, largest + room / 2, largest + room);
  const edges = [...new Set([threshold, ...rungs, top])].sort((a, b) => a - b);
  const covers = edges
    .slice(1)
    .map((to, i) => ({ retention: edges[i], limit: Number((to - edges[i]).toPrecision(15)) }));
  return limit < Infinity ? covers : [...covers, { retention: top }];
}

/** Amounts that are evenly spaced in rank, and in its logarithm, so that all of the largest are among them. */
function amountsToChart(observed: Observed, points: number, fewest: number): number[] {
  const { count } = observed.sample;
  const counts = geometric(1, exp(log(count) / points), points + 1).flatMap((rank, i) => [rank, (count * i) / points]);
  const amounts = counts.map((rank) => observed.exceededBy(Math.max(Math.round(rank) - 1, fewest)));
  return [...new Set(amounts)].sort((a, b) => a - b);
}

function tailOf(observed: Observed, law: Recorded): Comparison {
  const amounts = amountsToChart(observed, TAIL_POINTS, 0);
  // The middle of each step, so that the largest claim has a place on a logarithmic scale.
  const middle = (amount: number): number =>
    (observed.shareAbove(amount) + observed.shareAbove(amount * (1 - 2e-16))) / 2;
  return { amounts, observed: amounts.map(middle), fitted: amounts.map((amount) => shareAbove(law, amount)) };
}

function meanExcessOf(observed: Observed, law: Recorded): Comparison {
  const { limit } = observed.sample;
  const amounts = amountsToChart(observed, EXCESS_POINTS, FEWEST_FOR_A_MEAN).filter(
    (at) => observed.shareAbove(at) > 0,
  );
  return {
    amounts,
    observed: amounts.map((amount) => observed.layer(amount, limit).cost / observed.shareAbove(amount)),
    fitted: amounts.map((amount) => layerCost(law, amount, limit) / shareAbove(law, amount) || 0),
  };
}

export function experienceOf(observed: Observed, law: Recorded, rates: Rates, asked: readonly Cover[]): Experience {
  const [ladder, layers] = [ladderOf(observed), asked].map((covers) =>
    covers.map((cover) => layerExperience(observed, law, rates, cover)),
  );
  return { ladder, layers, tail: tailOf(observed, law), meanExcess: meanExcessOf(observed, law) };
}

const nameOf = ({ retention, limit }: Cover): string => `${limit ?? "unlimited"} xs ${retention}`;

export const belowThresholdWarning = (cover: Cover, threshold: number): string =>
  `The layer ${nameOf(cover)} starts below the threshold of ${shown(threshold)}, and the model holds no losses below that: ` +
  "its price is too low.";

export function experienceWarnings({ ladder, layers }: Experience, observed: Observed, law: Recorded): string[] {
  const { threshold, limit } = observed.sample;
  const contradicted = [...layers, ...ladder.toReversed()].filter(({ contradicts }) => contradicts);
  const misses = contradicted.slice(0, NAMED_LAYERS).map(({ fittedCost, burningCost, ...layer }) => {
    const fitted = fittedCost === Infinity ? "infinite" : rounded(fittedCost);
    return `${nameOf(layer)} (fitted cost ${fitted}, burning cost ${rounded(burningCost)})`;
  });
  const more = contradicted.length > NAMED_LAYERS ? [`${contradicted.length - NAMED_LAYERS} more`] : [];
  return [
    ...(misses.length > 0 ? [`The claims contradict the fit in ${listed([...misses, ...more])}.`] : []),
    ...layers.flatMap((layer) =>
      [
        layer.retention < threshold &&
          (law.share === 1
            ? belowThresholdWarning(layer, threshold)
            : `The layer ${nameOf(layer)} starts below the threshold of ${shown(threshold)}, where losses are extrapolated.`),
        layer.claims === 0 &&
          `No claim reaches the layer ${nameOf(layer)}, so its price rests on the fitted tail alone.`,
        layer.retention + (layer.limit ?? Infinity) > limit &&
          `The layer ${nameOf(layer)} ends above ${shown(limit)}, past which no claim was recorded. ` +
            "Its burning and fitted costs stop there, but its price does not.",
      ].filter((warning) => warning !== false),
    ),
  ];
}
