// A table is a piecewise polynomial: count + 1 edges, and ORDER Legendre coefficients for each panel.
import { add, from, get, set } from "../memory";
import {
  applyMatrix,
  degreeOf,
  differentiateSeries,
  evaluateSeries,
  integrateSeriesToEnd,
  ORDER,
  placeNodes,
  TO_COEFFICIENTS,
  TO_VALUES,
  WEIGHTS,
} from "./rule";

const FIRST: usize = memory.data(ORDER * 8, 16);
const SECOND: usize = memory.data(ORDER * 8, 16);
const SLOPES: usize = memory.data(ORDER * 8, 16);

/**
 * In proportion to the edge, not the width, so that a tail cannot vanish unseen at the start of a very wide panel.
 * It clears a jump within 1e-15 of the edge, which `edgesBetween` gives no edge of its own.
 */
function inset(edge: f64, width: f64): f64 {
  return min(edge == 0 ? width * 1e-30 : abs(edge) * 1.4e-15, width * 1e-3);
}

/** The nodes of panels given as pairs of ends. The outer nodes lie just inside, so that a jump at an edge is not seen. */
export function panelNodes(ends: usize, count: i32, nodes: usize): void {
  for (let p = 0; p < count; p++) {
    const low = get(ends, 2 * p);
    const high = get(ends, 2 * p + 1);
    const width = high - low;
    const target = from(nodes, p * ORDER);
    placeNodes(low, high, target);
    set(target, 0, low + inset(low, width));
    set(target, ORDER - 1, high - inset(high, width));
  }
}

/** Fits each panel's values. `summary` gets three numbers a panel: the residual, and the least and greatest modulus. */
export function fitPanels(values: usize, count: i32, coefficients: usize, summary: usize): void {
  for (let p = 0; p < count; p++) {
    const source = from(values, p * ORDER);
    const target = from(coefficients, p * ORDER);
    applyMatrix(TO_COEFFICIENTS, source, target);
    let least = Infinity;
    let greatest = 0.0;
    for (let j = 0; j < ORDER; j++) {
      const modulus = abs(get(source, j));
      if (modulus < least) least = modulus;
      if (!(modulus <= greatest)) greatest = modulus;
    }
    set(summary, 3 * p, abs(get(target, ORDER - 1)) + abs(get(target, ORDER - 2)));
    set(summary, 3 * p + 1, least);
    set(summary, 3 * p + 2, greatest);
  }
}

/** Multiplies values at the nodes of consecutive panels by their quadrature weights. */
export function weighNodes(edges: usize, count: i32, values: usize): void {
  for (let p = 0; p < count; p++) {
    const half = 0.5 * (get(edges, p + 1) - get(edges, p));
    for (let j = 0; j < ORDER; j++) set(values, p * ORDER + j, get(values, p * ORDER + j) * half * get(WEIGHTS, j));
  }
}

/** The last of `count` increasing values that is at most x, or 0. */
export function locate(values: usize, count: i32, x: f64): i32 {
  let low = 0;
  for (let high = count; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (get(values, middle) <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The table, or its derivative, at each point. A point outside counts as the nearest end. */
export function evaluateTable(
  edges: usize,
  coefficients: usize,
  count: i32,
  derivative: bool,
  points: usize,
  length: i32,
): void {
  for (let i = 0; i < length;) {
    const p = locate(edges, count, get(points, i));
    const low = get(edges, p);
    const high = get(edges, p + 1);
    const scale = 2 / (high - low);
    let run = 0;
    do {
      set(FIRST, run, min(max((get(points, i + run) - low) * scale - 1, -1.0), 1.0));
      run++;
    } while (run < ORDER && i + run < length && get(points, i + run) >= low && get(points, i + run) < high);
    let series = from(coefficients, p * ORDER);
    if (derivative) {
      differentiateSeries(series, SLOPES);
      series = SLOPES;
    }
    evaluateSeries(series, degreeOf(series), FIRST, run, SECOND);
    for (let j = 0; j < run; j++) set(points, i++, get(SECOND, j) * (derivative ? scale : 1.0));
  }
}

/** Turns a table into its integral from x to the last edge. Summing from the right keeps a small tail's digits. */
export function integrateTableToEnd(edges: usize, coefficients: usize, count: i32): void {
  let beyond = 0.0;
  for (let p = count - 1; p >= 0; p--) {
    const series = from(coefficients, p * ORDER);
    const width = get(edges, p + 1) - get(edges, p);
    memory.copy(FIRST, series, ORDER * 8);
    integrateSeriesToEnd(FIRST, 0.5 * width, series);
    add(series, 0, beyond);
    beyond += width * get(FIRST, 0);
  }
}

/** Turns the table of a tail function into that of its density times `weights`, which are given at the nodes. */
export function weighDensity(edges: usize, coefficients: usize, count: i32, weights: usize): void {
  for (let p = 0; p < count; p++) {
    const series = from(coefficients, p * ORDER);
    const scale = -2 / (get(edges, p + 1) - get(edges, p));
    differentiateSeries(series, FIRST);
    applyMatrix(TO_VALUES, FIRST, SECOND);
    for (let j = 0; j < ORDER; j++) set(SECOND, j, get(SECOND, j) * get(weights, p * ORDER + j) * scale);
    applyMatrix(TO_COEFFICIENTS, SECOND, series);
  }
}

/** Cuts a table off at `end`, and returns how many panels are left. */
export function clipTable(edges: usize, coefficients: usize, count: i32, end: f64): i32 {
  if (count == 0 || end >= get(edges, count)) return count;
  const p = locate(edges, count, end);
  const low = get(edges, p);
  if (end <= low) return p;
  const series = from(coefficients, p * ORDER);
  placeNodes(-1, (2 * (end - low)) / (get(edges, p + 1) - low) - 1, FIRST);
  evaluateSeries(series, ORDER - 1, FIRST, ORDER, SECOND);
  applyMatrix(TO_COEFFICIENTS, SECOND, series);
  set(edges, p + 1, end);
  return p + 1;
}

/** Moves point masses onto the nodes of consecutive panels, so that polynomials keep their integrals. */
export function gatherOnNodes(
  edges: usize,
  count: i32,
  points: usize,
  masses: usize,
  length: i32,
  target: usize,
): void {
  memory.fill(target, 0, count * ORDER * 8);
  for (let i = 0; i < length; i++) {
    const p = locate(edges, count, get(points, i));
    const x = (2 * (get(points, i) - get(edges, p))) / (get(edges, p + 1) - get(edges, p)) - 1;
    let previous = 0.0;
    let current = get(masses, i);
    for (let n = 0; n < ORDER; n++) {
      add(target, p * ORDER + n, current);
      const next = (<f64>(2 * n + 1) * x * current - n * previous) / (n + 1);
      previous = current;
      current = next;
    }
  }
  for (let p = 0; p < count; p++) {
    memory.copy(FIRST, from(target, p * ORDER), ORDER * 8);
    for (let j = 0; j < ORDER; j++) {
      let weight = 0.0;
      for (let n = 0; n < ORDER; n++) weight += get(TO_COEFFICIENTS, j * ORDER + n) * get(FIRST, n);
      set(target, p * ORDER + j, weight);
    }
  }
}
