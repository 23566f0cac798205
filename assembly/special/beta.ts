import { deviance, gammaFactor, LARGE_SHAPE, logGamma, logGamma1p, logPowerTimesRatio } from "./gamma";
import { normalTail } from "./normal";

/** With both shapes beyond this, the fraction would take over 10,000 levels at the mean. */
const HUGE_SHAPE = 1e10;
const MOST_LEVELS = 50000;

/** log(Γ(a)·Γ(b)/Γ(a + b)). */
export function logBeta(a: f64, b: f64): f64 {
  const small = min(a, b);
  const large = max(a, b);
  if (large < LARGE_SHAPE) return logGamma(small) + logGamma(large) - logGamma(a + b);
  return logGamma(small) - logPowerTimesRatio(large, small, 1);
}

/** The leading 26 bits. */
@inline
function highPart(x: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(x) & 0xfffffffff8000000);
}

/** a − (a + b)·x, to many digits even near the mean, where it cancels. */
function shortfall(a: f64, b: f64, x: f64): f64 {
  const sum = a + b;
  const lost = min(a, b) - (sum - max(a, b));
  const sumHigh = highPart(sum);
  const xHigh = highPart(x);
  return a - sumHigh * xHigh - sumHigh * (x - xHigh) - (sum - sumHigh + lost) * x;
}

/**
 * I_x(a, b) for x ≤ (a + 1)/(a + b + 2), by the fraction in DiDonato and Morris, "Significant digit computation of
 * the incomplete beta function ratios". It is summed as the differences of its convergents.
 */
function fraction(a: f64, b: f64, x: f64, y: f64, lambda: f64): f64 {
  const n = a + b;
  // x^a·y^b/(a·B(a, b)), as gamma factors, none of which has large terms that cancel.
  const factor = (gammaFactor(a, n * x, -lambda) / gammaFactor(n, n, 0)) * (b / n) * gammaFactor(b, n * y, lambda);
  if (factor == 0) return 0;
  let sum = (lambda + 1) / (a + 1);
  let step = 0.0;
  let ratio = 0.0;
  for (let m = 1.0; m < MOST_LEVELS; m += 1) {
    const width = a + (2 * m - 1);
    const shared = (m * (b - m) * x) / width;
    const numerator = (shared * x * (n + (m - 1)) * (m == 1 ? 1 : a + (m - 1))) / width;
    const level = m + shared + ((a + m) / (width + 2)) * (lambda + 1 + m * (1 + y));
    const next = 1 / (level + numerator * ratio);
    step = m == 1 ? numerator * next : -numerator * ratio * next * step;
    ratio = next;
    sum += step;
    if (abs(step) <= 2e-17 * sum) break;
  }
  return factor / sum;
}

/** 1 − I_y(b, a) for b < 1 and y < (b + 1)/(a + b + 2), by the power series. It is of the order of b as b → 0. */
function seriesComplement(a: f64, b: f64, y: f64): f64 {
  let power = 1.0;
  let sum = 0.0;
  for (let n = 1.0; abs(power) > 1e-18; n += 1) {
    power *= ((n - a) * y) / n;
    sum += power / (b + n);
  }
  const growth = Math.expm1(logPowerTimesRatio(a, b, y) - logGamma1p(b));
  return -growth - (1 + growth) * b * sum;
}

/** The first two terms of the uniform expansion. The relative error is about z²/min(a, b). */
function nearlyNormal(a: f64, b: f64, x: f64, y: f64, lambda: f64): f64 {
  const n = a + b;
  const exponent = deviance(a, n * x, -lambda) + deviance(b, n * y, lambda);
  const skew = (b - a) / n / (3 * Math.sqrt(a * (b / n)));
  return normalTail(copysign(Math.sqrt(2 * exponent), lambda) - skew);
}

/**
 * The regularized incomplete beta function I_x(a, b), with y = 1 − x. The smaller of x and y is taken as exact.
 * The upper tail is `betaP(b, a, y, x)`.
 */
export function betaP(a: f64, b: f64, x: f64, y: f64): f64 {
  if (x <= 0) return 0;
  if (y <= 0) return 1;
  const lambda = x < y ? shortfall(a, b, x) : -shortfall(b, a, y);
  if (isNaN(lambda)) return NaN;
  if (min(a, b) > HUGE_SHAPE) return nearlyNormal(a, b, x, y, lambda);
  if (lambda >= x - y) {
    // (a + b)·x would underflow. This close to 0, the function is a multiple of x^a.
    if ((a + b) * x < 1e-300 && x < 1e-200) return betaP(a, b, x * 1e100, 1) * Math.pow(1e100, -a);
    return min(fraction(a, b, x, y, lambda), 1);
  }
  return b < 1 ? min(seriesComplement(a, b, y), 1) : 1 - fraction(b, a, y, x, -lambda);
}
