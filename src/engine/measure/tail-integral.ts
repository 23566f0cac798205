import { edgesBetween, geometric, power } from "../arithmetic.js";
import type { Estimate } from "../estimate.js";
import { integralOf, resolveFunction } from "../mesh.js";
import type { Measure } from "./measure.js";
import type { Sampled } from "./sampled.js";

const OCTAVES_A_BLOCK = 8;
// Near underflow, a tail's values no longer show how it falls.
const SMALLEST_USABLE_TAIL = 1e-270;

/**
 * What follows three consecutive terms of a series whose ratio settles, as that of a power tail's octaves does.
 * The error is the drift of the ratio, carried over the terms to come.
 */
export function geometricRemainder([first, second, third]: readonly number[]): { value: number; error: number } {
  if (third === 0) return { value: 0, error: 0 };
  const [ratio, earlier] = [third / second, second / first];
  if (!(ratio < 1 && ratio > 0)) return { value: 0, error: Infinity };
  const value = (third * ratio) / (1 - ratio);
  return { value, error: (2 * third * Math.abs(ratio - earlier)) / power(1 - ratio, 3) };
}

/** ∫ order·(t − from)^(order − 1)·tail(t) dt from `from` to `to`, which may be infinite if the integral converges. */
export function integrateTail(
  measure: Pick<Measure, "tail" | "kinks" | "scale" | "error" | "absoluteError"> & Partial<Pick<Sampled, "errorOn">>,
  order: number,
  from: number,
  to: number,
): Estimate {
  // In units of the scale, so that high powers of large amounts do not overflow.
  const unit = Math.min(measure.scale + from / 64, to - from);
  if (!(unit > 0)) return { value: 0, error: 0, method: "quadrature" };
  const integrand = (points: Float64Array): Float64Array =>
    measure.tail(points).map((tail, i) => {
      for (let n = 1; n < order; n++) tail *= (points[i] - from) / unit;
      return order * tail;
    });
  const lastKink = measure.kinks.reduce((last, kink) => Math.max(last, kink), 0);
  const tolerance = Math.max(1e-12, (measure.error ?? 0) / 100);
  let [sum, sumError, low] = [0, 0, from];
  let best = { value: 0, error: Infinity };
  for (let gap = unit; ; gap *= power(2, OCTAVES_A_BLOCK)) {
    const octaves = geometric(gap, 2, OCTAVES_A_BLOCK).map((distance) => from + distance);
    const high = Math.min(octaves[OCTAVES_A_BLOCK - 1], to);
    const floor = (measure.absoluteError ?? 0) * power(gap / unit, order - 1);
    const edges = edgesBetween(low, high, [...octaves, ...measure.kinks]);
    const panels = resolveFunction(edges, integrand, tolerance, (panel) =>
      Math.max(floor, (measure.errorOn?.(panel) ?? 0) * order * power((panel.high - from) / unit, order - 1)),
    );
    const block = integralOf(panels);
    sum += block.value;
    sumError += block.error;
    if (high === to) best = { value: sum, error: sumError };
    if (high === to || !(high < 1e297)) break;
    low = high;
    const [lastTail] = measure.tail(Float64Array.of(high));
    const vanished = lastTail < SMALLEST_USABLE_TAIL;
    if (to < Infinity ? lastTail > 0 : octaves[OCTAVES_A_BLOCK - 4] < lastKink && !vanished) continue;
    const lastOctaves = [3, 2, 1].map((back) => {
      const [start, end] = [octaves[OCTAVES_A_BLOCK - 1 - back], octaves[OCTAVES_A_BLOCK - back]];
      return integralOf(panels.filter((panel) => panel.low >= start && panel.high <= end)).value;
    });
    // A light tail may underflow within one octave, and a power tail does so long before its integral ends.
    const remainder = vanished ? { value: 0, error: 0 } : geometricRemainder(lastOctaves);
    if (vanished && best.error < Infinity && Math.abs(best.value - sum) > best.error) break;
    if (sumError + remainder.error < best.error)
      best = { value: sum + remainder.value, error: sumError + remainder.error };
    if (vanished || remainder.error <= tolerance * best.value) break;
  }
  const scale = power(unit, order - 1);
  const value = best.error < Infinity ? best.value : sum;
  return { value: value * scale, error: (best.error + (measure.error ?? 0) * value) * scale, method: "quadrature" };
}
