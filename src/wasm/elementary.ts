// The same bits on every engine, which `Math.exp` and its kin do not give.
import { core } from "./core.js";

export const exp = (x: number): number => core().scalarExp(x);
export const expm1 = (x: number): number => core().scalarExpm1(x);
export const log = (x: number): number => core().scalarLog(x);
export const log1p = (x: number): number => core().scalarLog1p(x);
export const pow = (x: number, y: number): number => core().scalarPow(x, y);
