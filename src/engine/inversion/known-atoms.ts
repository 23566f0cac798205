// Atoms are taken out of a law before it is inverted, as far as there is time for.
import { exp } from "../../wasm/elementary.js";
import { power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { Atoms } from "../measure/atoms.js";
import {
  atomic,
  beyondAtoms,
  continuous,
  hasAtoms,
  massOfAtoms,
  oneJumpAtoms,
  whole,
  withHeavyAtoms,
  type Component,
} from "./component.js";
import type { Compound } from "./compound.js";
import { frameOf, type Contour } from "./contour.js";
import { latticeSize } from "./lattice.js";
import { listedAtoms } from "./listed-atoms.js";
import { PROBABILITY, type Question, type Reading } from "./question.js";
import { UnitLattice } from "./unit-lattice.js";
import type { Window } from "./window.js";

/** Some or all of the atoms in a window, that at 0 included. */
export interface KnownAtoms {
  readonly areAll: boolean;
  /** Their list, or else what they are all multiples of. */
  readonly list?: Atoms;
  readonly unit?: number;
  /** Not for a density. */
  read(question: Question): Reading;
  massAt(x: number): Reading;
  /** The one nearest to x that lies strictly between `low` and `high`. */
  near(x: number, low: number, high: number): number | undefined;
}

/** A law as atoms that are known, and the rest, which is to be inverted. */
export interface Split {
  readonly atoms?: KnownAtoms;
  readonly rest?: Component;
}

// The masses of a list are products of some hundred numbers.
const LIST_ROUNDING = 1e-13;

class AtomList implements KnownAtoms {
  /** @param lost The mass that was dropped from the list. */
  constructor(
    private readonly listed: () => Atoms,
    private readonly zero: number,
    private readonly lost: number,
    readonly areAll: boolean,
  ) {}

  get list(): Atoms {
    return this.listed();
  }

  private reading(value: number, size: number, lost: number): Reading {
    const floor = LIST_ROUNDING * size;
    return { value, error: lost + floor, floor, density: 0, method: "closedForm" };
  }

  read({ x, order, centre, upper }: Question): Reading {
    const { list, zero, lost } = this;
    if (order === PROBABILITY) {
      const value = upper ? list.above(x) : zero + list.upTo(x);
      return this.reading(value, value, lost);
    }
    const [start, gain] = [(zero + list.mass) * power(-centre, order), list.inLayer(order, 0, x, centre)];
    return this.reading(start + gain, Math.abs(start) + Math.abs(gain), lost * power(x + centre, order));
  }

  massAt(x: number): Reading {
    const value = this.list.at(x);
    return this.reading(value, value, this.lost);
  }

  near(x: number, low: number, high: number): number | undefined {
    return this.list.near(x, low, high);
  }
}

export const LARGEST_LATTICE = 1 << 22;
// Nanoseconds to sort one atom of a table.
const SORTING_COST = 60;
// The atoms of a few limits are quick to find, or not worth it.
const HEAVY_TIME = 1e6;

function allAtoms(compound: Compound, window: Window, contour: Contour, nanoseconds: number): KnownAtoms | undefined {
  const zero = exp(compound.logZero());
  const fits = (unit?: number): unit is number => {
    const size = unit ? latticeSize({ window, contour }, unit) : Infinity;
    return size <= LARGEST_LATTICE && size * compound.cost().point <= nanoseconds;
  };
  const unit = fits(compound.unitOfSample()) ? compound.unit() : undefined;
  if (unit && unit > window.high) {
    // No atom lies in the window, so one past its end stands for them all.
    const beyond = new Atoms({ values: Float64Array.of(unit), masses: Float64Array.of(massOfAtoms(compound)) });
    return new AtomList(() => beyond, zero, 0, true);
  }
  if (fits(unit)) {
    const frame = frameOf(atomic(compound), window, contour);
    return remembered(frame, UnitLattice, () => new UnitLattice(frame, unit));
  }
  // With one size, a list is no shorter than the lattice.
  const listed = compound.isTable || compound.atomCount === 1 ? undefined : listedAtoms(compound, window, nanoseconds);
  return listed && new AtomList(listed.atoms, zero, listed.lost, true);
}

/** Some of a law's atoms, in parts whose masses add up. */
function together(parts: readonly KnownAtoms[]): KnownAtoms {
  const sum = (readings: Reading[]): Reading =>
    readings.reduce((a, b) => ({ ...a, value: a.value + b.value, error: a.error + b.error, floor: a.floor + b.floor }));
  return {
    areAll: false,
    read: (question) => sum(parts.map((part) => part.read(question))),
    massAt: (x) => sum(parts.map((part) => part.massAt(x))),
    near: (x, low, high) =>
      parts
        .map((part) => part.near(x, low, high))
        .reduce((a, b) => (a === undefined || (b !== undefined && Math.abs(b - x) < Math.abs(a - x)) ? b : a)),
  };
}

/** @param nanoseconds About how long the atoms may take. */
export function splitOf(compound: Compound, window: Window, contour: Contour, nanoseconds: number): Split {
  if (!hasAtoms(compound)) return { rest: whole(compound) };
  const atoms = allAtoms(compound, window, contour, nanoseconds);
  if (atoms) return { atoms, rest: continuous(compound).mass > 0 ? continuous(compound) : undefined };
  // The atoms of a single jump are by far the heaviest, unless jumps are so many that one alone hardly occurs.
  const matter = window.origin === 0 && compound.logZero() > -30;
  const singles = matter && SORTING_COST * compound.atomCount <= nanoseconds;
  const candidate = matter ? withHeavyAtoms(compound) : undefined;
  const ofHeavy = candidate && allAtoms(candidate, window, contour, HEAVY_TIME);
  if (!singles && !ofHeavy) return { rest: whole(compound) };
  const heavy = ofHeavy && candidate;
  const list = singles
    ? new AtomList(() => oneJumpAtoms(compound, heavy), heavy ? 0 : exp(compound.logZero()), 0, false)
    : undefined;
  return {
    atoms: together([ofHeavy, list].filter((part) => part !== undefined)),
    rest: beyondAtoms(compound, heavy, singles),
  };
}
