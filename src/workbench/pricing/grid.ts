// A law on a grid that is fine enough to draw.
import { AccuracyError, distribution, quantile, type Distribution, type Model } from "../../index.js";

export const LONGEST_PERIOD = 1000;
const POINTS = 512;
/** An absolute error of the probabilities: 1% of the smallest that is drawn. */
const TOLERANCE = 0.01 / LONGEST_PERIOD;
/** A heavy tail leaves the body of the law in the first cells, which then get a grid of their own. */
const CROWDED_CELLS = 32;
const MOST_GRIDS = 3;

export interface Grid {
  readonly x: readonly number[];
  readonly survival: readonly number[];
  readonly density: readonly number[];
  readonly atoms: Distribution["atoms"];
}

/** A little past the loss at the longest return period, or undefined if that is 0. */
export function reachOf(model: Model): number | undefined {
  return 1.1 * quantile(model, 1 - 1 / LONGEST_PERIOD, { tolerance: 0.05 }) || undefined;
}

function evenGrid(model: Model, to: number | undefined): Distribution {
  try {
    return distribution(model, { to, points: POINTS, tolerance: TOLERANCE });
  } catch (error) {
    if (!(error instanceof AccuracyError)) throw error;
    return distribution(model, { to, points: POINTS, tolerance: 10 * TOLERANCE });
  }
}

export function gridOf(model: Model, to: number | undefined, grids = MOST_GRIDS): Grid {
  const first = evenGrid(model, to);
  // A law that lies far from 0 may be narrow, and would fill few cells. The library's own ends hug it.
  const { x, survival, density, atoms } = first.x[0] > 0 ? evenGrid(model, undefined) : first;
  const isCrowded = grids > 1 && x[0] === 0 && survival[CROWDED_CELLS / 2] < survival[0] / 2;
  if (!isCrowded) return { x: [...x], survival: [...survival], density: [...density], atoms };
  const body = gridOf(model, x[CROWDED_CELLS], grids - 1);
  const joined = (head: readonly number[], tail: Float64Array): number[] => [...head, ...tail.slice(CROWDED_CELLS + 1)];
  return {
    x: joined(body.x, x),
    survival: joined(body.survival, survival),
    density: joined(body.density, density),
    atoms,
  };
}

/** The first index that passes a test which, once passed, stays passed. It is the length if none does. */
function firstWhere(values: readonly number[], passes: (value: number) => boolean): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(values[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The loss that is exceeded with this probability, or null if it lies past the grid. */
export function lossAt({ x, survival }: Grid, probability: number): number | null {
  const i = firstWhere(survival, (value) => value <= probability);
  if (i === 0 || i === x.length) return i === 0 ? x[0] : null;
  return x[i - 1] + ((x[i] - x[i - 1]) * (survival[i - 1] - probability)) / (survival[i - 1] - survival[i]);
}

/** One of a grid's columns, read between its points. */
export function readAt({ x }: Grid, column: readonly number[], amount: number): number {
  const i = firstWhere(x, (value) => value >= amount);
  if (i === 0 || i === x.length) return column[Math.min(i, x.length - 1)];
  return column[i - 1] + ((column[i] - column[i - 1]) * (amount - x[i - 1])) / (x[i] - x[i - 1]);
}
