// The lattice route for layers. With every kink on a lattice point, the error of linear sharing is a series in step²,
// at the kinks too, and Richardson's extrapolation over five lattices removes its first two terms.
import { extrapolate, interpolateAt, type Cells } from "../../wasm/lattice.js";
import { filled } from "../../wasm/vectors.js";
import { clamp, evenlySpaced, geometric, power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Frame } from "./contour.js";
import { fillFromGrid, gridOfCells, STENCIL, stretchAround, type Grid, type Inverse } from "./grid.js";
import { LatticeTail } from "./lattice.js";
import { readLattices, type Lattices } from "./lattice-reading.js";
import type { Question, Reading } from "./question.js";
import type { Window } from "./window.js";

const LATTICES = 5;
// A stencil must fit between two kinks, and a window needs some cells of its own.
const [CELLS_A_UNIT, FEWEST_CELLS] = [8, 16];

function coarsestStep({ span }: Window, unit: number): number {
  let step = unit / CELLS_A_UNIT;
  while (step > span / FEWEST_CELLS) step /= 2;
  return step;
}

/** The finest step of the first set of lattices. */
export const firstAlignedStep = (window: Window, unit: number): number =>
  coarsestStep(window, unit) / power(2, LATTICES - 1);

/** Only at lattice points is the error of a moment a series in the step, so interpolate between them. */
function limitedMoment(tail: LatticeTail, question: Question): number {
  const { x, order, centre } = question;
  const { origin, step, levels } = tail;
  const [left, right] = stretchAround(tail, x);
  const first = clamp(Math.floor((x - origin) / step) - 2, left, Math.max(right - STENCIL + 1, left));
  const gains = [0];
  for (let cell = first; gains.length < STENCIL; cell++) {
    const edge = origin + cell * step - centre;
    gains.push(
      gains[cell - first] + levels[cell] * (order === 1 ? step : power(edge + step, order) - power(edge, order)),
    );
  }
  return tail.limitedMoment(first, question) + interpolateAt(gains, (x - origin) / step - first + 0.5)[0];
}

export class AlignedLattices implements Inverse, Lattices {
  readonly finest: LatticeTail;
  private readonly tails: LatticeTail[];
  private readonly cells: Grid;

  constructor(
    readonly frame: Frame,
    unit: number,
    finestStep: number,
  ) {
    const coarsest = coarsestStep(frame.window, unit);
    this.tails = geometric(finestStep, 2, LATTICES)
      .reverse()
      .map((step) =>
        remembered(frame, `${unit} ${step}`, () => new LatticeTail(frame, step, false, coarsest / step, unit)),
      );
    this.finest = this.tails[LATTICES - 1];
    const { origin, step, count } = this.finest;
    const all = (): Cells =>
      remembered(
        this,
        "cells",
        () => this.extrapolated(),
        () => 2 * count,
      );
    this.cells = gridOfCells({ origin, step, count, unit }, all);
  }

  private extrapolated(): Cells {
    const { origin, step, count } = this.finest;
    const middles = evenlySpaced(origin + step / 2, step, count);
    return extrapolate(
      this.tails.map((tail) => {
        const { levels, unit } = tail;
        if (tail === this.finest) return levels;
        const row = filled(count, 0);
        const cells = (first: number, end: number): Pick<Cells, "values"> => ({ values: levels.subarray(first, end) });
        fillFromGrid({ origin, step: tail.step, count: tail.count, unit, cells }, middles, [0, 1], row);
        return row;
      }),
    );
  }

  limitedMoment(question: Question): [value: number, error: number] {
    const { values, errors } = extrapolate(this.tails.map((tail) => [limitedMoment(tail, question)]));
    return [values[0], errors[0]];
  }

  read(question: Question): Reading {
    return readLattices(this, question);
  }

  grid(): Grid {
    return this.cells;
  }
}
