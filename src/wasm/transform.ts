// Transforms of measures, and the Bromwich sum.
import { withCore, type Core, type Heap, type Pointer } from "./core.js";
import { putTable, type Table } from "./panels.js";
import type { Points } from "./points.js";
import type { Complexes } from "./vectors.js";

/** A measure in the forms that the kernels take, with its sizes multiplied by `factor` and its mass by `weight`. */
export interface Piece {
  readonly factor: number;
  readonly weight: number;
  /** A tail function. */
  readonly table?: Table;
  readonly points?: Points;
  /** Triples of mass, scale and shape. The cap does not apply to these. */
  readonly erlangs?: Float64Array;
}

/** A law, given by the logarithm of its transform, and what to do with it. */
export interface NumeratorTerm {
  readonly logTransform: Complexes;
  readonly logMass: number;
  readonly sign: 1 | -1;
}

/** Numerators of a tail's transform: of u times it, or on a lattice of 1 − z times it. */
export interface Numerators {
  readonly terms: readonly NumeratorTerm[];
  readonly upper: boolean;
  /** u·origin is shift + i·k·shiftSpacing, from k = first. */
  readonly shift: number;
  readonly shiftSpacing: number;
  readonly first: number;
}

export interface Series extends Complexes {
  /** The rounding error of each term, in units of ε. */
  readonly noise: Float64Array;
}

/** The deficit ∫(1 − exp(−z·min(w, cap))) ν(dw) of the sum of the pieces, at each z. */
export function deficitOf(pieces: readonly Piece[], { re, im }: Complexes, cap: number): Complexes {
  const { length } = re;
  return withCore((core, heap) => {
    const [sumRe, sumIm] = [heap.zeros(length), heap.zeros(length)];
    for (const { factor, weight, table, points, erlangs } of pieces) {
      withCore(() => {
        const [zRe, zIm, shareRe, shareIm] = [heap.put(re), heap.put(im), heap.zeros(length), heap.zeros(length)];
        core.affine(zRe, length, factor, 0);
        core.affine(zIm, length, factor, 0);
        if (erlangs) core.addErlangDeficit(heap.put(erlangs), erlangs.length / 3, zRe, zIm, length, shareRe, shareIm);
        if (points?.values.length) {
          const [values, masses] = [heap.put(points.values), heap.put(points.masses)];
          core.addPointDeficit(values, masses, points.values.length, cap / factor, zRe, zIm, length, shareRe, shareIm);
        }
        // Last, since it overwrites the points.
        if (table) {
          const work = heap.reserve(core.filonWorkLength(table.edges.length));
          core.addTableDeficit(...putTable(heap, table), cap / factor, work, zRe, zIm, length, shareRe, shareIm);
        }
        core.addScaled(shareRe, length, weight, sumRe);
        core.addScaled(shareIm, length, weight, sumIm);
      });
    }
    return { re: heap.keep(sumRe, length), im: heap.keep(sumIm, length) };
  });
}

export function putNumerators(
  core: Core,
  heap: Heap,
  numerators: Numerators,
): [re: Pointer, im: Pointer, noise: Pointer] {
  const { terms, upper, shift, shiftSpacing, first } = numerators;
  const { length } = terms[0].logTransform.re;
  const targets: [Pointer, Pointer, Pointer] = [heap.zeros(length), heap.zeros(length), heap.zeros(length)];
  for (const {
    logTransform: { re, im },
    logMass,
    sign,
  } of terms) {
    withCore(() =>
      core.addTailNumerator(
        heap.put(re),
        heap.put(im),
        length,
        logMass,
        +upper,
        sign,
        shift,
        shiftSpacing,
        first,
        ...targets,
      ),
    );
  }
  return targets;
}

/** The series that goes on from `before` with these numerators. */
export function extendSeries(before: Series | undefined, numerators: Numerators): Series {
  const { length } = numerators.terms[0].logTransform.re;
  return withCore((core, heap) => {
    const joined = (pointer: Pointer, start: Float64Array | undefined): Float64Array => {
      if (!start) return heap.keep(pointer, length);
      const whole = new Float64Array(start.length + length);
      whole.set(start);
      heap.copyTo(pointer, whole.subarray(start.length));
      return whole;
    };
    const [re, im, noise] = putNumerators(core, heap, numerators);
    return { re: joined(re, before?.re), im: joined(im, before?.im), noise: joined(noise, before?.noise) };
  });
}

// The shares of the terms that the three filters use. Their disagreement estimates the error.
const FILTER_SHARES = [1, 13 / 16, 10 / 16];
const filters = new Map<number, Float64Array>();

function filtersOf(length: number): Float64Array {
  let weights = filters.get(length);
  if (!weights) {
    weights = withCore((core, heap) => {
      const target = heap.reserve(3 * length);
      FILTER_SHARES.forEach((share, index) => core.fillFilter(share * length, length, target + 8 * index * length));
      return heap.keep(target, 3 * length);
    });
    filters.set(length, weights);
  }
  return weights;
}

/**
 * Σ Re(term·exp(i·k·angle) / (damping + 2πik)^power) under three filters, then under the finest with power − 1, and last
 * its rounding error in units of ε.
 */
export function sumBromwich({ re, im, noise }: Series, damping: number, angle: number, power: number): number[] {
  const weights = filtersOf(re.length);
  return withCore((core, heap) => {
    const target = heap.reserve(5);
    core.sumBromwich(
      heap.put(re),
      heap.put(im),
      heap.put(noise),
      heap.put(weights),
      re.length,
      damping,
      angle,
      power,
      target,
    );
    return [heap.read(target), heap.read(target, 1), heap.read(target, 2), heap.read(target, 3), heap.read(target, 4)];
  });
}

/** The filtered series of the tail at the middles of the first `cells` of `size` cells, and its worst error from each on. */
export function sumOnCells(
  { re, im }: Series,
  damping: number,
  size: number,
  cells: number,
): { levels: Float64Array; errors: Float64Array } {
  const { length } = re;
  return withCore((core, heap) => {
    const [real, imaginary, work] = [heap.put(re), heap.put(im), heap.reserve(size + 4)];
    const weights = heap.put(filtersOf(length));
    core.integrateSeries(real, imaginary, length, damping, size);
    const [fine, middle, coarse] = FILTER_SHARES.map((_, index) => {
      const target = heap.reserve(size);
      core.sumOnCells(real, imaginary, weights + 8 * index * length, length, damping, size, cells, work, target);
      return target;
    });
    core.errorsOnCells(fine, middle, coarse, cells);
    return { levels: heap.keep(fine, cells), errors: heap.keep(middle, cells) };
  });
}
