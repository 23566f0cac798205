// A portion's tail on one lattice.
import { exp } from "../../wasm/elementary.js";
import { integrateSteps, invertLattice } from "../../wasm/lattice.js";
import { evenlySpaced, power, rungAbove } from "../arithmetic.js";
import { deficitOnLattice } from "../measure/jumps.js";
import type { Contour } from "./contour.js";
import type { Portion } from "./portion.js";
import type { Window } from "./window.js";

/** Cells kept past the window's end, for interpolation. */
const SPARE_CELLS = 8;

export interface Grid {
  readonly origin: number;
  readonly step: number;
  /** The contour's tail at origin + j·step. Where the law is continuous it stands for the mean over cell j. */
  readonly levels: Float64Array;
  /** The rounding error of a level near x. */
  roundingAt(x: number): number;
}

export function latticeSize({ span }: Window, { periods }: Contour, step: number): number {
  return Math.max(rungAbove(((periods * span) / step) * (1 - 1e-12)), 64);
}

/** @param origin A multiple of `step`, at most a little below the window's. */
export function gridOf(portion: Portion, window: Window, contour: Contour, step: number, origin: number): Grid {
  const { periods, damping, upper } = contour;
  const cells = Math.ceil((window.origin - origin + window.span) / step) + SPARE_CELLS;
  const key = `grid ${portion.name} ${window.key} ${periods} ${damping} ${upper} ${step} ${origin}`;
  return portion.compound.store.get(key, cells, () => {
    const size = latticeSize(window, contour, step);
    const rate = damping / window.span;
    const lattice = { step, size, damping: rate * size * step };
    const cap = Math.ceil(window.cap / step);
    const numerators = {
      terms: portion.terms((jumps, ofAtoms) => deficitOnLattice(jumps, lattice, cap, ofAtoms)),
      upper,
      shift: rate * origin,
      shiftSpacing: (2 * Math.PI * Math.round(origin / step)) / size,
      first: 0,
    };
    const { levels, noise } = invertLattice(numerators, lattice, cells);
    return { origin, step, levels, roundingAt: (x) => 4 * Number.EPSILON * noise * exp(rate * (x - origin)) };
  });
}

/** ∫ order·(t − centre)^(order − 1)·level(t) dt, from the start of cell `first` to `end`. */
export function integrateGrid(
  { origin, step, levels }: Grid,
  first: number,
  end: number,
  centre: number,
  order: number,
): number {
  const count = Math.min(Math.ceil((end - origin) / step) + 1, levels.length) - first;
  const low = origin + first * step;
  return integrateSteps(evenlySpaced(low, step, count), levels.subarray(first, first + count), {
    low,
    high: end,
    centre,
    power: order,
  });
}

/** The rounding error of that integral from the origin to x, for a contour with this damping. */
export function integralRounding(grid: Grid, x: number, centre: number, order: number): number {
  const reach = Math.max(Math.abs(x - centre), Math.abs(grid.origin - centre));
  return order * power(reach, order - 1) * (x - grid.origin) * 0.2 * grid.roundingAt(x);
}
