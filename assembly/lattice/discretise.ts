// A measure on a lattice. Cell j gets the mean of the tail N over [j·step, (j + 1)·step]: the same as sharing each
// mass between its two neighbouring lattice points so that the mean is kept.
import { add, from, get, set } from "../memory";
import { evaluateSeries, integrateSeriesToEnd, ORDER } from "../panels/rule";

const INTEGRAL: usize = memory.data(ORDER * 8, 16);
const POINTS: usize = memory.data(ORDER * 8, 16);
const VALUES: usize = memory.data(ORDER * 8, 16);

// A value this close to a lattice point, relatively, is on it.
const SNAP: f64 = 4e-12;

/** Adds `weight` times the cell means of point masses in increasing order. */
export function addPointCells(
  values: usize,
  masses: usize,
  count: i32,
  step: f64,
  weight: f64,
  cells: usize,
  length: i32,
): void {
  let j = count - 1;
  let above = 0.0;
  for (let cell = length; cell >= 0; cell--) {
    let inside = 0.0;
    let mean = above;
    for (; j >= 0; j--) {
      let position = get(values, j) / step;
      if (abs(position - nearest(position)) <= SNAP * position) position = nearest(position);
      if (position < cell) break;
      inside += get(masses, j);
      mean += get(masses, j) * (position - cell);
    }
    if (cell < length) add(cells, cell, weight * mean);
    above += inside;
  }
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
    if (cell < last) integrateSeriesToEnd(series, 1 / scale, INTEGRAL);
    while (cell < last) {
      const run = min(ORDER, last - cell);
      for (let i = 0; i < run; i++) set(POINTS, i, (<f64>(cell + i + 1) - low) * scale - 1);
      evaluateSeries(INTEGRAL, ORDER - 1, POINTS, run, VALUES);
      for (let i = 0; i < run; i++) {
        add(cells, cell++, weight * (before - get(VALUES, i)));
        before = get(VALUES, i);
      }
    }
    if (cell < length) add(cells, cell, weight * before);
  }
}
