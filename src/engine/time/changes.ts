// Where a function of time changes. Nothing is known of it but its values, so it is sampled densely enough that no change
// of a week can fall between two samples.
import { ModelError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Breaks } from "../../model/types.js";
import { evaluateTable } from "../../wasm/panels.js";
import { clamp, countUpTo, edgesBetween, evenlySpaced } from "../arithmetic.js";
import { edgesOf, joined, nodesOf, resolveFunction, subdivide, tableOf, type Panel } from "../mesh.js";

// The nodes of a panel are at most 0.081 of it apart, which makes 5.9 days of this many years.
const WIDEST_PANEL = 0.2;
// So a week is seen up to 120 years. Past that, a change must last 1/6,000 of the horizon.
const [FEWEST_PANELS, MOST_PANELS] = [64, 512];
// A polynomial that is this near to every sample, next to its own size, hides no change.
const AGREEMENT = 1e-10;

/** The times that a user has named on a function. */
export function namedBreaks({ breaks = [] }: Breaks, path: string): readonly number[] {
  const isList = (Array.isArray(breaks) || ArrayBuffer.isView(breaks)) && breaks.length <= LIMITS.steps;
  if (isList && breaks.every(Number.isFinite)) return breaks;
  throw new ModelError(`${path}.breaks`, breaks, `a list of at most ${LIMITS.steps} times`);
}

/** Panels on which `f` is a polynomial, and the fewest edges from which any quadrature of it will see all its changes. */
export function changesOf(
  f: (times: Float64Array) => Float64Array,
  end: number,
  named: readonly number[],
  tolerance?: number,
): { panels: Panel[]; breaks: number[] } {
  const count = clamp(Math.ceil(end / WIDEST_PANEL), FEWEST_PANELS, MOST_PANELS);
  const width = end / count;
  const panels = resolveFunction(edgesBetween(0, end, [...evenlySpaced(0, width, count), ...named]), f, tolerance);
  // Where the panels are narrowest lies a jump, a kink or a spike.
  const narrowest = panels.filter(
    (panel, i) =>
      panel.width < 0.75 * width &&
      [panels[i - 1], panels[i + 1]].every((next) => !next || next.width > 0.75 * panel.width),
  );
  const [times, values] = [nodesOf(edgesOf(panels)), joined(panels, (panel) => panel.values(0))];
  const hidesChange = (panel: Panel): boolean => {
    const [first, last] = [countUpTo(times, panel.low), countUpTo(times, panel.high)];
    const fitted = evaluateTable(tableOf([panel]), times.subarray(first, last));
    return fitted.some((value, i) => Math.abs(value - values[first + i]) > AGREEMENT * panel.peak());
  };
  const coarse = subdivide(
    edgesBetween(0, end, [...narrowest.flatMap(({ low, high }) => [low, high]), ...named]),
    (points) => [f(points)],
    (panel) => (panel.width > width && hidesChange(panel) ? panel.halves() : undefined),
  );
  return { panels, breaks: edgesOf(coarse).slice(1, -1) };
}
