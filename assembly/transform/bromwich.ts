// The Bromwich integral by the trapezoid rule: a Fourier series of the damped tail, summed under a smooth filter.
import { get, getPair, set, setPair } from "../memory";
import { expPair, lastCosPair, sinCosPair } from "../simd";
import { sumOfLanes } from "../simd/pair";
import {
  addToPair,
  complexExp,
  oneMinusExp,
  pairIm,
  pairRe,
  productIm,
  productRe,
  roughModulus,
  squaredModulus,
} from "./complex";

/**
 * From log M(u) of a law with total mass exp(logMass), adds sign·(mass − M(u)·exp(u·origin)), the numerator of the upper
 * tail's transform, or else sign·M(u)·exp(u·origin), that of the lower tail's. `rounding` grows by its error,
 * in units of ε. The points are u = damping + i·k·spacing, from k = first.
 */
export function addTailNumerator(
  logRe: usize,
  logIm: usize,
  length: i32,
  logMass: f64,
  upper: bool,
  sign: f64,
  shiftRe: f64,
  shiftSpacing: f64,
  first: i32,
  re: usize,
  im: usize,
  rounding: usize,
): void {
  const mass = f64x2.splat(Math.exp(logMass));
  const weight = f64x2.mul(mass, f64x2.splat(sign));
  let index = f64x2(first, first + 1);
  for (let i = 0; i < length; i += 2) {
    const shiftIm = f64x2.mul(index, f64x2.splat(shiftSpacing));
    const x = f64x2.add(getPair(logRe, i), f64x2.splat(shiftRe - logMass));
    const y = f64x2.add(getPair(logIm, i), shiftIm);
    if (upper) oneMinusExp(x, y);
    else complexExp(x, y);
    const modulus = roughModulus(upper ? f64x2.sub(f64x2.splat(1), pairRe) : pairRe, pairIm);
    const exponent = f64x2.add(
      roughModulus(getPair(logRe, i), getPair(logIm, i)),
      roughModulus(f64x2.splat(shiftRe), shiftIm),
    );
    addToPair(re, i, f64x2.mul(weight, pairRe));
    addToPair(im, i, f64x2.mul(weight, pairIm));
    addToPair(rounding, i, f64x2.mul(mass, f64x2.add(roughModulus(pairRe, pairIm), f64x2.mul(modulus, exponent))));
    index = f64x2.add(index, f64x2.splat(2));
  }
}

// The filter falls like the integral of exp(β·√(1 − x²)), a Kaiser window in all but name. It plays the part of Euler's
// binomial averages, with half as many terms: a jump elsewhere in the law leaks exp(−β) into the result.
const SHARPNESS: f64 = 30;

/** Weights for `length` terms that are 1 over the first quarter of `used`, and 0 from `used` on. */
export function fillFilter(used: i32, length: i32, filter: usize): void {
  const start = used >> 2;
  let total = 0.0;
  for (let k = length - 1; k >= 0; k--) {
    if (k >= start && k < used) {
      const x = <f64>(2 * (k - start) + 1) / (used - start) - 1;
      total += f64x2.extract_lane(expPair(f64x2.splat(SHARPNESS * (Math.sqrt(1 - x * x) - 1))), 0);
    }
    set(filter, k, total);
  }
  for (let k = 0; k < length; k++) set(filter, k, get(filter, k) / total);
  set(filter, 0, 0.5);
}

/**
 * Σ Re(numerator·exp(i·k·angle) / v^power) over v = damping + 2πik, under three filters of `length` weights each.
 * `target` gets the three sums, the three again with power − 1, and the root of the summed squares of the rounding.
 */
export function sumBromwich(
  re: usize,
  im: usize,
  rounding: usize,
  filters: usize,
  length: i32,
  damping: f64,
  angle: f64,
  power: i32,
  target: usize,
): void {
  const zero = f64x2.splat(0);
  const vRe = f64x2.splat(damping);
  let fine = zero;
  let middle = zero;
  let coarse = zero;
  let fineSlope = zero;
  let middleSlope = zero;
  let coarseSlope = zero;
  let squares = zero;
  let index = f64x2(0, 1);
  // Rounding is squared in units of the first term, which may be near underflow.
  const unit = max(get(rounding, 0), 1e-300);
  for (let i = 0; i < length; i += 2) {
    const vIm = f64x2.mul(index, f64x2.splat(2 * Math.PI));
    const scale = f64x2.div(f64x2.splat(1), squaredModulus(vRe, vIm));
    const inverseRe = f64x2.mul(vRe, scale);
    const inverseIm = f64x2.neg(f64x2.mul(vIm, scale));
    const sine = sinCosPair(f64x2.mul(index, f64x2.splat(angle)));
    let termRe = productRe(getPair(re, i), getPair(im, i), lastCosPair(), sine);
    let termIm = productIm(getPair(re, i), getPair(im, i), lastCosPair(), sine);
    const weight = getPair(filters, i);
    let square = f64x2.mul(weight, f64x2.div(getPair(rounding, i), f64x2.splat(unit)));
    square = f64x2.mul(square, square);
    for (let n = 0; n < power; n++) {
      const nextRe = productRe(termRe, termIm, inverseRe, inverseIm);
      termIm = productIm(termRe, termIm, inverseRe, inverseIm);
      termRe = nextRe;
      square = f64x2.mul(square, scale);
    }
    fine = f64x2.add(fine, f64x2.mul(weight, termRe));
    middle = f64x2.add(middle, f64x2.mul(getPair(filters, length + i), termRe));
    coarse = f64x2.add(coarse, f64x2.mul(getPair(filters, 2 * length + i), termRe));
    const slope = productRe(termRe, termIm, vRe, vIm);
    fineSlope = f64x2.add(fineSlope, f64x2.mul(weight, slope));
    middleSlope = f64x2.add(middleSlope, f64x2.mul(getPair(filters, length + i), slope));
    coarseSlope = f64x2.add(coarseSlope, f64x2.mul(getPair(filters, 2 * length + i), slope));
    squares = f64x2.add(squares, square);
    index = f64x2.add(index, f64x2.splat(2));
  }
  setPair(target, 0, f64x2(sumOfLanes(fine), sumOfLanes(middle)));
  setPair(target, 2, f64x2(sumOfLanes(coarse), sumOfLanes(fineSlope)));
  setPair(target, 4, f64x2(sumOfLanes(middleSlope), sumOfLanes(coarseSlope)));
  set(target, 6, unit * Math.sqrt(sumOfLanes(squares)));
}

/**
 * Adds sign·M(u)·exp(u·origin)·slope(u), at the same points as `addTailNumerator`. The slope is a difference of log M,
 * whose rounding it magnifies by `magnification`.
 */
export function addTailSlope(
  logRe: usize,
  logIm: usize,
  slopeRe: usize,
  slopeIm: usize,
  length: i32,
  magnification: f64,
  sign: f64,
  shiftRe: f64,
  shiftSpacing: f64,
  first: i32,
  re: usize,
  im: usize,
  rounding: usize,
): void {
  let index = f64x2(first, first + 1);
  for (let i = 0; i < length; i += 2) {
    const shiftIm = f64x2.mul(index, f64x2.splat(shiftSpacing));
    complexExp(f64x2.add(getPair(logRe, i), f64x2.splat(shiftRe)), f64x2.add(getPair(logIm, i), shiftIm));
    const x = f64x2.mul(getPair(slopeRe, i), f64x2.splat(sign));
    const y = f64x2.mul(getPair(slopeIm, i), f64x2.splat(sign));
    addToPair(re, i, productRe(pairRe, pairIm, x, y));
    addToPair(im, i, productIm(pairRe, pairIm, x, y));
    const lost = f64x2.mul(roughModulus(getPair(logRe, i), getPair(logIm, i)), f64x2.splat(magnification));
    addToPair(rounding, i, f64x2.mul(roughModulus(pairRe, pairIm), f64x2.add(lost, roughModulus(x, y))));
    index = f64x2.add(index, f64x2.splat(2));
  }
}
