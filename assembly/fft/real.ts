// n reals are transformed as n/2 complex numbers, with the even elements as real parts and the odd as imaginary.
import { get, getPair, set, setPair } from "../memory";
import { mulAdd, mulSub } from "../simd/pair";
import { complexFft } from "./complex";
import { RECORD_BYTES, TWIDDLE_BLOCK, twiddles } from "./twiddles";


@inline
function reversed(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/**
 * Turns the packed transform into the real one, coefficients k and n/2 − k together, times 2·scale.
 * With `re` and `im` as they are and `direction` −1, it does the reverse.
 */
function untangle(re: usize, im: usize, n: i32, scale: f64, direction: f64): void {
  const evenScale = f64x2.splat(scale);
  const sign = f64x2.splat(direction);
  const quarter = n >> 2;
  for (let start = 0; start < quarter; start += TWIDDLE_BLOCK) {
    let w = twiddles(n, start);
    for (let k = start, end = min(start + TWIDDLE_BLOCK, quarter); k < end; k += 2, w += RECORD_BYTES) {
      const mirror = 2 * quarter - k - 1;
      const aRe = f64x2.mul(getPair(re, k), evenScale);
      const aIm = f64x2.mul(getPair(im, k), evenScale);
      const bRe = f64x2.mul(reversed(getPair(re, mirror)), evenScale);
      const bIm = f64x2.mul(reversed(getPair(im, mirror)), evenScale);
      const evenRe = f64x2.add(aRe, bRe);
      const evenIm = f64x2.sub(aIm, bIm);
      const oddRe = f64x2.add(aIm, bIm);
      const oddIm = f64x2.sub(bRe, aRe);
      const wRe = f64x2.mul(v128.load(w), sign);
      const wIm = v128.load(w, 16);
      const turnedRe = mulSub(oddIm, wIm, f64x2.mul(oddRe, wRe));
      const turnedIm = mulAdd(oddIm, wRe, f64x2.mul(oddRe, wIm));
      setPair(re, k, f64x2.add(evenRe, turnedRe));
      setPair(im, k, f64x2.add(turnedIm, evenIm));
      setPair(re, mirror, reversed(f64x2.sub(evenRe, turnedRe)));
      setPair(im, mirror, reversed(f64x2.sub(turnedIm, evenIm)));
    }
  }
  set(re, quarter, 2 * scale * get(re, quarter));
  set(im, quarter, -2 * scale * get(im, quarter));
}

/** Coefficients 0 to n/2 of Σ x_j·exp(−2πi·jk/n), for a power of two n ≥ 16. It overwrites `values`. */
export function realFft(values: usize, n: i32, re: usize, im: usize): void {
  const half = n >> 1;
  for (let j = 0; j < half; j += 2) {
    const a = getPair(values, 2 * j);
    const b = getPair(values, 2 * j + 2);
    setPair(re, j, v128.shuffle<f64>(a, b, 0, 2));
    setPair(im, j, v128.shuffle<f64>(a, b, 1, 3));
  }
  complexFft(re, im, half, values);
  set(re, half, get(re, 0));
  set(im, half, get(im, 0));
  untangle(re, im, n, 0.5, 1);
}

/** The inverse of `realFft`. It overwrites `re` and `im`, and ignores the imaginary parts at 0 and n/2. */
export function inverseRealFft(re: usize, im: usize, n: i32, values: usize): void {
  const half = n >> 1;
  set(im, 0, 0);
  set(im, half, 0);
  untangle(re, im, n, 1.0 / n, -1);
  complexFft(im, re, half, values);
  for (let j = 0; j < half; j += 2) {
    const even = getPair(re, j);
    const odd = getPair(im, j);
    setPair(values, 2 * j, v128.shuffle<f64>(even, odd, 0, 2));
    setPair(values, 2 * j + 2, v128.shuffle<f64>(even, odd, 1, 3));
  }
}
