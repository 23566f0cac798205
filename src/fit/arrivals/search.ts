// For a given time scale the loss is convex in the coefficients, so only the time scale needs a global search.
import { exp, log } from "../../wasm/elementary.js";
import type { Design } from "../../wasm/fit-arrivals.js";
import { combine, dot, inverse, moved, sandwich, scaled, type Matrix, type Vector } from "../../engine/matrix.js";
import type { Freedom } from "./kernels.js";

export interface Trial {
  readonly time: number;
  /** How far it goes in each free direction, and the coefficients that result. */
  readonly amounts: Vector;
  readonly coefficients: Vector;
  readonly value: number;
}

/** The step from `z` that minimises a quadratic within the bounds, by trying each face of the box. */
function boundedStep(z: Vector, ceilings: Vector, gradient: Vector, hessian: Matrix): { step: Vector; gain: number } {
  // NaN marks a coordinate that is free on this face.
  const faces = z.reduce<number[][]>(
    (faces, value, i) =>
      faces.flatMap((face) =>
        [NaN, -value, ceilings[i] - value].filter((s) => s !== Infinity).map((s) => [...face, s]),
      ),
    [[]],
  );
  let best = { step: scaled(z, 0), gain: 0 };
  for (const face of faces) {
    const free = face.flatMap((value, i) => (Number.isNaN(value) ? [i] : []));
    const solver = inverse(free.map((i) => free.map((j) => hessian[i][j])));
    if (!solver) continue;
    const step = face.map((value) => value || 0);
    const pulls = free.map((i) => -gradient[i] - dot(hessian[i], step));
    free.forEach((i, row) => (step[i] = dot(solver[row], pulls)));
    if (!free.every((i) => z[i] + step[i] >= 0 && z[i] + step[i] <= ceilings[i])) continue;
    const gain = -dot(gradient, step) - dot(step, combine(hessian, step)) / 2;
    if (gain > best.gain) best = { step, gain };
    if (free.length === z.length) break;
  }
  return best;
}

/**
 * The best coefficients at this time scale, by Newton's method. The value is Infinity if a claim is impossible.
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
  let z: Vector = near ? combine([near.amounts, even], [0.999, 0.001]) : even;
  let loss = design.loss(at(z));
  for (let pass = 0; pass < 60 && z.length > 0 && loss.value < Infinity; pass++) {
    const gradient = directions.map((direction) => dot(direction, loss.gradient));
    const { step, gain } = boundedStep(z, ceilings, gradient, sandwich(directions, loss.hessian));
    const slack = 1e-12 * (Math.abs(loss.value) + 1);
    if (gain <= slack) {
      z = moved(z, step, 1);
      break;
    }
    for (let length = 1; length > 1e-9; length /= 2) {
      const next = design.loss(at(moved(z, step, length)));
      if (!(next.value <= loss.value - 0.1 * length * gain + slack)) continue;
      [z, loss] = [moved(z, step, length), next];
      break;
    }
  }
  return { time, amounts: z, coefficients: at(z), value: loss.value };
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
