import { get, getPair } from "../memory";
import { first, mulAdd, second } from "../simd/pair";

/** Σ values·weights. */
export function weightedSum(values: usize, weights: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = 0; i + 1 < count; i += 2) sums = mulAdd(getPair(values, i), getPair(weights, i), sums);
  return first(sums) + second(sums) + (count & 1 ? get(values, count - 1) * get(weights, count - 1) : 0);
}
