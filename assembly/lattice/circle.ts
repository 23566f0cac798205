// Generating functions on the circle z_k = exp(−(damping + 2πik) / size).
import { from, get, getPair, set, setPair } from "../memory";
import { expPair } from "../simd";
import { sumOfLanes } from "../simd/pair";
import { oneMinusExp, pairIm, pairRe, productIm, productRe, squaredModulus } from "../transform/complex";

// Smooth factors are products of one value for each block and one for each place in a block: one rounding more than
// a call of exp, at a tenth of the cost.
const BLOCK: i32 = 64;
const NEAR_RE: usize = memory.data(BLOCK * 8, 16);
const NEAR_IM: usize = memory.data(BLOCK * 8, 16);

/** Multiplies values[j] by exp(rate·j). */
export function scaleGeometrically(values: usize, length: i32, rate: f64): void {
  for (let j = 0; j < BLOCK; j += 2) setPair(NEAR_RE, j, expPair(f64x2(rate * j, rate * (j + 1))));
  for (let start = 0; start < length; start += BLOCK) {
    const far = expPair(f64x2.splat(rate * start));
    const block = from(values, start);
    for (let j = 0; j < min(BLOCK, length - start); j += 2) {
      setPair(block, j, f64x2.mul(getPair(block, j), f64x2.mul(far, getPair(NEAR_RE, j))));
    }
  }
}

/** Multiplies the terms k = 0 … size/2 by 1 − z_k, or divides them by it. */
export function applyDifference(re: usize, im: usize, size: i32, damping: f64, divide: bool): void {
  const angle = (-2 * Math.PI) / size;
  for (let j = 0; j < BLOCK; j += 2) {
    oneMinusExp(f64x2.splat(0), f64x2(angle * j, angle * (j + 1)));
    setPair(NEAR_RE, j, pairRe);
    setPair(NEAR_IM, j, pairIm);
  }
  const length = size / 2 + 1;
  for (let start = 0; start < length; start += BLOCK) {
    oneMinusExp(f64x2.splat(-damping / size), f64x2.splat(angle * start));
    const farRe = pairRe;
    const farIm = pairIm;
    const restRe = f64x2.sub(f64x2.splat(1), farRe);
    const restIm = f64x2.neg(farIm);
    for (let j = 0; j < min(BLOCK, length - start); j += 2) {
      // 1 − ab = (1 − a) + a·(1 − b)
      let x = f64x2.add(farRe, productRe(restRe, restIm, getPair(NEAR_RE, j), getPair(NEAR_IM, j)));
      let y = f64x2.add(farIm, productIm(restRe, restIm, getPair(NEAR_RE, j), getPair(NEAR_IM, j)));
      if (divide) {
        const scale = f64x2.div(f64x2.splat(1), squaredModulus(x, y));
        x = f64x2.mul(x, scale);
        y = f64x2.neg(f64x2.mul(y, scale));
      }
      const termRe = getPair(re, start + j);
      const termIm = getPair(im, start + j);
      setPair(re, start + j, productRe(termRe, termIm, x, y));
      setPair(im, start + j, productIm(termRe, termIm, x, y));
    }
  }
}

/** The rounding error, in units of ε, that the numerators put into each damped value of the tail. */
export function latticeRounding(rounding: usize, size: i32, damping: f64): f64 {
  const unit = max(get(rounding, 0), 1e-300);
  set(rounding, size / 2 + 1, 0);
  let squares = f64x2.splat(0);
  let index = f64x2(0, 1);
  for (let k = 0; k <= size / 2; k += 2) {
    const term = f64x2.div(getPair(rounding, k), f64x2.splat(unit));
    // size·|1 − z_k| is at least |damping + 4ik|.
    const distance = squaredModulus(f64x2.splat(damping), f64x2.mul(index, f64x2.splat(4)));
    squares = f64x2.add(squares, f64x2.div(f64x2.mul(term, term), distance));
    index = f64x2.add(index, f64x2.splat(2));
  }
  return 2 * unit * Math.sqrt(sumOfLanes(squares));
}
