// The Esscher premium of discounted truncated Gumbel claims at unit rate, ∫ D(s)·E[Y·exp(−γ·D(s)·Y)] ds.
//
// Let W = Y/scale, m = location/scale and G(v) = E[exp(−v·W)]. With v = γ·scale·D(s) in place of s, the premium is
// scale·∫D times the mean of −G′ over the tilts v that the horizon spans. The two routes differ in how they get that.
import { getPair } from "../memory";
import { expm1Pair, expPair, logPair } from "../simd";
import { first, setWithin } from "../simd/pair";
import { meanSlope } from "./closed-form";
import { meanSlopeByQuadrature } from "./quadrature";

function premiums(location: v128, scale: v128, gamma: v128, interest: v128, horizon: v128, quadrature: bool): v128 {
  const zero = f64x2.splat(0);
  const start = f64x2.mul(gamma, scale);
  let growth = v128.and(f64x2.mul(f64x2.neg(interest), horizon), f64x2.ne(interest, zero));
  if (v128.any_true(f64x2.gt(growth, f64x2.splat(100)))) {
    // Under negative interest, claims stop counting long before their tilt reaches exp(100).
    growth = f64x2.pmin(growth, f64x2.sub(f64x2.splat(100), f64x2.pmin(zero, logPair(start))));
  }
  const change = expm1Pair(growth);
  const flat = f64x2.lt(f64x2.abs(growth), f64x2.splat(1e-17));
  const annuity = v128.bitselect(horizon, f64x2.div(change, f64x2.neg(interest)), flat);
  const tilted = f64x2.ne(start, zero);
  const end = v128.and(f64x2.mul(start, expPair(growth)), tilted);
  // Rounding may put a tilt that was just above −1 on it.
  const low = f64x2.pmax(f64x2.pmin(start, end), f64x2.splat(-0.9999999999999999));
  const span = v128.and(f64x2.abs(f64x2.mul(start, change)), tilted);
  const m = f64x2.div(location, scale);
  const slope = quadrature
    ? f64x2.splat(meanSlopeByQuadrature(first(m), first(low), first(span)))
    : meanSlope(m, low, span);
  const decided = v128.or(f64x2.eq(annuity, zero), f64x2.eq(annuity, f64x2.splat(Infinity)));
  return v128.bitselect(f64x2.abs(annuity), f64x2.mul(f64x2.mul(annuity, slope), scale), decided);
}

function premium(location: f64, scale: f64, gamma: f64, interest: f64, horizon: f64, quadrature: bool): f64 {
  return first(
    premiums(
      f64x2.splat(location),
      f64x2.splat(scale),
      f64x2.splat(gamma),
      f64x2.splat(interest),
      f64x2.splat(horizon),
      quadrature,
    ),
  );
}

/** By the closed form. */
export function gumbelPremium(location: f64, scale: f64, gamma: f64, interest: f64, horizon: f64): f64 {
  return premium(location, scale, gamma, interest, horizon, false);
}

/** By the double integral. */
export function gumbelPremiumByQuadrature(location: f64, scale: f64, gamma: f64, interest: f64, horizon: f64): f64 {
  return premium(location, scale, gamma, interest, horizon, true);
}

/** Elements `index` and `index + 1`, or a last odd element twice, since padding might not converge. */
@inline
function getWithin(array: usize, index: i32, count: i32): v128 {
  return index + 1 < count ? getPair(array, index) : v128.load64_splat(array + ((<usize>index) << 3));
}

/** The closed form over columns, with the same bits as `gumbelPremium`. */
export function gumbelPremiums(
  location: usize,
  scale: usize,
  gamma: usize,
  interest: usize,
  horizon: usize,
  target: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i += 2) {
    const values = premiums(
      getWithin(location, i, count),
      getWithin(scale, i, count),
      getWithin(gamma, i, count),
      getWithin(interest, i, count),
      getWithin(horizon, i, count),
      false,
    );
    setWithin(target, i, count, values);
  }
}
