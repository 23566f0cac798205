// exp(x) = 2^k·exp(r), with r = x − k·log 2 and |r| ≤ (log 2)/2.
import { getPair } from "../memory";
import { constant, degree10, half, mulAdd, mulSub, one, rounder, setWithin } from "./pair";

/** (exp(r) − 1 − r)/r². */
const SERIES = memory.data<f64>([
  0.5, 0.1666666666666667, 0.04166666666666667, 0.008333333333326136, 0.001388888888888375, 0.00019841269874815834,
  2.480158732554432e-5, 2.7557255406285044e-6, 2.7557273647451087e-7, 2.5105214474751413e-8, 2.0914685161418067e-9,
]);
/** log 2 in two parts. The first has 32 bits, so its product with an exponent is exact. */
export const LN2 = memory.data<f64>([0.6931471806019545, -4.2009150726810846e-11]);
const LOG2_E = memory.data<f64>([1.4426950408889634]);
/** Past these, exp is infinite, exp is 0, expm1 is −1; within the last, expm1(x) is x. */
const LIMITS = memory.data<f64>([710, -746, -40, 5e-17]);

/** 2^k, for an integer k in the low bits of each lane. */
@inline
function powerOfTwo(k: v128): v128 {
  return i64x2.add(i64x2.shl(k, 52), one());
}


@inline
function exponential(argument: v128, correction: v128, corrected: bool): v128 {
  const x = f64x2.pmax(f64x2.pmin(argument, constant(LIMITS, 0)), constant(LIMITS, 1));
  const rounded = mulAdd(x, constant(LOG2_E, 0), rounder());
  const k = f64x2.sub(rounded, rounder());
  let r = mulSub(k, constant(LN2, 1), mulSub(k, constant(LN2, 0), x));
  if (corrected) r = f64x2.add(r, correction);
  const reduced = f64x2.add(mulAdd(f64x2.mul(r, r), degree10(SERIES, r), r), one());
  // 2^k is applied in two halves, since it may itself be out of range.
  const halfK = i32x4.shr_s(rounded, 1);
  return f64x2.mul(f64x2.mul(reduced, powerOfTwo(halfK)), powerOfTwo(i32x4.sub(rounded, halfK)));
}

/** exp(x + correction), for a small correction that would be rounded away if it were added to x. */
@inline
export function expOfSum(x: v128, correction: v128): v128 {
  return exponential(x, correction, true);
}

export function expPair(x: v128): v128 {
  return exponential(x, x, false);
}

export function expm1Pair(argument: v128): v128 {
  const x = f64x2.pmax(f64x2.pmin(argument, constant(LIMITS, 0)), constant(LIMITS, 2));
  const rounded = mulAdd(x, constant(LOG2_E, 0), rounder());
  const k = f64x2.sub(rounded, rounder());
  const high = mulSub(k, constant(LN2, 0), x);
  const low = f64x2.mul(k, constant(LN2, 1));
  const r = f64x2.sub(high, low);
  const rest = f64x2.sub(f64x2.mul(f64x2.mul(r, r), degree10(SERIES, r)), low);
  // Half of the result is formed first, since 2^1024 is out of range.
  const scale = i64x2.add(i64x2.shl(rounded, 52), half());
  const halved = mulAdd(scale, rest, mulAdd(scale, high, f64x2.sub(scale, half())));
  return v128.bitselect(x, f64x2.add(halved, halved), f64x2.lt(f64x2.abs(x), constant(LIMITS, 3)));
}

export function expArray(source: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setWithin(target, i, count, inline.always(expPair(getPair(source, i))));
}

export function expm1Array(source: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setWithin(target, i, count, inline.always(expm1Pair(getPair(source, i))));
}
