// The lattice route's kernels: discretise, transform, invert, read.
import { Complexes } from "./complex.js";
import { withCore } from "./core.js";
import { putTable } from "./panels.js";
import type { Numerators, Piece } from "./transform.js";

/** A lattice of `size` points, a power of two, `step` apart, and damped by exp(−damping) over that length. */
export interface Lattice {
  readonly step: number;
  readonly size: number;
  readonly damping: number;
  /** Whether a size is shared among four lattice points, or only two. */
  readonly cubic: boolean;
}

/**
 * The Laplace exponent of the pieces, moved onto the lattice, at the first size/2 + 1 frequencies.
 * @param cap The steps to which sizes are cut down, at most size − 4.
 */
export function latticeExponent(pieces: readonly Piece[], lattice: Lattice, cap: number): Complexes {
  const { step, size, damping, cubic } = lattice;
  const exponent = Complexes.unset(size / 2 + 1);
  withCore((core, heap) => {
    const before = heap.zeros(size + 8) + 56;
    const cells = before + 8;
    let shared = false;
    for (const { factor, weight, points } of pieces) {
      if (!points?.values.length) continue;
      const { values, masses } = points;
      withCore(() =>
        core.sharePoints(heap.put(values), heap.put(masses), values.length, step / factor, weight, +cubic, cells, cap),
      );
      shared = true;
    }
    if (shared) core.massesToCells(cells, cap);
    for (const { factor, weight, table } of pieces) {
      if (!table) continue;
      withCore(() => {
        const onCells = [...putTable(heap, table), step / factor, weight, cells, cap] as const;
        core.addTableCells(...onCells);
        if (cubic) core.addCubicCorrections(...onCells);
      });
    }
    core.scaleGeometrically(cells, cap + 2, -damping / size);
    // The cell before 0 is the last of the period.
    heap.write(cells + 8 * (size - 1), [heap.read(before) * core.scalarExp(damping / size)]);
    core.realFft(cells, size, exponent.re, exponent.im);
    core.applyDifference(exponent.re, exponent.im, size, damping, 0);
  });
  return exponent;
}

/**
 * The tail at `cells` lattice points, the first `lead` of which lie before the origin, and the rounding error at the
 * origin in units of ε. It overwrites the numerators.
 */
export function invertLattice(
  { terms: { re, im }, rounding }: Numerators,
  { size, damping }: Lattice,
  lead: number,
  cells: number,
): { levels: Float64Array; rounding: number } {
  return withCore((core, heap) => {
    const levels = heap.reserve(size + lead);
    core.applyDifference(re, im, size, damping, 1);
    core.inverseRealFft(re, im, size, levels + 8 * lead);
    heap.move(levels + 8 * size, lead, levels);
    core.scaleGeometrically(levels, lead, damping / size);
    core.affine(levels, lead, core.scalarExp((-lead * damping) / size), 0);
    core.scaleGeometrically(levels + 8 * lead, cells - lead, damping / size);
    return { levels: heap.keep(levels, cells), rounding: core.latticeRounding(rounding, size, damping) };
  });
}

/** A tail at the middles of consecutive cells, and its error there. */
export interface Cells {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** The cells that `cubicCells` reads on either side of those that it returns. */
export const CUBIC_MARGIN = 4;

/** From the levels of two lattices with cubic sharing, for an even `count` of cells that starts where a coarse cell does. */
export function cubicCells(fine: Float64Array, coarse: Float64Array, count: number, change: number): Cells {
  return withCore((core, heap) => {
    const [values, errors, margin] = [heap.reserve(count), heap.reserve(count), 8 * CUBIC_MARGIN];
    core.readCubicCells(heap.put(fine) + margin, heap.put(coarse) + margin, count, change, values, errors);
    return { values: heap.keep(values, count), errors: heap.keep(errors, count) };
  });
}

/** The limit of five rows from lattices that halve their step, the coarsest first, and its error. */
export function extrapolate(rows: readonly ArrayLike<number>[]): Cells {
  const { length } = rows[0];
  const stride = length + (length % 2);
  return withCore((core, heap) => {
    const [source, values, errors] = [heap.reserve(rows.length * stride), heap.reserve(stride), heap.reserve(stride)];
    rows.forEach((row, index) => heap.write(source + 8 * index * stride, row));
    core.extrapolateRows(source, stride, values, errors);
    return { values: heap.keep(values, length), errors: heap.keep(errors, length) };
  });
}

/** The value and the slope of the polynomial through the six cells nearest to a position, which counts in cells. */
export function interpolateAt(cells: ArrayLike<number>, position: number): [value: number, slope: number] {
  return withCore((core, heap) => {
    const [value, slope] = [heap.zeros(2), heap.reserve(2)];
    core.interpolateCells(heap.put(cells), cells.length, position, 0, value, 1, 1, slope);
    return [heap.read(value), heap.read(slope)];
  });
}

/** ∫ power·(t − centre)^(power − 1)·level(t) dt over whole cells, the first of which starts at `low`. */
export function integrateCells(levels: Float64Array, low: number, step: number, centre: number, power: number): number {
  return withCore((core, heap) => core.integrateCells(heap.put(levels), levels.length, low, step, centre, power));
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

/** Reads base + sign·cells, which belong to the middles of cells, and its negative slope if that is wanted. */
export function interpolateInto(
  cells: Float64Array,
  { origin, step, base, sign }: Readonly<Record<"origin" | "step" | "base" | "sign", number>>,
  points: Float64Array,
  tails: Float64Array,
  densities?: Float64Array,
): void {
  withCore((core, heap) => {
    const levels = heap.put(cells);
    const [values, slopes] = [heap.reserve(CHUNK), heap.reserve(CHUNK)];
    core.affine(levels, cells.length, sign, base);
    for (let done = 0; done < points.length; done += CHUNK) {
      const chunk = points.subarray(done, done + CHUNK);
      heap.write(values, chunk);
      core.interpolateCells(levels, cells.length, -origin / step, 1 / step, values, chunk.length, -1 / step, slopes);
      heap.copyTo(values, tails.subarray(done, done + chunk.length));
      if (densities) heap.copyTo(slopes, densities.subarray(done, done + chunk.length));
    }
  });
}
