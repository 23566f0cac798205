// Complex arithmetic on two numbers at a time. A function leaves its result in `pairRe` and `pairIm`.
import { add, from, get, getPair, set, setPair } from "../memory";
import { expm1Pair, expPair, lastCosPair, sinCosPair } from "../simd";

export let pairRe: v128 = f64x2.splat(0);
export let pairIm: v128 = f64x2.splat(0);


@inline
export function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
}


@inline
export function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
}


@inline
export function squaredModulus(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}

/** |re| + |im|: within a factor of √2 of the modulus, and safe from overflow. */
@inline
export function roughModulus(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.abs(re), f64x2.abs(im));
}


@inline
export function addToPair(array: usize, index: i32, value: v128): void {
  setPair(array, index, f64x2.add(getPair(array, index), value));
}

export function complexExp(re: v128, im: v128): void {
  const modulus = expPair(re);
  pairIm = f64x2.mul(modulus, sinCosPair(im));
  pairRe = f64x2.mul(modulus, lastCosPair());
}

/** 1 − exp(z), by half angles so that a small z keeps its digits. */
export function oneMinusExp(re: v128, im: v128): void {
  const growth = expm1Pair(re);
  const sine = sinCosPair(f64x2.mul(im, f64x2.splat(0.5)));
  const scaled = f64x2.mul(f64x2.add(growth, f64x2.splat(1)), f64x2.add(sine, sine));
  pairRe = f64x2.sub(f64x2.mul(scaled, sine), growth);
  pairIm = f64x2.neg(f64x2.mul(scaled, lastCosPair()));
}

/** Adds weight·log(1 + scale·z) to the target. A modulus lost to rounding counts as 1e-16. */
export function addComplexLog1p(
  re: usize,
  im: usize,
  length: i32,
  scale: f64,
  weight: f64,
  targetRe: usize,
  targetIm: usize,
): void {
  for (let i = 0; i < length; i++) {
    const x = scale * get(re, i);
    const y = scale * get(im, i);
    const small = abs(x) + abs(y) < 0.5;
    add(
      targetRe,
      i,
      weight * (small ? 0.5 * Math.log1p(x * (2 + x) + y * y) : Math.log(max(Math.hypot(1 + x, y), 1e-16))),
    );
    add(targetIm, i, weight * Math.atan2(y, 1 + x));
  }
}

/** Adds weight·(1 − exp(z)) to the target. */
export function addOneMinusExp(re: usize, im: usize, length: i32, weight: f64, targetRe: usize, targetIm: usize): void {
  for (let i = 0; i < length; i += 2) {
    oneMinusExp(getPair(re, i), getPair(im, i));
    addToPair(targetRe, i, f64x2.mul(f64x2.splat(weight), pairRe));
    addToPair(targetIm, i, f64x2.mul(f64x2.splat(weight), pairIm));
  }
}

/** Adds a·b to the target. */
export function addComplexProduct(
  aRe: usize,
  aIm: usize,
  bRe: usize,
  bIm: usize,
  length: i32,
  re: usize,
  im: usize,
): void {
  for (let i = 0; i < length; i += 2) {
    addToPair(re, i, productRe(getPair(aRe, i), getPair(aIm, i), getPair(bRe, i), getPair(bIm, i)));
    addToPair(im, i, productIm(getPair(aRe, i), getPair(aIm, i), getPair(bRe, i), getPair(bIm, i)));
  }
}

/** The least real part among the numbers other than 0. */
export function leastDamping(re: usize, im: usize, length: i32): f64 {
  let least = Infinity;
  for (let i = 0; i < length; i++) if (get(re, i) < least && (get(re, i) != 0 || get(im, i) != 0)) least = get(re, i);
  return least;
}

/** Adds weights × rows to the target, for a matrix of `outputs` by `inputs` weights, and rows of `length` numbers (even). */
export function mixRows(weights: usize, outputs: i32, inputs: i32, rows: usize, length: i32, target: usize): void {
  for (let output = 0; output < outputs; output++) {
    const sums = from(target, output * length);
    const own = from(weights, output * inputs);
    for (let input = 0; input < inputs; input += 2) {
      // A weight of 0 must not meet an infinite row.
      const next = input + 1 < inputs && get(own, input + 1) != 0 ? input + 1 : input;
      const first = get(own, input) != 0 ? input : next;
      if (get(own, first) == 0) continue;
      const firstRow = from(rows, first * length);
      const nextRow = from(rows, next * length);
      const firstWeight = f64x2.splat(get(own, first) * (first == next ? 0.5 : 1));
      const nextWeight = f64x2.splat(get(own, next) * (first == next ? 0.5 : 1));
      for (let i = 0; i < length; i += 2) {
        const both = f64x2.add(
          f64x2.mul(firstWeight, getPair(firstRow, i)),
          f64x2.mul(nextWeight, getPair(nextRow, i)),
        );
        addToPair(sums, i, both);
      }
    }
  }
}

/** exp(re + i·im), as two numbers in `target`. */
export function polarToComplex(re: f64, im: f64, target: usize): void {
  complexExp(f64x2.splat(re), f64x2.splat(im));
  set(target, 0, f64x2.extract_lane(pairRe, 0));
  set(target, 1, f64x2.extract_lane(pairIm, 0));
}
