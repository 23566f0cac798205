// The tail of sizes that are scaled by a factor which moves in time: N(w) = ∫ rate(s)·T(w / factor(s)) ds.
import { add, from, get, getPair, setPair } from "../memory";
import { sumOfLanes } from "../simd/pair";
import {
  applyMatrix,
  degreeOf,
  differentiateSeries,
  evaluateSeries,
  ORDER,
  placeNodes,
  TO_COEFFICIENTS,
  WEIGHTS,
} from "./rule";
import { locate } from "./table";

const RATE_SERIES: usize = memory.data(ORDER * 8, 16);
const FACTOR_SERIES: usize = memory.data(ORDER * 8, 16);
const SLOPE_SERIES: usize = memory.data(ORDER * 8, 16);
const RATES: usize = memory.data(ORDER * 8, 16);
const FACTORS: usize = memory.data(ORDER * 8, 16);
const POINTS: usize = memory.data(ORDER * 8, 16);
// With room for a pair that starts at the last node.
const SIZES: usize = memory.data((ORDER + 2) * 8, 16);
const TAILS: usize = memory.data((ORDER + 2) * 8, 16);

// The rule is exact to twice the degree of a panel, so it can take a smooth tail over this many panels at once.
const WIDEST_STRETCH = 1.75;

// A share of the sum so far that rounding would lose.
const NEGLIGIBLE = 1e-16;

/** Σ|coefficient|, which bounds a Legendre series. */
function boundOf(series: usize): f64 {
  let sum = f64x2.splat(0);
  for (let n = 0; n < ORDER; n += 2) sum = f64x2.add(sum, f64x2.abs(getPair(series, n)));
  return sumOfLanes(sum);
}

/** Whether time of this mass adds nothing to `sum`, where the tail is at most what it is in panel p. */
function addsNothing(coefficients: usize, p: i32, mass: f64, sum: f64): bool {
  return mass * boundOf(from(coefficients, p * ORDER)) <= NEGLIGIBLE * abs(sum);
}

/** Where x lies in panel p, from 0 to 1. */
function placeIn(edges: usize, p: i32, x: f64): f64 {
  return (x - get(edges, p)) / (get(edges, p + 1) - get(edges, p));
}

/** The rule's sum of rate·T(w / factor), where w / factor runs from panel `p` of the table to panel `last`. */
function sumOnNodes(edges: usize, coefficients: usize, p: i32, last: i32, w: f64, rates: usize, factors: usize): f64 {
  for (let j = 0; j < ORDER; j += 2) setPair(SIZES, j, f64x2.div(f64x2.splat(w), getPair(factors, j)));
  const step = last > p ? 1 : -1;
  const one = f64x2.splat(1);
  for (let start = 0; start < ORDER; p += step) {
    let end = p == last ? ORDER : start;
    while (end < ORDER && step * (get(SIZES, end) - get(edges, step > 0 ? p + 1 : p)) <= 0) end++;
    const low = f64x2.splat(get(edges, p));
    const scale = f64x2.splat(2 / (get(edges, p + 1) - get(edges, p)));
    for (let j = start; j < end; j += 2) {
      const x = f64x2.sub(f64x2.mul(f64x2.sub(getPair(SIZES, j), low), scale), one);
      setPair(POINTS, j - start, f64x2.pmin(f64x2.pmax(x, f64x2.neg(one)), one));
    }
    const series = from(coefficients, p * ORDER);
    evaluateSeries(series, degreeOf(series), POINTS, end - start, from(TAILS, start));
    start = end;
  }
  let sum = f64x2.splat(0);
  for (let j = 0; j < ORDER; j += 2) {
    sum = f64x2.add(sum, f64x2.mul(f64x2.mul(getPair(WEIGHTS, j), getPair(rates, j)), getPair(TAILS, j)));
  }
  return sumOfLanes(sum);
}

function seriesAt(series: usize, degree: i32, x: f64): f64 {
  store<f64>(POINTS, x);
  evaluateSeries(series, degree, POINTS, 1, TAILS);
  return load<f64>(TAILS);
}

/** Where in [−1, 1] the monotone factor equals `target`: Newton's method, kept in a bracket. */
function timeOfFactor(target: f64, first: f64, last: f64, degree: i32): f64 {
  let low = -1.0;
  let high = 1.0;
  let x = min(max((2 * (target - first)) / (last - first) - 1, low), high);
  for (let step = 0; step < 60; step++) {
    const excess = seriesAt(FACTOR_SERIES, degree, x) - target;
    if (abs(excess) <= 2e-16 * target) break;
    if (excess > 0 == last > first) high = x;
    else low = x;
    const next = x - excess / seriesAt(SLOPE_SERIES, degree, x);
    if (abs(next - x) < 1e-9) return min(max(next, low), high);
    x = next > low && next < high ? next : 0.5 * (low + high);
  }
  return x;
}

/**
 * Adds the share of some panels of time to `target`. `rates` holds the rate times half the panel's length and `factors`
 * the factor, both at the nodes; the factor is monotone in each panel. T may have kinks and steps from `firstKink` to
 * `lastKink`. There, and where it varies fast, the integral is split wherever w / factor crosses an edge of the table.
 */
export function addScaleMixture(
  edges: usize,
  coefficients: usize,
  count: i32,
  firstKink: f64,
  lastKink: f64,
  rates: usize,
  factors: usize,
  panels: i32,
  sizes: usize,
  length: i32,
  target: usize,
): void {
  const end = get(edges, count);
  for (let panel = 0; panel < panels; panel++) {
    const panelRates = from(rates, panel * ORDER);
    const panelFactors = from(factors, panel * ORDER);
    applyMatrix(TO_COEFFICIENTS, panelRates, RATE_SERIES);
    applyMatrix(TO_COEFFICIENTS, panelFactors, FACTOR_SERIES);
    differentiateSeries(FACTOR_SERIES, SLOPE_SERIES);
    const rateDegree = degreeOf(RATE_SERIES);
    const factorDegree = degreeOf(FACTOR_SERIES);
    const peakRate = boundOf(RATE_SERIES);
    const first = get(panelFactors, 0);
    const last = get(panelFactors, ORDER - 1);
    for (let i = 0; i < length; i++) {
      const w = get(sizes, i);
      const smallest = w / max(first, last);
      const largest = w / min(first, last);
      if (smallest >= end) continue;
      let p = locate(edges, count, smallest);
      if (addsNothing(coefficients, p, 2 * peakRate, get(target, i))) continue;
      let top = p;
      while (top + 1 < min(count, p + 4) && largest > get(edges, top + 1)) top++;
      const smooth = largest < firstKink || smallest > lastKink;
      const stretch = top - p + placeIn(edges, top, largest) - placeIn(edges, p, smallest);
      if (largest <= get(edges, top + 1) && (top == p || (smooth && stretch <= WIDEST_STRETCH))) {
        const rises = first > last;
        add(target, i, sumOnNodes(edges, coefficients, rises ? p : top, rises ? top : p, w, panelRates, panelFactors));
        continue;
      }
      let start = first > last ? -1.0 : 1.0;
      const finish = -start;
      for (; p < count && get(edges, p) < largest; p++) {
        if (addsNothing(coefficients, p, abs(finish - start) * peakRate, get(target, i))) break;
        const edge = get(edges, p + 1);
        const stop = edge < largest ? timeOfFactor(w / edge, first, last, factorDegree) : finish;
        placeNodes(start, stop, POINTS);
        evaluateSeries(RATE_SERIES, rateDegree, POINTS, ORDER, RATES);
        evaluateSeries(FACTOR_SERIES, factorDegree, POINTS, ORDER, FACTORS);
        add(target, i, 0.5 * abs(stop - start) * sumOnNodes(edges, coefficients, p, p, w, RATES, FACTORS));
        start = stop;
      }
    }
  }
}
