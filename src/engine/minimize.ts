// The one optimiser: Newton's method, for an objective on the scale of a negative log-likelihood. It works along the
// axes of the last Hessian, each one standard error long, so differences keep their digits however the parameters are
// scaled or correlated.
import { combine, dot, eigen, identity, inverse, moved, norm, sandwich, scaled } from "./matrix.js";
import type { Matrix, Vector } from "./matrix.js";

/** Infinity where the point is not allowed. */
export type Objective = (point: Vector) => number;

export interface Minimum {
  readonly point: Vector;
  readonly value: number;
  /** The covariance is the sum of these vectors' outer products. */
  readonly axes: Matrix;
  /** Whether this is a proper minimum, and not a slope, a wall or a plain that goes on for ever. */
  readonly converged: boolean;
}

export interface Derivatives {
  readonly gradient: Vector;
  readonly hessian: Matrix;
}

export interface Search {
  readonly iterations: number;
  /** Those of a minimum of a similar objective, if one is known. */
  readonly axes?: Matrix;
  /** In place of differences. */
  readonly derivatives?: (point: Vector) => Derivatives;
  /** For a convex objective with `derivatives`: each coordinate stays between 0 and its ceiling. */
  readonly ceilings?: Vector;
}

const LONGEST_AXIS = 30;
const LONGEST_STEP = 2;
// An exponential approach to a limit has a standard error of 1/√gain, so it passes this long before it stalls.
const ENDLESS = 300;
const NEGLIGIBLE_GAIN = 1e-7;

/** Derivatives along the vectors of a basis. */
interface Slope extends Derivatives {
  readonly basis: Matrix;
}

/** Where the quadratic with some slope is least, and by how much it falls. */
interface Move {
  readonly step: Vector;
  readonly gain: number;
  readonly axes: Matrix;
  /** Whether the Hessian was measured on axes of about the right length, without which it is not good. */
  readonly isSure: boolean;
}

const usable = (axes: Matrix): number[][] => axes.map((axis) => scaled(axis, Math.min(1, LONGEST_AXIS / norm(axis))));

function differentiate(objective: Objective, { point, value, axes }: Minimum): Slope | undefined {
  const h = Math.max(1e-3, Math.sqrt(2e-11 * Math.abs(value)));
  const around = (axis: Vector): [number, number] => {
    const [up, down] = [objective(moved(point, axis, h)), objective(moved(point, axis, -h))];
    return [(up - down) / (2 * h), (up - value + (down - value)) / (h * h)];
  };
  const basis = usable(axes);
  const gradient: number[] = [];
  const hessian = identity(basis.length);
  for (let i = 0; i < basis.length; i++) {
    for (let tries = 0; ; tries++) {
      [gradient[i], hessian[i][i]] = around(basis[i]);
      if (Math.abs(hessian[i][i]) < 1e4) break;
      if (tries === 12) return undefined;
      basis[i] = scaled(basis[i], 1 / 16);
    }
    for (let j = 0; j < i; j++) {
      const [, diagonal] = around(scaled(moved(basis[i], basis[j], 1), 0.5));
      if (!Number.isFinite(diagonal)) return undefined;
      hessian[i][j] = hessian[j][i] = 2 * diagonal - (hessian[i][i] + hessian[j][j]) / 2;
    }
  }
  return { basis, gradient, hessian };
}

function freeMove({ basis, gradient, hessian }: Slope): Move {
  const { values, vectors } = eigen(hessian);
  const lengths = values.map((curvature) => 1 / Math.sqrt(Math.max(Math.abs(curvature), 1e-6)));
  const axes = vectors.map((vector, i) => scaled(combine(basis, vector), lengths[i]));
  const pulls = vectors.map((vector, i) => -dot(vector, gradient) * lengths[i]);
  // Each axis is cut short by itself, so that a flat one does not hold back the others.
  const step = combine(
    axes,
    axes.map((axis, i) => Math.sign(pulls[i]) * Math.min(Math.abs(pulls[i]), LONGEST_STEP / norm(axis))),
  );
  return { step, gain: dot(pulls, pulls) / 2, axes, isSure: values.every((value) => value >= 0.01 && value <= 4) };
}

/** Tries each face of the box. */
function boundedMove({ point, axes }: Minimum, ceilings: Vector, { gradient, hessian }: Derivatives): Move {
  // NaN marks a coordinate that is free on this face.
  const faces = point.reduce<number[][]>(
    (faces, value, i) =>
      faces.flatMap((face) =>
        [NaN, -value, ceilings[i] - value].filter((s) => s !== Infinity).map((s) => [...face, s]),
      ),
    [[]],
  );
  let best = { step: scaled(point, 0), gain: 0 };
  for (const face of faces) {
    const free = face.flatMap((value, i) => (Number.isNaN(value) ? [i] : []));
    const solver = inverse(free.map((i) => free.map((j) => hessian[i][j])));
    if (!solver) continue;
    const step = face.map((value) => value || 0);
    const pulls = free.map((i) => -gradient[i] - dot(hessian[i], step));
    free.forEach((i, row) => (step[i] = dot(solver[row], pulls)));
    if (!free.every((i) => point[i] + step[i] >= 0 && point[i] + step[i] <= ceilings[i])) continue;
    const gain = -dot(gradient, step) - dot(step, combine(hessian, step)) / 2;
    if (gain > best.gain) best = { step, gain };
    if (free.length === point.length) break;
  }
  return { ...best, axes, isSure: true };
}

function moveFrom(state: Minimum, objective: Objective, { derivatives, ceilings }: Search): Move | undefined {
  if (!derivatives) {
    const slope = differentiate(objective, state);
    return slope && freeMove(slope);
  }
  const known = derivatives(state.point);
  if (ceilings) return boundedMove(state, ceilings, known);
  const basis = usable(state.axes);
  const gradient = basis.map((axis) => dot(axis, known.gradient));
  return { ...freeMove({ basis, gradient, hessian: sandwich(basis, known.hessian) }), isSure: true };
}

/**
 * The best point found along the step, if any is better.
 * @param reach The longest that the step may be made.
 */
function searchLine(objective: Objective, from: Minimum, { step, gain }: Move, reach: number): Minimum | undefined {
  const at = (length: number): Minimum => {
    const point = moved(from.point, step, length);
    return { ...from, point, value: objective(point) };
  };
  let length = 1;
  let best = at(length);
  while (!(best.value < from.value)) {
    if ((length /= 4) < 1e-7) return undefined;
    best = at(length);
  }
  // More gain than the parabola promised means a long slope.
  if (length < 1 || from.value - best.value < 1.1 * gain) return best;
  while ((length *= 2) * norm(step) <= reach) {
    const further = at(length);
    if (!(further.value < best.value)) break;
    best = further;
  }
  return best;
}

export function minimize(objective: Objective, start: Vector, search: Search): Minimum {
  const { iterations, axes = identity(start.length).map((axis) => scaled(axis, 0.1)), ceilings } = search;
  let state: Minimum = { point: start, value: objective(start), axes, converged: start.length === 0 };
  for (let pass = 0; pass < iterations && !state.converged && state.value < Infinity; pass++) {
    const move = moveFrom(state, objective, search);
    if (!move) break;
    state = { ...state, axes: move.axes };
    if (move.gain < NEGLIGIBLE_GAIN + 1e-14 * Math.abs(state.value)) {
      if (move.axes.some((axis) => norm(axis) > ENDLESS)) break;
      if (!move.isSure) continue;
      const point = moved(state.point, move.step, 1);
      const value = objective(point);
      return { ...state, ...(value < state.value + 1e-6 && { point, value }), converged: true };
    }
    const next = searchLine(objective, state, move, ceilings ? 0 : 4 * LONGEST_STEP);
    if (!next) break;
    state = next;
  }
  return state;
}
