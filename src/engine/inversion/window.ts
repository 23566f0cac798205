// The stretch of amounts that one inversion serves. Windows come from a fixed ladder, so nearby points share one and
// no result depends on the queries before it.
import { exp } from "../../wasm/elementary.js";
import { geometric, rungAbove, total } from "../arithmetic.js";
import { deficit, totalMass } from "../measure/jumps.js";
import { realOnly, type Compound } from "./compound.js";

/** Chernoff's bound on the lower tail: P(S ≤ x) ≤ exp(slope·(x − origin) − depth). */
interface Origin {
  readonly origin: number;
  readonly slope: number;
  readonly depth: number;
}

export interface Window extends Origin {
  readonly span: number;
  /** Jumps are cut down to this size, which changes nothing inside the window and gives every tail a transform. */
  readonly cap: number;
  readonly key: string;
}

const AT_ZERO: Origin = { origin: 0, slope: 0, depth: Infinity };
const DEPTHS = [70, 140, 280, 560];
// A point must be this many times 1/slope above an origin, or the mass below the origin would matter to it.
const CLEARANCE = 23;
// With fewer jumps than this, the law is too wide for an origin to save terms.
const FEWEST_JUMPS = 100;
const [PROBES, PROBE_RATIO, BLOCK_RATIO] = [16, 1.5, 290];

function jumpCount(compound: Compound): number {
  const logZero = compound.logZero();
  return logZero > -Infinity ? -logZero : total(compound.groups.map(totalMass));
}

function originAt(compound: Compound, depth: number): Origin {
  let best = AT_ZERO;
  let first = Math.sqrt(depth / jumpCount(compound)) / compound.size() / 100;
  for (let block = 0; block < 8; block++, first /= BLOCK_RATIO) {
    const slopes = Float64Array.from(geometric(first, PROBE_RATIO, PROBES));
    const logs = compound.logTransform((jumps) => deficit(jumps, realOnly(slopes), 45 / first)).re;
    slopes.forEach((slope, i) => {
      const origin = (-depth - logs[i]) / slope;
      if (origin > best.origin) best = { origin, slope, depth };
    });
    if (best.slope !== first) break;
  }
  return best;
}

/** The window that holds x, which is above 0, or else a bound on P(S ≤ x) that is too small to matter. */
export function windowOf(compound: Compound, x: number): Window | number {
  let start = AT_ZERO;
  if (!compound.hasSingle && jumpCount(compound) > FEWEST_JUMPS) {
    for (const depth of DEPTHS) {
      start = compound.store.get(`origin ${depth}`, 0, () => originAt(compound, depth));
      if (start === AT_ZERO || (x - start.origin) * start.slope > CLEARANCE) break;
      if (depth === DEPTHS.at(-1)) return exp(start.slope * (x - start.origin) - depth);
    }
  }
  const rung = rungAbove(x - start.origin);
  const span = 0.75 * rung >= x - start.origin ? 0.75 * rung : rung;
  return { ...start, span, cap: 2 * span, key: `${start.depth} ${span}` };
}
