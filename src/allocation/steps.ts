// Allocation on a table of Poisson events, from the steps of its law. A part pays for its loss in each event, times the
// event's rate, times the mean weight of a year that has this event added to it.
import { clamp, countUpTo, SNAP, total } from "../engine/arithmetic.js";
import type { Estimate } from "../engine/estimate.js";
import { readStaircase } from "../engine/staircase/readings.js";
import type { Staircase } from "../engine/staircase/staircase.js";
import { distorted, distortionSlopes } from "../loads/distortion.js";
import { lostWeightOf, negligibleTail } from "../loads/stepped-mean.js";
import type { Points } from "../wasm/points.js";
import type { Setting } from "./stieltjes.js";

/** The mean slope of g across each step. In default, that across all such steps, times the share that is paid. */
function weightsOf({ totals, tails }: Staircase, { distortion, assets = Infinity }: Setting): Float64Array {
  const levels = distorted(distortion, tails);
  const middles = totals.map((_, step) => clamp((tails[step] + tails[step + 1]) / 2, 1e-300, 1 - 1e-16));
  const slopes = distortionSlopes(distortion, middles);
  const ruin = countUpTo(totals, assets * (1 - SNAP));
  return totals.map((amount, step) => {
    if (step >= ruin) return ((assets / amount) * levels[ruin]) / tails[ruin];
    const mass = tails[step] - tails[step + 1];
    return mass > 1e-7 * tails[step] ? (levels[step] - levels[step + 1]) / mass : slopes[step];
  });
}

/** @param parts For each part, the events' losses, each with the mean that it brings to the part. */
export function steppedShares(events: Points, parts: readonly Points[], setting: Setting): Estimate[] | undefined {
  const { distortion, assets, price } = setting;
  // Past the corner of TVaR, every total has the same weight.
  const tail = distortion.type === "tvar" && assets === undefined ? 1 - distortion.parameter : 0;
  const shares = readStaircase(events, { negligible: negligibleTail(events, distortion), tail }, (staircase) => {
    const means = staircase.meansWithEach(weightsOf(staircase, setting), tail && 1 / tail);
    return parts.map(({ values, masses }) =>
      total(masses.map((mean, i) => mean * means[countUpTo(events.values, values[i] * (1 + 10 * SNAP)) - 1])),
    );
  });
  if (!shares) return undefined;
  const sum = total(shares.map(({ value }) => value));
  return shares.map(({ value, error, method }) => ({
    value: (value * price) / sum,
    error: error + Math.abs(price / sum - 1) * value + 10 * lostWeightOf(events) * price,
    method,
  }));
}
