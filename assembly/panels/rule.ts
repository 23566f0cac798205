// The Gauss–Lobatto rule on [−1, 1], and Legendre series on its nodes. The rule holds both ends of a panel, so a
// monotone function can hide no drop from it, and neighbouring panels join up.
import { get, getPair, set, setPair, from } from "../memory";

/** Nodes, and coefficients, in a panel. */
export const ORDER: i32 = 20;

export const NODES: usize = memory.data(ORDER * 8, 16);
export const WEIGHTS: usize = memory.data(ORDER * 8, 16);
/** Row n holds P_n at each node. */
export const TO_VALUES: usize = memory.data(ORDER * ORDER * 8, 16);
/** Row j holds the coefficients of the polynomial that is 1 at node j and 0 at the others. */
export const TO_COEFFICIENTS: usize = memory.data(ORDER * ORDER * 8, 16);

const NEXT: usize = memory.data(ORDER * 8, 16);

function prepareRule(): void {
  const top = ORDER - 1;
  for (let j = 0; j < ORDER; j++) {
    let x = -Math.cos((Math.PI * j) / top);
    // Newton's method on (1 − x²)·P′_top, from Chebyshev's points.
    for (let step = 0; step < 8; step++) {
      let previous = 0.0;
      let current = 1.0;
      for (let n = 0; n <= top; n++) {
        set(TO_VALUES, n * ORDER + j, current);
        const next = (<f64>(2 * n + 1) * x * current - n * previous) / (n + 1);
        previous = current;
        current = next;
      }
      if (step < 7) x -= (x * previous - get(TO_VALUES, (top - 1) * ORDER + j)) / (ORDER * previous);
    }
    const last = get(TO_VALUES, top * ORDER + j);
    const weight = 2.0 / (top * ORDER * last * last);
    set(NODES, j, x);
    set(WEIGHTS, j, weight);
    for (let n = 0; n <= top; n++) {
      // The rule gives the last polynomial the norm 2/n in place of 2/(2n + 1).
      set(TO_COEFFICIENTS, j * ORDER + n, weight * get(TO_VALUES, n * ORDER + j) * (n == top ? 0.5 * n : 0.5 + n));
    }
  }
}
prepareRule();

/** target = vector × matrix. */
export function applyMatrix(matrix: usize, vector: usize, target: usize): void {
  for (let column = 0; column < ORDER; column += 4) {
    let first = f64x2.splat(0);
    let second = first;
    for (let row = 0; row < ORDER; row++) {
      const factor = v128.load64_splat(from(vector, row));
      first = f64x2.add(first, f64x2.mul(factor, getPair(matrix, row * ORDER + column)));
      second = f64x2.add(second, f64x2.mul(factor, getPair(matrix, row * ORDER + column + 2)));
    }
    setPair(target, column, first);
    setPair(target, column + 2, second);
  }
}

/** The highest degree whose coefficient is above rounding error. */
export function degreeOf(coefficients: usize): i32 {
  const noise = 4e-16 * (abs(get(coefficients, 0)) + abs(get(coefficients, 1)));
  let degree = ORDER - 1;
  while (degree > 0 && abs(get(coefficients, degree)) <= noise) degree--;
  return degree;
}

/** A Legendre series at up to ORDER points of [−1, 1], by Clenshaw's recurrence. */
export function evaluateSeries(coefficients: usize, degree: i32, points: usize, count: i32, target: usize): void {
  const leading = v128.load64_splat(from(coefficients, degree));
  for (let i = 0; i < count; i += 2) {
    setPair(target, i, leading);
    setPair(NEXT, i, f64x2.splat(0));
  }
  for (let n = degree - 1; n >= 0; n--) {
    const coefficient = v128.load64_splat(from(coefficients, n));
    const rise = f64x2.splat(<f64>(2 * n + 1) / (n + 1));
    const fall = f64x2.splat(<f64>(n + 1) / (n + 2));
    for (let i = 0; i < count; i += 2) {
      const current = getPair(target, i);
      const carried = f64x2.sub(coefficient, f64x2.mul(fall, getPair(NEXT, i)));
      setPair(target, i, f64x2.add(carried, f64x2.mul(f64x2.mul(rise, getPair(points, i)), current)));
      setPair(NEXT, i, current);
    }
  }
}

export function differentiateSeries(coefficients: usize, target: usize): void {
  let sum = 0.0;
  let otherSum = 0.0;
  set(target, ORDER - 1, 0);
  for (let n = ORDER - 2; n >= 0; n--) {
    const swapped = otherSum + get(coefficients, n + 1);
    otherSum = sum;
    sum = swapped;
    set(target, n, <f64>(2 * n + 1) * sum);
  }
}

/** The series of `scale` times the integral from x to 1. The last coefficient, a resolved panel's noise, is left out. */
export function integrateSeriesToEnd(coefficients: usize, scale: f64, target: usize): void {
  for (let n = 0; n < ORDER; n++) {
    const below = n == 0 ? -get(coefficients, 0) : get(coefficients, n - 1) / (2 * n - 1);
    const above = n + 2 < ORDER ? get(coefficients, n + 1) / (2 * n + 3) : 0.0;
    set(target, n, scale * (above - below));
  }
}

/** The rule's nodes on [low, high]. */
export function placeNodes(low: f64, high: f64, target: usize): void {
  const middle = f64x2.splat(0.5 * low + 0.5 * high);
  const half = f64x2.splat(0.5 * (high - low));
  for (let j = 0; j < ORDER; j += 2) setPair(target, j, f64x2.add(middle, f64x2.mul(half, getPair(NODES, j))));
}
