import { mapColumns, type Column } from "./columns.js";
import { core, withCore, type Core } from "./core.js";

export const logGamma = (x: number): number => core().logGamma(x);
export const gammaP = (a: number, x: number): number => core().gammaP(a, x);
export const gammaQ = (a: number, x: number): number => core().gammaQ(a, x);
export const gammaPInverse = (a: number, p: number): number => core().gammaPInverse(a, p);
export const gammaQInverse = (a: number, q: number): number => core().gammaQInverse(a, q);
/** The z with P(Z > z) = q, for a standard normal Z. */
export const normalTailInverse = (q: number): number => core().normalTailInverse(q);

export function gammaPColumns(columns: readonly Column[], out: Float64Array): Float64Array {
  return mapColumns<Core>(withCore, columns, out, (core, [a, x], target, count) =>
    core.gammaPArray(a, x, target, count),
  );
}

export function gammaQColumns(columns: readonly Column[], out: Float64Array): Float64Array {
  return mapColumns<Core>(withCore, columns, out, (core, [a, x], target, count) =>
    core.gammaQArray(a, x, target, count),
  );
}
