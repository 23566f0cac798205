// For a given time scale the loss is convex in the coefficients, so only the time scale needs a global search.
import { exp, log } from "../../wasm/elementary.js";
import type { Design } from "../../wasm/fit-arrivals.js";
import { combine, dot, sandwich, type Vector } from "../../engine/matrix.js";
import { minimize, type Derivatives } from "../../engine/minimize.js";
import type { Freedom } from "./kernels.js";

export interface Trial {
  readonly time: number;
  /** How far it goes in each free direction, and the coefficients that result. */
  readonly amounts: Vector;
  readonly coefficients: Vector;
  readonly value: number;
}

/**
 * The best coefficients at this time scale. The value is Infinity if a claim is impossible.
 * @param near A trial at a similar time scale, from which to start.
 */
export function tryTime(design: Design, freedom: Freedom, claims: number, time: number, near?: Trial): Trial {
  const { origin, directions, ceilings } = freedom;
  design.setTime(time);
  const at = (z: Vector): Vector => combine([origin, ...directions], [1, ...z]);
  // Each direction starts with an equal share of the claims.
  const even = directions.map((direction, i) => {
    const expected = dot(direction, design.totals);
    return ceilings[i] < Infinity ? ceilings[i] / 2 : expected > 0 ? claims / (directions.length * expected) : 0;
  });
  // A little of the even start keeps every claim's intensity well away from 0.
  const start: Vector = near ? combine([near.amounts, even], [0.999, 0.001]) : even;
  // One pass over the claims gives the loss and its derivatives.
  let last = { z: start, loss: design.loss(at(start)) };
  const lossAt = (z: Vector): typeof last.loss => (z === last.z ? last : (last = { z, loss: design.loss(at(z)) })).loss;
  const derivatives = (z: Vector): Derivatives => {
    const { gradient, hessian } = lossAt(z);
    return { gradient: directions.map((one) => dot(one, gradient)), hessian: sandwich(directions, hessian) };
  };
  const { point, value } = minimize((z) => lossAt(z).value, start, { iterations: 60, derivatives, ceilings });
  return { time, amounts: point, coefficients: at(point), value };
}

export const bestOf = (trials: readonly Trial[]): Trial => trials.reduce((a, b) => (b.value < a.value ? b : a));

const GRID_STEP = 0.6;
const FINEST_STEP = 1e-7;
// A parabola's vertex is off by about the square of this.
const SMOOTH_STEP = 1e-3;
const ROUGH_TRIALS = 60;

type Attempt = (time: number, near?: Trial) => Trial;

/** Adds a trial at the vertex of the parabola through the best one and its neighbours. */
function withVertex(trials: Trial[], attempt: Attempt): Trial[] {
  const best = bestOf(trials);
  const index = trials.indexOf(best);
  if (index === 0 || index === trials.length - 1) return trials;
  const sides = [trials[index - 1], trials[index + 1]];
  const [left, right] = sides.map(({ time }) => time - best.time);
  const [fall, rise] = sides.map(({ time, value }) => (value - best.value) / (time - best.time));
  const shift = (rise * left - fall * right) / (2 * (rise - fall));
  if (!(shift > left && shift < right)) return trials;
  return [...trials, attempt(best.time + shift, best)].sort((a, b) => a.time - b.time);
}

/**
 * Tries time scales on a logarithmic grid, and halves the gaps beside the best. They come back in rising order.
 * @param roughness Given if the loss has kinks or jumps. All the trials within this of the best are refined first.
 */
export function scanTimes(attempt: Attempt, lowest: number, highest: number, roughness?: number): Trial[] {
  const isSmooth = roughness === undefined;
  const finest = isSmooth ? SMOOTH_STEP : FINEST_STEP;
  const span = log(highest / lowest);
  const steps = Math.ceil(span / GRID_STEP);
  let trials = Array.from({ length: steps + 1 }, (_, i) => attempt(lowest * exp((span * i) / steps)));
  for (;;) {
    const best = bestOf(trials);
    const close = trials.filter(({ value }) => value < best.value + (roughness ?? 0));
    const chosen = new Set(close.length < ROUGH_TRIALS ? [best, ...close] : [best]);
    const refined = trials.flatMap((trial, i) => {
      const next = trials[i + 1];
      const splits = next && (chosen.has(trial) || chosen.has(next)) && next.time > trial.time * (1 + finest);
      return splits ? [trial, attempt(Math.sqrt(trial.time * next.time), bestOf([trial, next]))] : [trial];
    });
    if (refined.length === trials.length) return isSmooth ? withVertex(trials, attempt) : trials;
    trials = refined;
  }
}
