// Quantiles by Newton's method on the logarithms, kept in a bracket, with every atom on the way tested exactly.
import { exp, log } from "../wasm/elementary.js";
import { clamp } from "./arithmetic.js";
import { ROUNDING, type Estimate } from "./estimate.js";
import type { Reading } from "./inversion/question.js";

/** A tail function whose error is what it is: a search asks no more of it. */
export interface Tail {
  at(x: number): Omit<Reading, "floor"> & { readonly floor?: number };
  massAt?(x: number): Pick<Estimate, "value" | "error">;
  /** The atom nearest to x that lies strictly between `low` and `high`. */
  atomNear?(x: number, low: number, high: number): number | undefined;
  /** Whether it smooths over atoms, so that its slope at one point says little of the next. */
  readonly rough?: boolean;
}

export interface Search {
  readonly tail: number;
  readonly upper: boolean;
  readonly aim: number;
  readonly guess: number;
  /** The quantile is above `low` and at most `high`, unless `open` says that it may lie outside them. */
  readonly low: number;
  readonly high: number;
  readonly open?: boolean;
  /** A relative error past this is not worth checking by points on either side. */
  readonly verifiedBelow: number;
}

interface Probe extends Omit<Reading, "floor"> {
  readonly x: number;
  readonly floor: number;
  /** How far the distribution function is past the level sought, and the error of that. */
  readonly excess: number;
  readonly margin: number;
}

// Levels this close are the same level: 0.1 + 0.2 must reach 0.3.
export const TIE = 1e-13;
// A tail known to this share is taken at its word on a tie.
const SURE = 1e-9;
export const [SMALLEST, LARGEST] = [1e-290, 1e290];

function probeAt(law: Tail, { tail, upper }: Search, x: number): Probe {
  const { value, error, floor = error, density, method } = law.at(x);
  return {
    x,
    value,
    error,
    floor,
    density,
    method,
    excess: upper ? tail - value : value - tail,
    margin: error + TIE * tail,
  };
}

function found(value: number, error: number, { density, method, floor, margin }: Probe, { tail }: Search): Reading {
  return { value, error, floor: error < Infinity ? (error * floor) / margin : (value * floor) / tail, density, method };
}

/** The error of x, from points on either side that are surely below and above the quantile. */
function verified(law: Tail, search: Search, x: number, guess: number): number {
  if (!(guess < search.verifiedBelow * x)) return 3 * guess;
  let gap = Math.max(guess, 1e-11 * x);
  for (const side of [-1, 1]) {
    for (; ; gap *= gap < 10 * guess ? 1.3 : 3) {
      if (!(gap < x)) return Infinity;
      const point = x + side * gap;
      if (point <= search.low || point >= search.high) {
        if (search.open) return Infinity;
        break;
      }
      const probe = probeAt(law, search, point);
      if (side * probe.excess >= probe.error) break;
    }
  }
  return gap;
}

function newtonStep({ x, value, density, error }: Probe, { tail, upper }: Search): number | undefined {
  if (!(value > 3 * error && density * x > 1e-9 * value && density < Infinity)) return undefined;
  return x * exp(clamp(((upper ? 1 : -1) * log(value / tail) * value) / (x * density), -5, 5));
}

/** Undefined if an open search finds that the quantile lies outside its ends. */
export function searchQuantile(law: Tail, search: Search): Reading | undefined {
  const { tail, aim, guess, open } = search;
  let [low, high, stride, lastMove] = [search.low, search.high, 2, Infinity];
  const middle = (): number => {
    stride = Math.min(stride * stride, 1e30);
    if (high === Infinity) return Math.min(low * Math.sqrt(stride), LARGEST);
    if (low === 0) return high / Math.sqrt(stride);
    return high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : 0.5 * (low + high);
  };
  let x = guess > low && guess < high ? guess : low > 0 || high < Infinity ? middle() : 1;
  let [atom, below, above]: [number?, Probe?, Probe?] = [];
  for (let step = 0; step < 400; step++) {
    const probe = probeAt(law, search, (x = atom ?? x));
    const { excess, margin } = probe;
    const sure = margin <= SURE * tail;
    if (atom !== undefined && law.massAt && excess >= (sure ? -margin : margin)) {
      const mass = law.massAt(atom);
      if (excess - mass.value < -margin - mass.error) return found(atom, ROUNDING * atom, probe, search);
    }
    const newton = newtonStep(probe, search);
    if (
      newton !== undefined &&
      Math.abs(excess) <= Math.max(0.5 * margin, 0.1 * aim * Math.min(tail, x * probe.density))
    ) {
      const [value, slope] = [clamp(newton, low, high), margin / probe.density];
      const error = slope + Math.abs(newton - x) * (excess > margin || -excess > margin ? 1 : 0.1);
      const isPlain = !law.rough && error <= aim * value;
      return found(value, isPlain ? error : verified(law, search, value, error), probe, search);
    }
    if (excess >= (sure ? -margin : 0)) [high, above] = [x, probe];
    else [low, below] = [x, probe];
    if (open && low === high) return Math.abs(excess) > margin ? undefined : found(x, Infinity, probe, search);
    if (low >= LARGEST || high <= SMALLEST) return found(low >= LARGEST ? Infinity : 0, 0, probe, search);
    if (high - low <= (sure && aim < 0.01 ? 1e-15 : Math.min(0.01 * aim, 1e-6)) * low) break;

    const isInside = newton !== undefined && newton > low && newton < high;
    const steady = isInside && (!above || !below || Math.abs(newton - x) < 0.6 * lastMove);
    // An end of an open search is looked at as soon as Newton's method stops leading the way.
    const end = !open || steady ? undefined : !above ? high : !below && low > 0 ? low : undefined;
    const next = end ?? (steady ? Math.min(newton, LARGEST) : middle());
    // A step of Newton's that stays between two atoms needs no test of either.
    if (end !== undefined) atom = undefined;
    else atom = steady ? law.atomNear?.(next, Math.min(x, next), Math.max(x, next)) : law.atomNear?.(next, low, high);
    [x, lastMove] = [next, Math.abs(next - x)];
  }
  const last = (above ?? below) as Probe;
  if (!above) return found(high, open ? Infinity : ROUNDING * high, last, search);
  const step = law.atomNear?.(high, high * (1 - 1e-10), high * (1 + 1e-10));
  if (step !== undefined && above.margin <= SURE * tail) return found(step, ROUNDING * step, above, search);
  const isStep = above.margin <= SURE * tail && above.density === 0;
  return found(high, isStep ? high - low : verified(law, search, high, high - low), above, search);
}
