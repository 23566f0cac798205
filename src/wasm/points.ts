import { withCore } from "./core.js";
import { mapped } from "./vectors.js";

/** Point masses, in increasing order of value. */
export interface Points {
  readonly values: Float64Array;
  readonly masses: Float64Array;
}

export const NO_POINTS: Points = {
  values: /* @__PURE__ */ new Float64Array(0),
  masses: /* @__PURE__ */ new Float64Array(0),
};

/** Sorts, combines equal values, and drops the points whose value or mass is 0. */
export function sortedPoints(values: ArrayLike<number>, masses: ArrayLike<number>): Points {
  const { length } = values;
  if (length === 0) return NO_POINTS;
  return withCore((core, heap) => {
    const [sorted, weights] = [heap.put(values), heap.put(masses)];
    const count = core.sortPoints(sorted, weights, length, heap.reserve(length), heap.reserve(length));
    return { values: heap.keep(sorted, count), masses: heap.keep(weights, count) };
  });
}

/** For each mass, its sum with all later ones, or else with all earlier ones. */
export const cumulated = (masses: ArrayLike<number>, fromRight: boolean): Float64Array =>
  mapped(masses, (core, pointer, count) => core.cumulateMasses(pointer, count, +fromRight));

export function pointMoment({ values, masses }: Points, power: number): number {
  if (values.length === 0) return 0;
  return withCore((core, heap) => core.pointMoment(heap.put(values), heap.put(masses), values.length, power));
}

/**
 * The law of the sum of two independent lists, with values cut down to `cap` and masses under `negligible` dropped.
 * It gives up, with undefined, once the result has more than `most` points.
 */
export function convolvePoints(
  long: Points,
  short: Points,
  cap: number,
  negligible: number,
  most: number,
): Points | undefined {
  const { length } = long.values;
  const room = Math.min(most + length, length * short.values.length);
  return withCore((core, heap) => {
    const [values, masses] = [heap.put(long.values), heap.put(long.masses)];
    let sum: [number, number] = [heap.reserve(room), heap.reserve(room)];
    let next: [number, number] = [heap.reserve(room), heap.reserve(room)];
    let count = 0;
    for (const [index, shift] of short.values.entries()) {
      count = core.addShiftedPoints(
        values,
        masses,
        length,
        shift,
        short.masses[index],
        cap,
        ...sum,
        count,
        negligible,
        ...next,
      );
      if (count > most) return undefined;
      [sum, next] = [next, sum];
    }
    return { values: heap.keep(sum[0], count), masses: heap.keep(sum[1], count) };
  });
}
