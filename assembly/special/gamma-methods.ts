// Four ways to the regularized incomplete gamma functions, each on two arguments at once.
// A sum stops when both lanes have converged. By then the terms of the earlier lane are too small to change it, so
// its bits do not depend on its neighbour.
import { expm1Pair, expPair, logPair } from "../simd";
import { constant, mulAdd, mulSub, one, two } from "../simd/pair";
import { INVERSE_SQRT_TWO_PI, nearDeviance, reciprocalGammaExcess } from "./gamma";
import { scaledNormalTailPair } from "./normal";

/** Just under 2^−54: a term this much smaller than a sum leaves it unchanged. */
const NEGLIGIBLE = memory.data<f64>([5e-17]);
/** The Taylor coefficients of η/(λ − 1) from the first power on, where η²/2 = λ − 1 − log λ. */
const TEMME = memory.data<f64>([
  -0.3333333333333333, 0.08333333333333333, -0.014814814814814815, 0.0011574074074074073, 0.0003527336860670194,
  -0.0001787551440329218, 3.919263178522438e-5, -2.185448510679992e-6, -1.85406221071516e-6, 8.296711340953087e-7,
  -1.7665952736826078e-7, 6.707853543401498e-9, 1.0261809784240309e-8, -4.382036018453353e-9, 9.14769958223679e-10,
  -2.5514193994946248e-11, -5.830772132550426e-11, 2.4361948020667415e-11, -5.0276692801141755e-12,
  1.1004392031956135e-13, 3.371763262400985e-13, -1.392388722418162e-13, 2.8534893807047445e-14, -5.139111834242572e-16,
  -1.9752288294349442e-15, 8.099521156704561e-16,
]);
const TEMME_TERMS = 26;

/** Whether the term would change the sum in either lane. */
@inline
export function matters(term: v128, sum: v128): bool {
  return v128.any_true(f64x2.gt(term, f64x2.mul(sum, constant(NEGLIGIBLE, 0))));
}

/** Σ x^n/((a + 1)···(a + n)), which is P over x^a·exp(−x)/Γ(a + 1). Two terms share each division. */
export function lowerSeries(a: v128, x: v128): v128 {
  let sum = one();
  let term = sum;
  let step: v128;
  do {
    const odd = f64x2.add(a, one());
    a = f64x2.add(a, two());
    const ratio = f64x2.div(x, f64x2.mul(odd, a));
    step = f64x2.mul(term, f64x2.mul(ratio, f64x2.add(a, x)));
    term = f64x2.mul(term, f64x2.mul(ratio, x));
    sum = f64x2.add(sum, step);
  } while (matters(step, sum));
  return sum;
}

/**
 * Q over x^a·exp(−x)/Γ(a + 1), by Legendre's fraction a/(x + 1 − a + 1·(a − 1)/(x + 3 − a + 2·(a − 2)/(x + 5 − a + …))).
 * It is summed as the differences of every other convergent, so that no division waits for another. Each level is
 * divided by x, which keeps the denominators in range.
 */
export function upperFraction(a: v128, x: v128): v128 {
  const unit = f64x2.div(one(), x);
  const stride = f64x2.add(unit, unit);
  const ratio = f64x2.mul(a, unit);
  let level = f64x2.mul(f64x2.add(f64x2.sub(x, a), one()), unit);
  let index = unit;
  let previous = one();
  let denominator = level;
  let numerators = one();
  let sum = f64x2.div(one(), level);
  let step: v128;
  do {
    const odd = f64x2.mul(index, f64x2.sub(ratio, index));
    index = f64x2.add(index, unit);
    const even = f64x2.mul(index, f64x2.sub(ratio, index));
    index = f64x2.add(index, unit);
    level = f64x2.add(level, stride);
    previous = mulAdd(level, denominator, f64x2.mul(odd, previous));
    level = f64x2.add(level, stride);
    const next = mulAdd(level, previous, f64x2.mul(even, denominator));
    numerators = f64x2.mul(numerators, odd);
    step = f64x2.div(f64x2.mul(numerators, level), f64x2.mul(next, denominator));
    numerators = f64x2.mul(numerators, even);
    denominator = next;
    sum = f64x2.sub(sum, step);
  } while (matters(f64x2.abs(step), sum));
  return f64x2.mul(ratio, sum);
}

/**
 * P or Q for a < 1 and x < 2, from P = x^a/Γ(1 + a)·(1 + a·Σ (−x)^n/(n!·(a + n))).
 * As a → 0, Q is of the order of a, so the 1 is taken out of every factor before it is subtracted.
 */
export function nearOrigin(a: v128, x: v128, upper: bool): v128 {
  const exponent = f64x2.mul(a, logPair(x));
  let n = one();
  let power = x;
  let sum = f64x2.splat(0);
  let step: v128;
  do {
    // Terms n and n + 1 over one denominator, with power = x^n/n!.
    const next = f64x2.add(n, one());
    const after = f64x2.add(n, two());
    const near = f64x2.add(a, n);
    const far = f64x2.mul(f64x2.add(a, next), next);
    step = f64x2.div(f64x2.mul(power, mulSub(x, near, far)), f64x2.mul(near, far));
    power = f64x2.mul(power, f64x2.div(f64x2.mul(x, x), f64x2.mul(next, after)));
    sum = f64x2.add(sum, step);
    n = after;
  } while (matters(step, sum));
  const excess = reciprocalGammaExcess(a);
  const rest = mulSub(f64x2.mul(a, sum), f64x2.add(one(), excess), excess);
  if (!upper) return f64x2.pmin(f64x2.mul(expPair(exponent), f64x2.add(one(), rest)), one());
  const growth = expm1Pair(exponent);
  const zero = f64x2.splat(0);
  // With a subnormal shape, rounding can leave the difference below 0.
  return f64x2.pmax(zero, f64x2.pmin(mulSub(rest, f64x2.add(one(), growth), f64x2.sub(zero, growth)), one()));
}

/**
 * P or Q for a ≥ 12 and |η| ≤ 1, by Temme's uniform expansion. Its coefficients come from the backward recurrence in
 * Gil, Segura and Temme, "Efficient and accurate algorithms for the computation and inversion of the incomplete gamma
 * function ratios", so the work is the same for any a.
 */
export function uniformExpansion(a: v128, x: v128, upper: bool): v128 {
  const gap = f64x2.sub(x, a);
  const deviance = nearDeviance(a, gap);
  const inverse = f64x2.div(one(), a);
  const inverseRoot = f64x2.sqrt(inverse);
  const z = f64x2.sqrt(f64x2.add(deviance, deviance));
  const below = f64x2.lt(x, a);
  const sign = i64x2.shl(below, 63);
  const etaSquared = f64x2.mul(f64x2.add(deviance, deviance), inverse);

  // b(m − 1) = f(m) + (m + 1)·b(m + 1)/a, and the series is Σ b(m)·η^m, here split by the parity of m.
  let odd = constant(TEMME, TEMME_TERMS - 1);
  let even = constant(TEMME, TEMME_TERMS - 2);
  let oddSum = odd;
  let evenSum = even;
  let weight = f64x2.mul(f64x2.splat(TEMME_TERMS - 1), inverse);
  const stride = f64x2.add(inverse, inverse);
  for (let m = TEMME_TERMS - 4; m >= 0; m -= 2) {
    odd = mulAdd(weight, odd, constant(TEMME, m + 1));
    even = mulAdd(f64x2.sub(weight, inverse), even, constant(TEMME, m));
    weight = f64x2.sub(weight, stride);
    oddSum = mulAdd(oddSum, etaSquared, odd);
    evenSum = mulAdd(evenSum, etaSquared, even);
  }
  const series = mulAdd(oddSum, f64x2.mul(z, inverseRoot), v128.xor(evenSum, sign));
  const scale = f64x2.div(f64x2.mul(inverseRoot, constant(INVERSE_SQRT_TWO_PI, 0)), mulAdd(odd, inverse, one()));
  const tail = f64x2.mul(f64x2.abs(mulAdd(series, scale, scaledNormalTailPair(z))), expPair(f64x2.neg(deviance)));
  const rest = f64x2.sub(one(), tail);
  return upper ? v128.bitselect(rest, tail, below) : v128.bitselect(tail, rest, below);
}
