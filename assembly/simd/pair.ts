// Building blocks for arithmetic on two f64 at once.

/** Entry `index` of a table, in both lanes. V8 loads this in one instruction, but builds a literal in three. */
@inline
export function constant(table: usize, index: i32): v128 {
  return v128.load64_splat(table + ((<usize>index) << 3));
}

const COMMON = memory.data<f64>([0.5, 1, 2, 6755399441055744]);


@inline
export function half(): v128 {
  return constant(COMMON, 0);
}


@inline
export function one(): v128 {
  return constant(COMMON, 1);
}


@inline
export function two(): v128 {
  return constant(COMMON, 2);
}

/** 1.5·2^52. Adding it rounds a number to an integer, which is left in the low bits of the sum. */
@inline
export function rounder(): v128 {
  return constant(COMMON, 3);
}

/** a·b + c, rounded twice. */
@inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** c − a·b, rounded twice. */
@inline
export function mulSub(a: v128, b: v128, c: v128): v128 {
  return f64x2.sub(c, f64x2.mul(a, b));
}

// Polynomials are summed by Estrin's scheme, whose chains of dependent operations are shorter than Horner's.

/** The polynomial whose 2 coefficients start at `index`, lowest power first. */
@inline
export function linear(table: usize, index: i32, x: v128): v128 {
  return mulAdd(constant(table, index + 1), x, constant(table, index));
}

/** The same for 3 coefficients, given x². */
@inline
export function quadratic(table: usize, index: i32, x: v128, x2: v128): v128 {
  return mulAdd(constant(table, index + 2), x2, linear(table, index, x));
}

/** The same for 4 coefficients. */
@inline
export function cubic(table: usize, index: i32, x: v128, x2: v128): v128 {
  return mulAdd(linear(table, index + 2, x), x2, linear(table, index, x));
}

/** The polynomial of a table of 11 coefficients. */
@inline
export function degree10(table: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  return mulAdd(mulAdd(quadratic(table, 8, x, x2), x4, cubic(table, 4, x, x2)), x4, cubic(table, 0, x, x2));
}

/** The polynomial of a table of 16 coefficients. */
export function degree15(table: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const x4 = f64x2.mul(x2, x2);
  const high = mulAdd(cubic(table, 12, x, x2), x4, cubic(table, 8, x, x2));
  const low = mulAdd(cubic(table, 4, x, x2), x4, cubic(table, 0, x, x2));
  return mulAdd(high, f64x2.mul(x4, x4), low);
}

/** The first lane. */
@inline
export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

/** The second lane. */
@inline
export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** Stores a pair at `index` of an array of `count`, without touching the element after an odd end. */
@inline
export function setWithin(array: usize, index: i32, count: i32, value: v128): void {
  const address = array + ((<usize>index) << 3);
  if (index + 1 < count) v128.store(address, value);
  else v128.store64_lane(address, value, 0);
}


@inline
export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
