// x = k·π/2 + r, with |r| ≤ π/4. The low bits of k swap and negate sin(r) and cos(r).
import { getPair } from "../memory";
import { constant, cubic, half, linear, mulAdd, mulSub, one, rounder, setWithin } from "./pair";

/** (sin(r) − r)/r³, in r². */
const SINE = memory.data<f64>([
  -0.16666666666666666, 0.008333333333330946, -0.000198412698367542, 2.7557316100283695e-6, -2.5051131372218632e-8,
  1.5918095236696272e-10,
]);
/** (cos(r) − 1 + r²/2)/r⁴, in r². */
const COSINE = memory.data<f64>([
  0.041666666666666664, -0.0013888888888887395, 2.480158729876295e-5, -2.755731727031051e-7, 2.087614597263508e-9,
  -1.1382611119025631e-11,
]);
/** π/2 in four parts. The first three have 23 bits, so their products with k < 2^30 are exact. */
const HALF_PI = memory.data<f64>([
  1.570796251296997, 7.549789415861596e-8, 5.390302529957765e-15, 3.2820035428735005e-22,
]);
/** 2/π; the largest angle with k < 2^30; π/2; quarters in a turn. */
const ANGLES = memory.data<f64>([0.6366197723675814, 1.68e9, 1.5707963267948966, 4]);
const LAST_COSINES = memory.data(16, 16);

/** The sine of k·π/2 + r + tail, for k in the low bits of `quarters`. The cosine is stored. */
@inline
function rotate(quarters: v128, r: v128, tail: v128): v128 {
  const z = f64x2.mul(r, r);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const sineRest = mulAdd(linear(SINE, 4, z), z4, cubic(SINE, 0, z, z2));
  const cosineRest = mulAdd(linear(COSINE, 4, z), z4, cubic(COSINE, 0, z, z2));
  const sine = f64x2.add(mulAdd(f64x2.mul(r, z), sineRest, tail), r);
  const cosine = f64x2.sub(one(), mulSub(z2, cosineRest, mulAdd(z, half(), f64x2.mul(r, tail))));
  const odd = i64x2.shl(quarters, 63);
  const sign = i64x2.shl(i64x2.shr_u(quarters, 1), 63);
  const oddWords = i32x4.shr_s(odd, 31);
  const swap = v128.and(v128.xor(sine, cosine), v128.shuffle<i32>(oddWords, oddWords, 1, 1, 3, 3));
  v128.store(LAST_COSINES, v128.xor(v128.xor(cosine, swap), v128.xor(sign, odd)));
  return v128.xor(v128.xor(sine, swap), sign);
}

/** Brings huge angles within one turn, at the cost of an error of about one unit in their last place. */
function wrap(x: v128, huge: v128): v128 {
  const turn = f64x2.splat(2 * Math.PI);
  const turns = f64x2.div(x, turn);
  return v128.bitselect(f64x2.mul(f64x2.sub(turns, f64x2.nearest(turns)), turn), x, huge);
}

/** The sines. The cosines are left for `lastCosPair`. */
export function sinCosPair(x: v128): v128 {
  const huge = f64x2.gt(f64x2.abs(x), constant(ANGLES, 1));
  if (v128.any_true(huge)) x = wrap(x, huge);
  const quarters = mulAdd(x, constant(ANGLES, 0), rounder());
  const k = f64x2.sub(quarters, rounder());
  const exact = mulSub(k, constant(HALF_PI, 1), mulSub(k, constant(HALF_PI, 0), x));
  const third = f64x2.mul(k, constant(HALF_PI, 2));
  const fourth = f64x2.mul(k, constant(HALF_PI, 3));
  const r = f64x2.sub(f64x2.sub(exact, third), fourth);
  return rotate(quarters, r, f64x2.sub(f64x2.sub(f64x2.sub(exact, r), third), fourth));
}

/** The same for the angles 2π·turns, with |turns| < 2^49. Whole quarters of a turn come off exactly. */
export function sinCosOfTurnsPair(turns: v128): v128 {
  const x = f64x2.mul(turns, constant(ANGLES, 3));
  const quarters = f64x2.add(x, rounder());
  const r = f64x2.mul(f64x2.sub(x, f64x2.sub(quarters, rounder())), constant(ANGLES, 2));
  return rotate(quarters, r, f64x2.splat(0));
}

/** The cosines of the angles whose sines were last taken. */
@inline
export function lastCosPair(): v128 {
  return v128.load(LAST_COSINES);
}

export function sinCosArray(source: usize, sines: usize, cosines: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) {
    setWithin(sines, i, count, inline.always(sinCosPair(getPair(source, i))));
    setWithin(cosines, i, count, lastCosPair());
  }
}
