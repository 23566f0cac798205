// The joint law of two totals of the same claims: an amount, along each row, and the use of a cover, from row to row.
import { complexFft } from "../fft/complex";
import { add, from, get, getPair, set, setPair } from "../memory";
import { first, mulAdd, mulSub, second } from "../simd/pair";

// A position this close to a lattice point, relatively, is on it.
const SNAP: f64 = 1e-10;


@inline
function snapped(position: f64, last: f64): f64 {
  if (!(position < last)) return last;
  return abs(position - nearest(position)) <= SNAP * position ? nearest(position) : position;
}

/** Replaces each use by its row. With `toMiddle`, one that lies between two even rows goes to the odd row there. */
export function usesToRows(uses: usize, count: i32, step: f64, lastRow: f64, toMiddle: bool): void {
  const scale = 1 / step;
  for (let i = 0; i < count; i++) {
    const row = snapped(get(uses, i) * scale, lastRow);
    set(uses, i, toMiddle && row != floor(row) ? min(2 * floor(0.5 * row) + 1, lastRow) : row);
  }
}


@inline
function shareAlong(points: usize, position: f64, mass: f64, cubic: bool): void {
  const j = <i32>position;
  const theta = position - floor(position);
  const rest = 1 - theta;
  // Lagrange's weights for four points differ from those for two by these.
  const bend = cubic ? mass * theta * rest * (1.0 / 6) : 0;
  const before = bend * (1 + rest);
  const after = bend * (1 + theta);
  setPair(points, j - 1, f64x2.add(getPair(points, j - 1), f64x2(-before, mass * rest + 2 * before - after)));
  setPair(points, j + 1, f64x2.add(getPair(points, j + 1), f64x2(mass * theta + 2 * after - before, -after)));
}

/**
 * Shares claims among the points −1 to cap + 2 of their rows, and adds up the mass of each row. A negative
 * amount takes the sum out of sight: it has a mass, but no point.
 */
export function shareOnRows(
  amounts: usize,
  rows: usize,
  masses: usize,
  count: i32,
  weight: f64,
  step: f64,
  cap: f64,
  cubic: bool,
  points: usize,
  stride: i32,
  rowMasses: usize,
): void {
  const scale = 1 / step;
  for (let i = 0; i < count; i++) {
    const position = snapped(get(amounts, i) * scale, cap);
    const row = <i32>get(rows, i);
    const mass = weight * get(masses, i);
    const next = mass * (get(rows, i) - row);
    const isSeen = get(amounts, i) >= 0;
    if (isSeen) shareAlong(from(points, row * stride), position, mass - next, cubic);
    add(rowMasses, row, mass - next);
    if (next == 0) continue;
    if (isSeen) shareAlong(from(points, (row + 1) * stride), position, next, cubic);
    add(rowMasses, row + 1, next);
  }
}

/**
 * From the transforms of the rows at `count` frequencies of the amount, the Laplace exponent at each of those and at
 * `size` frequencies of the use. Each run of size + 2 ends with the exponent that ignores the use, twice.
 */
export function exponentsAcrossRows(
  re: usize,
  im: usize,
  stride: i32,
  rows: usize,
  dampings: usize,
  rowCount: i32,
  mass: f64,
  count: i32,
  size: i32,
  targetRe: usize,
  targetIm: usize,
  work: usize,
): void {
  for (let k = 0; k < count; k++) {
    const runRe = from(targetRe, k * (size + 2));
    const runIm = from(targetIm, k * (size + 2));
    for (let j = 0; j < size; j += 2) {
      setPair(runRe, j, f64x2.splat(0));
      setPair(runIm, j, f64x2.splat(0));
    }
    let plainRe = mass;
    let plainIm = 0.0;
    for (let i = 0; i < rowCount; i++) {
      const row = <i32>get(rows, i);
      plainRe -= get(re, i * stride + k);
      plainIm -= get(im, i * stride + k);
      set(runRe, row, -get(dampings, i) * get(re, i * stride + k));
      set(runIm, row, -get(dampings, i) * get(im, i * stride + k));
    }
    add(runRe, 0, mass);
    complexFft(runRe, runIm, size, work);
    setPair(runRe, size, f64x2.splat(plainRe));
    setPair(runIm, size, f64x2.splat(plainIm));
  }
}

/** The sum of each of `count` runs of `length` complex numbers, with complex weights. */
export function weighRuns(
  re: usize,
  im: usize,
  weightsRe: usize,
  weightsIm: usize,
  length: i32,
  count: i32,
  targetRe: usize,
  targetIm: usize,
): void {
  for (let k = 0; k < count; k++) {
    let sumRe = f64x2.splat(0);
    let sumIm = f64x2.splat(0);
    for (let j = 0; j < length; j += 2) {
      const a = getPair(re, k * length + j);
      const b = getPair(im, k * length + j);
      sumRe = mulSub(b, getPair(weightsIm, j), mulAdd(a, getPair(weightsRe, j), sumRe));
      sumIm = mulAdd(b, getPair(weightsRe, j), mulAdd(a, getPair(weightsIm, j), sumIm));
    }
    set(targetRe, k, first(sumRe) + second(sumRe));
    set(targetIm, k, first(sumIm) + second(sumIm));
  }
}

/** Replaces the mass at each point by what is left of `mass` above it. */
export function massesToTails(points: usize, count: i32, mass: f64): void {
  for (let j = 0; j < count; j++) set(points, j, (mass -= get(points, j)));
}
