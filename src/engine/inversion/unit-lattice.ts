// Atoms that are all multiples of one unit, as counts are: one lattice with that step is exact.
import { isMultiple, power, SNAP } from "../arithmetic.js";
import { onSide, wrapAround, type Frame } from "./contour.js";
import type { KnownAtoms } from "./known-atoms.js";
import { LatticeTail } from "./lattice.js";
import { PROBABILITY, type Question, type Reading } from "./question.js";

const unitsIn = (x: number, unit: number): number => Math.floor((x / unit) * (1 + SNAP));

export class UnitLattice implements KnownAtoms {
  readonly areAll = true;
  private readonly tail: LatticeTail;

  constructor(
    private readonly frame: Frame,
    readonly unit: number,
  ) {
    this.tail = new LatticeTail(frame, unit, false, 1);
  }

  private levelAt(cell: number, x: number): Reading {
    const { tail, frame } = this;
    const value = cell >= 0 ? tail.levels[cell] : frame.contour.upper ? frame.component.mass : 0;
    const error = tail.roundingAt(x) + wrapAround(frame, PROBABILITY, value);
    return { value, error, floor: error, density: 0, method: "lattice" };
  }

  read(question: Question): Reading {
    const [{ tail, unit }, { x, order, centre }] = [this, question];
    const units = unitsIn(x, unit);
    if (order === PROBABILITY) return onSide(this.levelAt(units - tail.first, x), this.frame, question);
    const rest = tail.levels[units - tail.first] * (power(x - centre, order) - power(units * unit - centre, order));
    const value = tail.limitedMoment(units - tail.first, question) + rest;
    const error = tail.floorOfMoment(question, value);
    return { value, error, floor: error, density: 0, method: "lattice" };
  }

  massAt(x: number): Reading {
    if (!isMultiple(x, this.unit)) return { value: 0, error: 0, floor: 0, density: 0, method: "closedForm" };
    const cell = unitsIn(x, this.unit) - this.tail.first;
    const [before, after] = [this.levelAt(cell - 1, x), this.levelAt(cell, x)];
    const [drop, error] = [before.value - after.value, before.error + after.error];
    return { ...after, value: Math.max(this.frame.contour.upper ? drop : -drop, 0), error, floor: error };
  }

  near(x: number, low: number, high: number): number | undefined {
    const { unit } = this;
    const [first, last] = [unitsIn(low, unit) + 1, Math.ceil((high / unit) * (1 - SNAP)) - 1];
    return first <= last ? Math.min(Math.max(Math.round(x / unit), first), last) * unit : undefined;
  }
}
