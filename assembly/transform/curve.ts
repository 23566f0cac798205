// The Bromwich series at every cell of an even grid at once, by FFT.
import { inverseRealFft } from "../fft/real";
import { scaleGeometrically } from "../lattice/circle";
import { from, get, getPair, set, setPair } from "../memory";
import { lastCosPair, sinCosPair } from "../simd";
import { productIm, productRe, squaredModulus } from "./complex";

/** Replaces term k by its share of the tail: over damping + 2πik, and moved by half a cell of `size` in a period. */
export function integrateSeries(re: usize, im: usize, length: i32, damping: f64, size: i32): void {
  const vRe = f64x2.splat(damping);
  let index = f64x2(0, 1);
  for (let i = 0; i < length; i += 2) {
    const vIm = f64x2.mul(index, f64x2.splat(-2 * Math.PI));
    const scale = f64x2.div(f64x2.splat(size), squaredModulus(vRe, vIm));
    const sine = sinCosPair(f64x2.mul(index, f64x2.splat(Math.PI / size)));
    const factorRe = f64x2.mul(scale, productRe(vRe, vIm, lastCosPair(), sine));
    const factorIm = f64x2.mul(scale, productIm(vRe, vIm, lastCosPair(), sine));
    const termRe = getPair(re, i);
    const termIm = getPair(im, i);
    setPair(re, i, productRe(termRe, termIm, factorRe, factorIm));
    setPair(im, i, productIm(termRe, termIm, factorRe, factorIm));
    index = f64x2.add(index, f64x2.splat(2));
  }
}

/** The filtered sum at the middles of the first `cells` of `size` cells. `work` has room for size + 4 numbers. */
export function sumOnCells(
  re: usize,
  im: usize,
  filter: usize,
  length: i32,
  damping: f64,
  size: i32,
  cells: i32,
  work: usize,
  target: usize,
): void {
  const workIm = from(work, size / 2 + 2);
  memory.fill(work, 0, (size + 4) << 3);
  for (let i = 0; i < length; i += 2) {
    setPair(work, i, f64x2.mul(getPair(filter, i), getPair(re, i)));
    setPair(workIm, i, f64x2.mul(getPair(filter, i), getPair(im, i)));
  }
  // The filter halves the first term, which the FFT would halve again.
  set(work, 0, 2 * get(work, 0));
  inverseRealFft(work, workIm, size, target);
  scaleGeometrically(target, cells, damping / size);
  const half = f64x2.splat(Math.exp((0.5 * damping) / size));
  for (let j = 0; j < cells; j += 2) setPair(target, j, f64x2.mul(getPair(target, j), half));
}

/**
 * Writes over `middle` the error of `fine` in each cell: what the coarser filters disagree by, and what a polynomial
 * through six cells would miss.
 */
export function errorsOnCells(fine: usize, middle: usize, coarse: usize, cells: i32): void {
  for (let j = 0; j < cells; j++) {
    const near = from(fine, max(min(j - 3, cells - 7), 0));
    const outer = get(near, 0) + get(near, 6) - 6 * (get(near, 1) + get(near, 5));
    const sixth = outer + 15 * (get(near, 2) + get(near, 4)) - 20 * get(near, 3);
    const level = get(fine, j);
    set(middle, j, max(7 * abs(level - get(middle, j)), 2.5 * abs(level - get(coarse, j))) + 0.025 * abs(sixth));
  }
}
