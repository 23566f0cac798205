// A component's tail on one lattice: the jumps are moved onto it, damped against wrap-around, and summed by FFT.
import { inScratch, type Complexes } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { integrateCells, invertLattice } from "../../wasm/lattice.js";
import { power, rungAbove } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { exponentOnLattice, sharedAmongSums, type Jumps } from "../measure/jumps.js";
import { numeratorsOf } from "./component.js";
import { wrapAround, type Frame } from "./contour.js";
import type { Layout } from "./grid.js";
import { PROBABILITY, type Question } from "./question.js";

/** Cells kept past the window's end for stencils, and before its origin, where cubic sharing puts some mass. */
const SPARE_CELLS = 16;

export function latticeSize({ window, contour }: Pick<Frame, "window" | "contour">, step: number): number {
  return Math.max(rungAbove(((contour.periods * window.span) / step) * (1 - 1e-12)), 4 * SPARE_CELLS);
}

// A running total is kept for each block of this many cells.
const BLOCK = 256;

export class LatticeTail implements Layout {
  readonly origin: number;
  readonly count: number;
  /** The index of the first cell, counted from an amount of 0. */
  readonly first: number;
  private readonly lead: number;

  /** @param grain The window's origin is rounded down to a multiple of this many steps. */
  constructor(
    private readonly frame: Frame,
    readonly step: number,
    private readonly cubic: boolean,
    grain: number,
    readonly unit?: number,
  ) {
    this.lead = cubic ? SPARE_CELLS : 0;
    this.first = Math.floor(frame.window.origin / (grain * step)) * grain - this.lead;
    this.origin = this.first * step;
    this.count = Math.ceil((frame.window.high - this.origin) / step) + SPARE_CELLS;
  }

  private invert(): { levels: Float64Array; rounding: number } {
    const { frame, step, cubic, lead } = this;
    const { component, window, contour } = frame;
    const [size, rate, start] = [latticeSize(frame, step), contour.damping / window.span, this.first + lead];
    const lattice = { step, size, damping: rate * size * step, cubic };
    const cap = Math.min(Math.ceil(window.cap / step), size - 4);
    const tail = {
      upper: contour.upper,
      shift: rate * start * step,
      shiftSpacing: (2 * Math.PI * start) / size,
      first: 0,
    };
    return inScratch(() => {
      const numerators = numeratorsOf(component, size / 2 + 1, tail, (jumps, part) => {
        const compute = (some: Jumps): Complexes => exponentOnLattice(some, lattice, cap, part);
        if (!window.shared) return compute(jumps);
        return sharedAmongSums(jumps, size / 2 + 1, `${rate} ${step} ${size} ${cap} ${cubic} ${part}`, compute);
      });
      return invertLattice(numerators, lattice, lead, this.count);
    });
  }

  private get inverted(): { levels: Float64Array; rounding: number } {
    return remembered(
      this,
      "levels",
      () => this.invert(),
      ({ levels }) => levels.length,
    );
  }

  /** The contour's tail at origin + j·step. Where the law is continuous it stands for the mean over cell j. */
  get levels(): Float64Array {
    return this.inverted.levels;
  }

  /** The rounding error of a level near x. */
  roundingAt(x: number): number {
    const { window, contour } = this.frame;
    return 4 * Number.EPSILON * this.inverted.rounding * exp((contour.damping * (x - window.origin)) / window.span);
  }

  /** ∫ order·(t − centre)^(order − 1)·level(t) dt over the cells from `first` up to `end`. */
  integral(first: number, end: number, { centre, order }: Question): number {
    return integrateCells(this.levels.subarray(first, end), this.origin + first * this.step, this.step, centre, order);
  }

  /** E[(min(S, x) − centre)^order] for the lattice's law, at the start of a cell. */
  limitedMoment(cell: number, question: Question): number {
    const { centre, order } = question;
    let [before, first] = [this.frame.component.mass * power((this.first + this.lead) * this.step - centre, order), 0];
    if (order === 1 && cell > 8 * BLOCK) {
      const totals = remembered(this, "totals", () => [0]);
      const blocks = Math.floor(cell / BLOCK);
      for (let i = totals.length; i <= blocks; i++)
        totals.push(totals[i - 1] + this.integral((i - 1) * BLOCK, i * BLOCK, question));
      [before, first] = [before + totals[blocks], blocks * BLOCK];
    }
    return before + this.integral(first, cell, question);
  }

  /** The errors of that moment at x that no finer lattice lessens. */
  floorOfMoment({ x, centre, order }: Question, value: number): number {
    const { origin, span } = this.frame.window;
    const weight = order * power(Math.max(Math.abs(x - centre), Math.abs(origin - centre)), order - 1) * (x - origin);
    // What wraps round comes from past the window's end. Rounding grows as exp(damping·t/span), and has either sign.
    const wrapped = wrapAround(this.frame, PROBABILITY, this.levels[this.count - SPARE_CELLS - 1]);
    const share = Math.min(span / (this.frame.contour.damping * (x - origin)), 0.5);
    return weight * (wrapped + share * this.roundingAt(x)) + 4 * Number.EPSILON * Math.abs(value);
  }
}
