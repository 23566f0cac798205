import { gammaFactor, LARGE_SHAPE, logGamma, logGamma1p } from "./gamma";
import { incompleteGamma } from "./incomplete-gamma";
import { normalTailInverse } from "./normal";

const MOST_STEPS = 100;

/** Wilson and Hilferty's cube of a normal, which is replaced far out in the upper tail, where it overshoots. */
function firstGuess(a: f64, tail: f64, upper: bool): f64 {
  const z = normalTailInverse(tail);
  const root = 1 - 1 / (9 * a) + (upper ? z : -z) / (3 * Math.sqrt(a));
  let x = a * root * root * root;
  if (upper && x > 3 * (a + 1)) {
    const level = -Math.log(tail) - logGamma(a);
    for (let pass = 0; pass < 4; pass++) x = max(level + (a - 1) * Math.log(x), 0.5);
  }
  return x;
}

/**
 * The x at which Q (if `upper`) or P equals `tail`. The logarithm of either is concave in log x, so Newton's method
 * converges there from any start. A bracket takes over where the tail underflows.
 */
function invert(a: f64, tail: f64, upper: bool): f64 {
  if (tail > 0.5) return invert(a, 1 - tail, !upper);
  if (!(tail >= 0 && a > 0)) return NaN;
  if (tail == 0) return upper ? Infinity : 0;
  // The spread is then below the spacing of doubles.
  if (a > 1e36) return a;

  // P ≤ x^a/Γ(a + 1), with a relative gap of less than a·x.
  const logFactorial = a < LARGE_SHAPE ? logGamma1p(a) : logGamma(a + 1);
  const bound = Math.exp(((upper ? Math.log1p(-tail) : Math.log(tail)) + logFactorial) / a);
  if (bound < 1e-300) return bound;
  let low = 0.5 * bound;
  let high = 2 * a + 2000;
  let x = min(max(firstGuess(a, tail, upper), bound), high);

  for (let pass = 0; pass < MOST_STEPS; pass++) {
    const value = incompleteGamma(a, x, upper);
    if (value > tail == upper) low = x;
    else high = x;
    const slope = ((upper ? -a : a) * gammaFactor(a, x, x - a)) / value;
    const miss = Math.log(tail / value);
    const step = miss / slope;
    // Halley's correction, where it is small enough to trust.
    const bend = 0.5 * step * (a - x - slope);
    const next = x + x * Math.expm1(abs(bend) < 0.5 ? step / (1 + bend) : step);
    if (next == x || (abs(miss) < 1e-7 && abs(step) < 1e-7)) return next;
    x = next > low && next < high ? next : Math.sqrt(low) * Math.sqrt(high);
  }
  return x;
}

/** The x with P(a, x) = p. */
export function gammaPInverse(a: f64, p: f64): f64 {
  return invert(a, p, false);
}

/** The x with Q(a, x) = q. */
export function gammaQInverse(a: f64, q: f64): f64 {
  return invert(a, q, true);
}
