// The intensity at time 0, as independent parts: what is known, what a stationary past leaves, and what a history shows.
import type { History } from "../../model/types.js";
import { addProduct, confine } from "../../wasm/collocation.js";
import { Complexes } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { addLogGenerating } from "../../wasm/pending.js";
import { filled } from "../../wasm/vectors.js";
import { binomial, power } from "../arithmetic.js";
import { byOrder, cumulantFromMoments, type Sequence } from "../drivers/cumulants.js";
import { combine, exact } from "../estimate.js";
import { jumpsOfMeasure, wholeExponent, type Jumps } from "../measure/jumps.js";
import { momentOf, type Measure } from "../measure/measure.js";
import { depthFor } from "../time/timeline.js";
import { factorialMoment } from "./batches.js";
import { march, NODES, type Columns } from "./collocation.js";
import { pastOf, pendingOf, type Dynamics } from "./past.js";
import { unseenStarts } from "./unseen.js";

export interface Start {
  /** Adds −log E[exp(−level·intensity)] to the total of each column. */
  addExponent(columns: Columns): void;
  readonly cumulant: Sequence;
}

export const knownStart = (intensity: number): Start => ({
  addExponent: ({ level, total }) => void total.add(level, intensity),
  cumulant: (order) => exact(order === 1 ? intensity : 0),
});

/** Arrivals that do not change with time. Shots and baseline claims both come as Poisson `jumps` of the intensity. */
export interface Steady {
  readonly jumps: Jumps;
  readonly excitation?: Measure;
  readonly decay: number;
  readonly theta: number;
  readonly level: number;
  readonly path: string;
}

/**
 * Dassios and Zhao, "A dynamic contagion process": the exponent is the integral, from 0 to the level, of
 * jumps(v)/(decay·v − θ·excitation(v)). It is taken in log v, so a branching ratio near 1 costs no more.
 */
export function stationaryStart({ jumps, excitation, decay, theta, level, path }: Steady): Start {
  const echoes = excitation ? jumpsOfMeasure(excitation, theta) : [];
  const momentOfAll = (terms: Jumps, order: number): ReturnType<Sequence> =>
    combine(terms.map(({ measure, factor, weight }) => [weight * power(factor, order), momentOf(measure, order)]));
  const gain = (levels: Complexes): Complexes => {
    const net = levels.times(decay).add(wholeExponent(echoes, levels), -1);
    const share = addProduct(Complexes.zeros(levels.length), levels, net, 1, true);
    return addProduct(Complexes.zeros(levels.length), wholeExponent(jumps, levels), share, 1);
  };
  const depth = depthFor(Math.min(1, ...jumps.map(({ measure }) => measure.tailIndex)));
  const slopes = { decay: filled(NODES, 1), gain };
  const cumulant = byOrder((order) => {
    const terms: [number, ReturnType<Sequence>][] = [[1, momentOfAll(jumps, order)]];
    for (let lower = 1; lower < order; lower++)
      terms.push([binomial(order, lower - 1) * cumulant(lower).value, momentOfAll(echoes, order - lower + 1)]);
    return combine([[1 / (order * (decay - momentOfAll(echoes, 1).value)), combine(terms)]]);
  });
  return {
    addExponent: (columns) =>
      march(
        { edges: [0, depth], at: () => slopes, feedsBack: false, timescale: 2, path },
        { ...columns, level: confine(columns.level.times(1), columns.least) },
        level,
      ),
    cumulant,
  };
}

export function filteredStarts(dynamics: Dynamics, history: History): Start[] {
  const [past, pending] = [pastOf(dynamics, history), pendingOf(dynamics, history)];
  const unit = past.decay / past.theta;
  const moment = byOrder((order) => exact(factorialMoment(pending, order, unit)));
  const seen: Start = {
    addExponent({ level, total }) {
      const log = Complexes.zeros(level.length);
      addLogGenerating(pending, level.times(unit), log);
      total.add(log, -1);
    },
    cumulant: byOrder((order) => cumulantFromMoments(moment, order)),
  };
  const known = knownStart(past.initial * exp(-past.decay * past.years));
  return [known, seen, ...(past.rate === 0 || past.years === 0 ? [] : unseenStarts(past, dynamics.resolution.level))];
}
