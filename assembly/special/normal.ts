import { getPair } from "../memory";
import { expOfSum } from "../simd/exp";
import { constant, degree10, first, half, one, setWithin } from "../simd/pair";

// P(Z > z)·exp(z²/2) on [0, 39] as a ratio of polynomials. No coefficient is negative, so nothing cancels.
const TOP = memory.data<f64>([
  0.5, 0.7738769323049627, 0.5925832279848686, 0.2882755783084295, 0.09721935853106316, 0.02347395311750272,
  0.004057344353823463, 0.000485721539630923, 3.681968715564461e-5, 1.3658832613913918e-6, 0,
]);
const BOTTOM = memory.data<f64>([
  1.0, 2.3456384254127847, 2.5567151408327695, 1.7096570014163903, 0.7790396339865944, 0.2536784482736851,
  0.06005115086841589, 0.010262547334337787, 0.0012209471066494013, 9.229326888514378e-5, 3.423761602859839e-6,
]);
/** The tail is 0 from here on. */
const FARTHEST = memory.data<f64>([39]);
/** Keeps 26 bits of a number, whose square is then exact. */
const HIGH_BITS = memory.data<u64>([0xfffffffff8000000]);

/** P(Z > z)·exp(z²/2) for z ≥ 0. It is held constant where the tail underflows. */
@inline
export function scaledNormalTailPair(z: v128): v128 {
  const bounded = f64x2.pmin(z, constant(FARTHEST, 0));
  return f64x2.div(degree10(TOP, bounded), degree10(BOTTOM, bounded));
}

/** P(Z > z) for a standard normal Z. */
export function normalTailPair(z: v128): v128 {
  const size = f64x2.pmin(f64x2.abs(z), constant(FARTHEST, 0));
  // The rounding of z² alone would cost z²/2 units in the last place.
  const high = v128.and(size, constant(HIGH_BITS, 0));
  const correction = f64x2.mul(f64x2.mul(f64x2.sub(high, size), half()), f64x2.add(high, size));
  const gaussian = expOfSum(f64x2.mul(f64x2.mul(high, half()), f64x2.neg(high)), correction);
  const tail = f64x2.mul(gaussian, scaledNormalTailPair(size));
  return v128.bitselect(f64x2.sub(one(), tail), tail, f64x2.lt(z, f64x2.splat(0)));
}

export function normalTail(z: f64): f64 {
  return first(normalTailPair(f64x2.splat(z)));
}

export function normalTailArray(source: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setWithin(target, i, count, normalTailPair(getPair(source, i)));
}

const SQRT_TWO_PI = 2.5066282746310007;

/** The z with P(0 < Z < z) = mass, for |mass| ≤ 0.25. Working from the centre keeps the digits of a small z. */
function centralQuantile(mass: f64): f64 {
  const target = mass * SQRT_TWO_PI;
  let z = target * (1 + (target * target) / 6);
  for (let pass = 0; pass < 3; pass++) {
    // The mass is the density times z + z³/3 + z⁵/(3·5) + …
    let series = 1.0;
    for (let n = 25; n > 1; n -= 2) series = 1 + (series * z * z) / n;
    const step = z * series - target * Math.exp(0.5 * z * z);
    z -= step / (1 + 0.5 * z * step);
  }
  return z;
}

/** The z with P(Z > z) = q. */
export function normalTailInverse(q: f64): f64 {
  if (q > 0.75) return -normalTailInverse(1 - q);
  if (q >= 0.25) return centralQuantile(0.5 - q);
  if (q == 0) return Infinity;
  const logQ = Math.log(q);
  let z = Math.sqrt(-2 * logQ - Math.log(1 - 4 * logQ * Math.PI) + 1);
  // Halley's method on the logarithm of the tail, which does not underflow.
  for (let pass = 0; pass < 3; pass++) {
    const scaled = first(scaledNormalTailPair(f64x2.splat(z)));
    const hazard = 1 / (scaled * SQRT_TWO_PI);
    const step = (Math.log(scaled) - (0.5 * z * z + logQ)) / hazard;
    z += step / (1 + 0.5 * step * (hazard - z));
  }
  return z;
}
