// Whole-array arithmetic, in place.
import { getPair, setPair } from "./memory";
import { expArray, expm1Pair, logArray } from "./simd";

/** Replaces each x by scale·x + shift. */
export function affine(values: usize, count: i32, scale: f64, shift: f64): void {
  for (let i = 0; i < count; i += 2) {
    setPair(values, i, f64x2.add(f64x2.mul(getPair(values, i), f64x2.splat(scale)), f64x2.splat(shift)));
  }
}

export function scaledExp(values: usize, count: i32, scale: f64): void {
  affine(values, count, scale, 0);
  expArray(values, values, count);
}

export function scaledExpm1(values: usize, count: i32, scale: f64): void {
  for (let i = 0; i < count; i += 2) setPair(values, i, expm1Pair(f64x2.mul(getPair(values, i), f64x2.splat(scale))));
}

export function scaledLog(values: usize, count: i32, scale: f64): void {
  affine(values, count, scale, 0);
  logArray(values, values, count);
}

/** Adds weight·source to the target. */
export function addScaled(source: usize, count: i32, weight: f64, target: usize): void {
  for (let i = 0; i < count; i += 2) {
    setPair(target, i, f64x2.add(getPair(target, i), f64x2.mul(getPair(source, i), f64x2.splat(weight))));
  }
}
