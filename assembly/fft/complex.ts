// A radix-4 transform by decimation in frequency.
//
// The first pass splits the input into four transforms of a quarter of the length, and lays them side by side in the
// work array: one "line" of 64 bytes holds an element of each, as [re, re, im, im, re, re, im, im]. All later passes
// treat the four alike, so they need no shuffles, and they run in place and depth first, which suits the cache.
// The last pass undoes the bit reversal as it writes the result.
import { mulAdd, mulSub } from "../simd/pair";
import { RECORD_BYTES, TWIDDLE_BLOCK, twiddles } from "./twiddles";

const LINE = 64;
/** This many lines fit in the first-level cache. */
const CACHED_LINES = 256;

/** Multiplies two neighbouring elements by their twiddles, and stores them in two lines beside those of another row. */
@inline
function storeTransposed(target: usize, aRe: v128, aIm: v128, bRe: v128, bIm: v128): void {
  v128.store(target, v128.shuffle<f64>(aRe, bRe, 0, 2));
  v128.store(target, v128.shuffle<f64>(aIm, bIm, 0, 2), 16);
  v128.store(target, v128.shuffle<f64>(aRe, bRe, 1, 3), 64);
  v128.store(target, v128.shuffle<f64>(aIm, bIm, 1, 3), 80);
}


@inline
export function productRe(re: v128, im: v128, wRe: v128, wIm: v128): v128 {
  return mulSub(im, wIm, f64x2.mul(re, wRe));
}


@inline
export function productIm(re: v128, im: v128, wRe: v128, wIm: v128): v128 {
  return mulAdd(im, wRe, f64x2.mul(re, wIm));
}

function firstPass(re: usize, im: usize, quarter: usize, work: usize, w: usize, count: i32): void {
  for (const end = re + count * 8; re < end; re += 16, im += 16, work += 2 * LINE, w += RECORD_BYTES) {
    const aRe = v128.load(re),
      bRe = v128.load(re + quarter),
      cRe = v128.load(re + 2 * quarter),
      dRe = v128.load(re + 3 * quarter);
    const sumRe = f64x2.add(aRe, cRe),
      gapRe = f64x2.sub(aRe, cRe),
      oddSumRe = f64x2.add(bRe, dRe),
      oddGapRe = f64x2.sub(bRe, dRe);
    const aIm = v128.load(im),
      bIm = v128.load(im + quarter),
      cIm = v128.load(im + 2 * quarter),
      dIm = v128.load(im + 3 * quarter);
    const sumIm = f64x2.add(aIm, cIm),
      gapIm = f64x2.sub(aIm, cIm),
      oddSumIm = f64x2.add(bIm, dIm),
      oddGapIm = f64x2.sub(bIm, dIm);
    const re1 = f64x2.add(gapRe, oddGapIm),
      im1 = f64x2.sub(gapIm, oddGapRe),
      w1Re = v128.load(w),
      w1Im = v128.load(w, 16);
    storeTransposed(
      work,
      f64x2.add(sumRe, oddSumRe),
      f64x2.add(sumIm, oddSumIm),
      productRe(re1, im1, w1Re, w1Im),
      productIm(re1, im1, w1Re, w1Im),
    );
    const re2 = f64x2.sub(sumRe, oddSumRe),
      im2 = f64x2.sub(sumIm, oddSumIm),
      w2Re = v128.load(w, 32),
      w2Im = v128.load(w, 48);
    const re3 = f64x2.sub(gapRe, oddGapIm),
      im3 = f64x2.add(gapIm, oddGapRe),
      w3Re = v128.load(w, 64),
      w3Im = v128.load(w, 80);
    storeTransposed(
      work + 32,
      productRe(re2, im2, w2Re, w2Im),
      productIm(re2, im2, w2Re, w2Im),
      productRe(re3, im3, w3Re, w3Im),
      productIm(re3, im3, w3Re, w3Im),
    );
  }
}


@inline
function storeRotated(target: usize, re: v128, im: v128, wRe: v128, wIm: v128): void {
  v128.store(target, productRe(re, im, wRe, wIm));
  v128.store(target, productIm(re, im, wRe, wIm), 16);
}

/** One butterfly on half a line. Outputs 1 and 2 change places, so that the final order is a plain bit reversal. */
@inline
function butterfly(a: usize, quarter: usize, w: usize): void {
  const b = a + quarter,
    c = b + quarter,
    d = c + quarter;
  const aRe = v128.load(a),
    cRe = v128.load(c),
    aIm = v128.load(a, 16),
    cIm = v128.load(c, 16);
  const sumRe = f64x2.add(aRe, cRe),
    gapRe = f64x2.sub(aRe, cRe),
    sumIm = f64x2.add(aIm, cIm),
    gapIm = f64x2.sub(aIm, cIm);
  const bRe = v128.load(b),
    dRe = v128.load(d),
    bIm = v128.load(b, 16),
    dIm = v128.load(d, 16);
  const oddSumRe = f64x2.add(bRe, dRe),
    oddGapRe = f64x2.sub(bRe, dRe),
    oddSumIm = f64x2.add(bIm, dIm),
    oddGapIm = f64x2.sub(bIm, dIm);
  v128.store(a, f64x2.add(sumRe, oddSumRe));
  v128.store(a, f64x2.add(sumIm, oddSumIm), 16);
  storeRotated(
    b,
    f64x2.sub(sumRe, oddSumRe),
    f64x2.sub(sumIm, oddSumIm),
    v128.load64_splat(w, 32),
    v128.load64_splat(w, 48),
  );
  storeRotated(
    c,
    f64x2.add(gapRe, oddGapIm),
    f64x2.sub(gapIm, oddGapRe),
    v128.load64_splat(w),
    v128.load64_splat(w, 16),
  );
  storeRotated(
    d,
    f64x2.sub(gapRe, oddGapIm),
    f64x2.add(gapIm, oddGapRe),
    v128.load64_splat(w, 64),
    v128.load64_splat(w, 80),
  );
}

/** One pass over each run of `n` lines among `total`. */
function middlePass(lines: usize, n: i32, total: i32): void {
  const quarter = <usize>(n >> 2) * LINE;
  const bytes = <usize>min(n >> 2, TWIDDLE_BLOCK) * LINE;
  for (let start = 0; start < n >> 2; start += TWIDDLE_BLOCK) {
    const records = twiddles(n, start);
    for (let run = lines + start * LINE; run < lines + total * LINE; run += 4 * quarter) {
      for (
        let a = run, w = records, step: usize = 8;
        a < run + bytes;
        a += LINE, w += step, step = RECORD_BYTES - step
      ) {
        butterfly(a, quarter, w);
        butterfly(a + 32, quarter, w);
      }
    }
  }
}

/** Leaves transforms of 2 or 4 lines to be done. */
function middlePasses(lines: usize, n: i32): void {
  if (n <= CACHED_LINES) {
    for (let length = n; length > 4; length >>= 2) middlePass(lines, length, n);
    return;
  }
  middlePass(lines, n, n);
  for (let part = 0; part < 4; part++) middlePasses(lines + part * (n >> 2) * LINE, n >> 2);
}

/** The bit reversal of k + 1 among `count`, from that of k. */
@inline
function nextReversed(reversed: i32, k: i32, count: i32): i32 {
  return reversed ^ (count - (count >> (ctz(k + 1) + 1)));
}

function lastPassOfFour(work: usize, re: usize, im: usize, n: i32): void {
  const quarter = <usize>n * 2;
  for (let k = 0, reversed = 0, count = n >> 4; k < count; reversed = nextReversed(reversed, k++, count)) {
    for (let a = work + reversed * 4 * LINE, end = a + LINE; a < end; a += 32, re += 16, im += 16) {
      const aRe = v128.load(a),
        cRe = v128.load(a, 128),
        aIm = v128.load(a, 16),
        cIm = v128.load(a, 144);
      const sumRe = f64x2.add(aRe, cRe),
        gapRe = f64x2.sub(aRe, cRe),
        sumIm = f64x2.add(aIm, cIm),
        gapIm = f64x2.sub(aIm, cIm);
      const bRe = v128.load(a, 64),
        dRe = v128.load(a, 192),
        bIm = v128.load(a, 80),
        dIm = v128.load(a, 208);
      const oddSumRe = f64x2.add(bRe, dRe),
        oddGapRe = f64x2.sub(bRe, dRe),
        oddSumIm = f64x2.add(bIm, dIm),
        oddGapIm = f64x2.sub(bIm, dIm);
      v128.store(re, f64x2.add(sumRe, oddSumRe));
      v128.store(im, f64x2.add(sumIm, oddSumIm));
      v128.store(re + quarter, f64x2.add(gapRe, oddGapIm));
      v128.store(im + quarter, f64x2.sub(gapIm, oddGapRe));
      v128.store(re + 2 * quarter, f64x2.sub(sumRe, oddSumRe));
      v128.store(im + 2 * quarter, f64x2.sub(sumIm, oddSumIm));
      v128.store(re + 3 * quarter, f64x2.sub(gapRe, oddGapIm));
      v128.store(im + 3 * quarter, f64x2.add(gapIm, oddGapRe));
    }
  }
}

function lastPassOfTwo(work: usize, re: usize, im: usize, n: i32): void {
  const half = <usize>n * 4;
  for (let k = 0, reversed = 0, count = n >> 3; k < count; reversed = nextReversed(reversed, k++, count)) {
    for (let a = work + reversed * 2 * LINE, end = a + LINE; a < end; a += 32, re += 16, im += 16) {
      const aRe = v128.load(a),
        bRe = v128.load(a, 64),
        aIm = v128.load(a, 16),
        bIm = v128.load(a, 80);
      v128.store(re, f64x2.add(aRe, bRe));
      v128.store(im, f64x2.add(aIm, bIm));
      v128.store(re + half, f64x2.sub(aRe, bRe));
      v128.store(im + half, f64x2.sub(aIm, bIm));
    }
  }
}

/**
 * Replaces x by Σ x_j·exp(−2πi·jk/n), for a power of two n ≥ 8. `work` has room for 2n numbers.
 * With `re` and `im` exchanged, it is the inverse times n.
 */
export function complexFft(re: usize, im: usize, n: i32, work: usize): void {
  for (let p = 0; p < n >> 2; p += TWIDDLE_BLOCK) {
    firstPass(re + p * 8, im + p * 8, n * 2, work + p * LINE, twiddles(n, p), min(n >> 2, TWIDDLE_BLOCK));
  }
  middlePasses(work, n >> 2);
  if (ctz(n) & 1) lastPassOfTwo(work, re, im, n);
  else lastPassOfFour(work, re, im, n);
}
