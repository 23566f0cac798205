// Chebyshev series on [−1, 1].
import { get, set } from "../memory";

/** Nodes in a panel. */
export const ORDER: i32 = 20;

/** cos(π·k/(2·ORDER)) over a whole turn. */
const COSINES: usize = memory.data(4 * ORDER * 8, 16);

export function prepareSeries(): void {
  for (let k = 0; k < 4 * ORDER; k++) set(COSINES, k, Math.cos((Math.PI * k) / (2 * ORDER)));
}


@inline
export function node(j: i32): f64 {
  return get(COSINES, 2 * j + 1);
}

/** The ORDER coefficients of the polynomial through `values` at the nodes. */
export function fitSeries(values: usize, series: usize): void {
  for (let n = 0; n < ORDER; n++) {
    let sum = 0.0;
    for (let j = 0; j < ORDER; j++) sum += get(values, j) * get(COSINES, (n * (2 * j + 1)) % (4 * ORDER));
    set(series, n, (n == 0 ? sum : 2 * sum) / ORDER);
  }
}

export function sumSeries(series: usize, length: i32, x: f64): f64 {
  let current = 0.0;
  let next = 0.0;
  for (let n = length - 1; n > 0; n--) {
    const previous = 2 * x * current + (get(series, n) - next);
    next = current;
    current = previous;
  }
  return x * current + (get(series, 0) - next);
}

/** The ORDER + 1 coefficients of `scale` times the integral from x to 1. */
export function integrateSeries(series: usize, scale: f64, target: usize): void {
  let atEnd = 0.0;
  for (let n = ORDER; n > 0; n--) {
    const above = n + 1 < ORDER ? get(series, n + 1) : 0.0;
    const coefficient = (scale * (above - get(series, n - 1) * (n == 1 ? 2 : 1))) / (2 * n);
    set(target, n, coefficient);
    atEnd += coefficient;
  }
  set(target, 0, -atEnd);
}
