// The law of the number of claims that are pending: set off by the shots so far, and still to come.
import { add, from, get, getPair, set } from "../memory";
import { addToPair } from "../transform/complex";

/**
 * For each mean, adds its two weights times the Poisson probabilities of 0 to `length` − 1 to the two targets.
 * They run outwards from the mode until they are below `floor` times it, and their sum scales them, so no factorial costs digits.
 * @param work Room for mean + 40·√mean + 800 numbers.
 */
export function addPoissonMixtures(
  means: usize,
  weights: usize,
  otherWeights: usize,
  count: i32,
  length: i32,
  floor: f64,
  work: usize,
  target: usize,
  otherTarget: usize,
): void {
  for (let i = 0; i < count; i++) {
    const mean = get(means, i);
    let low = <i32>mean;
    let high = low;
    let sum = 1.0;
    set(work, low, 1);
    for (let mass = 1.0; low > 0 && mass > floor; sum += mass) {
      mass *= low / mean;
      set(work, --low, mass);
    }
    for (let mass = 1.0; mass > (high < length ? floor : 1e-18); sum += mass) {
      mass *= mean / ++high;
      set(work, high, mass);
    }
    const weight = get(weights, i) / sum;
    const other = get(otherWeights, i) / sum;
    for (let k = low; k <= high && k < length; k++) {
      add(target, k, weight * get(work, k));
      add(otherTarget, k, other * get(work, k));
    }
  }
}

/**
 * Adds the first `length` terms of the convolution of a and b to the target, and may spoil the one after them.
 * Four zeros stand on each side of both.
 */
export function addConvolution(a: usize, aLength: i32, b: usize, bLength: i32, length: i32, target: usize): void {
  for (let i = 0; i < min(aLength, length); i += 4) {
    const first = f64x2.splat(get(a, i));
    const second = f64x2.splat(get(a, i + 1));
    const third = f64x2.splat(get(a, i + 2));
    const fourth = f64x2.splat(get(a, i + 3));
    const sums = from(target, i);
    let before = f64x2.splat(0);
    let furthest = before;
    for (let k = 0, end = min(bLength + 3, length - i); k < end; k += 2) {
      const here = getPair(b, k);
      const between = getPair(b, k - 1);
      const near = f64x2.add(f64x2.mul(first, here), f64x2.mul(second, between));
      addToPair(sums, k, f64x2.add(near, f64x2.add(f64x2.mul(third, before), f64x2.mul(fourth, furthest))));
      before = here;
      furthest = between;
    }
  }
}

/** Adds weight·(first + k)·values[k] to the term k of the target. */
export function addByIndex(values: usize, length: i32, first: i32, weight: f64, target: usize): void {
  for (let k = 0; k < length; k++) add(target, k, weight * (first + k) * get(values, k));
}

/** Scales the terms to a sum of 1, and writes that sum and the range of those not below `floor` to `summary`. */
export function normalise(values: usize, length: i32, floor: f64, summary: usize): void {
  let sum = 0.0;
  for (let k = 0; k < length; k++) sum += get(values, k);
  let low = 0;
  while (low < length && !(get(values, low) > floor * sum)) low++;
  while (length > low && !(get(values, length - 1) > floor * sum)) length--;
  for (let k = low; k < length; k++) set(values, k, get(values, k) / sum);
  set(summary, 0, sum);
  set(summary, 1, low);
  set(summary, 2, length);
}

/** Multiplies the term k by ratio^k. */
export function damp(values: usize, length: i32, ratio: f64): void {
  for (let k = 0, power = 1.0; k < length; k++) {
    set(values, k, get(values, k) * power);
    power = power > 1e-290 ? power * ratio : 0;
  }
}

/**
 * The rate at which a shot that has shown no claim brings its first and leaves k pending, `time` after the start.
 * The shots' rate is 1 + Re(wave·exp(i·frequency·lag)) at a lag before then, and `batch` is the law of their claims.
 * @param waveRe With `waveIm`, the wave now. `startRe` and `startIm` are the wave at the start.
 */
export function firstClaimRates(
  batch: usize,
  length: i32,
  decay: f64,
  time: f64,
  frequency: f64,
  waveRe: f64,
  waveIm: f64,
  startRe: f64,
  startIm: f64,
  target: usize,
): void {
  const first = -Math.expm1(-decay * time);
  let risen = 0.0;
  for (let k = 0; k < length; k++) {
    risen += first * (1 - risen);
    let share = risen;
    if (frequency > 0) {
      const rate = decay * (k + 1);
      const wave = rate * waveRe - frequency * waveIm - (1 - risen) * (rate * startRe - frequency * startIm);
      share = max(share + (rate * wave) / (rate * rate + frequency * frequency), 0);
    }
    set(target, k, share * get(batch, k + 1));
  }
}

/** Adds Σ weights[k]·target[n − 1 − k] to each term n in turn, and divides it by n if `byIndex`. It rescales before it overflows. */
export function renew(weights: usize, count: i32, byIndex: bool, length: i32, target: usize): void {
  for (let n = 1; n < length; n++) {
    let sum = get(target, n);
    for (let k = 0; k < min(count, n); k++) sum += get(weights, k) * get(target, n - 1 - k);
    set(target, n, byIndex ? sum / n : sum);
    if (sum > 1e250) for (let k = 0; k <= n; k++) set(target, k, get(target, k) * 1e-200);
  }
}

/**
 * Adds log Σ masses[k]·(1 − z)^k to the target. Near z = 0 it is log(1 − z·Σ tails[k]·(1 − z)^k), which keeps the digits
 * of a small z.
 * @param terms Each mass, followed by the sum of those after it.
 */
export function addLogGenerating(
  terms: usize,
  count: i32,
  re: usize,
  im: usize,
  length: i32,
  targetRe: usize,
  targetIm: usize,
): void {
  for (let i = 0; i < length; i++) {
    const x = f64x2.splat(1 - get(re, i));
    const y = f64x2.splat(-get(im, i));
    let sumRe = f64x2.splat(0);
    let sumIm = sumRe;
    for (let k = count - 1; k >= 0; k--) {
      const next = f64x2.add(f64x2.sub(f64x2.mul(sumRe, x), f64x2.mul(sumIm, y)), getPair(terms, 2 * k));
      sumIm = f64x2.add(f64x2.mul(sumRe, y), f64x2.mul(sumIm, x));
      sumRe = next;
    }
    const tailRe = f64x2.extract_lane(sumRe, 1);
    const tailIm = f64x2.extract_lane(sumIm, 1);
    const lessRe = get(im, i) * tailIm - get(re, i) * tailRe;
    const lessIm = -get(re, i) * tailIm - get(im, i) * tailRe;
    const isNear = abs(lessRe) + abs(lessIm) < 0.5;
    const wholeRe = isNear ? 1 + lessRe : f64x2.extract_lane(sumRe, 0);
    const wholeIm = isNear ? lessIm : f64x2.extract_lane(sumIm, 0);
    const logModulus = isNear
      ? 0.5 * Math.log1p(lessRe * (2 + lessRe) + lessIm * lessIm)
      : Math.log(max(Math.hypot(wholeRe, wholeIm), 1e-300));
    add(targetRe, i, logModulus);
    add(targetIm, i, Math.atan2(wholeIm, wholeRe));
  }
}
