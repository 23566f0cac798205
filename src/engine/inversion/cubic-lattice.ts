// The lattice route for event tables, and wherever kinks cannot be put on the lattice. Cubic sharing makes the error of a
// smooth law fall as step⁴, so one lattice gives the value. Its roughness, and one twice as coarse, give the error.
import { CUBIC_MARGIN, cubicCells, interpolateAt, type Cells } from "../../wasm/lattice.js";
import { power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Frame } from "./contour.js";
import { STENCIL, type Grid, type Inverse } from "./grid.js";
import { LatticeTail } from "./lattice.js";
import { readLattices, type Lattices } from "./lattice-reading.js";
import { jumpCount } from "./outline.js";
import type { Question, Reading } from "./question.js";

const tailOf = (frame: Frame, size: number): LatticeTail =>
  remembered(frame, -size, () => new LatticeTail(frame, (frame.contour.periods * frame.window.span) / size, true, 2));

/** The lattice's moment at the cells' ends is short by step²/12 times the density, as the trapezoid rule is. */
function limitedMoment(tail: LatticeTail, question: Question): number {
  const { x, order, centre } = question;
  const { origin, step, levels } = tail;
  const first = Math.max(Math.floor((x - origin) / step) - 2, 1);
  const gains: number[] = [];
  for (let [cell, sum] = [first, 0]; cell < first + STENCIL; cell++) {
    const edge = origin + cell * step - centre;
    gains.push(sum + (order * power(edge, order - 1) * step * (levels[cell] - levels[cell - 1])) / 12);
    sum += levels[cell] * (order === 1 ? step : power(edge + step, order) - power(edge, order));
  }
  return tail.limitedMoment(first, question) + interpolateAt(gains, (x - origin) / step - first + 0.5)[0];
}

// The first cells have no margin before them.
const SKIPPED = 2 * CUBIC_MARGIN;
// The coarser lattice is 8 to 16 times as far out. But a density with a jump adds an error in step², which may cancel
// most of the difference: a generalized Pareto with a location showed that. A table's error is mostly its roughness.
const [CHANGE, CHANGE_ON_TABLE] = [0.75, 0.25];

export class CubicLattice implements Inverse, Lattices {
  readonly finest: LatticeTail;
  private readonly coarse: LatticeTail;
  private readonly cells: Grid;

  constructor(
    readonly frame: Frame,
    size: number,
  ) {
    [this.finest, this.coarse] = [tailOf(frame, size), tailOf(frame, size / 2)];
    const { origin, step, count } = this.finest;
    const cells: Grid["cells"] = (first, end) => this.cellsBetween(first + SKIPPED, end + SKIPPED);
    this.cells = { origin: origin + SKIPPED * step, step, count: count - 2 * SKIPPED, cells };
  }

  /** Sharing loses about (frequency·step)⁴/65 of each jump's transform, and the coarser lattice shows it until all is lost. */
  get bandwidth(): number {
    return 2.5 / (this.finest.step * Math.sqrt(Math.sqrt(Math.max(jumpCount(this.frame.component.compound) / 8, 1))));
  }

  private get change(): number {
    return this.frame.component.compound.isTable ? CHANGE_ON_TABLE : CHANGE;
  }

  private cellsBetween(first: number, end: number): Cells {
    const { finest, coarse } = this;
    const [start, count] = [first - (first % 2), 2 * Math.ceil((end - first + (first % 2)) / 2)];
    const coarseStart = (finest.first + start) / 2 - coarse.first;
    const { values, errors } = cubicCells(
      finest.levels.subarray(start - CUBIC_MARGIN, start + count + CUBIC_MARGIN),
      coarse.levels.subarray(coarseStart - CUBIC_MARGIN, coarseStart + count / 2 + CUBIC_MARGIN),
      count,
      this.change,
    );
    return { values: values.subarray(first - start, end - start), errors: errors.subarray(first - start, end - start) };
  }

  limitedMoment(question: Question, errorOfTail: number): [value: number, error: number] {
    const { x, order, centre } = question;
    const [fine, coarse] = [limitedMoment(this.finest, question), limitedMoment(this.coarse, question)];
    const local = order * power(Math.abs(x - centre), order - 1) * this.finest.step * errorOfTail;
    return [fine, (0.25 + this.change) * Math.abs(fine - coarse) + 0.5 * local];
  }

  read(question: Question): Reading {
    return readLattices(this, question);
  }

  grid(): Grid {
    return this.cells;
  }
}
