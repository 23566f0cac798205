// The errors that a sum inherits from the tables of its jumps, whatever the inversion does.
import { total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Effort } from "../estimate.js";
import { errorsOfJumps, totalMass } from "../measure/jumps.js";
import type { Compound } from "./compound.js";
import { jumpCount } from "./outline.js";
import { windowOf } from "./window.js";

/** Of the tables up to x, which alone decide the law there: an error relative to the tail, and an absolute one. */
export function inheritedErrors(compound: Compound, x: number, effort: Effort): readonly [number, number] {
  const window = windowOf(compound, x, effort);
  if (typeof window === "number") return [0, 0];
  const eighths = Math.ceil((8 * x) / window.cap);
  return remembered(window, `inherited ${eighths}`, () => {
    const [relative, absolute] = errorsOfJumps(compound.jumps, window.cap, Math.min(eighths / 8, 1) * window.cap);
    const [ofInner] = errorsOfJumps(
      compound.factors.flatMap(({ driver }) => driver.inner ?? []),
      0,
    );
    return [Math.max(relative, ofInner), absolute * jumpCount(compound)];
  });
}

/** What they add to a probability at x, where the upper tail is `above`. */
export function inheritedInTail(compound: Compound, x: number, above: number, density: number, effort: Effort): number {
  const [relative, absolute] = inheritedErrors(compound, x, effort);
  // An error in the tail of the jumps acts like one in their rate. The lower tail of a single draw is 1 less its table.
  const exposed = compound.cancels ? above : Math.min(above, 1 - above);
  // An absolute error in a tail that ends is an error in its sizes, and moves the sum by no more than they do.
  const moved = compound.cancels ? absolute : Math.min(absolute, absolute * 1e4 * (exposed + x * Math.abs(density)));
  return relative * (exposed + x * Math.abs(density)) + moved;
}

/** The error of the mean of the jumps up to x, as their tables have it. */
export function inheritedInMean(compound: Compound, x: number, effort: Effort): number | undefined {
  const window = windowOf(compound, x, effort);
  if (typeof window === "number") return 0;
  const tables = compound.jumps.filter(({ measure }) => measure.error && measure.mass > 0);
  const errors = tables.map(({ measure, factor }) => factor * (measure.table?.(window.cap / factor).areaError ?? NaN));
  const sum = total(errors.map((error, i) => error * tables[i].weight));
  // The jumps of a single draw count once each, and those of a count as often as they come.
  return sum >= 0 ? sum * Math.max(jumpCount(compound) / totalMass(compound.jumps), 1) : undefined;
}
