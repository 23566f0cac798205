// Panels of time on which the rate and the factor are polynomials, and the factor is monotone and of one magnitude.
import { evaluateTable } from "../../wasm/panels.js";
import { evenlySpaced, geometric, power } from "../arithmetic.js";
import { edgesOf, subdivide, tableOf, type Panel } from "../mesh.js";
import { FLAT, type Source } from "./source.js";

export const [RATE, FACTOR, FIRST_PROBE] = [0, 1, 2];

/** Further functions of time that must be polynomials on each spell. */
export interface Probes {
  sample(offsets: Float64Array, factors: Float64Array): Float64Array[];
  resolved(spell: Panel): boolean;
  /** Factors below this may fall to 0 within a spell. */
  readonly floor?: number;
}

const TOLERANCE = 1e-13;
// Over a wider range of factors, a far tail or a transform's pole would vary too fast for the rule.
const WIDEST_RATIO = 2.75;

export const isFlat = (spell: Panel): boolean => spell.peak(FACTOR) - spell.least(FACTOR) <= FLAT * spell.peak(FACTOR);

function turningPoint(spell: Panel): number | undefined {
  const values = spell.values(FACTOR);
  const [first, last] = [values[0], values[values.length - 1]];
  const slack = 1e-12 * spell.peak(FACTOR);
  const rises = spell.peak(FACTOR) > Math.max(first, last) + slack;
  if (!rises && spell.least(FACTOR) >= Math.min(first, last) - slack && isMonotone(values, slack)) return undefined;
  const table = tableOf([spell], FACTOR);
  let [low, high] = [spell.low, spell.high];
  for (let round = 0; round < 8; round++) {
    const points = evenlySpaced(low, (high - low) / 32, 33);
    const slopes = evaluateTable(table, points, true);
    // The very ends are left out at first: a spell may start at the turning point before.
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
function narrowingCuts(spell: Panel): number[] {
  const values = spell.values(FACTOR);
  if (spell.least(FACTOR) > 1e-3 * spell.peak(FACTOR) || values[10] < 0.1 * spell.peak(FACTOR)) return spell.halves();
  const gaps = geometric(spell.width * 0.4, 0.4, 2);
  return values[0] < values[10] ? gaps.map((gap) => spell.low + gap).reverse() : gaps.map((gap) => spell.high - gap);
}

/** @param level How many times to halve the spells once they are resolved. */
export function spellsOf(source: Source, probes: Probes | undefined, level: number): Panel[] {
  const sample = (offsets: Float64Array): Float64Array[] => {
    const factors = source.factor(offsets);
    return [source.rate(offsets), factors, ...(probes?.sample(offsets, factors) ?? [])];
  };
  let [mass, area] = [0, 0];
  const spells = subdivide(source.edges, sample, (spell) => {
    const own = spell.peak(RATE) * spell.width;
    mass = Math.max(mass, spell.integral(RATE));
    area = Math.max(area, spell.integral(RATE) * spell.least(FACTOR));
    if (!(own > 1e-15 * mass) || spell.peak(FACTOR) === 0) return undefined;
    if (!spell.resolves(RATE, TOLERANCE) && spell.residual(RATE) * spell.width > 1e-15 * mass) return spell.halves();
    if (probes && !probes.resolved(spell)) return spell.halves();
    if (own * spell.peak(FACTOR) <= 1e-16 * area) return undefined;
    const floor = probes?.floor ?? 0;
    if (spell.peak(FACTOR) > WIDEST_RATIO * Math.max(spell.least(FACTOR), floor)) return narrowingCuts(spell);
    if (!spell.resolves(FACTOR, TOLERANCE) && spell.residual(FACTOR) * own > 1e-15 * area) return spell.halves();
    const turn = isFlat(spell) ? undefined : turningPoint(spell);
    return turn === undefined ? undefined : [turn];
  });
  const pieces = power(2, level);
  const finer = (): number[] => [
    ...spells.flatMap(({ low, width }) => Array.from(evenlySpaced(low, width / pieces, pieces))),
    ...edgesOf(spells).slice(-1),
  ];
  return (level === 0 ? spells : subdivide(finer(), sample, () => undefined)).filter(
    (spell) => spell.peak(RATE) > 0 && spell.peak(FACTOR) > 0,
  );
}
