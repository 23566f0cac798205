// The kernels of src/wasm/beta-mixture.ts, which describes the method. A panel's variable is the log of the size.
import { add, get, getPair, set, setPair } from "../memory";
import { applyMatrix, evaluateSeries, integrateSeriesToEnd, NODES, ORDER, TO_COEFFICIENTS } from "../panels/rule";
import { expm1Pair, expPair, log1pPair } from "../simd";
import { first, mulAdd, one, second } from "../simd/pair";
import { Member, memberAt, swap } from "./member";

/** The error allowed to one member on one panel, next to its share of the tail there. */
const LOG_TOLERANCE: f64 = -19;
/** What is left out is all of one sign, and its bound is sharp, so it gets less. */
const LOG_NEGLIGIBLE: f64 = -26;
/** The half-axes of two Bernstein ellipses, and ORDER times the log of their radii: the digits that each can give. */
const AXES = memory.data<f64>([2, 4.5], 16);
const LOG_GAINS = memory.data<f64>([26.3, 43.6], 16);

/** At each node: log(size/centre), size − centre, and the sum of the heights. */
const LOGS: usize = memory.data(ORDER * 8, 16);
const STEPS: usize = memory.data(ORDER * 8, 16);
const HEIGHTS: usize = memory.data(ORDER * 8, 16);
const SCRATCH: usize = memory.data(ORDER * 8, 16);

/** Precise however close the two are. */
function logRatio(y: f64, low: f64): f64 {
  return Math.log1p((y - low) / low);
}

export function betasPrepare(members: usize, count: i32): void {
  for (let i = 0; i < count; i++) memberAt(members, i).prepare();
}

function addHeights(member: Member, centre: f64, logHeight: f64): void {
  const shrink = f64x2.splat(-1 / (member.scale - centre));
  const rise = f64x2.splat(member.shape1);
  const fall = f64x2.splat(member.shape2 - 1);
  // Two short loops overlap their iterations better than one long one.
  for (let j = 0; j < ORDER; j += 2) {
    const logRest = log1pPair(f64x2.mul(getPair(STEPS, j), shrink));
    setPair(SCRATCH, j, mulAdd(fall, logRest, mulAdd(rise, getPair(LOGS, j), f64x2.splat(logHeight))));
  }
  for (let j = 0; j < ORDER; j += 2) {
    setPair(HEIGHTS, j, f64x2.add(getPair(HEIGHTS, j), expPair(getPair(SCRATCH, j))));
  }
}

/**
 * Fits `series` to the heights of the members that are smooth on a panel, added to those of the panel's parent.
 * @param share Each member's share of the tail at `high`.
 * @param parent The series of the panel from `parentLow` to `parentHigh`.
 * @returns How many members are neither smooth nor negligible here. They are moved to the front.
 */
export function betasSweep(
  members: usize,
  count: i32,
  low: f64,
  high: f64,
  share: f64,
  series: usize,
  parent: usize,
  parentLow: f64,
  parentHigh: f64,
): i32 {
  const half = 0.5 * logRatio(high, low);
  const centre = low + low * Math.expm1(half);
  const start = logRatio(low, parentLow);
  const parentHalf = 0.5 * logRatio(parentHigh, parentLow);
  const middle = half - logRatio(centre, low);
  for (let j = 0; j < ORDER; j++) {
    set(LOGS, j, middle + half * get(NODES, j));
    set(STEPS, j, centre * Math.expm1(get(LOGS, j)));
    set(SCRATCH, j, (start + half * (1 + get(NODES, j))) / parentHalf - 1);
  }
  evaluateSeries(parent, ORDER - 1, SCRATCH, ORDER, HEIGHTS);
  const logShare = Math.log(share / (2 * half));
  const reach = f64x2.mul(getPair(AXES, 0), f64x2.splat(half));
  const stretch = expm1Pair(reach);
  const narrowing = f64x2.div(one(), f64x2.mul(getPair(AXES, 0), getPair(AXES, 0)));
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const member = memberAt(members, i);
    if (member.scale <= low) continue;
    const odds = centre / (member.scale - centre);
    // How far each ellipse gets towards the singularity at the end of the law.
    const approach = f64x2.mul(f64x2.splat(odds), stretch);
    if (odds > 0 && first(approach) < 1) {
      // Bounds on the log height's change from the centre: its linear term, and all the others.
      const slope = abs(member.shape1 - (member.shape2 - 1) * odds);
      const room = f64x2.pmax(f64x2.sub(one(), approach), f64x2.splat(1e-300));
      const pole = f64x2.div(f64x2.mul(approach, approach), f64x2.add(room, room));
      const curve = mulAdd(f64x2.splat(odds), f64x2.sub(stretch, reach), pole);
      const bend = f64x2.mul(f64x2.splat(max(abs(member.shape2 - 1), 0.1)), curve);
      const logErrors = f64x2.sub(mulAdd(f64x2.splat(slope), reach, bend), getPair(LOG_GAINS, 0));
      const drift = slope * half + first(f64x2.mul(bend, narrowing));
      const logHeight = member.logHeight(centre);
      if (logHeight + drift < logShare + LOG_NEGLIGIBLE) continue;
      if (min(first(logErrors), second(logErrors)) < LOG_TOLERANCE + max(logShare - logHeight, -drift)) {
        addHeights(member, centre, logHeight);
        continue;
      }
    }
    if (member.logHeight(min(max(member.mode, low), high)) < logShare + LOG_NEGLIGIBLE) continue;
    swap(members, i, kept++);
  }
  applyMatrix(TO_COEFFICIENTS, HEIGHTS, series);
  return kept;
}

/** Σ weight·P(member > y). */
export function betasExactTail(members: usize, count: i32, y: f64): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += memberAt(members, i).tail(y);
  return sum;
}

/** Turns a panel's heights into the series of the mass above each size, which is `beyond` at its end. */
export function betasIntegrate(series: usize, low: f64, high: f64, beyond: f64, target: usize): void {
  integrateSeriesToEnd(series, 0.5 * logRatio(high, low), target);
  add(target, 0, beyond);
}

export function betasSmoothTail(integral: usize, low: f64, high: f64, y: f64): f64 {
  set(SCRATCH, 0, (2 * logRatio(y, low)) / logRatio(high, low) - 1);
  evaluateSeries(integral, ORDER - 1, SCRATCH, 1, HEIGHTS);
  return get(HEIGHTS, 0);
}
