// The gamma function, and the factor x^a·exp(−x)/Γ(a + 1) that the incomplete functions share.
import { get } from "../memory";
import { expPair, logPair } from "../simd";
import { constant, cubic, degree15, first, half, mulAdd, mulSub, one } from "../simd/pair";

/** From here on, Stirling's series and Temme's expansion reach full precision. */
export const LARGE_SHAPE: f64 = 12;

/** (1/Γ(1 + f) − 1)/(f·(1 − f)) on [0, 1], in f − ½. */
const RECIPROCAL = memory.data<f64>([
  0.5135166683820503, -0.1646981057811324, -0.052551068573976754, 0.04161568105120862, -0.00633683330508114,
  -0.002157953269308069, 0.001104258086918261, -0.00014888730693489634, -2.588866976569391e-5, 1.3881255231659666e-5,
  -2.133868767307905e-6, -6.220095841327887e-8, 8.939395194842173e-8, -1.7039142629557503e-8, 8.382218634888156e-10,
  2.779089207780876e-10,
]);
/** B(2n)/(2n·(2n − 1)), with B the Bernoulli numbers. */
const STIRLING = memory.data<f64>([
  1.0 / 12,
  -1.0 / 360,
  1.0 / 1260,
  -1.0 / 1680,
  1.0 / 1188,
  -691.0 / 360360,
  1.0 / 156,
  -3617.0 / 122400,
]);
/** (2·atanh(s) − 2s)/s³ for |s| ≤ 0.54, in s². */
const ATANH = memory.data<f64>([
  0.6666666666666666, 0.4000000000000015, 0.28571428571383856, 0.2222222222734874, 0.18181817873951922,
  0.15384626531651113, 0.1333306932203329, 0.11769008160870313, 0.10476537093254536, 0.09940112440314254,
  0.06162755713887426, 0.1915626874949632, -0.27488341873430366, 0.8126122612488855, -0.9259735185241584,
  0.7247435251387455,
]);
export const INVERSE_SQRT_TWO_PI = memory.data<f64>([0.3989422804014327]);
const HALF_LOG_TWO_PI = 0.9189385332046728;

/** 1/Γ(1 + f) − 1 for 0 ≤ f ≤ 1, with relative accuracy at both ends. */
@inline
export function reciprocalGammaExcess(f: v128): v128 {
  return f64x2.mul(f64x2.mul(f, f64x2.sub(one(), f)), degree15(RECIPROCAL, f64x2.sub(f, half())));
}

/** a·(a − 1)·(a − 2)··· over the factors above 1, which is Γ(1 + a)/Γ(1 + frac(a)), for a < 12. */
function fallingProduct(a: v128): v128 {
  const unit = one();
  let product = unit;
  for (let i = 0; i < 6; i++) {
    const next = f64x2.sub(a, unit);
    product = f64x2.mul(product, f64x2.mul(f64x2.pmax(a, unit), f64x2.pmax(next, unit)));
    a = f64x2.sub(next, unit);
  }
  return product;
}

/** log Γ(a) less Stirling's formula, for a ≥ 12. */
function stirlingRest(a: v128): v128 {
  const inverse = f64x2.div(one(), a);
  const z = f64x2.mul(inverse, inverse);
  const z2 = f64x2.mul(z, z);
  return f64x2.mul(inverse, mulAdd(cubic(STIRLING, 4, z, z2), f64x2.mul(z2, z2), cubic(STIRLING, 0, z, z2)));
}

/** log Γ(1 + a) for 0 ≤ a < 12, with relative accuracy at its zeros. */
export function logGamma1p(a: f64): f64 {
  const excess = first(reciprocalGammaExcess(f64x2.splat(a - Math.floor(a))));
  return Math.log(first(fallingProduct(f64x2.splat(a)))) - Math.log1p(excess);
}

/** log Γ(x) for x ≥ 0. */
export function logGamma(x: f64): f64 {
  if (x < 1) return logGamma1p(x) - Math.log(x);
  if (x < LARGE_SHAPE) return logGamma1p(x - 1);
  return (x - 0.5) * (Math.log(x) - 1) + (HALF_LOG_TWO_PI - 0.5 + first(stirlingRest(f64x2.splat(x))));
}

/** log(Γ(a + b)/(Γ(a)·a^b)) for a ≥ 12, with an error in proportion to b as b → 0. */
function logGammaRatioRest(a: f64, b: f64): f64 {
  const u = 1 / a;
  const v = 1 / (a + b);
  // Stirling's series at both ends, through (u^n − v^n)/(u − v) for odd n.
  let quotient = 1.0;
  let power = v;
  let sum = 0.0;
  for (let i = 0; i < 8; i++) {
    sum += get(STIRLING, i) * quotient;
    quotient = u * u * quotient + power * (u + v);
    power *= v * v;
  }
  return (a + b - 0.5) * Math.log1p(b / a) - b - b * u * v * sum;
}

/** log(y^b·Γ(a + b)/Γ(a)), with an error in proportion to b as b → 0. */
export function logPowerTimesRatio(a: f64, b: f64, y: f64): f64 {
  // Π (1 + b/a) − 1 over the steps that bring a up to 12.
  let shifts = 0.0;
  for (; a < LARGE_SHAPE; a += 1) shifts += (b / a) * (1 + shifts);
  return b * Math.log(a * y) + logGammaRatioRest(a, b) - Math.log1p(shifts);
}

/** x − a − a·log(x/a) for 0.3 ≤ x/a ≤ 3.3, given gap = x − a, without that form's cancellation. */
@inline
export function nearDeviance(a: v128, gap: v128): v128 {
  const halfGap = f64x2.mul(gap, half());
  const s = f64x2.div(halfGap, f64x2.add(a, halfGap));
  const z = f64x2.mul(s, s);
  return f64x2.mul(s, mulSub(f64x2.mul(a, z), degree15(ATANH, z), gap));
}

/** The same for x/a outside [0.3, 2.35]. */
@inline
export function farDeviance(a: v128, x: v128): v128 {
  return mulSub(a, logPair(f64x2.div(x, a)), f64x2.sub(x, a));
}

/** x − a − a·log(x/a), given also gap = x − a. */
export function deviance(a: f64, x: f64, gap: f64): f64 {
  const shape = f64x2.splat(a);
  return first(
    x >= 0.3 * a && x <= 3.3 * a ? nearDeviance(shape, f64x2.splat(gap)) : farDeviance(shape, f64x2.splat(x)),
  );
}

/** x^a·exp(−x)/Γ(a + 1) for a < 12. */
export function smallShapeFactor(a: v128, x: v128): v128 {
  const exponent = f64x2.sub(f64x2.mul(a, logPair(x)), x);
  const reciprocal = f64x2.add(one(), reciprocalGammaExcess(f64x2.sub(a, f64x2.floor(a))));
  return f64x2.mul(f64x2.div(reciprocal, fallingProduct(a)), expPair(exponent));
}

/** The same for a ≥ 12, from the deviance of x. */
export function largeShapeFactor(a: v128, deviance: v128): v128 {
  const scale = f64x2.div(constant(INVERSE_SQRT_TWO_PI, 0), f64x2.sqrt(a));
  return f64x2.mul(scale, expPair(f64x2.neg(f64x2.add(deviance, stirlingRest(a)))));
}

/** x^a·exp(−x)/Γ(a + 1) for a finite x. The caller may know gap = x − a to more digits than x holds. */
export function gammaFactor(a: f64, x: f64, gap: f64): f64 {
  const shape = f64x2.splat(a);
  if (a < LARGE_SHAPE) return first(smallShapeFactor(shape, f64x2.splat(x)));
  return first(largeShapeFactor(shape, f64x2.splat(deviance(a, x, gap))));
}

/** x^(a − 1)·exp(−x)/Γ(a). */
export function gammaDensity(a: f64, x: f64): f64 {
  if (x < 0 || x == Infinity) return 0;
  if (x == 0) return a < 1 ? Infinity : a == 1 ? 1 : 0;
  // Below 1, x^a may underflow where x^(a − 1) does not.
  if (x < 1 && a > 1) return gammaFactor(a - 1, x, x - (a - 1));
  return (gammaFactor(a, x, x - a) * a) / x;
}
