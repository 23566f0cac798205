// A smooth tail at many points: one FFT sums the Bromwich series on a fine grid, and the points are read off that.
import { interpolateInto } from "../../wasm/lattice.js";
import { sumOnCells } from "../../wasm/transform.js";
import { countUpTo } from "../arithmetic.js";
import { FEWEST_TERMS, seriesOf, sumAt } from "./bromwich.js";
import { STANDARD, wrapAround } from "./contour.js";
import type { Portion } from "./portion.js";
import { PROBABILITY } from "./question.js";
import { hiddenRipple } from "./ripple.js";
import type { Window } from "./window.js";

export interface Columns {
  /** The mass above each point. */
  readonly survival: Float64Array;
  readonly density: Float64Array;
}

/** The points from `first` on are filled in, with at most this error. */
export interface Filled {
  readonly first: number;
  readonly error: number;
}

// Cells in a period for each term. A settled series holds nothing past a quarter of its terms, so a wave has 64 cells.
const CELLS_A_TERM = 16;
const SPARE_CELLS = 4;
const MOST_TERMS = 4096;
const MOST_NANOSECONDS = 1e8;
// The series sees the mass at 0 as a jump in the lower tail, and the rest as a jump in the upper.
const LOG_OF_NO_JUMP = -25;

/**
 * Fills in the last of the increasing points `xs`, down to where the series no longer resolves the law.
 * Undefined if it does not resolve the window's upper half, as at a kink.
 */
export function curveBySeries(
  portion: Portion,
  window: Window,
  xs: Float64Array,
  { survival, density }: Columns,
  tolerance: number,
): Filled | undefined {
  const { compound } = portion;
  const { origin, span } = window;
  const contour = { ...STANDARD, upper: compound.hasSingle || compound.logZero() > LOG_OF_NO_JUMP };
  const frame = { portion, window, contour };
  const most = Math.min(MOST_TERMS, Math.max(MOST_NANOSECONDS / compound.cost().term, 4 * FEWEST_TERMS));
  const last = xs[xs.length - 1];
  let before = Infinity;
  for (let length = FEWEST_TERMS; length <= most; length *= 2) {
    const series = seriesOf(frame, length);
    const size = CELLS_A_TERM * length;
    const step = (contour.periods * span) / size;
    const cells = Math.ceil((last - origin) / step) + SPARE_CELLS;
    const { levels, errors } = sumOnCells(series, contour.damping * contour.periods, size, cells);
    const floor = sumAt(series, frame, last, PROBABILITY).rounding + wrapAround(contour, window, PROBABILITY, 1);
    const errorFrom = (x: number): number =>
      errors[Math.max(Math.floor((x - origin) / step) - SPARE_CELLS, 0)] +
      floor +
      (hiddenRipple(portion, window, x, (1.2 * Math.PI) / (CELLS_A_TERM * step))?.share ?? 0);
    // With an origin above 0, the points just above it belong to a deeper window, or to none.
    const firstAbove = (share: number): number => Math.min(countUpTo(xs, origin + share * span), xs.length - 1);
    const settles = (first: number): boolean => errorFrom(xs[first]) <= tolerance;
    const halfway = errorFrom(xs[firstAbove(1 / 2)]);
    const first = (halfway <= tolerance && 2 * length > most ? [1 / 4, 1 / 2] : [0, 1 / 16, 1 / 8, 1 / 4])
      .map(firstAbove)
      .find(settles);
    if (first !== undefined) {
      const [points, values, slopes] = [xs, survival, density].map((all) => all.subarray(first, xs.length));
      const [base, sign] = contour.upper ? [0, 1] : [portion.mass, -1];
      interpolateInto(levels, { origin, step, base, sign }, points, values, slopes);
      return { first, error: errorFrom(xs[first]) };
    }
    // The error beside a kink falls only as a power of the terms.
    if (length >= 8 * FEWEST_TERMS && halfway > 16 * tolerance && halfway > before / 16) return undefined;
    before = halfway;
  }
  return undefined;
}
