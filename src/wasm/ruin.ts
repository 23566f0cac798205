// The double series of ruin by a horizon. Time is measured in premiums, so that the premium rate is 1.
import { Complexes, type ComplexArrays } from "./complex.js";
import { withCore, type Pointer } from "./core.js";
import { filtersOf, type Series } from "./transform.js";
import { filled, tabulated } from "./vectors.js";

/** Points, and the claims' Laplace exponent at each. */
export interface Axis {
  readonly points: ComplexArrays;
  readonly exponents: ComplexArrays;
}

/** A series with a period of `periods` spans, damped by exp(−damping) over that period. */
export interface Period {
  readonly periods: number;
  readonly damping: number;
}

type Exponent = (z: Complexes) => Complexes;

// The secant method needs about ten steps, and a few more for each doubling of the number of claims.
const MOST_STEPS = 80;
// As in assembly/transform/ruin.ts.
const [COLUMNS, FIRST_SUM] = [12, 9];

function contourOf(span: number, length: number, { periods, damping }: Period): Complexes {
  const spacing = (2 * Math.PI) / (periods * span);
  return Complexes.of(
    filled(length, damping / (periods * span)),
    tabulated(length, (k) => k * spacing),
  );
}

export const capitalAxis = (exponent: Exponent, capital: number, length: number, period: Period): Axis =>
  withCore(() => {
    const z = contourOf(capital, length, period);
    return { points: z.read(), exponents: exponent(z).read() };
  });

/** The roots of z − exponent(z) = q along the contour in time, or undefined if they do not settle. */
export function timeAxis(exponent: Exponent, span: number, length: number, period: Period): Axis | undefined {
  return withCore((core, heap) => {
    const [z, last] = [contourOf(span, length, period), heap.zeros(4 * length)];
    const [damping, spacing] = [heap.read(z.re), heap.read(z.im, 1)];
    for (let step = 0; step < MOST_STEPS; step++) {
      const at = exponent(z);
      if (core.stepToRoots(z.re, z.im, at.re, at.im, length, damping, spacing, last) === 0)
        return { points: z.read(), exponents: at.read() };
    }
    return undefined;
  });
}

/**
 * The series in capital at the horizon, and that in time at the capital.
 * @param level The claims' limited mean at the capital, if the kinks of a single claim are to be taken out.
 */
export function ruinSeries(capitals: Axis, times: Axis, { periods, damping }: Period, level?: number): Series[] {
  const [count, length] = [capitals.points.re.length, times.points.re.length];
  const filters = [count, length].map((terms) => filtersOf(terms).subarray(0, terms));
  return withCore((core, heap) => {
    const [first, second] = [capitals, times].map(({ points, exponents }, index): Pointer => {
      const axis = heap.zeros(COLUMNS * points.re.length);
      [points.re, points.im, exponents.re, exponents.im, filters[index]].forEach((column, i) =>
        heap.write(axis + 8 * i * column.length, column),
      );
      return axis;
    });
    core.sumRuinSeries(first, count, second, length, periods, damping, +(level !== undefined), level ?? 0);
    const seriesOf = (axis: Pointer, terms: number): Series => {
      const [re, im, rounding] = [0, 1, 2].map((i) => heap.keep(axis + 8 * (FIRST_SUM + i) * terms, terms));
      return { re, im, rounding };
    };
    return [seriesOf(first, count), seriesOf(second, length)];
  });
}
