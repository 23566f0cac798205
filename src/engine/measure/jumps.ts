// The jumps of a sum, as scaled copies of measures. Both inversion routes read them from here.
import { latticeDeficit, type Lattice } from "../../wasm/lattice.js";
import { NO_POINTS, sortedPoints, type Points } from "../../wasm/points.js";
import { deficitOf, type Piece } from "../../wasm/transform.js";
import { affine, weightedSum, type Complexes } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { atomsAbove } from "./atoms.js";
import { atomsOnly, massAbove, tableError, tailTable, type Measure } from "./measure.js";

/** A measure, with its sizes multiplied by `factor` and its mass by `weight`. */
export interface Term {
  readonly measure: Measure;
  readonly factor: number;
  readonly weight: number;
  /** Whether its atoms only stand for mass that moves with time, as nodes of a quadrature do. */
  readonly blurred?: boolean;
}

export type Jumps = readonly Term[];

const sumOver = (jumps: Jumps, f: (term: Term) => number): number =>
  jumps.reduce((sum, term) => sum + term.weight * f(term), 0);

export const totalMass = (jumps: Jumps): number =>
  sumOver(jumps, ({ measure }) => measure.mass + atomsAbove(measure.atoms, 0));

/** The mass of everything but true atoms. */
export const continuousMass = (jumps: Jumps): number =>
  sumOver(jumps, ({ measure, blurred }) => measure.mass + (blurred ? atomsAbove(measure.atoms, 0) : 0));

export function tailOfJumps(jumps: Jumps, sizes: Float64Array, inclusive = false): Float64Array {
  return weightedSum(sizes.length, jumps.length, (index) => {
    const { measure, factor, weight } = jumps[index];
    return [weight, massAbove(measure, factor === 1 ? sizes : affine(sizes, 1 / factor), inclusive)];
  });
}

export function trueAtoms(jumps: Jumps): Points {
  const terms = jumps.filter(({ measure, blurred }) => !blurred && measure.atoms.values.length > 0);
  const scaled = terms.map(({ measure: { atoms }, factor, weight }) => ({
    values: affine(atoms.values, factor),
    masses: affine(atoms.masses, weight),
  }));
  if (scaled.length < 2) return scaled[0] ?? NO_POINTS;
  return sortedPoints(
    scaled.flatMap(({ values }) => Array.from(values)),
    scaled.flatMap(({ masses }) => Array.from(masses)),
  );
}

export function kinksOfJumps(jumps: Jumps): number[] {
  return jumps.flatMap(({ measure, factor, blurred }) =>
    blurred || measure.erlangs ? [] : measure.kinks.map((kink) => kink * factor),
  );
}

/** The relative error of the tables used so far. */
export const errorOfJumps = (jumps: Jumps): number =>
  jumps.reduce((error, { measure }) => Math.max(error, tableError(measure)), 0);

function piecesOf(jumps: Jumps, reach: number, ofAtoms: boolean, closedForms: boolean): Piece[] {
  return jumps.map(({ measure, factor, weight, blurred }) => {
    if (ofAtoms) return { factor, weight, points: blurred ? undefined : measure.atoms };
    if (closedForms && measure.erlangs) return { factor, weight, erlangs: measure.erlangs };
    return { factor, weight, points: measure.atoms, table: tailTable(measure, reach / factor) };
  });
}

/** With only the true atoms kept, every other jump takes the sum out of sight: its whole mass is a deficit. */
function withContinuousLost(jumps: Jumps, { re, im }: Complexes): Complexes {
  return { re: affine(re, 1, continuousMass(jumps)), im };
}

/** ∫(1 − exp(−z·min(w, cap))) ν(dw) at each z. A measure with a closed form is not capped. */
export function deficit(jumps: Jumps, z: Complexes, cap: number, ofAtoms = false): Complexes {
  const result = deficitOf(piecesOf(jumps, cap, ofAtoms, true), z, cap);
  return ofAtoms ? withContinuousLost(jumps, result) : result;
}

/** The deficit with no cap but the size past which exp(−z·w) is lost in rounding. */
export function wholeDeficit(jumps: Jumps, z: Complexes): Complexes {
  let damping = Infinity;
  for (let i = 0; i < z.re.length; i++) if (z.re[i] < damping && (z.re[i] !== 0 || z.im[i] !== 0)) damping = z.re[i];
  if (damping === Infinity) return deficit([], z, 0);
  return deficit(jumps, z, damping > 0 ? 45 / damping : Infinity);
}

/** The same deficit for jumps moved onto a lattice and capped at `cells` steps. */
export function deficitOnLattice(jumps: Jumps, lattice: Lattice, cells: number, ofAtoms: boolean): Complexes {
  const result = latticeDeficit(piecesOf(jumps, cells * lattice.step, ofAtoms, false), lattice, cells);
  return ofAtoms ? withContinuousLost(jumps, result) : result;
}

/** Roughly the nanoseconds that `deficit` takes for each point. */
export function costOfJumps(jumps: Jumps): number {
  return jumps.reduce(
    (cost, { measure }) =>
      cost +
      (measure.erlangs
        ? measure.erlangs.length
        : 8 * measure.atoms.values.length + (measure.mass > 0 ? 400 + 40 * measure.kinks.length : 0)),
    0,
  );
}

/** The terms as one measure. None may be blurred. */
export function merged(jumps: Jumps, error = 0): Measure {
  const terms = jumps.filter(({ measure }) => measure.mass > 0);
  const atoms = trueAtoms(jumps);
  if (terms.length === 0) return { ...atomsOnly({ atoms }), error };
  const heaviest = terms.reduce((first, second) =>
    second.weight * second.factor > first.weight * first.factor ? second : first,
  );
  const extreme = (pick: typeof Math.max, f: (term: Term) => number): number =>
    terms.map(f).reduce((a, b) => pick(a, b));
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
    error: Math.max(
      error,
      extreme(Math.max, ({ measure }) => measure.error ?? 0),
    ),
    noise: sumOver(terms, ({ measure }) => measure.noise ?? 0),
    moment: terms.every(({ measure }) => measure.moment)
      ? (order) => sumOver(terms, ({ measure, factor }) => power(factor, order) * (measure.moment?.(order) ?? NaN))
      : undefined,
  };
}
