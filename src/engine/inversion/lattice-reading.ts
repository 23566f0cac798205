// One number from a set of lattices, whichever way they share the jumps.
import { onSide, wrapAround } from "./contour.js";
import { readGrid, type Inverse } from "./grid.js";
import type { LatticeTail } from "./lattice.js";
import { DENSITY, PROBABILITY, type Question, type Reading } from "./question.js";

export interface Lattices extends Pick<Inverse, "frame" | "grid" | "bandwidth"> {
  readonly finest: LatticeTail;
  /** @param errorOfTail Near the question's point, if the lattices have a `bandwidth`. */
  limitedMoment(question: Question, errorOfTail: number): [value: number, error: number];
}

export function readLattices(lattices: Lattices, question: Question): Reading {
  const [{ frame, finest }, { x, order }] = [lattices, question];
  const needsTail = order <= PROBABILITY || lattices.bandwidth !== undefined;
  const [tail, slope, truncation] = needsTail ? readGrid(lattices.grid(), x, order === DENSITY) : [0, 0, 0];
  const density = frame.contour.upper ? -slope : slope;
  if (order > PROBABILITY) {
    const [value, error] = lattices.limitedMoment(question, truncation);
    const floor = finest.floorOfMoment(question, value);
    return { value, error: error + floor, floor, density, method: "lattice" };
  }
  // A slope is a difference of cells.
  const [value, unit] = order === DENSITY ? [density, 1 / finest.step] : [tail, 1];
  const [rounding, wrapped] = [2 * unit * finest.roundingAt(x), wrapAround(frame, order, value)];
  const error = unit * truncation + rounding + wrapped;
  return onSide({ value, error, floor: 2 * rounding + wrapped, density, method: "lattice" }, frame, question);
}
