// Panels of time on which the rate and the factor are polynomials, and the factor is monotone and of one magnitude.
import { evaluateTable } from "../../wasm/panels.js";
import { evenlySpaced, geometric, power } from "../arithmetic.js";
import { edgesOf, subdivide, tableOf, type Panel } from "../mesh.js";
import { FLAT, type Source } from "./source.js";

export const [RATE, FACTOR, FIRST_PROBE] = [0, 1, 2];

/** Further functions of time that must be polynomials on each panel. */
export interface Probes {
  sample(offsets: Float64Array, factors: Float64Array): Float64Array[];
  resolved(panel: Panel): boolean;
  /** Factors below this may fall to 0 within a panel. */
  readonly floor?: number;
}

const TOLERANCE = 1e-13;
// Over a wider range of factors, a far tail or a transform's pole would vary too fast for the rule.
const WIDEST_RATIO = 2.75;

export const isFlat = (panel: Panel): boolean => panel.peak(FACTOR) - panel.least(FACTOR) <= FLAT * panel.peak(FACTOR);

function turningPoint(panel: Panel): number | undefined {
  const values = panel.values(FACTOR);
  const [first, last] = [values[0], values[values.length - 1]];
  const slack = 1e-12 * panel.peak(FACTOR);
  const rises = panel.peak(FACTOR) > Math.max(first, last) + slack;
  if (!rises && panel.least(FACTOR) >= Math.min(first, last) - slack && isMonotone(values, slack)) return undefined;
  const table = tableOf([panel], FACTOR);
  let [low, high] = [panel.low, panel.high];
  for (let round = 0; round < 8; round++) {
    const points = evenlySpaced(low, (high - low) / 32, 33);
    const slopes = evaluateTable(table, points, true);
    // The very ends are left out at first: a panel may start at the turning point before.
    const start = round === 0 ? 1 : 0;
    const turn = slopes.findIndex((slope, i) => i > start && i <= 32 - start && slope > 0 !== slopes[start] > 0);
    if (turn < 0) break;
    [low, high] = [points[turn - 1], points[turn]];
  }
  return 0.5 * (low + high);
}

function isMonotone(values: Float64Array, slack: number): boolean {
  const direction = values[values.length - 1] > values[0] ? 1 : -1;
  return values.every((value, i) => i === 0 || direction * (value - values[i - 1]) >= -slack);
}

/** Halves, unless the factor vanishes like a power at one end. */
function narrowingCuts(panel: Panel): number[] {
  const values = panel.values(FACTOR);
  if (panel.least(FACTOR) > 1e-3 * panel.peak(FACTOR) || values[10] < 0.1 * panel.peak(FACTOR)) return panel.halves();
  const gaps = geometric(panel.width * 0.4, 0.4, 2);
  return values[0] < values[10] ? gaps.map((gap) => panel.low + gap).reverse() : gaps.map((gap) => panel.high - gap);
}

/** @param level How many times to halve the panels once they are resolved. */
export function timePanelsOf(source: Source, probes: Probes | undefined, level: number): Panel[] {
  const sample = (offsets: Float64Array): Float64Array[] => {
    const factors = source.factor(offsets);
    return [source.rate(offsets), factors, ...(probes?.sample(offsets, factors) ?? [])];
  };
  let [mass, area] = [0, 0];
  const panels = subdivide(source.edges, sample, (panel) => {
    const own = panel.peak(RATE) * panel.width;
    mass = Math.max(mass, panel.integral(RATE));
    area = Math.max(area, panel.integral(RATE) * panel.least(FACTOR));
    if (!(own > 1e-15 * mass) || panel.peak(FACTOR) === 0) return undefined;
    if (!panel.resolves(RATE, TOLERANCE) && panel.residual(RATE) * panel.width > 1e-15 * mass) return panel.halves();
    if (probes && !probes.resolved(panel)) return panel.halves();
    if (own * panel.peak(FACTOR) <= 1e-16 * area) return undefined;
    const floor = probes?.floor ?? 0;
    if (panel.peak(FACTOR) > WIDEST_RATIO * Math.max(panel.least(FACTOR), floor)) return narrowingCuts(panel);
    if (!panel.resolves(FACTOR, TOLERANCE) && panel.residual(FACTOR) * own > 1e-15 * area) return panel.halves();
    const turn = isFlat(panel) ? undefined : turningPoint(panel);
    return turn === undefined ? undefined : [turn];
  });
  const pieces = power(2, level);
  const finer = (): number[] => [
    ...panels.flatMap(({ low, width }) => Array.from(evenlySpaced(low, width / pieces, pieces))),
    ...edgesOf(panels).slice(-1),
  ];
  return (level === 0 ? panels : subdivide(finer(), sample, () => undefined)).filter(
    (panel) => panel.peak(RATE) > 0 && panel.peak(FACTOR) > 0,
  );
}
