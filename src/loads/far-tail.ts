// What a distortion makes of a tail beyond the last amount at which it was read.
import { edgesBetween, geometric } from "../engine/arithmetic.js";
import { integralOf, resolveFunction } from "../engine/mesh.js";
import type { Shape } from "../model/severities/family.js";
import { log } from "../wasm/elementary.js";
import { affine, expOf } from "../wasm/vectors.js";
import { distorted, type Distortion } from "./distortion.js";

/** The tail at an amount, with its absolute error. */
export interface TailPoint {
  readonly x: number;
  readonly tail: number;
  readonly error: number;
}

export interface Remainder {
  readonly value: number;
  readonly error: number;
}

// exp(±690) is within the range of a double.
const LARGEST_LOG = 690;
const UNKNOWN: Remainder = { value: 0, error: Infinity };

/** ∫ g(tail·(t/x)^−index) dt from x on, taken in log(t/x). */
function underPowerTail(distortion: Distortion, x: number, tail: number, index: number): Remainder {
  const end = Math.min((log(tail) + LARGEST_LOG) / index, LARGEST_LOG);
  if (!(index > 0 && end > 0)) return UNKNOWN;
  const integrand = (logs: Float64Array): Float64Array => {
    const widths = expOf(logs);
    return distorted(distortion, affine(expOf(logs, -index), tail)).map((g, i) => g * widths[i]);
  };
  // Where the tail would underflow, the integrand goes on at its last rate of decay.
  const [early, middle, last] = integrand(Float64Array.of(0, end / 2, end));
  const [before, rate] = [log(early / middle) / (end / 2), log(middle / last) / (end / 2)];
  if (last > 0 && !(rate > 0)) return UNKNOWN;
  const rest = last && last / rate;
  const { value, error } = integralOf(
    resolveFunction(edgesBetween(0, end, geometric(4 / index, 4, 5)), integrand, 1e-11),
  );
  return { value: x * (value + rest), error: x * (error + (rest && 2 * rest * Math.abs(1 - before / rate))) };
}

/**
 * ∫ g(tail) beyond `last`. The tail's index is taken to move from what the two points show towards its limit, so the
 * powers with those two indices enclose it.
 */
export function remainderAfter(distortion: Distortion, before: TailPoint, last: TailPoint, shape: Shape): Remainder {
  const [x, most] = [last.x, last.tail + last.error];
  const local = underPowerTail(distortion, x, most, log(before.tail / most) / log(x / before.x));
  if (shape.tailIndex === Infinity) return { value: 0, error: local.value + local.error };
  const limit = underPowerTail(distortion, x, last.tail, shape.tailIndex);
  return { value: limit.value, error: Math.abs(local.value - limit.value) + local.error + limit.error };
}
