// Newton's method for a negative log-likelihood. Derivatives are differences along the axes of the last Hessian, each
// one standard error long, so they keep their digits however the parameters are scaled or correlated.
import { combine, dot, eigen, identity, moved, norm, scaled, type Matrix, type Vector } from "../engine/matrix.js";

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

const LONGEST_AXIS = 30;
const LONGEST_STEP = 2;
// An exponential approach to a limit has a standard error of 1/√gain, so it passes this long before it stalls.
const ENDLESS = 300;
const NEGLIGIBLE_GAIN = 1e-7;

interface Slope {
  readonly basis: Matrix;
  readonly gradient: Vector;
  readonly hessian: Matrix;
}

function differentiate(objective: Objective, { point, value, axes }: Minimum): Slope | undefined {
  const h = Math.max(1e-3, Math.sqrt(2e-11 * Math.abs(value)));
  const around = (axis: Vector): [number, number] => {
    const [up, down] = [objective(moved(point, axis, h)), objective(moved(point, axis, -h))];
    return [(up - down) / (2 * h), (up - value + (down - value)) / (h * h)];
  };
  const basis = axes.map((axis) => scaled(axis, Math.min(1, LONGEST_AXIS / norm(axis))));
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

/** The best point found along `step`, if any is better. */
function searchLine(objective: Objective, from: Minimum, step: Vector, gain: number): Minimum | undefined {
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
  while ((length *= 2) * norm(step) <= 4 * LONGEST_STEP) {
    const further = at(length);
    if (!(further.value < best.value)) break;
    best = further;
  }
  return best;
}

/** @param axes Those of a minimum of a similar objective, if one is known. */
export function minimize(objective: Objective, start: Vector, iterations: number, axes?: Matrix): Minimum {
  axes ??= identity(start.length).map((axis) => scaled(axis, 0.1));
  let state: Minimum = { point: start, value: objective(start), axes, converged: start.length === 0 };
  for (let pass = 0; pass < iterations && !state.converged && state.value < Infinity; pass++) {
    const slope = differentiate(objective, state);
    if (!slope) break;
    const { values, vectors } = eigen(slope.hessian);
    const lengths = values.map((curvature) => 1 / Math.sqrt(Math.max(Math.abs(curvature), 1e-6)));
    axes = vectors.map((vector, i) => scaled(combine(slope.basis, vector), lengths[i]));
    const pulls = vectors.map((vector, i) => -dot(vector, slope.gradient) * lengths[i]);
    const gain = dot(pulls, pulls) / 2;
    // Each axis is cut short by itself, so that a flat one does not hold back the others.
    const step = combine(
      axes,
      axes.map((axis, i) => Math.sign(pulls[i]) * Math.min(Math.abs(pulls[i]), LONGEST_STEP / norm(axis))),
    );
    state = { ...state, axes };
    if (gain < NEGLIGIBLE_GAIN + 1e-14 * Math.abs(state.value)) {
      if (axes.some((axis) => norm(axis) > ENDLESS)) break;
      // The Hessian is good only if it was measured on axes of about the right length.
      if (values.some((curvature) => curvature < 0.01 || curvature > 4)) continue;
      const point = moved(state.point, step, 1);
      const value = objective(point);
      return value < state.value + 1e-6 ? { point, value, axes, converged: true } : { ...state, converged: true };
    }
    const next = searchLine(objective, state, step, gain);
    if (!next) break;
    state = next;
  }
  return state;
}
