// A measure on a lattice, as the mass above each lattice point.
//
// Linear sharing gives each size to its two neighbours and keeps its mean. Cell j then holds the mean of the tail N over
// [j·step, (j + 1)·step]. Cubic sharing gives it to four, with Lagrange's weights, and keeps three moments, so that the
// error of a sum falls as step⁴. Both use the cells from −1 to length + 2.
import { add, from, get, getPair, set, setPair } from "../memory";
import { degreeOf, evaluateSeries, integrateSeriesToEnd, ORDER } from "../panels/rule";
import { mulAdd } from "../simd/pair";

const INTEGRAL: usize = memory.data(ORDER * 8, 16);
const POINTS: usize = memory.data(ORDER * 8, 16);
const VALUES: usize = memory.data(ORDER * 8, 16);

// A value this close to a lattice point, relatively, is on it.
const SNAP: f64 = 4e-12;

/** The weights of the points j − 1 to j + 2 for a size at j + θ, by powers of θ. */
const CUBIC = memory.data<f64>(
  [0, 1, 0, 0, -1.0 / 3, -0.5, 1, -1.0 / 6, 0.5, -1, 0.5, 0, -1.0 / 6, 0.5, -0.5, 1.0 / 6],
  16,
);


@inline
function cubicWeights(first: i32, theta: v128): v128 {
  const upper = mulAdd(getPair(CUBIC, first + 12), theta, getPair(CUBIC, first + 8));
  return mulAdd(mulAdd(upper, theta, getPair(CUBIC, first + 4)), theta, getPair(CUBIC, first));
}

/** Shares point masses, in any order, among the lattice points. Values past `length` steps are cut down to it. */
export function sharePoints(
  values: usize,
  masses: usize,
  count: i32,
  step: f64,
  weight: f64,
  cubic: bool,
  points: usize,
  length: i32,
): void {
  const scale = 1 / step;
  const last = <f64>length;
  for (let i = 0; i < count; i++) {
    let position = get(values, i) * scale;
    if (!(position < last)) position = last;
    if (!cubic && abs(position - nearest(position)) <= SNAP * position) position = nearest(position);
    const j = <i32>position;
    const theta = f64x2.splat(position - floor(position));
    const mass = f64x2.splat(weight * get(masses, i));
    if (cubic) {
      setPair(points, j - 1, mulAdd(mass, cubicWeights(0, theta), getPair(points, j - 1)));
      setPair(points, j + 1, mulAdd(mass, cubicWeights(2, theta), getPair(points, j + 1)));
    } else setPair(points, j, mulAdd(mass, mulAdd(theta, f64x2(-1, 1), f64x2(1, 0)), getPair(points, j)));
  }
}

/** Replaces the mass at each lattice point by the mass above it. Below 0, that is less the whole mass. */
export function massesToCells(points: usize, length: i32): void {
  let above = 0.0;
  for (let j = length + 2; j >= 0; j--) {
    const mass = get(points, j);
    set(points, j, above);
    above += mass;
  }
  set(points, -1, -get(points, -1));
}

/** Adds `weight` times the cell means of a table. */
export function addTableCells(
  edges: usize,
  coefficients: usize,
  count: i32,
  step: f64,
  weight: f64,
  cells: usize,
  length: i32,
): void {
  for (let p = 0; p < count; p++) {
    const low = get(edges, p) / step;
    const high = get(edges, p + 1) / step;
    if (low >= length) break;
    const scale = 2 / (high - low);
    const series = from(coefficients, p * ORDER);
    let cell = <i32>low;
    let before = (high - low) * get(series, 0);
    const last = <i32>min(ceil(high) - 1, <f64>length);
    const degree = min(degreeOf(series) + 1, ORDER - 1);
    if (cell < last) integrateSeriesToEnd(series, 1 / scale, INTEGRAL);
    while (cell < last) {
      const run = min(ORDER, last - cell);
      for (let i = 0; i < run; i++) set(POINTS, i, (<f64>(cell + i + 1) - low) * scale - 1);
      evaluateSeries(INTEGRAL, degree, POINTS, run, VALUES);
      for (let i = 0; i < run; i++) {
        add(cells, cell++, weight * (before - get(VALUES, i)));
        before = get(VALUES, i);
      }
    }
    if (cell < length) add(cells, cell, weight * before);
  }
}

// Gauss's rule of two points is taken on pieces no wider than a cell, or than this share of a panel.
const WIDEST_PIECE = 0.125;
const GAUSS_NODE = 0.21132486540518713;
const THETAS: usize = memory.data(ORDER * 8, 16);
const STARTS: usize = memory.data(ORDER * 8, 16);

/**
 * Turns a table's linear sharing into the cubic one. A size at j + θ adds A = θ(1 − θ)(2 − θ)/6 to cell j − 1, takes
 * B = θ(1 − θ²)/6 from cell j + 1, and leaves B − A in cell j. By parts, their integrals are ∫A′·N dθ and ∫B′·N dθ.
 */
export function addCubicCorrections(
  edges: usize,
  coefficients: usize,
  count: i32,
  step: f64,
  weight: f64,
  cells: usize,
  length: i32,
): void {
  for (let p = 0; p < count; p++) {
    const low = get(edges, p) / step;
    const width = get(edges, p + 1) / step - low;
    const end = min(get(edges, p + 1) / step, <f64>length);
    const series = from(coefficients, p * ORDER);
    const degree = degreeOf(series);
    // A piece of a panel as narrow as rounding must still move on.
    const widest = max(WIDEST_PIECE * width, 4e-16 * end);
    for (let start = low; start < end;) {
      let run = 0;
      for (; run < ORDER && start < end; run += 2) {
        const cell = floor(start);
        const stop = min(min(cell + 1, end), start + widest);
        const nodes = mulAdd(f64x2.splat(stop - start), f64x2(GAUSS_NODE, 1 - GAUSS_NODE), f64x2.splat(start));
        setPair(POINTS, run, mulAdd(f64x2.sub(nodes, f64x2.splat(low)), f64x2.splat(2 / width), f64x2.splat(-1)));
        setPair(THETAS, run, f64x2.sub(nodes, f64x2.splat(cell)));
        setPair(STARTS, run, f64x2(cell, (weight * (stop - start)) / 12));
        start = stop;
      }
      evaluateSeries(series, degree, POINTS, run, VALUES);
      for (let i = 0; i < run; i += 2) {
        let before = 0.0;
        let after = 0.0;
        for (let node = i; node < i + 2; node++) {
          const theta = get(THETAS, node);
          const tail = get(VALUES, node) * get(STARTS, i + 1);
          before += tail * (2 + 3 * theta * (theta - 2));
          after += tail * (1 - 3 * theta * theta);
        }
        const cell = <i32>get(STARTS, i);
        add(cells, cell - 1, before);
        add(cells, cell, after - before);
        add(cells, cell + 1, -after);
      }
    }
  }
}
