// Reading a tail off a lattice.
import { from, get, set } from "../memory";

const STENCIL: i32 = 6;

/**
 * Interpolates the values, which belong to the middles of the cells, at start + scale·x for each point x. `slopes` gets
 * the derivative per cell, and `bends` the largest second difference nearby, which an atom would swell.
 */
export function interpolateCells(
  cells: usize,
  length: i32,
  start: f64,
  scale: f64,
  points: usize,
  count: i32,
  values: usize,
  slopes: usize,
  bends: usize,
): void {
  for (let i = 0; i < count; i++) {
    const position = start + scale * get(points, i) - 0.5;
    const first = max(0, min(<i32>position - 2, length - STENCIL));
    const near = from(cells, first);
    // Newton's forward differences, evaluated from the inside out.
    const a1 = get(near, 1) - get(near, 0);
    const b1 = get(near, 2) - get(near, 1);
    const c1 = get(near, 3) - get(near, 2);
    const d1 = get(near, 4) - get(near, 3);
    const a2 = b1 - a1;
    const b2 = c1 - b1;
    const c2 = d1 - c1;
    const d2 = get(near, 5) - get(near, 4) - d1;
    const a3 = b2 - a2;
    const a4 = c2 - b2 - a3;
    const a5 = (d2 - 2 * c2 + b2 - a4) * (1.0 / 120);
    const x = position - first;
    const fourth = a4 * (1.0 / 24) + (x - 4) * a5;
    const third = a3 * (1.0 / 6) + (x - 3) * fourth;
    const second = a2 * 0.5 + (x - 2) * third;
    const linear = a1 + (x - 1) * second;
    set(values, i, get(near, 0) + x * linear);
    set(slopes, i, linear + x * (second + (x - 1) * (third + (x - 2) * (fourth + (x - 3) * a5))));
    set(bends, i, max(max(abs(a2), abs(b2)), max(abs(c2), abs(d2))));
  }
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

/** Clears the rounding out of a curve: the tail falls and stays in [0, 1], and the density is not negative. */
export function tidyCurve(survival: usize, density: usize, count: i32, cdf: usize): void {
  let ceiling = 1.0;
  for (let i = 0; i < count; i++) {
    if (get(survival, i) < ceiling) ceiling = get(survival, i) > 0 ? get(survival, i) : 0.0;
    set(survival, i, ceiling);
    set(cdf, i, 1 - ceiling);
    if (!(get(density, i) > 0)) set(density, i, 0);
  }
}
