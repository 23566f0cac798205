// A portion's tail at many points at once, to an absolute error.
import { extrapolate } from "../../wasm/richardson.js";
import { affine } from "../../wasm/vectors.js";
import { countUpTo } from "../arithmetic.js";
import type { Effort } from "../estimate.js";
import { STANDARD } from "./contour.js";
import { gridOfRung, GRIDS, interpolate, ladderOf, sizeOfRung } from "./lattice.js";
import type { Portion } from "./portion.js";
import { PROBABILITY } from "./question.js";
import { invert } from "./routes.js";
import { windowOf, type Window } from "./window.js";

export interface Curve {
  /** The mass above each point. */
  readonly survival: Float64Array;
  readonly density: Float64Array;
  /** The largest absolute error of `survival`. */
  readonly error: number;
}

const LARGEST_SIZE = 1 << 19;
// What one point costs by itself, in points of a lattice.
const POINT_COST = 200;

/** Fills in the points from `first` on that lie in the window's upper part, and returns where they start. */
function fillWindow(
  portion: Portion,
  window: Window,
  xs: Float64Array,
  { survival, density }: Curve,
  errors: Float64Array,
  tolerance: number,
): number {
  const ladder = ladderOf(portion, window, STANDARD, NaN);
  const first = Math.min(countUpTo(xs, window.origin + window.span / 8), xs.length - 1);
  const points = xs.subarray(first);
  const rows = [];
  errors.fill(Infinity, first, xs.length);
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
    let unsettled = 0;
    for (let i = 0; i < points.length; i++) {
      errors[first + i] = result.errors[i] + rounding + (portion.rough ? bends[i] : 0);
      if (!(errors[first + i] <= tolerance)) unsettled++;
    }
    if (
      unsettled * POINT_COST > sizeOfRung(ladder, rung) &&
      sizeOfRung(ladder, rung) < LARGEST_SIZE &&
      portion.compound.cost().point <= 50
    )
      continue;
    survival.set(result.values, first);
    const slopes = last.map(({ slopes }, i) => affine(slopes, -1 / (grid.step * (1 << (GRIDS - 1 - i)))));
    density.set(extrapolate(slopes, portion.rough).values, first);
    if (unsettled * POINT_COST <= sizeOfRung(ladder, rung)) break;
  }
  return first;
}

/** @param xs Increasing, and above 0. */
export function curveOf(portion: Portion, xs: Float64Array, effort: Effort): Curve {
  const curve = { survival: new Float64Array(xs.length), density: new Float64Array(xs.length), error: 0 };
  const errors = new Float64Array(xs.length).fill(Infinity);
  const tolerance = portion.rough ? Math.max(effort.enough, effort.aim) : effort.aim;
  for (let end = xs.length; end > 0 && effort.route !== "transform";) {
    const window = windowOf(portion.compound, xs[end - 1]);
    end = typeof window === "number" ? 0 : fillWindow(portion, window, xs.subarray(0, end), curve, errors, tolerance);
  }
  xs.forEach((x, i) => {
    if (!(errors[i] <= tolerance)) {
      const point = invert(
        portion,
        { x, order: PROBABILITY, centre: 0, upper: true, base: 0, scale: 1 },
        { ...effort, aim: tolerance },
      );
      [curve.survival[i], curve.density[i], errors[i]] = [point.value, point.density, point.error];
    }
    curve.error = Math.max(curve.error, errors[i]);
  });
  return curve;
}
