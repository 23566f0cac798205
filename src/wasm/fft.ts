import type { Core, Heap, Pointer } from "./core.js";

/**
 * Coefficients 0 to n/2 of Σ x_j·exp(−2πi·jk/n), for a power of two n ≥ 16. It overwrites `values`.
 * `re` and `im` each have room for n/2 + 1 numbers, and the three arrays do not overlap.
 */
export function realFftAt(core: Core, _heap: Heap, values: Pointer, n: number, re: Pointer, im: Pointer): void {
  core.realFft(values, n, re, im);
}

/** The inverse of `realFftAt`, 1/n included. It overwrites `re` and `im`. */
export function inverseRealFftAt(core: Core, _heap: Heap, re: Pointer, im: Pointer, n: number, values: Pointer): void {
  core.inverseRealFft(re, im, n, values);
}
