// The lattice route's kernels: discretise, transform, invert, read.
import { withCore } from "./core.js";
import { inverseRealFftAt, realFftAt } from "./fft.js";
import { putTable } from "./panels.js";
import { putNumerators, type Numerators, type Piece } from "./transform.js";
import type { Complexes } from "./vectors.js";

/** A lattice of `size` points, a power of two, `step` apart, and damped by exp(−damping) over that length. */
export interface Lattice {
  readonly step: number;
  readonly size: number;
  readonly damping: number;
}

/** The deficit of the pieces, moved onto the lattice and capped at `cells` steps, at the first size/2 + 1 frequencies. */
export function latticeDeficit(pieces: readonly Piece[], { step, size, damping }: Lattice, cells: number): Complexes {
  const length = size / 2 + 1;
  return withCore((core, heap) => {
    const means = heap.zeros(size);
    for (const { factor, weight, table, points } of pieces) {
      withCore(() => {
        if (table) core.addTableCells(...putTable(heap, table), step / factor, weight, means, cells);
        if (points?.values.length) {
          core.addPointCells(
            heap.put(points.values),
            heap.put(points.masses),
            points.values.length,
            step / factor,
            weight,
            means,
            cells,
          );
        }
      });
    }
    const [re, im] = [heap.reserve(length), heap.reserve(length)];
    core.scaleGeometrically(means, cells, -damping / size);
    realFftAt(core, heap, means, size, re, im);
    core.applyDifference(re, im, size, damping, 0);
    return { re: heap.keep(re, length), im: heap.keep(im, length) };
  });
}

/** The tail at the first `cells` lattice points, and the rounding error of the first in units of ε. */
export function invertLattice(
  numerators: Numerators,
  { size, damping }: Lattice,
  cells: number,
): { levels: Float64Array; noise: number } {
  return withCore((core, heap) => {
    const [re, im, noise] = putNumerators(core, heap, numerators);
    const levels = heap.reserve(size);
    core.applyDifference(re, im, size, damping, 1);
    inverseRealFftAt(core, heap, re, im, size, levels);
    core.scaleGeometrically(levels, cells, damping / size);
    return { levels: heap.keep(levels, cells), noise: core.latticeNoise(noise, size, damping) };
  });
}

export interface Interpolated {
  readonly values: Float64Array;
  /** Per cell. */
  readonly slopes: Float64Array;
  /** The largest second difference near each point. */
  readonly bends: Float64Array;
}

/** Interpolates values that belong to the middles of cells, at the positions start + scale·x. */
export function interpolateCells(
  cells: Float64Array,
  start: number,
  scale: number,
  points: ArrayLike<number>,
): Interpolated {
  const count = points.length;
  return withCore((core, heap) => {
    const target = heap.reserve(3 * count);
    core.interpolateCells(
      heap.put(cells),
      cells.length,
      start,
      scale,
      heap.put(points),
      count,
      target,
      target + 8 * count,
      target + 16 * count,
    );
    const all = heap.keep(target, 3 * count);
    return { values: all.subarray(0, count), slopes: all.subarray(count, 2 * count), bends: all.subarray(2 * count) };
  });
}

/** A stretch of amounts, with the weight power·(t − centre)^(power − 1). */
export interface Stretch {
  readonly low: number;
  readonly high: number;
  readonly centre: number;
  readonly power: number;
}

/** The weighted integral of the function that is levels[j] from edges[j] on. */
export function integrateSteps(
  edges: Float64Array,
  levels: Float64Array,
  { low, high, centre, power }: Stretch,
): number {
  return withCore((core, heap) =>
    core.integrateSteps(heap.put(edges), heap.put(levels), levels.length, low, high, centre, power),
  );
}
