// Single values of a sum's law, at points above 0.
import { isMultiple } from "../arithmetic.js";
import { SMALLEST_TAIL, type Effort } from "../estimate.js";
import { Atoms, NO_ATOMS } from "../measure/atoms.js";
import { hasAtoms, oneJumpAtoms } from "./component.js";
import type { Compound } from "./compound.js";
import { STANDARD } from "./contour.js";
import { splitOf } from "./known-atoms.js";
import { solve } from "./planner.js";
import { tailAt, type Question, type Reading } from "./question.js";
import { windowOf } from "./window.js";

/** The error is judged against |base + answer|, or against `scale` if that is larger. */
export function answer(compound: Compound, question: Question, base: number, scale: number, effort: Effort): Reading {
  const sizeOf = ({ value }: Reading): number => Math.max(Math.abs(base + value), scale);
  return solve(compound, { question, read: (law) => law.read(question), sizeOf }, effort) as Reading;
}

export const probability = (compound: Compound, x: number, upper: boolean, effort: Effort): Reading =>
  answer(compound, tailAt(x, upper), 0, effort.leastTail ?? SMALLEST_TAIL, effort);

/** The smaller tail at x, roughly, and whether it is the upper. */
export function smallerTail(compound: Compound, x: number, effort: Effort): { upper: boolean; value: number } {
  const rough = { ...effort, aim: 0.1, enough: 1 };
  const { value } = probability(compound, x, true, rough);
  return value < 0.5 ? { upper: true, value } : { upper: false, value: probability(compound, x, false, rough).value };
}

/** P(S = x), with the scale that its error is judged against. */
export function massAt(compound: Compound, x: number, effort: Effort): Reading & { scale: number } {
  const isOffLattice = (unit?: number): boolean => unit !== undefined && !isMultiple(x, unit);
  if (!hasAtoms(compound) || (isOffLattice(compound.unitOfSample()) && isOffLattice(compound.unit())))
    return { value: 0, error: 0, floor: 0, density: 0, method: "closedForm", scale: 0 };
  const { upper, value: tail } = smallerTail(compound, x, effort);
  const scale = Math.max(SMALLEST_TAIL, 1e-4 * tail);
  const sizeOf = ({ value }: Reading): number => Math.max(value, scale);
  // The series is never summed where the atoms are all known, so the far tail needs no contour of its own for it.
  const goal = { question: tailAt(x, upper), tail: 1, sizeOf };
  return { ...(solve(compound, { ...goal, read: (law) => law.massAt(x) }, effort) as Reading), scale };
}

// The nanoseconds that a list of all the atoms may take, and those for a table, whose atoms are each slight.
const [LISTING_TIME, TABLE_LISTING_TIME] = [4e8, 2e7];
// Each atom of a lattice is read by itself, to its own relative accuracy.
const MOST_READ = 1 << 16;
const NEGLIGIBLE = 1e-25;

function atomsOfLattice(compound: Compound, unit: number, end: number, effort: Effort): Atoms | undefined {
  const [rough, last] = [{ ...effort, aim: 0.1, enough: 1 }, Math.floor((end / unit) * (1 + 1e-11))];
  let first = 0;
  for (let stride = MOST_READ * MOST_READ; stride >= 64; stride /= 2) {
    const x = (first + stride) * unit;
    if (x <= end && probability(compound, x, false, rough).value < NEGLIGIBLE) first += stride;
  }
  if (last - first > MOST_READ) return undefined;
  const [values, masses]: number[][] = [[], []];
  for (let count = first + 1; count <= last; count++) {
    const { value, error } = massAt(compound, count * unit, effort);
    if (!(value > error)) continue;
    values.push(count * unit);
    masses.push(value);
  }
  return new Atoms({ values: Float64Array.from(values), masses: Float64Array.from(masses) });
}

/** The atoms above 0 up to `end`, or where they are too many to list, those that one jump makes. */
export function atomsUpTo(compound: Compound, end: number, effort: Effort): Atoms {
  const window = hasAtoms(compound) && end > 0 ? windowOf(compound, end, effort) : 0;
  if (typeof window === "number") return NO_ATOMS;
  const { atoms } = splitOf(compound, window, STANDARD, compound.isTable ? TABLE_LISTING_TIME : LISTING_TIME);
  const all =
    atoms?.areAll && (atoms.list?.until(end) ?? (atoms.unit && atomsOfLattice(compound, atoms.unit, end, effort)));
  if (all) return all;
  return compound.logZero() > -Infinity ? oneJumpAtoms(compound).until(end) : NO_ATOMS;
}
