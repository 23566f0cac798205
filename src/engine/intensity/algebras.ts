// What the columns of the equations of contagion stand for: points of a transform, or the terms of its power series.
import { addProduct, copyInto, erlangExponent } from "../../wasm/collocation.js";
import { Complexes } from "../../wasm/complex.js";
import { factorial, power } from "../arithmetic.js";
import type { Sequence } from "../drivers/cumulants.js";
import { exact } from "../estimate.js";
import { jumpsOfMeasure, scaledJumps, wholeExponent } from "../measure/jumps.js";
import { momentOf, type Measure } from "../measure/measure.js";

export interface Algebra {
  /** The Laplace exponent of a measure, at `scale` times the levels. */
  exponent(measure: Measure, scale: number, levels: Complexes): Complexes;
  /** θ·(a + b − a·b) as a function of b: θ times the exponent of the sum of two independent sizes. */
  joint(a: Complexes, theta: number): (b: Complexes) => Complexes;
  /** For each column of the claims' exponents, whether it lies beyond the half-plane in which all transforms exist. */
  mayDiverge(stack: Complexes, stride: number): boolean[];
}

export const POINTWISE: Algebra = {
  exponent: (measure, scale, levels) =>
    measure.erlangs
      ? erlangExponent(measure.erlangs, scale, levels)
      : wholeExponent(scaledJumps(jumpsOfMeasure(measure), scale), levels),
  joint(a, theta) {
    const [own, rest] = [a.times(theta), a.times(-theta).addConstant(theta)];
    return (b) => addProduct(copyInto(Complexes.unset(a.length), own), rest, b, 1);
  },
  mayDiverge(stack, stride) {
    const { re, im } = stack.read();
    const flags = new Array<boolean>(stride).fill(false);
    // Rounding may leave an exponent on the imaginary axis just to its left.
    re.forEach((value, i) => (flags[i % stride] ||= !(value >= -1e-13 * Math.abs(im[i]))));
    return flags;
  },
};

export interface SeriesAlgebra extends Algebra {
  readonly stride: number;
  /** The exponent of a size with these moments. */
  ofMoments(moment: (order: number) => number): Complexes;
  /** The derivatives at 0 of the negative of one row. */
  derivatives(row: Complexes): Sequence;
}

/** Series in t, the argument of a moment generating function. Column k is the term in t^(k + 1). */
export function seriesAlgebra(order: number): SeriesAlgebra {
  const stride = order + (order % 2);
  const product = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((_, index) => {
      const [k, first] = [index % stride, index - (index % stride)];
      let sum = 0;
      for (let i = 0; i < k && k < order; i++) sum += a[first + i] * b[index - 1 - i];
      return sum;
    });
  return {
    stride,
    ofMoments: (moment) =>
      Complexes.of(Array.from({ length: stride }, (_, k) => (k < order ? -moment(k + 1) / factorial(k + 1) : 0))),
    derivatives(row) {
      const { re } = row.read();
      return (n) => exact(-re[n - 1] * factorial(n));
    },
    exponent(measure, scale, levels) {
      const [{ re }, sum] = [levels.read(), Complexes.zeros(levels.length)];
      for (let n = 1, term = re; n <= order; n++, term = product(term, re))
        sum.add(Complexes.of(term), (-power(-scale, n) * momentOf(measure, n).value) / factorial(n));
      return sum;
    },
    joint: (a, theta) => (b) =>
      b
        .add(Complexes.of(product(a.read().re, b.read().re)), -1)
        .add(a)
        .times(theta),
    mayDiverge: () => new Array<boolean>(stride).fill(false),
  };
}
