// Ruin by a horizon, transformed in both capital (s) and time (q). With the claims' Laplace exponent Φ and the premium
// rate c, let κ(z) = c·z − Φ(z), H(z) = Φ(z)/z and κ(ρ) = q. By the Wiener–Hopf factorisation, s·q times the transform is
// s·(H(s) − H(ρ))/(κ(ρ) − κ(s)).
import { add, from, get, getPair, set } from "../memory";
import { sumOfLanes } from "../simd/pair";
import { addToPair, complexExp, pairIm, pairRe, productIm, productRe, roughModulus, squaredModulus } from "./complex";

/** The columns of an axis, each of one even length. */
const enum Column {
  PointRe,
  PointIm,
  ExponentRe,
  ExponentIm,
  Filter,
  RatioRe,
  RatioIm,
  WeightRe,
  WeightIm,
  SumRe,
  SumIm,
  Rounding,
}


@inline
function pairOf(axis: usize, length: i32, column: Column, index: i32): v128 {
  return getPair(axis, column * length + index);
}


@inline
function splatOf(axis: usize, length: i32, column: Column, index: i32): v128 {
  return v128.load64_splat(from(axis, column * length + index));
}

/**
 * One secant step towards κ(ρ) = damping + i·j·spacing, for c = 1. `last` holds the points and residuals of the step
 * before, as four numbers each, and starts as zeros. Returns how many points have moved.
 */
export function stepToRoots(
  re: usize,
  im: usize,
  exponentRe: usize,
  exponentIm: usize,
  length: i32,
  damping: f64,
  spacing: f64,
  last: usize,
): i32 {
  let moved = 0;
  for (let j = 0; j < length; j++) {
    const x = get(re, j);
    const y = get(im, j);
    const missRe = x - get(exponentRe, j) - damping;
    const missIm = y - get(exponentIm, j) - j * spacing;
    const miss = abs(missRe) + abs(missIm);
    const own = from(last, 4 * j);
    const size = abs(x) + abs(y) + abs(get(exponentRe, j)) + abs(get(exponentIm, j));
    // Near rounding error, a step that does not help is the last.
    if (miss <= 3e-16 * size || (miss < 1e-14 * size && 2 * miss > abs(get(own, 2)) + abs(get(own, 3)))) continue;
    const riseRe = missRe - get(own, 2);
    const riseIm = missIm - get(own, 3);
    const square = riseRe * riseRe + riseIm * riseIm;
    const shareRe = (missRe * riseRe + missIm * riseIm) / square;
    const shareIm = (missIm * riseRe - missRe * riseIm) / square;
    const nextRe = x - (shareRe * (x - get(own, 0)) - shareIm * (y - get(own, 1)));
    const nextIm = y - (shareRe * (y - get(own, 1)) + shareIm * (x - get(own, 0)));
    // The step ρ ← q + Φ(ρ) is slower, but never leaves the half-plane in which the root is the only one.
    const isSafe = get(own, 0) > 0 && nextRe >= damping && nextRe < Infinity;
    set(re, j, isSafe ? nextRe : x - missRe);
    set(im, j, isSafe ? nextIm : y - missIm);
    set(own, 0, x);
    set(own, 1, y);
    set(own, 2, missRe);
    set(own, 3, missIm);
    moved++;
  }
  return moved;
}

/** Fills in H, and the weights of the Bromwich sum at one span of a period of `periods`. */
function prepareAxis(axis: usize, length: i32, periods: f64, damping: f64): void {
  for (let k = 0; k < length; k++) {
    const x = get(axis, k);
    const y = get(axis, length + k);
    const exponentRe = get(axis, Column.ExponentRe * length + k) / (x * x + y * y);
    const exponentIm = get(axis, Column.ExponentIm * length + k) / (x * x + y * y);
    set(axis, Column.RatioRe * length + k, exponentRe * x + exponentIm * y);
    set(axis, Column.RatioIm * length + k, exponentIm * x - exponentRe * y);
    const angle = 2 * Math.PI * k;
    complexExp(f64x2.splat(damping / periods), f64x2.splat((2 * Math.PI * (k % <i32>periods)) / periods));
    const scale = get(axis, Column.Filter * length + k) / (damping * damping + angle * angle);
    const re = scale * f64x2.extract_lane(pairRe, 0);
    const im = scale * f64x2.extract_lane(pairIm, 0);
    set(axis, Column.WeightRe * length + k, re * damping + im * angle);
    set(axis, Column.WeightIm * length + k, im * damping - re * angle);
  }
}

/**
 * Sums the double series along each axis, which leaves a series in capital and one in time. Amounts are in units that
 * make c = 1. With `kinked`, it leaves out (1 − H(ρ))·(level − H(s)): that term holds the kinks of a single claim, and
 * is 0 at the capital where the claims' limited mean is `level`.
 */
export function sumRuinSeries(
  capitals: usize,
  count: i32,
  times: usize,
  length: i32,
  periods: f64,
  damping: f64,
  kinked: bool,
  level: f64,
): void {
  prepareAxis(capitals, count, periods, damping);
  prepareAxis(times, length, periods, damping);
  const zero = f64x2.splat(0);
  for (let row = 0; row < 2 * length; row++) {
    // Each point in time comes twice, the second time as its conjugate.
    const j = row >> 1;
    const sign = f64x2.splat(row & 1 ? -1 : 1);
    const rootRe = splatOf(times, length, Column.PointRe, j);
    const rootIm = splatOf(times, length, Column.PointIm, j);
    const qRe = f64x2.sub(rootRe, splatOf(times, length, Column.ExponentRe, j));
    const qIm = f64x2.mul(sign, f64x2.sub(rootIm, splatOf(times, length, Column.ExponentIm, j)));
    const hRe = splatOf(times, length, Column.RatioRe, j);
    const hIm = f64x2.mul(sign, splatOf(times, length, Column.RatioIm, j));
    const wRe = splatOf(times, length, Column.WeightRe, j);
    const wIm = f64x2.mul(sign, splatOf(times, length, Column.WeightIm, j));
    const safeRe = f64x2.sub(f64x2.splat(1), hRe);
    const safeIm = f64x2.neg(hIm);
    const rootSize = roughModulus(rootRe, rootIm);
    const hSize = roughModulus(hRe, hIm);
    const wSquare = squaredModulus(wRe, wIm);
    let sumRe = zero;
    let sumIm = zero;
    for (let k = 0; k < count; k += 2) {
      const sRe = pairOf(capitals, count, Column.PointRe, k);
      const sIm = pairOf(capitals, count, Column.PointIm, k);
      const ratioRe = pairOf(capitals, count, Column.RatioRe, k);
      const ratioIm = pairOf(capitals, count, Column.RatioIm, k);
      const gapRe = f64x2.sub(qRe, f64x2.sub(sRe, pairOf(capitals, count, Column.ExponentRe, k)));
      const gapIm = f64x2.sub(qIm, f64x2.sub(sIm, pairOf(capitals, count, Column.ExponentIm, k)));
      const inverse = f64x2.div(f64x2.splat(1), squaredModulus(gapRe, gapIm));
      const overRe = f64x2.mul(inverse, productRe(sRe, sIm, gapRe, f64x2.neg(gapIm)));
      const overIm = f64x2.mul(inverse, productIm(sRe, sIm, gapRe, f64x2.neg(gapIm)));
      const riseRe = f64x2.sub(ratioRe, hRe);
      const riseIm = f64x2.sub(ratioIm, hIm);
      let re = productRe(overRe, overIm, riseRe, riseIm);
      let im = productIm(overRe, overIm, riseRe, riseIm);
      const sSize = roughModulus(sRe, sIm);
      const ratioSize = roughModulus(ratioRe, ratioIm);
      // Both differences cancel where s is near ρ.
      const lost = f64x2.add(
        f64x2.mul(sSize, f64x2.add(ratioSize, hSize)),
        f64x2.mul(roughModulus(re, im), f64x2.add(sSize, rootSize)),
      );
      let square = f64x2.mul(inverse, f64x2.mul(lost, lost));
      if (kinked) {
        const leftRe = f64x2.sub(f64x2.splat(level), ratioRe);
        re = f64x2.sub(re, productRe(safeRe, safeIm, leftRe, f64x2.neg(ratioIm)));
        im = f64x2.sub(im, productIm(safeRe, safeIm, leftRe, f64x2.neg(ratioIm)));
        square = f64x2.add(square, f64x2.mul(ratioSize, ratioSize));
      }
      addToPair(capitals, Column.SumRe * count + k, productRe(re, im, wRe, wIm));
      addToPair(capitals, Column.SumIm * count + k, productIm(re, im, wRe, wIm));
      addToPair(capitals, Column.Rounding * count + k, f64x2.mul(square, wSquare));
      const uRe = pairOf(capitals, count, Column.WeightRe, k);
      const uIm = pairOf(capitals, count, Column.WeightIm, k);
      sumRe = f64x2.add(sumRe, productRe(re, im, uRe, uIm));
      sumIm = f64x2.add(sumIm, productIm(re, im, uRe, uIm));
    }
    add(times, Column.SumRe * length + j, sumOfLanes(sumRe));
    add(times, Column.SumIm * length + j, sumOfLanes(f64x2.mul(sign, sumIm)));
  }
  for (let k = Column.Rounding * count; k < (Column.Rounding + 1) * count; k++)
    set(capitals, k, sqrt(get(capitals, k)));
}
