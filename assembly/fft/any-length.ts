// Bluestein's algorithm: jk = (j² + k² − (k − j)²)/2 turns a transform of any length into a convolution.
import { from, get, getPair, set, setPair } from "../memory";
import { lastCosPair, sinCosOfTurnsPair } from "../simd";
import { first } from "../simd/pair";
import { complexFft, productIm, productRe } from "./complex";

/** Multiplies element j by exp(−πi·j²/n). The angle is reduced in integers. */
function chirp(re: usize, im: usize, n: i32): void {
  for (let j = 0; j < n; j++) {
    const sine = first(sinCosOfTurnsPair(f64x2.splat(<f64>((<i64>j * j) % (2 * n)) / (-2 * n))));
    const cosine = first(lastCosPair());
    const real = get(re, j);
    set(re, j, real * cosine - get(im, j) * sine);
    set(im, j, real * sine + get(im, j) * cosine);
  }
}

/**
 * Transforms n elements, times `size`: a power of two of at least 8 and 2n − 1. `re` and `im` are padded with zeros
 * to that size, and `work` holds four times as many zeros.
 */
export function anyLengthFft(re: usize, im: usize, n: i32, size: i32, work: usize): void {
  const filterRe = from(work, 2 * size);
  const filterIm = from(work, 3 * size);
  // The conjugate chirp: i·1 chirped, with its parts exchanged.
  for (let j = 0; j < n; j++) set(filterRe, j, 1);
  chirp(filterIm, filterRe, n);
  for (let j = 1; j < n; j++) {
    set(filterRe, size - j, get(filterRe, j));
    set(filterIm, size - j, get(filterIm, j));
  }
  complexFft(filterRe, filterIm, size, work);
  chirp(re, im, n);
  complexFft(re, im, size, work);
  for (let k = 0; k < size; k += 2) {
    const real = getPair(re, k);
    setPair(re, k, productRe(real, getPair(im, k), getPair(filterRe, k), getPair(filterIm, k)));
    setPair(im, k, productIm(real, getPair(im, k), getPair(filterRe, k), getPair(filterIm, k)));
  }
  complexFft(im, re, size, work);
  chirp(re, im, n);
}

export function divideArray(values: usize, divisor: f64, count: i32): void {
  const factor = f64x2.splat(1 / divisor);
  for (let i = 0; i < count; i += 2) setPair(values, i, f64x2.mul(getPair(values, i), factor));
}
