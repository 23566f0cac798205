// The jumps of a sum, as scaled copies of measures. Both inversion routes read them from here.
import { Complexes, inScratch, type ComplexArrays } from "../../wasm/complex.js";
import { latticeExponent, type Lattice } from "../../wasm/lattice.js";
import { exponentOf, type Piece } from "../../wasm/transform.js";
import { affine, weightedSum } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { combine } from "../estimate.js";
import { Atoms } from "./atoms.js";
import { atomsOnly, massAbove, massOf, momentOf, tailTable, withAtoms, type Measure } from "./measure.js";

/** A measure, with its sizes multiplied by `factor` and its mass by `weight`. */
export interface Term {
  readonly measure: Measure;
  readonly factor: number;
  readonly weight: number;
  /** Whether its atoms are the nodes of a quadrature, and only stand for mass that moves with time. */
  readonly atNodes?: boolean;
}

export type Jumps = readonly Term[];

export const jumpsOfMeasure = (measure: Measure, weight = 1): Jumps =>
  massOf(measure) > 0 && weight !== 0 ? [{ measure, factor: 1, weight }] : [];

export const scaledJumps = (jumps: Jumps, factor: number): Jumps =>
  jumps.map((term) => ({ ...term, factor: term.factor * factor }));

const sumOver = (jumps: Jumps, f: (term: Term) => number): number =>
  jumps.reduce((sum, term) => sum + term.weight * f(term), 0);

export const totalMass = (jumps: Jumps): number => sumOver(jumps, ({ measure }) => massOf(measure));

/** The mass of everything but true atoms. */
export const continuousMass = (jumps: Jumps): number =>
  sumOver(jumps, ({ measure, atNodes }) => (atNodes ? massOf(measure) : measure.mass));

export function tailOfJumps(jumps: Jumps, sizes: Float64Array, inclusive = false): Float64Array {
  return weightedSum(sizes.length, jumps.length, (index) => {
    const { measure, factor, weight } = jumps[index];
    return [weight, massAbove(measure, factor === 1 ? sizes : affine(sizes, 1 / factor), inclusive)];
  });
}

export const trueAtoms = (jumps: Jumps): Atoms =>
  Atoms.joined(
    jumps
      .filter(({ atNodes }) => !atNodes)
      .map(({ measure, factor, weight }) => ({ atoms: measure.atoms, factor, weight })),
  );

/** With each long list of atoms replaced by its sketch. */
export const sketched = (jumps: Jumps): Jumps =>
  jumps.map((term) => {
    const { measure } = term;
    if (measure.atoms.areFew) return term;
    return { ...term, measure: remembered(measure, sketched, () => withAtoms(measure, measure.atoms.sketch)) };
  });

export function kinksOfJumps(jumps: Jumps): number[] {
  return jumps.flatMap(({ measure, factor, atNodes }) =>
    atNodes || measure.erlangs ? [] : measure.kinks.map((kink) => kink * factor),
  );
}

/**
 * The errors of the jumps' tail up to `cap`: relative to it, and absolute for each unit of their mass.
 * @param end Takes the place of `cap` for a table made in segments, whose far ones are the least sure.
 */
export function errorsOfJumps(jumps: Jumps, cap: number, end = cap): [relative: number, absolute: number] {
  let [relative, absolute] = [0, 0];
  for (const { measure, factor, weight } of jumps) {
    const table = measure.erlangs || cap === 0 ? undefined : tailTable(measure, (measure.table ? end : cap) / factor);
    relative = Math.max(relative, measure.error ?? 0, table?.error ?? 0);
    absolute += Math.abs(weight) * Math.max(measure.absoluteError ?? 0, table?.absoluteError ?? 0);
  }
  return [relative, absolute && absolute / totalMass(jumps)];
}

type Part = "all" | "atoms";

function piecesOf(jumps: Jumps, reach: number, part: Part, closedForms: boolean): Piece[] {
  return jumps.map(({ measure, factor, weight, atNodes }) => {
    if (part === "atoms") return { factor, weight, points: atNodes ? undefined : measure.atoms.listed };
    if (closedForms && measure.erlangs) return { factor, weight, erlangs: measure.erlangs };
    return { factor, weight, points: measure.atoms.listed, table: tailTable(measure, reach / factor) };
  });
}

/**
 * The Laplace exponent ∫(1 − exp(−z·min(w, cap))) ν(dw) at each z, of all the jumps or of their true atoms alone.
 * A measure with a closed form is not capped.
 */
export function exponent(jumps: Jumps, z: Complexes, cap: number, part: Part = "all"): Complexes {
  return exponentOf(piecesOf(jumps, cap, part, true), z, cap);
}

// exp(−45) is below rounding error.
const NEGLIGIBLE = 45;

/** The exponent with no cap but the size past which exp(−z·w) is lost in rounding. */
export function wholeExponent(jumps: Jumps, z: Complexes): Complexes {
  const damping = jumps.length > 0 ? z.leastDamping : Infinity;
  if (damping === Infinity) return Complexes.zeros(z.length);
  return exponent(jumps, z, damping > 0 ? NEGLIGIBLE / damping : Infinity);
}

/** The same exponent for jumps moved onto a lattice and capped at `cap` steps. */
export function exponentOnLattice(jumps: Jumps, lattice: Lattice, cap: number, part: Part): Complexes {
  return latticeExponent(piecesOf(jumps, cap * lattice.step, part, false), lattice, cap);
}

/** An exponent from those of each term's measure, which are kept under `key` for other sums with other weights. */
export function sharedAmongSums(
  jumps: Jumps,
  length: number,
  key: string,
  compute: (jumps: Jumps) => Complexes,
): Complexes {
  const sum = Complexes.zeros(length);
  for (const term of jumps) {
    const make = (): ComplexArrays => inScratch(() => compute([{ ...term, weight: 1 }]).read());
    const { re, im } = remembered(term.measure, `${key} ${term.factor} ${term.atNodes}`, make, () => 2 * length);
    inScratch(() => sum.add(Complexes.of(re, im), term.weight));
  }
  return sum;
}

/** Roughly the nanoseconds that `exponent` takes for each point. */
export function costOfJumps(jumps: Jumps): number {
  return jumps.reduce(
    (cost, { measure: { erlangs, atoms, mass, kinks } }) =>
      cost + (erlangs ? erlangs.length : 8 * atoms.count + (mass > 0 ? 400 + 40 * kinks.length : 0)),
    0,
  );
}

/** The terms as one measure. None may be at nodes. */
export function merged(jumps: Jumps, error = 0): Measure {
  const terms = jumps.filter(({ measure }) => measure.mass > 0);
  const atoms = trueAtoms(jumps);
  const worst = jumps.reduce((most, { measure }) => Math.max(most, measure.error ?? 0), error);
  if (terms.length === 0) return { ...atomsOnly(atoms), error: worst };
  const heft = ({ measure, weight }: Term): number => weight * measure.mass;
  const heaviest = terms.reduce((first, second) =>
    heft(second) * second.factor > heft(first) * first.factor ? second : first,
  );
  const extreme = (pick: typeof Math.max, f: (term: Term) => number): number =>
    terms.map(f).reduce((a, b) => pick(a, b));
  const areErlang = jumps.every(({ measure }) => measure.erlangs);
  const triples = ({ measure, factor, weight }: Term): number[] =>
    Array.from(measure.erlangs ?? [], (value, i) => value * [weight, factor, 1][i % 3]);
  return {
    mass: sumOver(terms, ({ measure }) => measure.mass),
    tail: (sizes) =>
      weightedSum(sizes.length, terms.length, (index) => {
        const { measure, factor, weight } = terms[index];
        return [weight, measure.tail(factor === 1 ? sizes : affine(sizes, 1 / factor))];
      }),
    atoms,
    kinks: [...new Set(kinksOfJumps(terms))],
    scale: heaviest.measure.scale * heaviest.factor,
    highest: extreme(Math.max, ({ measure, factor }) => measure.highest * factor),
    tailIndex: extreme(Math.min, ({ measure }) => measure.tailIndex),
    error: worst,
    absoluteError: sumOver(terms, ({ measure }) => measure.absoluteError ?? 0),
    erlangs: areErlang && jumps.length <= MOST_ERLANG_TERMS ? Float64Array.from(jumps.flatMap(triples)) : undefined,
    moment: terms.some(({ measure }) => measure.moment)
      ? (order) =>
          combine(jumps.map(({ measure, factor, weight }) => [weight * power(factor, order), momentOf(measure, order)]))
      : undefined,
  };
}

// Past this many terms, a table is quicker than the closed forms.
const MOST_ERLANG_TERMS = 64;
