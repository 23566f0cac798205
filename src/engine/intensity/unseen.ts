// What is left at time 0 of the shots of a history that have shown no claim. They are Poisson points, each kept with the
// chance that it set off none. The older ones have few claims pending, so they are a short series in that number.
// The latest may be as large as any shot, so they are an integral over their lag.
import { pathTo } from "../../model/errors.js";
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { gaussRule } from "../../wasm/panels.js";
import { addPendingExponent, firstClaimRates } from "../../wasm/pending.js";
import { affine, concatenated, expm1Of, expOf, weightedSum } from "../../wasm/vectors.js";
import { edgesBetween, geometric, power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { byOrder } from "../drivers/cumulants.js";
import { combine, exact } from "../estimate.js";
import { jumpsOfMeasure, scaledJumps, wholeExponent } from "../measure/jumps.js";
import { massOf, momentOf, typicalSize } from "../measure/measure.js";
import { reweighted } from "../measure/reweight.js";
import { curveOf } from "../time/curves.js";
import { batchOf, factorialMoment, trimmed } from "./batches.js";
import { seasonOf, type Past } from "./filter.js";
import type { Start } from "./starts.js";

// The latest shots are those within this many decay times. An older one with TERMS claims shows none at odds of exp(−60).
const RECENT = 0.1;
const TERMS = 600;
// A share of the shots that no result can show.
const NEGLIGIBLE = 1e-40;

function latestShots(past: Past, span: number, level: number): Start {
  const { decay, psi, theta, scale, shots, path } = past;
  const rate = curveOf(past.rate, span, pathTo(path, "rate"));
  // The panels close in on the lag at which a shot far above the typical one is yet to show a claim.
  const nearest = Math.min(span, 1 / (theta * scale * typicalSize(shots))) / power(4, 4 + 2 * level);
  const [edges, rule] = [edgesBetween(0, span, [...geometric(nearest, 4, 40), ...rate.breaks]), gaussRule(10)];
  const onPanels = (values: Float64Array, middle: number): Float64Array =>
    concatenated(edges.slice(1).map((high, i) => affine(values, (high - edges[i]) / 2, middle * (high + edges[i]))));
  const [lags, spans] = [onPanels(rule.nodes, 0.5), onPanels(rule.weights, 0)];
  const weights = rate.at(affine(lags, -1)).map((value, i) => psi * value * spans[i]);
  const [left, shown] = [expOf(lags, -decay), affine(expm1Of(lags, -decay), -theta / decay)];
  const jumps = scaledJumps(jumpsOfMeasure(shots), scale);
  return {
    addExponent: ({ level: levels, total }) =>
      lags.forEach((_, i) =>
        inScratch(() => {
          // One call for both terms gives them one table, whose error then cancels.
          const { length } = levels;
          const points = Complexes.zeros(length + 2);
          points.slice(0, length).add(levels, left[i]);
          const exponents = wholeExponent(jumps, points.addConstant(shown[i]));
          const [none] = exponents.slice(length, 1).read().re;
          total.add(exponents.slice(0, length).addConstant(-none), weights[i]);
        }),
      ),
    cumulant: byOrder((order) => {
      const kept = (sizes: Float64Array): Float64Array =>
        weightedSum(sizes.length, lags.length, (i) => [
          weights[i] * power(left[i], order),
          expOf(sizes, -scale * shown[i]),
        ]);
      return combine([[power(scale, order), momentOf(reweighted(shots, kept), order)]]);
    }),
  };
}

export function unseenStarts(past: Past, level: number): Start[] {
  const { years, decay, theta, scale, shots } = past;
  const [factor, length] = [(scale * theta) / decay, TERMS * (2 + level)];
  const { masses, tails } = remembered(shots, `unseen ${factor} ${length}`, () =>
    batchOf(shots, factor, length, NEGLIGIBLE),
  );
  const span = tails[length - 1] < NEGLIGIBLE * massOf(shots) ? 0 : Math.min(RECENT / decay, years);
  const { mean, unseenAt } = seasonOf(past);
  const rates = firstClaimRates(trimmed(masses, NEGLIGIBLE), decay, unseenAt(years - span));
  // The expected number of older shots with 1, 2… claims pending.
  const counts = rates.map((rate, k) => (mean * rate * exp(-decay * (k + 1) * span)) / (decay * (k + 1)));
  const older = { least: 1, masses: trimmed(counts, NEGLIGIBLE) };
  const series: Start = {
    addExponent: ({ level: levels, total }) => addPendingExponent(older.masses, levels.times(decay / theta), total),
    cumulant: (order) => exact(factorialMoment(older, order, decay / theta)),
  };
  return span > 0 ? [series, latestShots(past, span, level)] : [series];
}
