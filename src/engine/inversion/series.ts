// The transform route: a filtered Fourier series of the damped tail (Abate and Whitt, "The Fourier-series method for
// inverting transforms of probability distributions").
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { extendSeries, sumBromwich, sumOnCells, type Series } from "../../wasm/transform.js";
import { filled, tabulated } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { exponent, sharedAmongSums, type Jumps } from "../measure/jumps.js";
import { numeratorsOf } from "./component.js";
import { onSide, wrapAround, type Contour, type Frame } from "./contour.js";
import { gridOfCells, type Grid, type Inverse } from "./grid.js";
import { DENSITY, PROBABILITY, type Question, type Reading } from "./question.js";

/** With 32 terms for each span of the period, the jump at 0 no longer shows in the upper third of a window. */
export const fewestTerms = ({ periods }: Contour): number => 32 * periods;

// Cells in a period for each term. A settled series holds nothing past a quarter of its terms, so a wave has 64 cells.
const CELLS_A_TERM = 16;
const SPARE_CELLS = 4;

function seriesOf(frame: Frame, length: number): Series {
  const make = (): Series => {
    const { component, window, contour } = frame;
    const first = length > fewestTerms(contour) ? length / 2 : 0;
    const before = first > 0 ? seriesOf(frame, first) : undefined;
    const [real, spacing] = [contour.damping / window.span, (2 * Math.PI) / (contour.periods * window.span)];
    const tail = { upper: contour.upper, shift: real * window.origin, shiftSpacing: spacing * window.origin, first };
    return inScratch(() => {
      const z = Complexes.of(
        filled(length - first, real),
        tabulated(length - first, (k) => (first + k) * spacing),
      );
      const numerators = numeratorsOf(component, z.length, tail, (jumps, part) => {
        const compute = (some: Jumps): Complexes => exponent(some, z, window.cap, part);
        return window.shared
          ? sharedAmongSums(jumps, z.length, `${real} ${spacing} ${length} ${part}`, compute)
          : compute(jumps);
      });
      return extendSeries(before, numerators);
    });
  };
  return remembered(frame, length, make, () => 3 * length);
}

/**
 * Near a kink the error falls only as 1/terms, so the other filters differ by a fifth and by three fifths of it.
 * Where the middle one is far nearer than that, the series converges fast, and needs no such margin.
 */
export function truncationOf(fine: number, middle: number, coarse: number): number {
  const [near, far] = [Math.abs(fine - middle), Math.abs(fine - coarse)];
  return Math.max(7 * near, Math.min(2.5 * far, far + 10 * near));
}

type Sum = Record<"value" | "slope" | "truncation" | "slopeTruncation" | "rounding", number>;

export class FilteredSeries implements Inverse {
  private readonly period: number;

  constructor(
    readonly frame: Frame,
    readonly length: number,
  ) {
    this.period = frame.contour.periods * frame.window.span;
  }

  /** The finest filter is a half at 0.6 of the terms. */
  get bandwidth(): number {
    return (1.2 * Math.PI * this.length) / this.period;
  }

  /** The tail's `integrals`-fold integral from the origin, or its slope for −1. */
  private sumAt(x: number, integrals: number): Sum {
    const { period, frame } = this;
    const position = (x - frame.window.origin) / period;
    const damping = frame.contour.damping * frame.contour.periods;
    const sums = sumBromwich(seriesOf(frame, this.length), damping, 2 * Math.PI * position, integrals + 1);
    const factor = 2 * exp(damping * position) * (integrals < 0 ? 1 / period : power(period, integrals));
    return {
      value: factor * sums[0],
      slope: (factor * sums[3]) / period,
      truncation: factor * truncationOf(sums[0], sums[1], sums[2]),
      slopeTruncation: (factor * truncationOf(sums[3], sums[4], sums[5])) / period,
      rounding: factor * 4 * Number.EPSILON * sums[6],
    };
  }

  private tailOrDensity({ x, order }: Question): Reading {
    const { frame } = this;
    const { value, slope, truncation, slopeTruncation, rounding } = this.sumAt(x, order);
    const [sign, isDensity] = [frame.contour.upper ? -1 : 1, order === DENSITY];
    const wrapped = wrapAround(frame, order, value);
    // At the very middle of a steep rise all filters agree, but their slopes do not.
    const steepness = isDensity ? 0 : (0.1 * slopeTruncation * this.period) / this.length;
    return {
      value: isDensity ? sign * value : value,
      error: truncation + steepness + rounding + wrapped,
      floor: 8 * rounding + wrapped,
      density: sign * (isDensity ? value : slope),
      method: "transform",
    };
  }

  /** ∫ k·(t − centre)^(k − 1)·tail(t) dt, by parts. */
  private limitedMoment({ x, order, centre }: Question): Reading {
    const { frame } = this;
    let value = frame.component.mass * power(frame.window.origin - centre, order);
    let [truncation, rounding, wrapped] = [0, Number.EPSILON * Math.abs(value), 0];
    for (let j = 1, factor = order; j <= order; factor *= j - order, j++) {
      const weight = factor * power(x - centre, order - j);
      if (weight === 0) continue;
      const sum = this.sumAt(x, j);
      value += weight * sum.value;
      truncation += Math.abs(weight) * sum.truncation;
      rounding += Math.abs(weight) * sum.rounding;
      wrapped += wrapAround(frame, j, weight * sum.value);
    }
    return {
      value,
      error: truncation + rounding + wrapped,
      floor: 8 * rounding + wrapped,
      density: 0,
      method: "transform",
    };
  }

  read(question: Question): Reading {
    if (question.order > PROBABILITY) return this.limitedMoment(question);
    return onSide(this.tailOrDensity(question), this.frame, question);
  }

  /** One FFT sums the series in every cell. */
  grid(): Grid {
    const { frame, length, period } = this;
    const size = CELLS_A_TERM * length;
    const layout = {
      origin: frame.window.origin,
      step: period / size,
      count: size / frame.contour.periods + SPARE_CELLS,
    };
    const damping = frame.contour.damping * frame.contour.periods;
    const sum = (): ReturnType<typeof sumOnCells> => sumOnCells(seriesOf(frame, length), damping, size, layout.count);
    return gridOfCells(layout, () => remembered(this, "cells", sum, () => 2 * layout.count));
  }
}
