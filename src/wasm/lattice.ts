// The lattice route's kernels: discretise, transform, invert, read.
import { withCore } from "./core.js";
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
    core.realFft(means, size, re, im);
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
    core.inverseRealFft(re, im, size, levels);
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
    const [values, slopes, bends] = [heap.put(points), heap.reserve(count), heap.reserve(count)];
    core.interpolateCells(heap.put(cells), cells.length, start, scale, values, count, 1, slopes, bends);
    return { values: heap.keep(values, count), slopes: heap.keep(slopes, count), bends: heap.keep(bends, count) };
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

// Short enough to stay in cache, and to let the engine swap in optimised code.
const CHUNK = 2048;

/** Reads base + sign·cells, which belong to the middles of cells, and its negative slope at increasing points. */
export function interpolateInto(
  cells: Float64Array,
  { origin, step, base, sign }: Readonly<Record<"origin" | "step" | "base" | "sign", number>>,
  points: Float64Array,
  tails: Float64Array,
  densities: Float64Array,
): void {
  withCore((core, heap) => {
    const levels = heap.put(cells);
    const [values, slopes, bends] = [heap.reserve(CHUNK), heap.reserve(CHUNK), heap.reserve(CHUNK)];
    core.affine(levels, cells.length, sign, base);
    for (let done = 0; done < points.length; done += CHUNK) {
      const chunk = points.subarray(done, done + CHUNK);
      heap.write(values, chunk);
      core.interpolateCells(
        levels,
        cells.length,
        -origin / step,
        1 / step,
        values,
        chunk.length,
        -1 / step,
        slopes,
        bends,
      );
      heap.copyTo(values, tails.subarray(done, done + chunk.length));
      heap.copyTo(slopes, densities.subarray(done, done + chunk.length));
    }
  });
}
