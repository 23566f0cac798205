// The regularized incomplete gamma functions: which method serves which arguments.
import { get, set } from "../memory";
import { first, one, second } from "../simd/pair";
import { farDeviance, LARGE_SHAPE, largeShapeFactor, smallShapeFactor } from "./gamma";
import { lowerSeries, nearOrigin, uniformExpansion, upperFraction } from "./gamma-methods";

enum Region {
  /** a < 12 and x < a + 1: Q is above 0.13, so 1 − P keeps its digits. */
  SmallSeries,
  /** a < 12 beyond that: x ≥ 2, where the fraction takes at most about 50 levels. */
  SmallFraction,
  /** a < 1 and x < 2: Q may be tiny, and the fraction is slow. */
  Origin,
  /** x < 0.3a: the series gains a factor of at least 0.3 a term. */
  LargeSeries,
  /** |η| ≤ 1, where both the series and the fraction would take of the order of √a terms. */
  Uniform,
  /** x > 2.35a. */
  LargeFraction,
  /** The answer is 0, 1 or NaN. */
  Edge,
}

/** Without branches, which a mixed batch would mispredict. */
@inline
function regionOf(a: f64, x: f64): i32 {
  const small = select<i32>(Region.Origin, i32(x >= a + 1), (i32(a < 1) & i32(x < 2)) != 0);
  const large = Region.LargeSeries + i32(x >= 0.3 * a) + i32(x > 2.35 * a);
  const inside = i32(a > 0) & i32(x > 0) & i32(a < 1e150) & i32(x < 1e300);
  return select<i32>(select<i32>(small, large, a < LARGE_SHAPE), Region.Edge, inside != 0);
}

/** A shape beyond 1e150 has a spread far below the spacing of doubles, so its law is a step. */
function edge(a: f64, x: f64, upper: bool): f64 {
  if (!(a >= 0) || isNaN(x)) return NaN;
  if (x == a && x > 0) return 0.5;
  return x > a == upper ? 0 : 1;
}

function evaluate(region: i32, a: v128, x: v128, upper: bool): v128 {
  if (region == Region.Uniform) return uniformExpansion(a, x, upper);
  if (region == Region.Origin) return nearOrigin(a, x, upper);
  if (region == Region.Edge) {
    return f64x2(edge(first(a), first(x), upper), edge(second(a), second(x), upper));
  }
  const factor = region < Region.Origin ? smallShapeFactor(a, x) : largeShapeFactor(a, farDeviance(a, x));
  const isFraction = region == Region.SmallFraction || region == Region.LargeFraction;
  const tail = f64x2.mul(factor, isFraction ? upperFraction(a, x) : lowerSeries(a, x));
  return isFraction == upper ? tail : f64x2.sub(one(), tail);
}

/** Q(a, x) if `upper`, or else P(a, x). */
export function incompleteGamma(a: f64, x: f64, upper: bool): f64 {
  return first(evaluate(regionOf(a, x), f64x2.splat(a), f64x2.splat(x), upper));
}

export function gammaP(a: f64, x: f64): f64 {
  return incompleteGamma(a, x, false);
}

export function gammaQ(a: f64, x: f64): f64 {
  return incompleteGamma(a, x, true);
}

const BLOCK = 512;
const REGIONS = 7;
/** For each region, the indices of a block's elements that lie in it. */
const QUEUES = memory.data(REGIONS * BLOCK * 4, 4);
const LENGTHS = memory.data(REGIONS * 4, 4);

/** Sorts each block by region, so that both lanes of a vector take the same method. */
function incompleteGammaArray(a: usize, x: usize, target: usize, count: i32, upper: bool): void {
  for (let start = 0; start < count; start += BLOCK) {
    for (let i = start, end = min(start + BLOCK, count); i < end; i++) {
      const region = regionOf(get(a, i), get(x, i));
      const length = load<i32>(LENGTHS + region * 4);
      store<i32>(QUEUES + (region * BLOCK + length) * 4, i);
      store<i32>(LENGTHS + region * 4, length + 1);
    }
    for (let region = 0; region < REGIONS; region++) {
      const queue = QUEUES + region * BLOCK * 4;
      const length = load<i32>(LENGTHS + region * 4);
      store<i32>(LENGTHS + region * 4, 0);
      for (let k = 0; k < length; k += 2) {
        const i = load<i32>(queue + k * 4);
        const j = load<i32>(queue + min(k + 1, length - 1) * 4);
        const values = evaluate(region, f64x2(get(a, i), get(a, j)), f64x2(get(x, i), get(x, j)), upper);
        set(target, i, first(values));
        set(target, j, second(values));
      }
    }
  }
}

/** The same bits as `gammaP`. The target may be either input. */
export function gammaPArray(a: usize, x: usize, target: usize, count: i32): void {
  incompleteGammaArray(a, x, target, count, false);
}

/** The same bits as `gammaQ`. The target may be either input. */
export function gammaQArray(a: usize, x: usize, target: usize, count: i32): void {
  incompleteGammaArray(a, x, target, count, true);
}
