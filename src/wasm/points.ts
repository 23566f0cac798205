import { SNAP, type Payout } from "../model/payout.js";
import { withCore } from "./core.js";
import { mapped } from "./vectors.js";

/** Point masses, in increasing order of value unless it is said otherwise. */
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

export interface Summary {
  /** The masses at 0 and above it. */
  readonly zero: number;
  readonly mass: number;
  /** The first and the second. */
  readonly moments: readonly [number, number];
  readonly highest: number;
}

/** Of points in any order. */
export function summaryOf({ values, masses }: Points): Summary {
  return withCore((core, heap) => {
    const target = heap.reserve(5);
    core.summarisePoints(heap.put(values), heap.put(masses), values.length, target);
    const [zero, mass, first, second, highest] = [0, 1, 2, 3, 4].map((index) => heap.read(target, index));
    return { zero, mass, moments: [first, second], highest };
  });
}

// Forty octaves.
const SKETCH_BINS = 320;

/** A few hundred points with the same mass and mean as these, which may be in any order, and a little more spread. */
export function sketchOf({ values, masses }: Points, highest: number): Points {
  return withCore((core, heap) => {
    const [ends, target, work] = [
      heap.reserve(SKETCH_BINS + 1),
      heap.reserve(SKETCH_BINS + 1),
      heap.zeros(2 * SKETCH_BINS),
    ];
    core.sketchPoints(heap.put(values), heap.put(masses), values.length, highest, SKETCH_BINS, work, ends, target);
    return sortedPoints(heap.keep(ends, SKETCH_BINS + 1), heap.keep(target, SKETCH_BINS + 1));
  });
}

/** What a payout pays on points in any order. Those on a flat piece become one, as do `flats`, a mass for each piece.
 * They come last, and the result says how many they are. */
export function paidPoints(
  { values, masses }: Points,
  payout: Payout,
  flats: ArrayLike<number>,
): Points & { flats: number } {
  const { pieces } = payout;
  const table = pieces.flatMap(({ from, to, start, slope, end }, index) => {
    const jumps = index + 1 < pieces.length && payout.jumpsAt(index + 1);
    return [from, jumps ? to * (1 + SNAP) : to, start, slope, end];
  });
  return withCore((core, heap) => {
    const [paid, weights] = [values, masses].map((column) => {
      const pointer = heap.reserve(column.length + pieces.length);
      heap.write(pointer, column);
      return pointer;
    });
    const onFlats = heap.put(flats);
    let count = core.payOnPoints(paid, weights, values.length, heap.put(table), onFlats);
    const sloping = count;
    pieces.forEach(({ end }, index) => {
      if (!(end > 0) || heap.read(onFlats, index) === 0) return;
      heap.write(paid + 8 * count, [end]);
      heap.move(onFlats + 8 * index, 1, weights + 8 * count++);
    });
    return { values: heap.keep(paid, count), masses: heap.keep(weights, count), flats: count - sloping };
  });
}

export interface Pruning {
  /** Values are cut down to this. */
  readonly cap: number;
  /** Smaller masses are dropped. */
  readonly negligible: number;
  /** A longer list is given up. */
  readonly most: number;
}

/** `start` plus the convolution of two lists, or undefined if that is too long. */
export function convolvePoints(long: Points, short: Points, start: Points, pruning: Pruning): Points | undefined {
  const { length } = long.values;
  const { cap, negligible, most } = pruning;
  const room = Math.min(most + length, length * short.values.length) + start.values.length;
  return withCore((core, heap) => {
    const source = [heap.put(long.values), heap.put(long.masses), length] as const;
    let sum: [number, number] = [heap.reserve(room), heap.reserve(room)];
    let next: [number, number] = [heap.reserve(room), heap.reserve(room)];
    heap.write(sum[0], start.values);
    heap.write(sum[1], start.masses);
    let count = start.values.length;
    for (const [index, shift] of short.values.entries()) {
      count = core.addShiftedPoints(...source, shift, short.masses[index], cap, ...sum, count, negligible, ...next);
      if (count > most) return undefined;
      [sum, next] = [next, sum];
    }
    return { values: heap.keep(sum[0], count), masses: heap.keep(sum[1], count) };
  });
}
