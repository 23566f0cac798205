// Atoms that are all multiples of one unit, as counts are: one lattice with that step is exact.
import { power, SNAP } from "../arithmetic.js";
import { onSide, overContours, STANDARD, wrapAround } from "./contour.js";
import { gridOf, integralRounding, integrateGrid, latticeSize } from "./grid.js";
import type { Portion } from "./portion.js";
import { PROBABILITY, type Question } from "./question.js";
import { belowTheLaw, type Answer } from "./routes.js";
import { windowOf, type Window } from "./window.js";

export const LARGEST_UNIT_LATTICE = 1 << 22;

export const unitsIn = (x: number, unit: number): number => Math.floor((x / unit) * (1 + SNAP));

const windowFor = ({ compound }: Portion, unit: number, x: number): Window | number =>
  windowOf(compound, (unitsIn(x, unit) + 1) * unit);

/** The size of the lattice that a question at x needs, weighted by what each point costs. */
export function unitLatticeWork(portion: Portion, unit: number, x: number): number {
  const window = windowFor(portion, unit, x);
  const weight = Math.max(1, portion.compound.cost().point / 400);
  return typeof window === "number" ? 0 : latticeSize(window, STANDARD, unit) * weight;
}

/** Not for a density. */
export function byUnitLattice(portion: Portion, unit: number, question: Question, aim: number): Answer {
  const { x, order, centre } = question;
  const window = windowFor(portion, unit, x);
  if (typeof window === "number") return belowTheLaw(portion.mass, question, window);
  const first = Math.max(Math.floor(window.origin / unit) - 1, 0);
  const index = unitsIn(x, unit) - first;
  const reading = overContours(portion, window, { ...question, x: (index + first + 0.5) * unit }, aim, (contour) => {
    if (contour !== STANDARD && latticeSize(window, contour, unit) > LARGEST_UNIT_LATTICE) return undefined;
    const grid = gridOf(portion, window, contour, unit, first * unit);
    const gain = order === PROBABILITY ? grid.levels[index] : integrateGrid(grid, 0, x, centre, order);
    const start = order === PROBABILITY ? 0 : portion.mass * power(grid.origin - centre, order);
    const rounding = order === PROBABILITY ? grid.roundingAt(x) : integralRounding(grid, x, centre, order);
    const error = rounding + Number.EPSILON * Math.abs(start) + wrapAround(contour, window, order, gain);
    return onSide({ value: start + gain, error, floor: error, density: 0 }, portion, contour, question);
  });
  return { value: reading?.value ?? 0, error: reading?.error ?? Infinity, density: 0, method: "lattice" };
}
