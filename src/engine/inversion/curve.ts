// A portion's tail at many points at once, to an absolute error.
import { extrapolate } from "../../wasm/richardson.js";
import { affine } from "../../wasm/vectors.js";
import { countUpTo } from "../arithmetic.js";
import { ACCEPTED, type Effort, type Method } from "../estimate.js";
import { STANDARD } from "./contour.js";
import { gridOfRung, GRIDS, interpolate, ladderOf, lostRipple, sizeOfRung } from "./lattice.js";
import type { Portion } from "./portion.js";
import { PROBABILITY } from "./question.js";
import { invert } from "./routes.js";
import { curveBySeries, type Columns, type Filled } from "./series-curve.js";
import { windowOf, type Window } from "./window.js";

export interface Curve extends Columns {
  /** The largest absolute error of `survival`. */
  readonly error: number;
  readonly method: Method;
}

/** A curve with such an error is left unfinished. */
export const isRefused = (error: number, { aim }: Effort): boolean => !(error <= Math.max(ACCEPTED, 4 * aim));

const LARGEST_SIZE = 1 << 19;
// What one point costs by itself, in points of a lattice.
const POINT_COST = 200;

/** Fills in the points by the lattices, as far as is quicker than taking them one by one, and returns their errors. */
function fillByLattice(
  portion: Portion,
  window: Window,
  points: Float64Array,
  { survival, density }: Columns,
  tolerance: number,
): Float64Array {
  const ladder = ladderOf(portion, window, STANDARD, NaN);
  const errors = new Float64Array(points.length).fill(Infinity);
  const rows = [];
  for (let rung = 0; sizeOfRung(ladder, rung) * portion.compound.cost().point <= 50 * LARGEST_SIZE; rung++) {
    if (sizeOfRung(ladder, rung) > LARGEST_SIZE) break;
    const grid = gridOfRung(ladder, rung);
    if (rows.push(interpolate(grid, ladder.unit, points)) < GRIDS) continue;
    const last = rows.slice(-GRIDS);
    const result = extrapolate(
      last.map(({ values }) => values),
      portion.rough,
    );
    const [rounding, { bends }] = [2 * grid.roundingAt(points[points.length - 1]), last[GRIDS - 1]];
    const slopes = last.map(({ slopes }, i) => affine(slopes, -1 / (grid.step * (1 << (GRIDS - 1 - i)))));
    const ripple = lostRipple(ladder, grid, points[0]);
    const lost = ripple ? ripple.share / ripple.frequency : 0;
    let unsettled = 0;
    for (let i = 0; i < points.length; i++) {
      errors[i] = result.errors[i] + rounding + (portion.rough ? bends[i] : lost * Math.abs(slopes[GRIDS - 1][i]));
      if (!(errors[i] <= tolerance)) unsettled++;
    }
    if (
      unsettled * POINT_COST > sizeOfRung(ladder, rung) &&
      sizeOfRung(ladder, rung) < LARGEST_SIZE &&
      portion.compound.cost().point <= 50
    )
      continue;
    survival.set(result.values);
    density.set(extrapolate(slopes, portion.rough).values);
    if (unsettled * POINT_COST <= sizeOfRung(ladder, rung)) break;
  }
  return errors;
}

/** Fills in the points that lie in the window's upper part, where the law is not smooth. */
function fillWindow(portion: Portion, window: Window, xs: Float64Array, curve: Columns, effort: Effort): Filled {
  const first = Math.min(countUpTo(xs, window.origin + window.span / 8), xs.length - 1);
  const [points, survival, density] = [xs, curve.survival, curve.density].map((all) => all.subarray(first, xs.length));
  const errors =
    effort.route === "transform"
      ? undefined
      : fillByLattice(portion, window, points, { survival, density }, effort.aim);
  let worst = 0;
  for (const [i, x] of points.entries()) {
    let error = errors?.[i] ?? Infinity;
    if (!(error <= effort.aim)) {
      const question = { x, order: PROBABILITY, centre: 0, upper: true, base: 0, scale: 1 };
      ({ value: survival[i], density: density[i], error } = invert(portion, question, effort));
    }
    // The curve will be refused, so the other points are not worth their time.
    if (isRefused(error, effort)) return { first: 0, error };
    worst = Math.max(worst, error);
  }
  return { first, error: worst };
}

/** @param xs Increasing, and above 0. */
export function fillCurve(
  portion: Portion,
  xs: Float64Array,
  curve: Columns,
  effort: Effort,
): Omit<Curve, keyof Columns> {
  const tolerance = portion.rough ? Math.max(effort.enough, effort.aim) : effort.aim;
  let [error, method]: [number, Method] = [0, "transform"];
  for (let end = xs.length; end > 0;) {
    const [window, points] = [windowOf(portion.compound, xs[end - 1]), xs.subarray(0, end)];
    if (typeof window === "number") {
      curve.survival.fill(portion.mass, 0, end);
      return { error: Math.max(error, window), method };
    }
    const smooth = effort.route === "lattice" ? undefined : curveBySeries(portion, window, points, curve, tolerance);
    const filled = smooth ?? fillWindow(portion, window, points, curve, { ...effort, aim: tolerance });
    if (!smooth) method = effort.route ?? "lattice";
    [end, error] = [filled.first, Math.max(error, filled.error)];
  }
  return { error, method };
}
