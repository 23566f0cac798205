// G(v) = c^−v·lowerGamma(1 + v, c)/(1 − exp(−c)) with c = exp(m), and the mean of −G′ is (G(low) − G(high))/span.
// That difference cancels as the span closes, so it is taken analytically instead, term by term.
import { expm1Pair, expPair } from "../simd";
import { first, half, mulAdd, one, second } from "../simd/pair";
import { logGamma, logPowerTimesRatio } from "../special/gamma";
import { matters } from "../special/gamma-methods";

/** Beyond this c, G underflows at every tilt at which the truncation would show. */
const LARGEST_TRUNCATED: f64 = 1200;

/** From G(v) = c/(exp(c) − 1)·Σ c^n/((1 + v)···(n + 1 + v)). The terms of the difference are all positive. */
function truncatedSlope(c: v128, low: v128, span: v128): v128 {
  // exp(−c) is applied in two halves, since the sum is of the order of exp(c).
  const halfDecay = expPair(f64x2.mul(f64x2.neg(c), half()));
  let near = f64x2.add(low, one());
  let term = halfDecay;
  let difference = f64x2.splat(0);
  let sum = difference;
  let step: v128;
  do {
    const far = f64x2.add(near, span);
    const inverse = f64x2.div(one(), f64x2.mul(near, far));
    step = mulAdd(difference, f64x2.mul(near, inverse), f64x2.mul(term, inverse));
    term = f64x2.mul(term, f64x2.mul(f64x2.mul(far, inverse), c));
    difference = f64x2.mul(step, c);
    sum = f64x2.add(sum, step);
    near = f64x2.add(near, one());
  } while (matters(step, sum));
  return f64x2.mul(f64x2.mul(sum, halfDecay), f64x2.div(f64x2.neg(c), expm1Pair(f64x2.neg(c))));
}

/** From G(v) = c^−v·Γ(1 + v), where the truncation is too far away to show. */
function untruncatedSlope(m: f64, c: f64, low: f64, span: f64): f64 {
  if (low > c / 3) return 0;
  const a = 1 + low;
  // G is nothing beside G(low) after the longest of these steps, and the shortest gives the derivative.
  const step = max(min(span, min(c / 3, 1e4)), (1e-20 * min(a, 1)) / m);
  const fall = -Math.expm1(logPowerTimesRatio(a, step, 1) - m * step);
  return Math.exp(logGamma(a) - m * low) * (fall / max(span, step));
}

/** The mean of −G′ from `low` to `low + span`. */
export function meanSlope(m: v128, low: v128, span: v128): v128 {
  const c = f64x2.pmax(expPair(m), f64x2.splat(1e-30));
  // The truncation takes a share Q(1 + v, c) of G, which is below 1e-17 for c > 45 + 3v.
  const reach = mulAdd(f64x2.add(low, span), f64x2.splat(3), f64x2.splat(45));
  const distant = f64x2.gt(c, f64x2.pmin(reach, f64x2.splat(LARGEST_TRUNCATED)));
  let slope = truncatedSlope(v128.bitselect(f64x2.splat(1e-30), c, distant), low, span);
  if (i64x2.extract_lane(distant, 0)) {
    slope = f64x2.replace_lane(slope, 0, untruncatedSlope(first(m), first(c), first(low), first(span)));
  }
  if (i64x2.extract_lane(distant, 1)) {
    slope = f64x2.replace_lane(slope, 1, untruncatedSlope(second(m), second(c), second(low), second(span)));
  }
  return slope;
}
