// Whole-array arithmetic. Every function returns a new array.
import { withCore, type Core, type Pointer } from "./core.js";

/** Complex numbers, as two arrays of one length. */
export interface Complexes {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Runs a kernel that works in place on a copy of `values`. */
export function mapped(
  values: ArrayLike<number>,
  kernel: (core: Core, values: Pointer, count: number) => void,
): Float64Array {
  return withCore((core, heap) => {
    const pointer = heap.put(values);
    kernel(core, pointer, values.length);
    return heap.keep(pointer, values.length);
  });
}

/** One value, `length` times. */
export const filled = (length: number, value: number): Float64Array =>
  withCore((_, heap) => heap.shared(length).fill(value));

/** f at each index. It is several times quicker than a typed array's own `map`, which makes a buffer for each result. */
export function tabulated(length: number, f: (index: number) => number): Float64Array {
  const values = withCore((_, heap) => heap.shared(length));
  for (let i = 0; i < length; i++) values[i] = f(i);
  return values;
}

/** scale·x + shift */
export const affine = (values: ArrayLike<number>, scale: number, shift = 0): Float64Array =>
  mapped(values, (core, pointer, count) => core.affine(pointer, count, scale, shift));

/** exp(scale·x) */
export const expOf = (values: Float64Array, scale = 1): Float64Array =>
  mapped(values, (core, pointer, count) => core.scaledExp(pointer, count, scale));

/** exp(scale·x) − 1 */
export const expm1Of = (values: Float64Array, scale = 1): Float64Array =>
  mapped(values, (core, pointer, count) => core.scaledExpm1(pointer, count, scale));

/** log(scale·x) */
export const logOf = (values: ArrayLike<number>, scale = 1): Float64Array =>
  mapped(values, (core, pointer, count) => core.scaledLog(pointer, count, scale));

/** Σ weight·array, over `count` arrays that `term` makes one at a time. */
export function weightedSum(
  length: number,
  count: number,
  term: (index: number) => readonly [number, Float64Array],
): Float64Array {
  return withCore((core, heap) => {
    const sum = heap.zeros(length);
    const source = heap.reserve(length);
    for (let index = 0; index < count; index++) {
      const [weight, values] = term(index);
      heap.write(source, values);
      core.addScaled(source, length, weight, sum);
    }
    return heap.keep(sum, length);
  });
}

/** Σ weight·z */
export function complexSum(terms: readonly (readonly [number, Complexes])[]): Complexes {
  if (terms.length === 1 && terms[0][0] === 1) return terms[0][1];
  const part = (key: keyof Complexes): Float64Array =>
    weightedSum(terms[0][1].re.length, terms.length, (index) => [terms[index][0], terms[index][1][key]]);
  return { re: part("re"), im: part("im") };
}

/** weight·log(1 + scale·z) */
export function complexLog1p({ re, im }: Complexes, scale: number, weight: number): Complexes {
  return withCore((core, heap) => {
    const [targetRe, targetIm] = [heap.zeros(re.length), heap.zeros(re.length)];
    core.addComplexLog1p(heap.put(re), heap.put(im), re.length, scale, weight, targetRe, targetIm);
    return { re: heap.keep(targetRe, re.length), im: heap.keep(targetIm, re.length) };
  });
}

export function complexExp(re: number, im: number): { re: number; im: number } {
  return withCore((core, heap) => {
    const target = heap.reserve(2);
    core.polarToComplex(re, im, target);
    return { re: heap.read(target), im: heap.read(target, 1) };
  });
}

/** The rows of weights × rows, where `weights` is a matrix with one column for each of `rows`. */
export function mixRows(weights: Float64Array, rows: readonly Float64Array[]): Float64Array[] {
  const { length } = rows[0];
  const stride = length + (length % 2);
  const outputs = weights.length / rows.length;
  return withCore((core, heap) => {
    const source = heap.zeros(rows.length * stride);
    rows.forEach((row, index) => heap.write(source + 8 * index * stride, row));
    const target = heap.reserve(outputs * stride);
    core.mixRows(heap.put(weights), outputs, rows.length, source, stride, target);
    const mixed = heap.keep(target, outputs * stride);
    return Array.from({ length: outputs }, (_, index) => mixed.subarray(index * stride, index * stride + length));
  });
}

export function seasonalCurve(
  { mean, amplitude, period, peak }: Readonly<Record<"mean" | "amplitude" | "period" | "peak", number>>,
  times: Float64Array,
  integral: boolean,
): Float64Array {
  return mapped(times, (core, pointer, count) =>
    core.seasonalCurve(mean, amplitude, period, peak, +integral, pointer, count),
  );
}
