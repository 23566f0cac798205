// Least squares by the optimiser, with Gauss and Newton's stand-in for the Hessian.
import { cached } from "./arithmetic.js";
import { combine, dot, inverse, norm, scaled, type Matrix, type Vector } from "./matrix.js";
import { minimize, type Derivatives } from "./minimize.js";

export interface Misses {
  /** Relative misses, or others for which 1 is large. */
  readonly misses: Vector;
}

export interface Solution<Trial> {
  readonly best: Trial;
  /** False if the search ended at the edge of the points that are allowed, or ran out of steps. */
  readonly converged: boolean;
}

const DIFFERENCE = 1e-4;
const MOST_STEPS = 100;
/** What the optimiser takes as the standard error of a miss. It stops at a 2,000th of that, and then steps once more. */
const UNIT = 1e-4;
const SETTLED_STEP = 1e-5;

/**
 * The trial whose misses have the least sum of squares. Undefined if at the start they cannot tell the coordinates apart.
 * @param first The trial at `start`.
 * @param trialAt Undefined where the point is not allowed. A change of 1 in a coordinate should be a large one.
 */
export function leastSquares<Trial extends Misses>(
  start: Vector,
  first: Trial,
  trialAt: (point: Vector) => Trial | undefined,
): Solution<Trial> | undefined {
  const trials = new Map<string, { trial?: Trial }>([[String(start), { trial: first }]]);
  const at = (point: Vector): Trial | undefined =>
    cached(trials, String(point), () => ({ trial: trialAt(point) })).trial;
  const missesAt = (point: Vector): Vector | undefined => {
    const trial = at(point);
    return trial && scaled(trial.misses, 1 / UNIT);
  };
  const derivatives = (point: Vector): Derivatives => {
    const centre = missesAt(point)!;
    const slopes: Matrix = point.map((_, axis) => {
      const sides = [-1, 1].map((side) => missesAt(point.map((t, i) => (i === axis ? t + side * DIFFERENCE : t))));
      const [left = centre, right = centre] = sides;
      const width = DIFFERENCE * Math.max(1, sides.filter(Boolean).length);
      return right.map((miss, i) => (miss - left[i]) / width);
    });
    return {
      gradient: slopes.map((row) => dot(row, centre)),
      hessian: slopes.map((row) => slopes.map((column) => dot(row, column))),
    };
  };
  const objective = (point: Vector): number => {
    const misses = missesAt(point);
    return misses ? dot(misses, misses) / 2 : Infinity;
  };
  if (!inverse(derivatives(start).hessian)) return undefined;
  const { point } = minimize(objective, start, { iterations: MOST_STEPS, derivatives });
  // Noise in the misses may stop the search before its own test is met, so the step that is left decides.
  const { gradient, hessian } = derivatives(point);
  const solver = inverse(hessian);
  return { best: at(point)!, converged: solver !== undefined && norm(combine(solver, gradient)) < SETTLED_STEP };
}
