// The characteristic-function quadrature. For a measure with tail N, ∫(1 − exp(−zw)) ν(dw) = z·∫exp(−zw)·N(w) dw.
// N is a table, and a polynomial times an exponential has an exact integral (Filon's idea), so the work does not grow
// with the frequency and nothing cancels when z is small.
import { from, get, getPair, set, setPair } from "../memory";
import { applyMatrix, degreeOf, ORDER, placeNodes, TO_VALUES, WEIGHTS } from "../panels/rule";
import { clipTable, locate } from "../panels/table";
import { sumOfLanes } from "../simd/pair";
import { addToPair, complexExp, pairIm, pairRe, productIm, productRe, squaredModulus } from "./complex";

// All the panels with |z|·w below HEAD_REACH make one Taylor series at 0, whose last term is below 1e-18.
const HEAD_REACH: f64 = 2;
const HEAD_TERMS: i32 = 26;
// A panel takes a Taylor series at its middle up to this |z| times its half-width. Beyond it the forward recurrence
// amplifies rounding by less than a resolved panel's coefficients fall.
const TAYLOR_REACH: f64 = 3.5;
const TAYLOR_TERMS: i32 = 32;
// Room for each panel: the two series, the degree, and whether its Taylor series is made.
const DEGREE: i32 = HEAD_TERMS + TAYLOR_TERMS;
const HAS_TAYLOR: i32 = DEGREE + 1;
const STRIDE: i32 = DEGREE + 2;
// exp(−45) is below rounding error.
const NEGLIGIBLE: f64 = 45;

const POWERS: usize = memory.data(ORDER * 8, 16);
const TERMS: usize = memory.data(ORDER * 8, 16);

export function filonWorkLength(count: i32): i32 {
  return count * STRIDE;
}

/** For each edge b, the series of ∫exp(−zw)·N(w) dw / b from 0 to b, in powers of −z·b. */
function prepareHeads(edges: usize, coefficients: usize, count: i32, work: usize, largestEdge: f64): void {
  for (let p = 0; p < count; p++) {
    const head = from(work, p * STRIDE);
    set(head, DEGREE, degreeOf(from(coefficients, p * ORDER)));
    set(head, HAS_TAYLOR, 0);
    if (get(edges, p + 1) > largestEdge) continue;
    const ratio = get(edges, p) / get(edges, p + 1);
    applyMatrix(TO_VALUES, from(coefficients, p * ORDER), TERMS);
    placeNodes(ratio, 1, POWERS);
    for (let j = 0; j < ORDER; j += 2) setPair(TERMS, j, f64x2.mul(getPair(TERMS, j), getPair(WEIGHTS, j)));
    let own = 0.5 * (1 - ratio);
    let carried = ratio;
    for (let k = 0; k < HEAD_TERMS; k++) {
      let sum = f64x2.splat(0);
      for (let j = 0; j < ORDER; j += 2) {
        const term = getPair(TERMS, j);
        sum = f64x2.add(sum, term);
        setPair(TERMS, j, f64x2.mul(term, getPair(POWERS, j)));
      }
      set(head, k, own * sumOfLanes(sum) + (p > 0 ? carried * get(head, k - STRIDE) : 0.0));
      own /= k + 1;
      carried *= ratio;
    }
  }
}

/** The series of ∫exp(−ζt)·N dt over [−1, 1], from ∫t^k·P_n dt / k! = 2 / ((k − n)!!·(k + n + 1)!!). */
function prepareTaylor(series: usize, degree: i32, target: usize): void {
  memory.fill(target, 0, TAYLOR_TERMS * 8);
  let diagonal = 2.0;
  for (let n = 0; n <= degree; n++) {
    diagonal /= 2 * n + 1;
    let term = diagonal * get(series, n);
    for (let k = n; k < TAYLOR_TERMS; k += 2) {
      set(target, k, get(target, k) + term);
      term *= 1.0 / ((k - n + 2) * (k + n + 3));
    }
  }
}

let shareRe: v128 = f64x2.splat(0);
let shareIm: v128 = f64x2.splat(0);

/** ζ·Σ series[k]·(−ζ)^k. The even and odd terms run side by side, which halves the chain of dependent products. */
function taylorShare(series: usize, terms: i32, re: v128, im: v128): void {
  const squareRe = productRe(re, im, re, im);
  const squareIm = productIm(re, im, re, im);
  let evenRe = f64x2.splat(0);
  let evenIm = evenRe;
  let oddRe = evenRe;
  let oddIm = evenRe;
  for (let k = terms - 2; k >= 0; k -= 2) {
    const nextEven = f64x2.add(productRe(evenRe, evenIm, squareRe, squareIm), v128.load64_splat(from(series, k)));
    const nextOdd = f64x2.add(productRe(oddRe, oddIm, squareRe, squareIm), v128.load64_splat(from(series, k + 1)));
    evenIm = productIm(evenRe, evenIm, squareRe, squareIm);
    oddIm = productIm(oddRe, oddIm, squareRe, squareIm);
    evenRe = nextEven;
    oddRe = nextOdd;
  }
  shareRe = f64x2.sub(productRe(evenRe, evenIm, re, im), productRe(oddRe, oddIm, squareRe, squareIm));
  shareIm = f64x2.sub(productIm(evenRe, evenIm, re, im), productIm(oddRe, oddIm, squareRe, squareIm));
}

/** Σ c_n·J_n for J_n = ζ·∫P_n·exp(−zw) dt, from exp(−zw) at the two ends: J_{n+1} = J_{n−1} + (2n + 1)·J_n / ζ. */
function recurrenceShare(
  series: usize,
  degree: i32,
  re: v128,
  im: v128,
  lowRe: v128,
  lowIm: v128,
  highRe: v128,
  highIm: v128,
): void {
  const scale = f64x2.div(f64x2.splat(1), squaredModulus(re, im));
  const inverseRe = f64x2.mul(re, scale);
  const inverseIm = f64x2.neg(f64x2.mul(im, scale));
  let stepRe = inverseRe;
  let stepIm = inverseIm;
  const twiceRe = f64x2.add(inverseRe, inverseRe);
  const twiceIm = f64x2.add(inverseIm, inverseIm);
  let previousRe = f64x2.neg(f64x2.add(lowRe, highRe));
  let previousIm = f64x2.neg(f64x2.add(lowIm, highIm));
  let currentRe = f64x2.sub(lowRe, highRe);
  let currentIm = f64x2.sub(lowIm, highIm);
  let sumRe = f64x2.mul(v128.load64_splat(series), currentRe);
  let sumIm = f64x2.mul(v128.load64_splat(series), currentIm);
  for (let n = 1; n <= degree; n++) {
    const nextRe = f64x2.add(previousRe, productRe(currentRe, currentIm, stepRe, stepIm));
    const nextIm = f64x2.add(previousIm, productIm(currentRe, currentIm, stepRe, stepIm));
    previousRe = currentRe;
    previousIm = currentIm;
    currentRe = nextRe;
    currentIm = nextIm;
    stepRe = f64x2.add(stepRe, twiceRe);
    stepIm = f64x2.add(stepIm, twiceIm);
    const coefficient = v128.load64_splat(from(series, n));
    sumRe = f64x2.add(sumRe, f64x2.mul(coefficient, nextRe));
    sumIm = f64x2.add(sumIm, f64x2.mul(coefficient, nextIm));
  }
  shareRe = sumRe;
  shareIm = sumIm;
}


@inline
function decayTo(re: v128, im: v128, w: f64): void {
  complexExp(f64x2.mul(re, f64x2.splat(-w)), f64x2.mul(im, f64x2.splat(-w)));
}

function addPair(
  edges: usize,
  coefficients: usize,
  count: i32,
  work: usize,
  re: v128,
  im: v128,
  targetRe: usize,
  targetIm: usize,
): void {
  const moduli = f64x2.sqrt(squaredModulus(re, im));
  const largest = max(f64x2.extract_lane(moduli, 0), f64x2.extract_lane(moduli, 1));
  const damping = min(f64x2.extract_lane(re, 0), f64x2.extract_lane(re, 1));
  let p = locate(edges, count + 1, HEAD_REACH / largest);
  if (p > 0) {
    const edge = f64x2.splat(get(edges, p));
    taylorShare(from(work, (p - 1) * STRIDE), HEAD_TERMS, f64x2.mul(re, edge), f64x2.mul(im, edge));
    addToPair(targetRe, 0, shareRe);
    addToPair(targetIm, 0, shareIm);
  }
  let lowRe = f64x2.splat(0);
  let lowIm = lowRe;
  let known = -1;
  for (; p < count && damping * get(edges, p) < NEGLIGIBLE; p++) {
    const half = 0.5 * (get(edges, p + 1) - get(edges, p));
    const zetaRe = f64x2.mul(re, f64x2.splat(half));
    const zetaIm = f64x2.mul(im, f64x2.splat(half));
    const near = f64x2.le(f64x2.mul(moduli, f64x2.splat(half)), f64x2.splat(TAYLOR_REACH));
    const record = from(work, p * STRIDE);
    const series = from(coefficients, p * ORDER);
    const degree = <i32>get(record, DEGREE);
    if (v128.any_true(near)) {
      if (get(record, HAS_TAYLOR) == 0) prepareTaylor(series, degree, from(record, HEAD_TERMS));
      set(record, HAS_TAYLOR, 1);
      const reach = largest * half;
      taylorShare(
        from(record, HEAD_TERMS),
        reach < 0.25 ? 14 : reach < 1 ? 20 : reach < 2 ? 26 : TAYLOR_TERMS,
        zetaRe,
        zetaIm,
      );
      decayTo(re, im, get(edges, p) + half);
      addToPair(targetRe, 0, v128.and(near, productRe(shareRe, shareIm, pairRe, pairIm)));
      addToPair(targetIm, 0, v128.and(near, productIm(shareRe, shareIm, pairRe, pairIm)));
    }
    if (!i64x2.all_true(near)) {
      if (known != p) {
        decayTo(re, im, get(edges, p));
        lowRe = pairRe;
        lowIm = pairIm;
      }
      decayTo(re, im, get(edges, p + 1));
      recurrenceShare(series, degree, zetaRe, zetaIm, lowRe, lowIm, pairRe, pairIm);
      addToPair(targetRe, 0, v128.andnot(shareRe, near));
      addToPair(targetIm, 0, v128.andnot(shareIm, near));
      lowRe = pairRe;
      lowIm = pairIm;
      known = p + 1;
    }
  }
}

/** Adds ∫(1 − exp(−z·min(w, cap))) ν(dw) to the target, for each z. It overwrites the table and the points. */
export function addTableExponent(
  edges: usize,
  coefficients: usize,
  count: i32,
  cap: f64,
  work: usize,
  re: usize,
  im: usize,
  length: i32,
  targetRe: usize,
  targetIm: usize,
): void {
  count = clipTable(edges, coefficients, count, cap);
  if (count == 0) return;
  set(re, length, get(re, length - 1));
  set(im, length, get(im, length - 1));
  // In units of the first point, so that no currency makes a square overflow.
  let unit = 0.0;
  for (let i = 0; i < length && !(unit > 0 && unit < Infinity); i++) unit = abs(get(re, i)) + abs(get(im, i));
  if (!(unit > 0 && unit < Infinity)) unit = 1;
  unit = reinterpret<f64>(reinterpret<u64>(max(unit, 1e-300)) & 0x7ff0000000000000);
  for (let p = 0; p <= count; p++) set(edges, p, get(edges, p) * unit);
  let smallest = Infinity;
  for (let i = 0; i <= length; i++) {
    set(re, i, get(re, i) / unit);
    set(im, i, get(im, i) / unit);
    const size = max(abs(get(re, i)), abs(get(im, i)));
    if (size < smallest) smallest = size;
  }
  prepareHeads(edges, coefficients, count, work, (1.01 * HEAD_REACH) / smallest);
  for (let i = 0; i < length; i += 2) {
    addPair(edges, coefficients, count, work, getPair(re, i), getPair(im, i), from(targetRe, i), from(targetIm, i));
  }
}
