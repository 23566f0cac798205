// Splits a sum's law into its atoms and the rest, and reads each by the route that suits it.
import { exp, expm1 } from "../../wasm/elementary.js";
import { NO_POINTS, type Points } from "../../wasm/points.js";
import { isMultiple, power, SNAP } from "../arithmetic.js";
import { better, exact, meets, roughest, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { atomAt, atomNear, atomsAbove, atomsInLayer, atomsUpTo } from "../measure/atoms.js";
import type { Compound } from "./compound.js";
import { convolvedAtoms, oneJumpAtoms } from "./listed-atoms.js";
import { atomic, beyondOneJump, continuous, whole, type Portion } from "./portion.js";
import { DENSITY, PROBABILITY, settles, type Question } from "./question.js";
import { invert, type Answer } from "./routes.js";
import { byUnitLattice, LARGEST_UNIT_LATTICE, unitLatticeWork, unitsIn } from "./unit-lattice.js";

const NEGLIGIBLE_ATOMS = 1e-25;
const QUICK_UNIT_LATTICE = 1 << 16;
// Past this size, a moment or a rough probability is tried first with the atoms smoothed over.
const SLOW_UNIT_LATTICE = 1 << 18;
// A list of atoms for a whole curve stops here.
const MOST_LISTED = 1 << 18;

/** How the atoms above 0 are known: on a lattice, as a list, or only those that one jump makes. */
type Atoms =
  | { readonly kind: "none" }
  | { readonly kind: "unit"; readonly unit: number; readonly work: number }
  | { readonly kind: "listed"; readonly atoms: Points; readonly lost: number }
  | { readonly kind: "oneJump"; readonly atoms: Points };

const firstAtoms = (compound: Compound): Points =>
  compound.store.get("one jump", compound.atoms().values.length, () => oneJumpAtoms(compound));

function hasAtoms(compound: Compound): boolean {
  if (compound.atoms().values.length === 0) return false;
  return -exp(compound.logAtomic()) * expm1(compound.logZero() - compound.logAtomic()) > NEGLIGIBLE_ATOMS;
}

function atomsFor(compound: Compound, x: number): Atoms {
  if (!hasAtoms(compound)) return { kind: "none" };
  const unit = compound.unit();
  const work = unit ? unitLatticeWork(atomic(compound), unit, x) : Infinity;
  if (unit && work <= QUICK_UNIT_LATTICE) return { kind: "unit", unit, work };
  const listed = compound.store.get("listed", 3e5, () => convolvedAtoms(compound));
  if (unit && work <= LARGEST_UNIT_LATTICE && !(listed && listed.lost < 1e-20)) return { kind: "unit", unit, work };
  return listed ? { kind: "listed", ...listed } : { kind: "oneJump", atoms: firstAtoms(compound) };
}

function fromList(compound: Compound, atoms: Points, lost: number, { x, order, centre, upper }: Question): Answer {
  const zero = exp(compound.logZero());
  if (order === PROBABILITY) {
    const value = upper ? atomsAbove(atoms, x) : zero + atomsUpTo(atoms, x);
    return { value, error: lost + 1e-13 * value, density: 0, method: "closedForm" };
  }
  const [start, gain] = [
    (zero + atomsAbove(atoms, 0)) * power(-centre, order),
    atomsInLayer(atoms, order, 0, x, centre),
  ];
  return {
    value: start + gain,
    error: lost * power(x + centre, order) + 1e-13 * (Math.abs(start) + Math.abs(gain)),
    density: 0,
    method: "closedForm",
  };
}

function withRest(known: Answer, rest: Portion, question: Question, effort: Effort): Answer {
  if (!(rest.mass > 0)) return known;
  const { value, error, density, method } = invert(rest, { ...question, base: question.base + known.value }, effort);
  return { value: known.value + value, error: known.error + error, density, method: roughest(method, "transform") };
}

function roughly(compound: Compound, question: Question, effort: Effort): Answer {
  const atoms = firstAtoms(compound);
  const result = withRest(fromList(compound, atoms, 0, question), beyondOneJump(compound, atoms), question, effort);
  // Steps too fine for any resolution are smoothed over.
  return { ...result, error: result.error + 0.5 * (compound.unit() ?? 0) * Math.abs(result.density) };
}

/** @param question Its point is above 0. */
export function answer(compound: Compound, question: Question, effort: Effort): Answer {
  if (question.order === DENSITY)
    return invert(hasAtoms(compound) ? continuous(compound) : whole(compound), question, effort);
  const known = atomsFor(compound, question.x);
  if (known.kind === "none") return invert(whole(compound), question, effort);
  if (known.kind === "oneJump") return roughly(compound, question, effort);
  if (known.kind === "unit" && known.work > SLOW_UNIT_LATTICE && (question.order > PROBABILITY || effort.aim > 1e-5)) {
    const quick = roughly(compound, question, { ...effort, enough: 1 });
    if (settles(question, quick, effort.aim)) return quick;
  }
  // The atoms' share of a moment cannot be judged before the rest is known, so take it as well as it comes.
  const aim = question.order > PROBABILITY && !compound.isDiscrete() ? 0 : effort.aim / 2;
  const ofAtoms =
    known.kind === "unit"
      ? byUnitLattice(atomic(compound), known.unit, question, aim)
      : fromList(compound, known.atoms, known.lost, question);
  const result = withRest(ofAtoms, continuous(compound), question, effort);
  return known.kind === "unit" || settles(question, result, effort.enough)
    ? result
    : better(result, roughly(compound, question, effort));
}

const tailQuestion = (x: number, upper: boolean): Question => ({
  x,
  upper,
  order: PROBABILITY,
  centre: 0,
  base: 0,
  scale: SMALLEST_TAIL,
});

function massOnLattice(portion: Portion, unit: number, x: number, aim: number): Estimate {
  const tail = (point: number, upper: boolean, tolerance: number): Answer =>
    byUnitLattice(portion, unit, tailQuestion(point, upper), tolerance);
  const upper = tail(x, true, 1).value < 0.5 * portion.mass;
  const difference = (tolerance: number): Estimate & { scale: number } => {
    const [before, after] = [tail(x - unit / 2, upper, tolerance), tail(x, upper, tolerance)];
    const value = Math.max(upper ? before.value - after.value : after.value - before.value, 0);
    return {
      value,
      error: before.error + after.error,
      method: "lattice",
      scale: Math.max(SMALLEST_TAIL, 1e-4 * after.value),
    };
  };
  const first = difference(aim);
  return meets(first, aim) ? first : difference((0.3 * aim * Math.max(first.value, first.scale)) / (1e4 * first.scale));
}

/** P(S = x), for x above 0. */
export function massAt(compound: Compound, x: number, effort: Effort): Estimate {
  const [known, unit] = [atomsFor(compound, x), compound.unit()];
  if (known.kind === "none" || (unit && !isMultiple(x, unit))) return exact(0);
  if (known.kind === "unit") return massOnLattice(atomic(compound), known.unit, x, effort.aim);
  const value = atomAt(known.atoms, x);
  const error = known.kind === "listed" ? known.lost : 2 * roughly(compound, tailQuestion(x, true), effort).error;
  return { value, error: error + 1e-13 * value, method: "closedForm", scale: SMALLEST_TAIL };
}

/** The known atom nearest to x that lies strictly between `low` and `high`. */
export function knownAtomNear(compound: Compound, x: number, low: number, high: number): number | undefined {
  const known = atomsFor(compound, x);
  if (known.kind === "none") return undefined;
  if (known.kind !== "unit") return atomNear(known.atoms, x, low, high);
  const [first, last] = [unitsIn(low, known.unit) + 1, Math.ceil((high / known.unit) * (1 - SNAP)) - 1];
  return first <= last ? Math.min(Math.max(Math.round(x / known.unit), first), last) * known.unit : undefined;
}

/** The known atoms above 0 up to `end`, and the portion that holds what is left of the law there. */
export function splitUpTo(
  compound: Compound,
  end: number,
  effort: Effort,
): { atoms: Points; rest: Portion; lost: number } {
  const known = atomsFor(compound, end);
  if (known.kind === "none") return { atoms: NO_POINTS, rest: whole(compound), lost: 0 };
  if (known.kind === "listed") return { atoms: known.atoms, rest: continuous(compound), lost: known.lost };
  if (known.kind === "unit") {
    const [portion, { unit }] = [atomic(compound), known];
    const [values, masses]: number[][] = [[], []];
    let first = 0;
    for (let stride = MOST_LISTED * MOST_LISTED; stride >= 1; stride /= 2) {
      const x = (first + stride) * unit;
      if (x <= end && byUnitLattice(portion, unit, tailQuestion(x, false), 1e-3).value < NEGLIGIBLE_ATOMS)
        first += stride;
    }
    const last = unitsIn(end, unit);
    for (let count = first + 1; last - first <= MOST_LISTED && count <= last; count++) {
      const { value, error } = massOnLattice(portion, unit, count * unit, effort.aim);
      if (!(value > error)) continue;
      values.push(count * unit);
      masses.push(value);
    }
    const atoms = { values: Float64Array.from(values), masses: Float64Array.from(masses) };
    if (last - first <= MOST_LISTED) return { atoms, rest: continuous(compound), lost: 0 };
  }
  const atoms = firstAtoms(compound);
  return { atoms, rest: beyondOneJump(compound, atoms), lost: 0 };
}
