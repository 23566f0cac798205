// ∫(1 − exp(−zw)) ν(dw) for the measures that need no quadrature. Each kernel adds to its target.
import { get, getPair, set } from "../memory";
import {
  addComplexLog1p,
  addToPair,
  oneMinusExp,
  pairIm,
  pairRe,
  productIm,
  productRe,
  squaredModulus,
} from "./complex";

/** Point masses, each cut down to `cap`. */
export function addPointExponent(
  values: usize,
  masses: usize,
  count: i32,
  cap: f64,
  re: usize,
  im: usize,
  length: i32,
  targetRe: usize,
  targetIm: usize,
): void {
  for (let j = 0; j < count; j++) {
    const mass = get(masses, j);
    const value = f64x2.splat(-min(get(values, j), cap));
    for (let i = 0; i < length; i += 2) {
      oneMinusExp(f64x2.mul(value, getPair(re, i)), f64x2.mul(value, getPair(im, i)));
      addToPair(targetRe, i, f64x2.mul(f64x2.splat(mass), pairRe));
      addToPair(targetIm, i, f64x2.mul(f64x2.splat(mass), pairIm));
    }
  }
}

// Components may be the nodes of a quadrature in time, which loses digits nearer to the pole at z = −1/scale.
const POLE_MARGIN: f64 = 0.25;

/**
 * Erlang components, as triples of mass, scale and shape: mass·(1 − (1 + z·scale)^−shape). The shape 0 stands for
 * mass·log(1 + z·scale), the gamma process. A point too near a pole gets NaN.
 */
export function addErlangExponent(
  components: usize,
  count: i32,
  re: usize,
  im: usize,
  length: i32,
  targetRe: usize,
  targetIm: usize,
): void {
  const one = f64x2.splat(1);
  let largest = 0.0;
  for (let j = 0; j < count; j++) {
    const mass = get(components, 3 * j);
    const scale = get(components, 3 * j + 1);
    const shape = <i32>get(components, 3 * j + 2);
    largest = max(largest, scale);
    if (shape == 0) {
      addComplexLog1p(re, im, length, scale, mass, targetRe, targetIm);
      continue;
    }
    for (let i = 0; i < length; i += 2) {
      const x = f64x2.mul(f64x2.splat(scale), getPair(re, i));
      const y = f64x2.mul(f64x2.splat(scale), getPair(im, i));
      const inverse = f64x2.div(one, squaredModulus(f64x2.add(one, x), y));
      const ratioRe = f64x2.mul(f64x2.add(one, x), inverse);
      const ratioIm = f64x2.neg(f64x2.mul(y, inverse));
      // 1 − r^n = (1 − r)·(1 + r + … + r^(n−1)), and 1 − r = z·scale·r: nothing cancels.
      let termRe = productRe(x, y, ratioRe, ratioIm);
      let termIm = productIm(x, y, ratioRe, ratioIm);
      let sumRe = termRe;
      let sumIm = termIm;
      for (let n = 1; n < shape; n++) {
        const nextRe = productRe(termRe, termIm, ratioRe, ratioIm);
        termIm = productIm(termRe, termIm, ratioRe, ratioIm);
        termRe = nextRe;
        sumRe = f64x2.add(sumRe, termRe);
        sumIm = f64x2.add(sumIm, termIm);
      }
      addToPair(targetRe, i, f64x2.mul(f64x2.splat(mass), sumRe));
      addToPair(targetIm, i, f64x2.mul(f64x2.splat(mass), sumIm));
    }
  }
  for (let i = 0; i < length; i++) if (1 + get(re, i) * largest < POLE_MARGIN) set(targetRe, i, NaN);
}
