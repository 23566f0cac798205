// Whole-array arithmetic. Every function returns a new array.
import { withCore, type Core, type Pointer } from "./core.js";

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

/** The largest of some numbers, or NaN if one of them is. */
export const largestOf = (values: Float64Array): number =>
  withCore((core, heap) => core.largestOf(heap.put(values), values.length));

export function seasonalCurve(
  { mean, amplitude, period, peak }: Readonly<Record<"mean" | "amplitude" | "period" | "peak", number>>,
  times: Float64Array,
  integral: boolean,
): Float64Array {
  return mapped(times, (core, pointer, count) =>
    core.seasonalCurve(mean, amplitude, period, peak, +integral, pointer, count),
  );
}

/** One after another. A single array is returned as it is. */
export function concatenated(arrays: readonly Float64Array[]): Float64Array {
  if (arrays.length === 1) return arrays[0];
  const whole = filled(
    arrays.reduce((length, array) => length + array.length, 0),
    0,
  );
  arrays.reduce((offset, array) => (whole.set(array, offset), offset + array.length), 0);
  return whole;
}
