import type { Column } from "../wasm/columns.js";
import * as special from "../wasm/special.js";
import { checkNumber, outputFor, type Domain } from "./arguments.js";

const SHAPE: Domain = { name: "a", least: 5e-324, most: 1.7976931348623157e308, allowed: "a finite number above 0" };
const POINT: Domain = { name: "x", least: 0, most: Infinity, allowed: "a number of at least 0" };
const POSITIVE: Domain = { name: "x", least: 5e-324, most: Infinity, allowed: "a number above 0" };
const LOWER: Domain = { name: "p", least: 0, most: 1, allowed: "a probability from 0 to 1" };
const UPPER: Domain = { name: "q", least: 0, most: 1, allowed: "a probability from 0 to 1" };

const at = (column: Column, i: number): number => (typeof column === "number" ? column : column[i]);

function invert(
  inverse: (a: number, tail: number) => number,
  domain: Domain,
  a: Column,
  tail: Column,
  out?: Float64Array,
): Column {
  if (typeof a === "number" && typeof tail === "number" && out === undefined) {
    return inverse(checkNumber(a, SHAPE), checkNumber(tail, domain));
  }
  const results = outputFor([a, tail], [SHAPE, domain], out);
  for (let i = 0; i < results.length; i++) results[i] = inverse(at(a, i), at(tail, i));
  return results;
}

/**
 * The regularized lower incomplete gamma function: the chance that a gamma variable of shape `a` is at most `x`.
 *
 * @throws {@link ModelError} unless a > 0 is finite and x ≥ 0.
 * @example
 * gammaP(2, 1); // 0.2642411…
 */
export function gammaP(a: number, x: number): number;
/** For each element, with a number standing for all of them. The results go in `out`, which may be an argument. */
export function gammaP(a: Float64Array, x: number | Float64Array, out?: Float64Array): Float64Array;
export function gammaP(a: number | Float64Array, x: Float64Array, out?: Float64Array): Float64Array;
export function gammaP(a: Column, x: Column, out?: Float64Array): Column {
  if (typeof a === "number" && typeof x === "number" && out === undefined) {
    return special.gammaP(checkNumber(a, SHAPE), checkNumber(x, POINT));
  }
  return special.gammaPColumns([a, x], outputFor([a, x], [SHAPE, POINT], out));
}

/**
 * The regularized upper incomplete gamma function, 1 − P, with its digits kept far into the tail.
 *
 * @throws {@link ModelError} unless a > 0 is finite and x ≥ 0.
 * @example
 * gammaQ(5, 60); // 5.06…e-21
 */
export function gammaQ(a: number, x: number): number;
/** For each element, with a number standing for all of them. The results go in `out`, which may be an argument. */
export function gammaQ(a: Float64Array, x: number | Float64Array, out?: Float64Array): Float64Array;
export function gammaQ(a: number | Float64Array, x: Float64Array, out?: Float64Array): Float64Array;
export function gammaQ(a: Column, x: Column, out?: Float64Array): Column {
  if (typeof a === "number" && typeof x === "number" && out === undefined) {
    return special.gammaQ(checkNumber(a, SHAPE), checkNumber(x, POINT));
  }
  return special.gammaQColumns([a, x], outputFor([a, x], [SHAPE, POINT], out));
}

/**
 * The x at which `gammaP(a, x)` is `p`.
 *
 * @throws {@link ModelError} unless a > 0 is finite and 0 ≤ p ≤ 1.
 * @example
 * gammaPInverse(1, 0.5); // 0.6931471…
 */
export function gammaPInverse(a: number, p: number): number;
/** For each element, with a number standing for all of them. The results go in `out`, which may be an argument. */
export function gammaPInverse(a: Float64Array, p: number | Float64Array, out?: Float64Array): Float64Array;
export function gammaPInverse(a: number | Float64Array, p: Float64Array, out?: Float64Array): Float64Array;
export function gammaPInverse(a: Column, p: Column, out?: Float64Array): Column {
  return invert(special.gammaPInverse, LOWER, a, p, out);
}

/**
 * The x at which `gammaQ(a, x)` is `q`.
 *
 * @throws {@link ModelError} unless a > 0 is finite and 0 ≤ q ≤ 1.
 * @example
 * gammaQInverse(1, 1e-100); // 230.2585…
 */
export function gammaQInverse(a: number, q: number): number;
/** For each element, with a number standing for all of them. The results go in `out`, which may be an argument. */
export function gammaQInverse(a: Float64Array, q: number | Float64Array, out?: Float64Array): Float64Array;
export function gammaQInverse(a: number | Float64Array, q: Float64Array, out?: Float64Array): Float64Array;
export function gammaQInverse(a: Column, q: Column, out?: Float64Array): Column {
  return invert(special.gammaQInverse, UPPER, a, q, out);
}

/**
 * The natural logarithm of the gamma function.
 *
 * @throws {@link ModelError} unless x > 0.
 * @example
 * logGamma(0.5); // 0.5723649…
 */
export function logGamma(x: number): number;
/** For each element. The results go in `out`, which may be `x`. */
export function logGamma(x: Float64Array, out?: Float64Array): Float64Array;
export function logGamma(x: Column, out?: Float64Array): Column {
  if (typeof x === "number" && out === undefined) return special.logGamma(checkNumber(x, POSITIVE));
  const results = outputFor([x], [POSITIVE], out);
  for (let i = 0; i < results.length; i++) results[i] = special.logGamma(at(x, i));
  return results;
}
