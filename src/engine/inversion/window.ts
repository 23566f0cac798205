// The stretch of amounts that one inversion serves. A sum's windows form a fixed ladder, so that the levels of an
// exceedance table share one or two, and no result depends on the queries before it.
import { Complexes } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { clamp, geometric, rungAbove } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Effort } from "../estimate.js";
import { exponent, sketched } from "../measure/jumps.js";
import { Compound } from "./compound.js";
import { guessQuantile, jumpCount, USUAL_TAIL } from "./outline.js";

/** Chernoff's bound on the lower tail: P(S ≤ x) ≤ exp(slope·(x − origin) − depth). */
interface Origin {
  readonly origin: number;
  readonly slope: number;
  readonly depth: number;
}

export interface Window extends Origin {
  readonly span: number;
  /** The amounts that it may be asked about. */
  readonly low: number;
  readonly high: number;
  /** Jumps are cut down to this size, which changes nothing inside the window and gives every tail a transform. */
  readonly cap: number;
  /** Whether other sums have the same window, as a bond's dates do. They then share the transforms of their sizes. */
  readonly shared: boolean;
}

/** Each window is this many times as long as the one below it. */
export const WINDOW_RATIO = 3.2;
// The guess of the usual quantile is seldom this much too low.
const HEADROOM = 1.2;

const AT_ZERO: Origin = { origin: 0, slope: 0, depth: Infinity };
const DEPTHS = [70, 140, 280, 560];
// A point must be this many times 1/slope above an origin, or the mass below the origin would matter to it.
const CLEARANCE = 23;
// With fewer jumps than this, the law is too wide for an origin to save terms.
const FEWEST_JUMPS = 400;
const [PROBES, PROBE_RATIO, BLOCK_RATIO] = [16, 1.5, 290];

/** The log transform at real points, or NaN where a factor's has lost its digits. */
function logsAt({ factors }: Compound, slopes: readonly number[], cap: number): number[] {
  const logs = slopes.map(() => 0);
  for (const factor of factors) {
    const { re } = new Compound([factor]).logTransformAt(PROBES, (jumps) =>
      exponent(sketched(jumps), Complexes.of(slopes), cap),
    );
    re.forEach((log, i) => (logs[i] += log < (factor.driver.cancelsBelow ?? -Infinity) ? NaN : log));
  }
  return logs;
}

function originAt(compound: Compound, depth: number): Origin {
  let best = AT_ZERO;
  let first = Math.sqrt(depth / jumpCount(compound)) / compound.size() / 100;
  for (let block = 0; block < 8; block++, first /= BLOCK_RATIO) {
    const slopes = geometric(first, PROBE_RATIO, PROBES);
    logsAt(compound, slopes, 45 / first).forEach((log, i) => {
      const origin = (-depth - log) / slopes[i];
      if (origin > best.origin) best = { origin, slope: slopes[i], depth };
    });
    if (best.slope !== first) break;
  }
  return best;
}

const usualEnd = (compound: Compound): number =>
  remembered(compound, usualEnd, () => guessQuantile(compound, Math.min(USUAL_TAIL, 0.01 * jumpCount(compound)), true));

/** The window that holds x, which is above 0, or else a bound on P(S ≤ x) that is too small to matter. */
export function windowOf(compound: Compound, x: number, { reach }: Pick<Effort, "reach">): Window | number {
  let start = AT_ZERO;
  if (jumpCount(compound) > FEWEST_JUMPS) {
    for (const depth of DEPTHS) {
      start = remembered(compound, -depth, () => originAt(compound, depth));
      if (start === AT_ZERO || (x - start.origin) * start.slope > CLEARANCE) break;
      if (depth === DEPTHS.at(-1)) return exp(start.slope * (x - start.origin) - depth);
    }
  }
  const { origin, slope } = start;
  const shared = reach !== undefined && reach < Infinity && origin === 0;
  const anchor = shared ? reach : HEADROOM * Math.abs(usualEnd(compound) - origin);
  const span = rungAbove(x - origin, clamp(anchor || 1, 1e-290, 1e290), WINDOW_RATIO);
  const low = origin > 0 ? origin + CLEARANCE / slope : 0;
  const make = (): Window => ({ ...start, span, low, high: origin + span, cap: 1.5 * span, shared });
  return remembered(origin > 0 ? start : compound, span, make);
}
