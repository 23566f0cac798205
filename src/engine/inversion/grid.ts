// A tail at the middles of evenly spaced cells, with its error. Every inversion can give one, and curves are read off it.
import { interpolateAt, interpolateInto, type Cells } from "../../wasm/lattice.js";
import { largestOf } from "../../wasm/vectors.js";
import { clamp, countUpTo, SNAP } from "../arithmetic.js";
import type { Frame } from "./contour.js";
import type { Question, Reading } from "./question.js";

/** Where cells lie. If there is a `unit`, the tail may have a kink at each multiple of it, which is where two cells meet. */
export interface Layout {
  readonly origin: number;
  readonly step: number;
  readonly count: number;
  readonly unit?: number;
}

export interface Grid extends Layout {
  /** The contour's tail in the cells from `first` up to `end`. */
  cells(first: number, end: number): Cells;
}

/** A component's law at one resolution. */
export interface Inverse {
  readonly frame: Frame;
  /** The highest frequency that it can see, unless it sees all that matter. */
  readonly bandwidth?: number;
  read(question: Question): Reading;
  grid(): Grid;
}

export const STENCIL = 6;

/**
 * The cells between the kinks on either side of x, and where the next kink is. At a kink the cells on its left are
 * taken, since a singularity reaches only to the right: the tail is continuous there, and may rise like a root.
 */
export function stretchAround(
  { origin, step, count, unit }: Layout,
  x: number,
  fromRight = false,
): [number, number, number] {
  if (!unit) return [0, count, Infinity];
  const index = fromRight ? Math.floor((x / unit) * (1 + SNAP)) : Math.ceil((x / unit) * (1 - SNAP)) - 1;
  const cellOf = (kink: number): number => Math.round((kink * unit - origin) / step);
  return [Math.max(cellOf(index), 0), Math.min(cellOf(index + 1), count), (index + 1) * unit];
}

/** The cells that the stencils of the points from `low` to `high` cover, within a stretch. */
function cellsFor(
  { origin, step }: Layout,
  [left, right]: readonly number[],
  low: number,
  high: number,
): [number, number] {
  const firstFor = (x: number): number => clamp(Math.floor((x - origin) / step - 2.5), left, right - STENCIL);
  return [firstFor(low), firstFor(high) + STENCIL];
}

function readCells(grid: Grid, x: number, fromRight: boolean): [value: number, slope: number, error: number] {
  const [first, end] = cellsFor(grid, stretchAround(grid, x, fromRight), x, x);
  const { values, errors } = grid.cells(first, end);
  const [value, slope] = interpolateAt(values, (x - grid.origin) / grid.step - first);
  return [value, slope / grid.step, Math.max(errors[0], errors[1], errors[2], errors[3], errors[4], errors[5])];
}

/** The tail, its slope, and the largest error of the cells that they come from. */
export function readGrid(grid: Grid, x: number, fromRight: boolean): [value: number, slope: number, error: number] {
  const [value, slope, error] = readCells(grid, x, fromRight);
  const { unit, step, origin } = grid;
  const kink = unit ? stretchAround(grid, x, fromRight)[2] - unit : 0;
  if (x - kink > step || kink < origin + STENCIL * step) return [value, slope, error];
  // A tail that leaves a kink like a root is lost within the first cell. It is continuous, so a jump there is error.
  const jump = Math.abs(readCells(grid, kink, true)[0] - readCells(grid, kink, false)[0]);
  return [value, slope, Math.max(error, jump)];
}

/** Calls `visit` for each run of the increasing points that lies in one stretch, with the cells that it needs. */
function forEachRun(
  layout: Layout,
  xs: Float64Array,
  visit: (start: number, stop: number, cells: [number, number]) => void,
): void {
  for (let start = 0; start < xs.length;) {
    const stretch = stretchAround(layout, xs[start]);
    const stop = Math.max(countUpTo(xs, stretch[2] * (1 + SNAP)), start + 1);
    visit(start, stop, cellsFor(layout, stretch, xs[start], xs[stop - 1]));
    start = stop;
  }
}

/** Reads base + sign·tail at increasing points, and its negative slope if that is wanted. */
export function fillFromGrid(
  grid: Layout & { cells(first: number, end: number): Pick<Cells, "values"> },
  xs: Float64Array,
  [base, sign]: readonly [number, number],
  tails: Float64Array,
  densities?: Float64Array,
): void {
  const { origin, step } = grid;
  forEachRun(grid, xs, (start, stop, [first, end]) =>
    interpolateInto(
      grid.cells(first, end).values,
      { origin: origin + first * step, step, base, sign },
      xs.subarray(start, stop),
      tails.subarray(start, stop),
      densities?.subarray(start, stop),
    ),
  );
}

/** The largest error at increasing points. */
export function worstOnGrid(grid: Grid, xs: Float64Array): number {
  let worst = 0;
  forEachRun(grid, xs, (start, stop, [first, end]) => {
    // Sparse points are taken one by one, since a kink between them does them no harm.
    if (end - first <= 4 * STENCIL * (stop - start)) worst = Math.max(worst, largestOf(grid.cells(first, end).errors));
    else for (let i = start; i < stop; i++) worst = Math.max(worst, readGrid(grid, xs[i], false)[2]);
  });
  return worst;
}

/** A grid whose cells are all at hand. */
export const gridOfCells = (layout: Layout, all: () => Cells): Grid => ({
  ...layout,
  cells(first, end) {
    const { values, errors } = all();
    return { values: values.subarray(first, end), errors: errors.subarray(first, end) };
  },
});
