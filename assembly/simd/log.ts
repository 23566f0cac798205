// log(x) = k·log 2 + 2·atanh(s), with x = 2^k·(1 + f), √½ ≤ 1 + f < √2 and s = f/(2 + f).
import { getPair } from "../memory";
import { LN2 } from "./exp";
import { constant, cubic, half, mulAdd, one, quadratic, setWithin, two } from "./pair";

/** (2·atanh(s) − 2s)/s³, in s². */
const SERIES = memory.data<f64>([
  0.666666666666667, 0.3999999999989945, 0.28571428626001427, 0.22222211130560726, 0.18182889433757515,
  0.15331711346672997, 0.14616576421644387,
]);
/** The bits of 1 less those of √½; a mask of the fraction; the bits of √½; the bits of 2^52. */
const BITS = memory.data<u64>([0x00095f619980c433, 0x000fffffffffffff, 0x3fe6a09e667f3bcd, 0x4330000000000000]);
/** 2^52 plus the exponent's bias; the smallest normal number; infinity. */
const LIMITS = memory.data<f64>([4503599627371519, 2.2250738585072014e-308, Infinity]);

/** log(x) + correction, for a positive normal x whose exponent is too high by `bias` − 2^52. */
@inline
function logOfNormal(x: v128, bias: v128, correction: v128, corrected: bool): v128 {
  const shifted = i64x2.add(x, constant(BITS, 0));
  const k = f64x2.sub(v128.or(i64x2.shr_u(shifted, 52), constant(BITS, 3)), bias);
  const f = f64x2.sub(i64x2.add(v128.and(shifted, constant(BITS, 1)), constant(BITS, 2)), one());
  const s = f64x2.div(f, f64x2.add(f, two()));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const series = mulAdd(quadratic(SERIES, 4, z, z2), f64x2.mul(z2, z2), cubic(SERIES, 0, z, z2));
  // 2s = f − f²/2 + s·f²/2, which keeps the rounding of s out of the leading terms.
  const halfSquare = f64x2.mul(f64x2.mul(f, f), half());
  let low = f64x2.mul(k, constant(LN2, 1));
  if (corrected) low = f64x2.add(low, correction);
  const rest = f64x2.sub(mulAdd(s, mulAdd(z, series, halfSquare), low), halfSquare);
  return mulAdd(k, constant(LN2, 0), f64x2.add(rest, f));
}


@inline
function isNormal(x: v128): v128 {
  return v128.and(f64x2.ge(x, constant(LIMITS, 1)), f64x2.lt(x, constant(LIMITS, 2)));
}

/** The slow path: a lane is subnormal, zero, negative, infinite or NaN. */
function logOfAny(x: v128, correction: v128): v128 {
  const tiny = f64x2.lt(x, constant(LIMITS, 1));
  const scaled = v128.bitselect(f64x2.mul(x, constant(BITS, 3)), x, tiny);
  const bias = f64x2.add(constant(LIMITS, 0), v128.and(tiny, f64x2.splat(52)));
  const zero = f64x2.splat(0);
  const edge = v128.bitselect(f64x2.splat(-Infinity), f64x2.sqrt(x), f64x2.eq(x, zero));
  return v128.bitselect(logOfNormal(scaled, bias, correction, true), edge, isNormal(scaled));
}

export function logPair(x: v128): v128 {
  if (!i64x2.all_true(isNormal(x))) return logOfAny(x, f64x2.splat(0));
  return logOfNormal(x, constant(LIMITS, 0), x, false);
}

export function log1pPair(x: v128): v128 {
  const sum = f64x2.add(x, one());
  const lost = f64x2.div(f64x2.sub(x, f64x2.sub(sum, one())), sum);
  const result = i64x2.all_true(isNormal(sum))
    ? logOfNormal(sum, constant(LIMITS, 0), lost, true)
    : logOfAny(sum, lost);
  return v128.bitselect(x, result, f64x2.eq(sum, one()));
}

export function logArray(source: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setWithin(target, i, count, inline.always(logPair(getPair(source, i))));
}

export function log1pArray(source: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setWithin(target, i, count, log1pPair(getPair(source, i)));
}
