// What the families share.
import { getPair, setPair } from "../memory";
import { expArray, expm1Array, expPair, log1pPair, logArray } from "../simd";


@inline
export function pair(value: f64): v128 {
  return f64x2.splat(value);
}

/** log(1 + exp(x)), without overflow. */
export function softplus(x: v128): v128 {
  return f64x2.add(f64x2.max(x, pair(0)), log1pPair(expPair(f64x2.neg(f64x2.abs(x)))));
}

/** factor·x, where a factor of 0 beats an infinite x: a power of 0 is 1 at the end of the support too. */
@inline
export function times(factor: f64, x: v128): v128 {
  return factor == 0 ? pair(0) : f64x2.mul(pair(factor), x);
}


@inline
export function standard(y: v128, location: f64, scale: f64): v128 {
  return f64x2.div(f64x2.sub(y, pair(location)), pair(scale));
}

/** target = (ys − location)/scale, or 0 below the location. */
export function standardize(ys: usize, target: usize, count: i32, location: f64, scale: f64): void {
  for (let i = 0; i < count; i += 2) setPair(target, i, f64x2.max(standard(getPair(ys, i), location, scale), pair(0)));
}

/** values = max(factor·values, floor). */
export function multiply(values: usize, count: i32, factor: f64, floor: f64 = -Infinity): void {
  for (let i = 0; i < count; i += 2) {
    setPair(values, i, f64x2.pmax(f64x2.mul(getPair(values, i), pair(factor)), pair(floor)));
  }
}

/** Turns values into exp(−H) if `upper`, or else into 1 − exp(−H), for the cumulated hazard H = factor·values. */
export function tailFromHazard(values: usize, count: i32, factor: f64, upper: bool): void {
  multiply(values, count, -factor);
  if (upper) {
    expArray(values, values, count);
    return;
  }
  expm1Array(values, values, count);
  for (let i = 0; i < count; i += 2) setPair(values, i, f64x2.abs(getPair(values, i)));
}

/** −log q, from whichever of p and q = 1 − p holds more digits. */
export function hazardAt(p: f64, q: f64): f64 {
  return p < q ? -Math.log1p(-p) : -Math.log(q);
}

/** values = location + scale·values. */
export function stretch(values: usize, count: i32, location: f64, scale: f64): void {
  for (let i = 0; i < count; i += 2) {
    setPair(values, i, f64x2.add(pair(location), f64x2.mul(pair(scale), getPair(values, i))));
  }
}

/** values = location + scale·values^power. */
export function raise(values: usize, count: i32, power: f64, location: f64, scale: f64): void {
  logArray(values, values, count);
  multiply(values, count, power);
  expArray(values, values, count);
  stretch(values, count, location, scale);
}
