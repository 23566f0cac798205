// A measure times a weight that has no closed form.
import { log } from "../../wasm/elementary.js";
import { evaluateTable, integralToEnd, ORDER, weightedDensity, type Table } from "../../wasm/panels.js";
import { joined, shiftError, shiftOfSizes, subdivide, tableOf, type Panel } from "../mesh.js";
import { atomsOnly, LARGEST_SIZE, octaveCuts, tailEdges, untilVanished, VANISHING, type Measure } from "./measure.js";

export type SizeWeight = (sizes: Float64Array) => Float64Array;

const [TAIL, WEIGHT, PRODUCT] = [0, 1, 2];
const TOLERANCE = 1e-13;
// Below this a tail is too near underflow to carry any weight.
const UNDERFLOW = 1e-290;

/** Panels on which the tail, the weight and their product are polynomials. */
export function weightedPanels(measure: Measure, weight: SizeWeight, edges: readonly number[]): Panel[] {
  const tolerance = Math.max(TOLERANCE, (measure.error ?? 0) / 100);
  let largest = 0;
  const panels = subdivide(
    edges,
    (sizes) => {
      const tails = measure.tail(sizes);
      // The weight is not asked about sizes that cannot occur, where it might overflow.
      const weights = weight(
        sizes.map((size, i) => (tails[i] > UNDERFLOW || i === 0 ? size : Math.min(size, measure.scale))),
      );
      return [tails, weights, tails.map((tail, i) => (tail > 0 ? tail * weights[i] : 0))];
    },
    (panel) => {
      largest = Math.max(largest, panel.least(PRODUCT));
      if (!(panel.peak(PRODUCT) < Infinity))
        return panel.high > 3 * panel.low && panel.low > 0 ? octaveCuts(panel) : undefined;
      if (panel.peak(TAIL) <= 1e20 * UNDERFLOW) return undefined;
      const narrow = panel.high < 3 * panel.low;
      if (panel.peak(PRODUCT) <= VANISHING * largest && (narrow || panel.low > 1e6 * measure.scale)) return undefined;
      if (panel.low === 0 && panel.high < 1e-17 * measure.scale) return undefined;
      const smooth =
        panel.resolves(WEIGHT, tolerance) && panel.resolves(PRODUCT, tolerance) && panel.resolves(TAIL, tolerance);
      // Near the end of a bounded law, a panel's rounding must not drown the tail at its low end.
      const steep = panel.peak(TAIL) > Math.max(1e4 * panel.least(TAIL), 1e-28 * measure.mass);
      return smooth && !(steep && panel.width > 1e-9 * panel.high) ? undefined : octaveCuts(panel);
    },
    shiftOfSizes,
  );
  return untilVanished(panels, PRODUCT, VANISHING * largest);
}

/** ∫ weight dν from each size to the last edge. The density is the slope of the tabulated tail, so it may be singular. */
export function weightedTail(panels: readonly Panel[], highest = Infinity): Table {
  const table = integralToEnd(
    weightedDensity(
      tableOf(panels, TAIL),
      joined(panels, (panel) => panel.values(WEIGHT)),
    ),
  );
  // A beta may hold much of its mass within rounding of its end, which is then a step between two panels.
  for (let index = panels.length - 1, steps = 0; index >= 0; index--) {
    const panel = panels[index];
    const last = panel.values(TAIL)[ORDER - 1];
    const step = last - (panels[index + 1]?.values(TAIL)[0] ?? (panel.high >= highest ? 0 : last));
    if (step > TOLERANCE * last) steps += step * panel.values(WEIGHT)[ORDER - 1];
    table.coefficients[index * ORDER] += steps;
  }
  return table;
}

/** The slope of a power tail, measured far out and rounded down so that a borderline moment diverges. */
function tailIndexOf(table: Table, mass: number): number {
  const tails = evaluateTable(table, table.edges);
  const far = tails.findLastIndex((tail) => tail > 1e-30 * mass);
  if (far < 1) return Infinity;
  const [near, beyond] = evaluateTable(table, [table.edges[far] / 2, table.edges[far]]);
  return log(near / beyond) / Math.LN2 - 1e-7;
}

/** The mass is infinite where the weight outgrows the tail. */
export function reweighted(measure: Measure, weight: SizeWeight): Measure {
  const atoms = measure.atoms.reweighted(weight);
  const { kinks, scale, highest } = measure;
  if (measure.mass === 0) return atomsOnly(atoms);
  const panels = weightedPanels(measure, weight, tailEdges(measure, Math.min(highest, LARGEST_SIZE)));
  const table = weightedTail(panels, highest);
  const end = table.edges[table.edges.length - 1];
  const [mass] = evaluateTable(table, [0]);
  const leftOver =
    end < highest
      ? (panels
          .findLast((panel) => panel.least(TAIL) > UNDERFLOW)
          ?.values(PRODUCT)
          .at(-1) ?? 0)
      : 0;
  const jumps = panels
    .filter((panel) => panel.width < 1e-12 * panel.low && !panel.resolves(WEIGHT, 1e-3))
    .map((panel) => panel.low);
  return {
    mass: leftOver <= 1e-3 * mass || mass === 0 ? mass : Infinity,
    tail: (sizes) => evaluateTable(table, sizes).map((tail, i) => (sizes[i] < end ? Math.max(tail, 0) : 0)),
    atoms,
    kinks: [...kinks, ...jumps],
    scale,
    highest,
    tailIndex: measure.tailIndex === Infinity ? Infinity : tailIndexOf(table, mass),
    error: Math.max(measure.error ?? 0, shiftError(panels, shiftOfSizes), mass > 0 ? leftOver / mass : 0, 1e-11),
  };
}
