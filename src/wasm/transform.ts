// Transforms of measures, and the Bromwich sum.
import { Complexes, type ComplexArrays } from "./complex.js";
import { core, scratch, withCore, type Pointer } from "./core.js";
import { putTable, type Table } from "./panels.js";
import type { Points } from "./points.js";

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

/** The Laplace exponent ∫(1 − exp(−z·min(w, cap))) ν(dw) of the sum of the pieces, at each z. */
export function exponentOf(pieces: readonly Piece[], z: Complexes, cap: number): Complexes {
  const { length } = z;
  const sum = Complexes.zeros(length);
  for (const { factor, weight, table, points, erlangs } of pieces) {
    withCore((core, heap) => {
      const [{ re, im }, share] = [z.times(factor), Complexes.zeros(length)];
      const vectors = [re, im, length, share.re, share.im] as const;
      if (erlangs) core.addErlangExponent(heap.put(erlangs), erlangs.length / 3, ...vectors);
      if (points?.values.length) {
        const { values, masses } = points;
        core.addPointExponent(heap.put(values), heap.put(masses), values.length, cap / factor, ...vectors);
      }
      // Last, since it overwrites the points.
      if (table) {
        const work = heap.reserve(core.filonWorkLength(table.edges.length));
        core.addTableExponent(...putTable(heap, table), cap / factor, work, ...vectors);
      }
      sum.add(share, weight);
    });
  }
  return sum;
}

/** Which tail is wanted, and from what origin: z·origin is shift + i·k·shiftSpacing, from k = first. */
export interface TailFrame {
  readonly upper: boolean;
  readonly shift: number;
  readonly shiftSpacing: number;
  readonly first: number;
}

/** The numerators of a tail's transform: z times it, or on a lattice 1 − z times it. They live in scratch space. */
export class Numerators {
  readonly terms: Complexes;
  /** The rounding error of each term, in units of ε. */
  readonly rounding: Pointer;

  constructor(
    readonly length: number,
    readonly frame: TailFrame,
  ) {
    this.terms = Complexes.zeros(length);
    this.rounding = scratch().zeros(length);
  }

  /** Adds the tail of a law with this log transform and the mass exp(logMass), or takes it away. */
  addLaw({ re, im }: Complexes, logMass: number, sign: 1 | -1): void {
    const { upper, shift, shiftSpacing, first } = this.frame;
    const targets = [this.terms.re, this.terms.im, this.rounding] as const;
    core().addTailNumerator(re, im, this.length, logMass, +upper, sign, shift, shiftSpacing, first, ...targets);
  }

  /** Adds the derivative of a law's tail, from that of its log transform: a difference that magnifies rounding. */
  addSlope(log: Complexes, slope: Complexes, magnification: number): void {
    const { upper, shift, shiftSpacing, first } = this.frame;
    const [sources, sign] = [[log.re, log.im, slope.re, slope.im] as const, upper ? -1 : 1];
    const targets = [this.terms.re, this.terms.im, this.rounding] as const;
    core().addTailSlope(...sources, this.length, magnification, sign, shift, shiftSpacing, first, ...targets);
  }

  /** Takes away the tail of a measure with this Laplace exponent and mass. The origin must be 0. */
  subtractMeasure(exponent: Complexes, mass: number): void {
    if (this.frame.upper) this.terms.add(exponent, -1);
    else this.terms.add(exponent).addConstant(-mass);
  }
}

export interface Series extends ComplexArrays {
  /** The rounding error of each term, in units of ε. */
  readonly rounding: Float64Array;
}

/** The series that goes on from `before` with these numerators. */
export function extendSeries(before: Series | undefined, { terms, rounding, length }: Numerators): Series {
  const heap = scratch();
  const joined = (pointer: Pointer, start: Float64Array | undefined): Float64Array => {
    if (!start) return heap.keep(pointer, length);
    const whole = heap.shared(start.length + length);
    whole.set(start);
    heap.copyTo(pointer, whole.subarray(start.length));
    return whole;
  };
  return {
    re: joined(terms.re, before?.re),
    im: joined(terms.im, before?.im),
    rounding: joined(rounding, before?.rounding),
  };
}

// The shares of the terms that the three filters use. Their disagreement estimates the error.
const FILTER_SHARES = [1, 13 / 16, 10 / 16];
const filters = new Map<number, Float64Array>();

export function filtersOf(length: number): Float64Array {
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
 * Σ Re(term·exp(i·k·angle) / (damping + 2πik)^power) under three filters, then the same with power − 1, and last the
 * rounding error of the first in units of ε.
 */
export function sumBromwich({ re, im, rounding }: Series, damping: number, angle: number, power: number): number[] {
  const weights = filtersOf(re.length);
  return withCore((core, heap) => {
    const [target, filters] = [heap.reserve(7), heap.put(weights)];
    core.sumBromwich(heap.put(re), heap.put(im), heap.put(rounding), filters, re.length, damping, angle, power, target);
    return [0, 1, 2, 3, 4, 5, 6].map((index) => heap.read(target, index));
  });
}

/** The filtered series of the tail at the middles of the first `cells` of `size` cells, and its error there. */
export function sumOnCells(
  { re, im }: Series,
  damping: number,
  size: number,
  cells: number,
): { values: Float64Array; errors: Float64Array } {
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
    return { values: heap.keep(fine, cells), errors: heap.keep(middle, cells) };
  });
}
