// The steps of an ODE for many complex numbers at once. A stack holds one row of `stride` numbers (even) for each node.
import { add, from, get, getPair, set, setPair } from "../memory";
import { addToPair, productIm, productRe, roughModulus, squaredModulus } from "../transform/complex";

/**
 * Gauss and Jordan's elimination, in place, on `count` rows of `width` numbers that start with a square matrix.
 * That of an implicit Gauss step is positive real, so it needs no pivoting.
 */
export function eliminate(rows: usize, count: i32, width: i32): void {
  for (let i = 0; i < count; i++) {
    const pivot = from(rows, i * width);
    const inverse = 1 / get(pivot, i);
    for (let k = i; k < width; k++) set(pivot, k, get(pivot, k) * inverse);
    for (let j = 0; j < count; j++) {
      if (j == i) continue;
      const row = from(rows, j * width);
      const factor = get(row, i);
      for (let k = i; k < width; k++) add(row, k, -factor * get(pivot, k));
    }
  }
}

/** The greatest rough modulus in each column of a stack, or NaN. */
export function columnPeaks(re: usize, im: usize, rows: i32, stride: i32, target: usize): void {
  for (let j = 0; j < stride; j += 2) {
    let peak = f64x2.splat(0);
    let sum = peak;
    for (let i = 0; i < rows; i++) {
      const size = roughModulus(getPair(re, i * stride + j), getPair(im, i * stride + j));
      peak = f64x2.pmax(peak, size);
      sum = f64x2.add(sum, size);
    }
    setPair(target, j, f64x2.add(peak, f64x2.sub(sum, sum)));
  }
}

/** Raises real parts to `least`, and puts 0 in place of a number that has overflowed. */
export function confine(re: usize, im: usize, length: i32, least: f64): void {
  for (let i = 0; i < length; i += 2) {
    const sound = f64x2.lt(roughModulus(getPair(re, i), getPair(im, i)), f64x2.splat(1e150));
    setPair(re, i, v128.and(f64x2.pmax(getPair(re, i), f64x2.splat(least)), sound));
    setPair(im, i, v128.and(getPair(im, i), sound));
  }
}

/** Adds weight·a·b to the target, or weight·a/b with 0/0 taken as 0. */
export function addProduct(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  length: i32,
  weight: f64,
  divides: bool,
  targetRe: usize,
  targetIm: usize,
): void {
  for (let i = 0; i < length; i += 2) {
    let x = getPair(bRe, i);
    let y = getPair(bIm, i);
    let scale = f64x2.splat(weight);
    if (divides) {
      const shrink = f64x2.div(f64x2.splat(1), f64x2.add(roughModulus(x, y), f64x2.splat(1e-300)));
      x = f64x2.mul(x, shrink);
      y = f64x2.neg(f64x2.mul(y, shrink));
      scale = f64x2.div(f64x2.mul(scale, shrink), f64x2.pmax(squaredModulus(x, y), f64x2.splat(1e-3)));
    }
    addToPair(targetRe, i, f64x2.mul(scale, productRe(getPair(aRe, i), getPair(aIm, i), x, y)));
    addToPair(targetIm, i, f64x2.mul(scale, productIm(getPair(aRe, i), getPair(aIm, i), x, y)));
  }
}
