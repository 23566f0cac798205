// Quantiles by Newton's method on the logarithms, kept in a bracket, with every atom on the way tested exactly.
import { exp, log } from "../../wasm/elementary.js";
import { clamp } from "../arithmetic.js";
import { exact, meets, type Effort, type Estimate } from "../estimate.js";
import type { Law, Probability } from "./law.js";

export interface Search {
  readonly law: Law;
  readonly tail: number;
  readonly upper: boolean;
  readonly effort: Effort;
  readonly guess: number;
  /** The atom nearest to x that lies strictly between `low` and `high`. */
  atomNear(x: number, low: number, high: number): number | undefined;
}

interface Probe extends Probability {
  readonly x: number;
  /** How far the distribution function is past the level sought. */
  readonly excess: number;
}

const LOOSE = 1e-3;
// Levels this close are the same level: 0.1 + 0.2 must reach 0.3.
const TIE = 1e-13;
const [SMALLEST, LARGEST] = [1e-290, 1e290];

function probeAt({ law, tail, upper, effort }: Search, x: number, tight = false): Probe {
  const excessOf = ({ value }: Estimate): number => (upper ? tail - value : value - tail);
  let result = law.probability(x, upper, { ...effort, aim: LOOSE, enough: 1 });
  if (tight || Math.abs(excessOf(result)) < 20 * result.error + 1e-3 * tail) {
    // What a relative change of x does to the tail.
    const leverage = result.density > 0 ? clamp((x * result.density) / tail, 0.01, 100) : 1;
    const aim = 0.5 * effort.aim * Math.min(leverage, 2);
    if (!(result.error <= aim * tail))
      result = law.probability(x, upper, { ...effort, aim, enough: effort.enough * leverage });
  }
  return { ...result, x, excess: excessOf(result) };
}

const doubtOf = ({ error }: Probe, { tail }: Search): number => error + TIE * tail;

/** The error of x, from points on either side that are surely below and above the quantile. */
function verified(search: Search, { x, method }: Probe, gap: number): Estimate {
  const { lowest, highest } = search.law;
  const isBeyond = (point: number, side: 1 | -1): boolean => {
    if (point <= lowest || point >= highest) return true;
    const probe = probeAt(search, point, true);
    return side * probe.excess >= probe.error;
  };
  for (gap = Math.max(gap, 1e-11 * x); gap < x; gap *= 3) {
    if (isBeyond(x - gap, -1) && isBeyond(x + gap, 1)) return { value: x, error: gap, method };
  }
  return { value: x, error: Infinity, method };
}

function newtonStep({ x, value, density, error }: Probe, { tail, upper }: Search): number | undefined {
  if (!(value > 3 * error && density * x > 1e-9 * value && density < Infinity)) return undefined;
  return x * exp(clamp(((upper ? 1 : -1) * log(value / tail) * value) / (x * density), -5, 5));
}

export function searchQuantile(search: Search): Estimate {
  const { law, tail, effort } = search;
  let [low, high, stride, lastMove] = [law.lowest, law.highest, 2, Infinity];
  const start = probeAt(search, low);
  if (start.excess >= -doubtOf(start, search) && (search.upper || start.value > 0)) return exact(low);
  if (high < Infinity) {
    const { value, error } = law.mass(high, effort);
    if (value - error > (search.upper ? tail : 1 - tail) * (1 + TIE)) return exact(high);
  }

  const middle = (): number => {
    stride = Math.min(stride * stride, 1e30);
    if (high === Infinity) return Math.min(low * Math.sqrt(stride), LARGEST);
    return low === 0
      ? high / Math.sqrt(stride)
      : high > 4 * low
        ? Math.sqrt(low) * Math.sqrt(high)
        : 0.5 * (low + high);
  };
  let x = search.guess > low && search.guess < high ? search.guess : low > 0 || high < Infinity ? middle() : 1;
  let atom = law.discrete ? search.atomNear(x, low, high) : undefined;
  let above: Probe | undefined;
  for (let step = 0; step < 400; step++) {
    const probe = probeAt(search, (x = atom ?? x));
    const doubt = doubtOf(probe, search);
    const sure = doubt <= 1e-9 * tail;
    if (atom !== undefined && probe.excess >= (sure ? -doubt : doubt)) {
      const mass = law.mass(atom, { ...effort, aim: sure ? effort.aim : LOOSE, enough: 1 });
      if (probe.excess - mass.value < -doubt - mass.error) return { ...exact(atom), method: probe.method };
    }
    const newton = newtonStep(probe, search);
    if (newton !== undefined && Math.abs(probe.excess) <= Math.max(doubt, 1e-11 * tail)) {
      const result = {
        value: clamp(newton, low, high),
        error: Math.abs(newton - x) + doubt / probe.density,
        method: probe.method,
      };
      return meets(result, effort.aim) ? result : verified(search, probe, result.error);
    }
    if (probe.excess >= (sure ? -doubt : 0)) [high, above] = [x, probe];
    else low = x;
    if (low >= LARGEST) return exact(Infinity);
    if (high <= SMALLEST) return exact(0);
    if (high - low <= 1e-15 * low) break;
    if (!sure && high - low <= 0.01 * effort.aim * low) break;

    const steady =
      newton !== undefined &&
      newton > low &&
      newton < high &&
      (high === Infinity || low === 0 || Math.abs(newton - x) < 0.6 * lastMove);
    const next = steady ? Math.min(newton, LARGEST) : middle();
    // A step of Newton's that stays between two atoms needs no test of either.
    atom = steady ? search.atomNear(next, Math.min(x, next), Math.max(x, next)) : search.atomNear(next, low, high);
    [x, lastMove] = [next, Math.abs(next - x)];
  }
  if (!above) return exact(law.highest);
  const result = { value: high, error: high - low, method: above.method };
  return doubtOf(above, search) <= 1e-9 * tail && above.density === 0 ? result : verified(search, above, result.error);
}
