// Reading a tail off a lattice.
import { from, get, getPair, set, setPair } from "../memory";
import { sumOfLanes } from "../simd/pair";

const STENCIL: i32 = 6;

let slopePair: v128 = f64x2.splat(0);


@inline
function bothAt(left: usize, right: usize, index: i32): v128 {
  return v128.load64_lane(from(right, index), v128.load64_zero(from(left, index)), 1);
}

/** base + (x − node)·rest */
@inline
function nested(base: v128, x: v128, node: f64, rest: v128): v128 {
  return f64x2.add(base, f64x2.mul(f64x2.sub(x, f64x2.splat(node)), rest));
}

/**
 * The polynomials through the six cells nearest to two positions, which count from the middle of the first cell.
 * It leaves their slopes per cell in `slopePair`.
 */
@inline
function interpolatePair(cells: usize, length: i32, positions: v128): v128 {
  const nearest = f64x2.sub(f64x2.floor(positions), f64x2.splat(2));
  const first = f64x2.pmax(f64x2.splat(0), f64x2.pmin(f64x2.splat(length - STENCIL), nearest));
  const indices = i32x4.trunc_sat_f64x2_s_zero(first);
  const left = from(cells, i32x4.extract_lane(indices, 0));
  const right = from(cells, i32x4.extract_lane(indices, 1));
  // Newton's forward differences, evaluated from the inside out.
  const a0 = bothAt(left, right, 0);
  const b0 = bothAt(left, right, 1);
  const c0 = bothAt(left, right, 2);
  const d0 = bothAt(left, right, 3);
  const e0 = bothAt(left, right, 4);
  const a1 = f64x2.sub(b0, a0);
  const b1 = f64x2.sub(c0, b0);
  const c1 = f64x2.sub(d0, c0);
  const d1 = f64x2.sub(e0, d0);
  const a2 = f64x2.sub(b1, a1);
  const b2 = f64x2.sub(c1, b1);
  const c2 = f64x2.sub(d1, c1);
  const d2 = f64x2.sub(f64x2.sub(bothAt(left, right, 5), e0), d1);
  const a3 = f64x2.sub(b2, a2);
  const b3 = f64x2.sub(c2, b2);
  const a4 = f64x2.sub(b3, a3);
  const fifth = f64x2.mul(f64x2.sub(f64x2.sub(f64x2.sub(d2, c2), b3), a4), f64x2.splat(1.0 / 120));
  const x = f64x2.sub(positions, first);
  const fourth = nested(f64x2.mul(a4, f64x2.splat(1.0 / 24)), x, 4, fifth);
  const third = nested(f64x2.mul(a3, f64x2.splat(1.0 / 6)), x, 3, fourth);
  const second = nested(f64x2.mul(a2, f64x2.splat(0.5)), x, 2, third);
  const linear = nested(a1, x, 1, second);
  slopePair = nested(linear, x, 0, nested(second, x, 1, nested(third, x, 2, nested(fourth, x, 3, fifth))));
  return nested(a0, x, 0, linear);
}

/**
 * Interpolates the values, which belong to the middles of the cells, at start + scale·x for each point x, in place.
 * `slopes` gets `gain` times the derivative per cell.
 */
export function interpolateCells(
  cells: usize,
  length: i32,
  start: f64,
  scale: f64,
  points: usize,
  count: i32,
  gain: f64,
  slopes: usize,
): void {
  for (let i = 0; i < count; i += 2) {
    const positions = f64x2.add(f64x2.mul(getPair(points, i), f64x2.splat(scale)), f64x2.splat(start - 0.5));
    setPair(points, i, interpolatePair(cells, length, positions));
    setPair(slopes, i, f64x2.mul(slopePair, f64x2.splat(gain)));
  }
}

/** Σ level·((right − centre)^power − (left − centre)^power) over cells of one width, the first of which starts at `low`. */
export function integrateCells(levels: usize, count: i32, low: f64, step: f64, centre: f64, power: i32): f64 {
  let sum = f64x2.splat(0);
  set(levels, count, 0);
  for (let j = 0; j < count; j += 2) {
    const left = f64x2.add(f64x2.mul(f64x2(j, j + 1), f64x2.splat(step)), f64x2.splat(low - centre));
    const right = f64x2.add(left, f64x2.splat(step));
    let term = getPair(levels, j);
    let leftPower = term;
    for (let n = 1; n < power; n++) {
      leftPower = f64x2.mul(leftPower, left);
      term = f64x2.add(f64x2.mul(term, right), leftPower);
    }
    sum = f64x2.add(sum, term);
  }
  return step * sumOfLanes(sum);
}

/** The largest of some numbers, or NaN if one of them is. */
export function largestOf(values: usize, count: i32): f64 {
  let largest = -Infinity;
  for (let i = 0; i < count; i++) largest = max(largest, get(values, i));
  return largest;
}

/** Σ level·((right − centre)^power − (left − centre)^power) over the parts of the steps between `low` and `high`. */
export function integrateSteps(
  edges: usize,
  levels: usize,
  count: i32,
  low: f64,
  high: f64,
  centre: f64,
  power: i32,
): f64 {
  let sum = 0.0;
  for (let j = count - 1; j >= 0; j--) {
    const left = max(get(edges, j), low);
    const right = j + 1 < count ? min(get(edges, j + 1), high) : high;
    if (right <= left) continue;
    // b^n − a^n = (b − a)·Σ a^i·b^(n−1−i)
    let factor = 1.0;
    let leftPower = 1.0;
    for (let n = 1; n < power; n++) {
      leftPower *= left - centre;
      factor = factor * (right - centre) + leftPower;
    }
    sum += get(levels, j) * (right - left) * factor;
  }
  return sum;
}

/** Clears the rounding out of a curve: the tail falls from `ceiling` and stays above 0, and the density is not negative. */
export function tidyCurve(survival: usize, density: usize, cdf: usize, count: i32, ceiling: f64): void {
  const zero = f64x2.splat(0);
  let before = f64x2.splat(ceiling);
  for (let i = 0; i < count; i += 2) {
    const own = f64x2.pmax(zero, getPair(survival, i));
    const tails = f64x2.pmin(before, f64x2.pmin(own, v128.shuffle<f64>(own, own, 0, 0)));
    before = v128.shuffle<f64>(tails, tails, 1, 1);
    setPair(survival, i, tails);
    setPair(cdf, i, f64x2.sub(f64x2.splat(1), tails));
    setPair(density, i, f64x2.pmax(zero, getPair(density, i)));
  }
}
