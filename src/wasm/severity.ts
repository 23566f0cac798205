// The parametric severities. Parameters must be valid, and no argument may be NaN. Of a family with an atom, these
// functions describe the rest of the law, scaled to 1: `atomOf` gives the share that they leave out.
import { familyCode, familyOf, parametersOf } from "../model/severities/index.js";
import type { ParametricSeverity } from "../model/types.js";
import { core, withCore, type Core, type Pointer } from "./core.js";

// Short enough to stay in cache between a kernel's passes, and to let the engine swap in optimised code.
const CHUNK = 4096;

function mapInChunks(ys: Float64Array, kernel: (core: Core, values: Pointer, count: number) => void): Float64Array {
  return withCore((core, heap) => {
    if (ys.length <= CHUNK) {
      const values = heap.put(ys);
      kernel(core, values, ys.length);
      return heap.keep(values, ys.length);
    }
    const result = new Float64Array(ys.length);
    const values = heap.reserve(CHUNK);
    for (let start = 0; start < ys.length; start += CHUNK) {
      const chunk = ys.subarray(start, start + CHUNK);
      heap.write(values, chunk);
      kernel(core, values, chunk.length);
      heap.copyTo(values, result.subarray(start, start + CHUNK));
    }
    return result;
  });
}

/** How the core's kernels are told a severity: its family's code, then its parameters. */
export function encode(severity: ParametricSeverity): [number, number, number, number] {
  const [a, b, c] = parametersOf(severity);
  return [familyCode(severity.type), a, b, c];
}

/** P(Y > y) at each y, with relative accuracy in the upper tail. */
export function survivalOf(severity: ParametricSeverity, ys: Float64Array): Float64Array {
  const [code, a, b, c] = encode(severity);
  return mapInChunks(ys, (core, values, count) => core.severitySurvivalArray(code, a, b, c, values, values, count));
}

/** P(Y ≤ y) at each y, with relative accuracy in the lower tail. */
export function cdfOf(severity: ParametricSeverity, ys: Float64Array): Float64Array {
  const [code, a, b, c] = encode(severity);
  return mapInChunks(ys, (core, values, count) => core.severityCdfArray(code, a, b, c, values, values, count));
}

/** The log density at each y: −Infinity outside the support, and the limit from inside at its ends. */
export function logDensityOf(severity: ParametricSeverity, ys: Float64Array): Float64Array {
  const [code, a, b, c] = encode(severity);
  return mapInChunks(ys, (core, values, count) => core.severityLogDensityArray(code, a, b, c, values, values, count));
}

/** The density at each y: 0 outside the support, and the limit from inside at its ends, which may be Infinity. */
export function densityOf(severity: ParametricSeverity, ys: Float64Array): Float64Array {
  const [code, a, b, c] = encode(severity);
  return mapInChunks(ys, (core, values, count) => core.severityDensityArray(code, a, b, c, values, values, count));
}

/** The y with P(Y ≤ y) = p. At 0 and 1, the ends of the support. */
export function quantileOf(severity: ParametricSeverity, p: number): number {
  return core().severityQuantile(...encode(severity), p);
}

/** The y with P(Y > y) = q. At 1 and 0, the ends of the support. */
export function upperQuantileOf(severity: ParametricSeverity, q: number): number {
  return core().severityUpperQuantile(...encode(severity), q);
}

/** E[Y^k] for a whole k from 1 to 20, or Infinity where it diverges. */
export function momentOf(severity: ParametricSeverity, k: number): number {
  return core().severityMoment(...encode(severity), k);
}

/** The probability of the upper end of the support, as of a total loss. */
export function atomOf(severity: ParametricSeverity): number {
  return familyOf(severity).hasAtom ? core().severityAtom(...encode(severity)) : 0;
}

/** E[exp(−γY); Y > y] at each y, for γ > −1/scale. */
export function tiltedGumbelTailOf(
  severity: { location: number; scale: number },
  gamma: number,
  ys: Float64Array,
): Float64Array {
  const { location, scale } = severity;
  return mapInChunks(ys, (core, values, count) => core.tiltedGumbelTail(location, scale, gamma, values, values, count));
}
