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

/** Replaces a pair of levels, and widens the change and the peak of their columns. A NaN spreads to the change. */
@inline
function replace(levels: usize, index: i32, value: v128, changes: usize, peaks: usize): void {
  const change = f64x2.abs(f64x2.sub(value, getPair(levels, index)));
  setPair(changes, 0, f64x2.add(getPair(changes, 0), change));
  setPair(peaks, 0, f64x2.pmax(getPair(peaks, 0), f64x2.abs(value)));
  setPair(levels, index, value);
}

/**
 * One round of a step, on the real or the imaginary parts: levels = onStart·start + onFeeds·feeds, for `count` nodes (a
 * multiple of 4) and `onFeeds` by columns. It adds the moves of each column to `changes`, and raises `peaks` to its greatest level.
 */
export function relax(
  onStart: usize,
  onFeeds: usize,
  count: i32,
  stride: i32,
  start: usize,
  feeds: usize,
  levels: usize,
  changes: usize,
  peaks: usize,
): void {
  const rowBytes = (<usize>count) << 3;
  for (let j = 0; j < stride; j += 2) {
    const begun = getPair(start, j);
    for (let i = 0; i < count; i += 4) {
      let a = f64x2.mul(begun, v128.load64_splat(from(onStart, i)));
      let b = f64x2.mul(begun, v128.load64_splat(from(onStart, i), 8));
      let c = f64x2.mul(begun, v128.load64_splat(from(onStart, i), 16));
      let d = f64x2.mul(begun, v128.load64_splat(from(onStart, i), 24));
      let feed = from(feeds, j);
      for (
        let weights = from(onFeeds, i), end = weights + <usize>count * rowBytes;
        weights < end;
        weights += rowBytes
      ) {
        const value = v128.load(feed);
        a = f64x2.add(a, f64x2.mul(value, v128.load64_splat(weights)));
        b = f64x2.add(b, f64x2.mul(value, v128.load64_splat(weights, 8)));
        c = f64x2.add(c, f64x2.mul(value, v128.load64_splat(weights, 16)));
        d = f64x2.add(d, f64x2.mul(value, v128.load64_splat(weights, 24)));
        feed = from(feed, stride);
      }
      replace(levels, i * stride + j, a, from(changes, j), from(peaks, j));
      replace(levels, (i + 1) * stride + j, b, from(changes, j), from(peaks, j));
      replace(levels, (i + 2) * stride + j, c, from(changes, j), from(peaks, j));
      replace(levels, (i + 3) * stride + j, d, from(changes, j), from(peaks, j));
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
