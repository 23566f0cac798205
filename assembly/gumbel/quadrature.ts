// The double integral (37) of Jang and Krvavych, "Shot noise process and pricing of extreme insurance claims in an
// economic environment", on Gauss panels in both the tilt v and the claim size.
//
// With a = 1 + v and the Gumbel's T = exp(m − W), the integrand is W·exp(m − T − a·W). The size is z = W − origin. The
// origin is m, so that a distant location costs no digits, unless the tilt has pushed the claims against 0.
import { get, getPair, set } from "../memory";
import { expPair } from "../simd";
import { constant, first, mulAdd, mulSub, second } from "../simd/pair";

const POINTS = 12;
/** The Gauss–Legendre rule on [0, 1]. */
const NODES = memory.data<f64>([
  0.009219682876640375, 0.04794137181476257, 0.11504866290284765, 0.2063410228566913, 0.3160842505009099,
  0.43738329574426554, 0.5626167042557345, 0.6839157494990901, 0.7936589771433087, 0.8849513370971523,
  0.9520586281852375, 0.9907803171233597,
]);
const WEIGHTS = memory.data<f64>([
  0.023587668193255914, 0.05346966299765921, 0.08003916427167311, 0.10158371336153296, 0.1167462682691774,
  0.12457352290670139, 0.12457352290670139, 0.1167462682691774, 0.10158371336153296, 0.08003916427167311,
  0.05346966299765921, 0.023587668193255914,
]);
/** The rule keeps 14 digits while the exponent changes by this much over a panel. */
const SWING: f64 = 8;
/** exp(−40) is negligible. */
const DEPTH: f64 = 40;

/** For each tilt of a panel: a, and the part of the exponent that does not vary with z. */
const RATES = memory.data(POINTS * 8, 16);
const SHIFTS = memory.data(POINTS * 8, 16);

/** The rule in both directions, over the sizes from `start` to `start + width`. */
function panel(m: f64, origin: f64, start: f64, width: f64): f64 {
  let total = f64x2.splat(0);
  for (let i = 0; i < POINTS; i += 2) {
    const z = mulAdd(getPair(NODES, i), f64x2.splat(width), f64x2.splat(start));
    const t = expPair(f64x2.sub(f64x2.splat(m - origin), z));
    let sum = f64x2.splat(0);
    for (let j = 0; j < POINTS; j++) {
      const exponent = mulSub(constant(RATES, j), z, f64x2.sub(constant(SHIFTS, j), t));
      sum = mulAdd(inline.always(expPair(exponent)), constant(WEIGHTS, j), sum);
    }
    total = mulAdd(sum, f64x2.mul(getPair(WEIGHTS, i), f64x2.add(z, f64x2.splat(origin))), total);
  }
  return width * (first(total) + second(total));
}

/** The integral over all sizes, averaged over the tilts from `low` to `low + span`, and divided by exp(m) if m < 0. */
function overSizes(m: f64, low: f64, span: f64): f64 {
  const least = 1 + low;
  const most = least + span;
  const reach = Math.log(most + DEPTH + 9 * Math.sqrt(most));
  const origin = m > reach ? m : 0;
  for (let j = 0; j < POINTS; j++) {
    const offset = span * get(NODES, j);
    set(RATES, j, least + offset);
    set(SHIFTS, j, max(m - origin, 0) - (low + offset) * origin);
  }
  let z = m > reach ? -reach : 0;
  let total = 0.0;
  let peak = -Infinity;
  while (true) {
    const t = Math.exp(m - origin - z);
    const level = -t - least * z;
    peak = max(peak, level);
    if (!(level > peak - DEPTH)) return total;
    // Panels widen as the integrand fades, and with the distance from the bend that T makes.
    const slope = max(most - t, t - least) + 2 * Math.sqrt(t) * min(t, 1);
    const width = min((SWING + 0.5 * (peak - level)) / slope, max(1.5, z - (m - origin)));
    total += panel(m, origin, z, width);
    z += width;
  }
}

/** The mean of −G′ from `low` to `low + span`. */
export function meanSlopeByQuadrature(m: f64, low: f64, span: f64): f64 {
  let mean = 0.0;
  let done = 0.0;
  while (true) {
    const a = 1 + low + done;
    // G has a pole at a = 0, and falls at the rate of the mean tilted size.
    const excess = m - Math.log(a);
    const width = min(span - done, excess > -1 ? min(a, SWING / (max(excess, 0) + 2 / Math.sqrt(1 + a))) : a);
    const value = overSizes(m, low + done, width);
    mean += span > 0 ? value * (width / span) : value;
    // What is left is at most G, which is less than about (1 + a)·|G′|.
    if (width == span - done || !(value * (1 + a) > 1e-17 * mean * span)) break;
    done += width;
  }
  const c = max(Math.exp(m), 1e-30);
  return (mean * min(c, 1)) / -Math.expm1(-c);
}
