// The measure of a law whose tail must be inverted: its atoms, and a table of the rest. The table is made in segments,
// as far as it is needed, and each is read off the law's own curve.
import { pow } from "../../wasm/elementary.js";
import { evaluateTable } from "../../wasm/panels.js";
import { filled, largestOf } from "../../wasm/vectors.js";
import { clamp, commonUnit, edgesBetween, geometric, once, SNAP, total } from "../arithmetic.js";
import { momentAbout } from "../drivers/cumulants.js";
import { SMALLEST_TAIL, type Effort } from "../estimate.js";
import { scaleOfTail } from "../inversion/curve.js";
import { MOST_UNITS } from "../inversion/ladders.js";
import { FEW_ATOMS, NO_ATOMS, type Atoms } from "../measure/atoms.js";
import { atomsOnly, LARGEST_SIZE, type Measure, type TailTable } from "../measure/measure.js";
import { subdivide, tableOf, type Panel } from "../mesh.js";
import { roughly, type Law } from "./law.js";

const [CONTINUOUS, WHOLE, ERROR] = [0, 1, 2];
// The first segment holds the body of the law, and each later one is this many times as long.
const [BODY, SEGMENT_RATIO] = [1e-3, 2];
// A tail this small is known only to an absolute error. A heavy one goes on from its end as a power.
const [LIGHT_END, HEAVY_END] = [1e-19, 1e-15];
// A panel whose error is more than this share of its tail is at the end of the law, and its error counts as absolute.
const LARGEST_RELATIVE = 1e-3;
// A smaller error than this is rounding, which does not fall with the tail.
const ROUNDING_OF_TAIL = 1e-12;

/** Roughly where the upper tail is `tail`. */
export const levelAbove = (law: Law, tail: number, effort: Effort): number =>
  law.quantile(Math.min(tail, 1 - 1e-9), true, roughly(effort, 1e-3)).value;

/** The atoms up to `to`, or as far as they count next to the mass `above`. */
export function atomsUpToEnd(law: Law, above: number, to: number, effort: Effort): Atoms {
  const last = Math.min(to, law.atomsEnd);
  if (above === 0 || last === 0) return NO_ATOMS;
  const end = last < Infinity ? last : levelAbove(law, 1e-14 * above * clamp(SMALLEST_TAIL / above, 1e-6, 1), effort);
  return law.atoms(end, effort).until(end);
}

interface Segment {
  readonly panels: readonly Panel[];
  readonly error: number;
  readonly absoluteError: number;
  readonly areaError: number;
  /** The continuous tail at its end. */
  readonly left: number;
}

class TableOfLaw {
  private readonly segments: Segment[] = [];
  private readonly tables: TailTable[] = [];
  readonly kinks: readonly number[];
  readonly scale: number;
  private readonly bodyEnd: number;

  constructor(
    private readonly law: Law,
    private readonly atoms: Atoms,
    private readonly above: number,
    private readonly tailIndex: number,
    private readonly effort: Effort,
  ) {
    this.kinks = [...new Set([...law.kinks, ...atoms.sorted.values.subarray(0, FEW_ATOMS)])];
    const level = (share: number): number => Math.min(levelAbove(law, share * above, effort), law.highest);
    [this.scale, this.bodyEnd] = [level(0.5), Math.min(1.05 * level(BODY), law.highest)];
  }

  private sample(sizes: Float64Array): Float64Array[] {
    const { law, atoms, scale } = this;
    const last = law.highest * (1 - 4 * SNAP);
    // The first node stands for 0, and needs no window of its own.
    // The last stays short of an atom at the top, where the tail would fall to 0.
    const points = sizes.map((size, i) => (i === 0 && size < 1e-20 * scale ? 0 : Math.min(size, last)));
    const { survival, error, errors = filled(sizes.length, error) } = law.curve(points, this.effort, true);
    const rest = atoms.count === 0 ? survival : survival.map((tail, i) => Math.max(tail - atoms.above(points[i]), 0));
    return [rest, survival, errors];
  }

  private segmentBetween(low: number, high: number): Segment {
    const { scale, above, effort } = this;
    const floorOf = (panel: Panel): number => Math.max(1e-14 * panel.peak(WHOLE), 0.1 * LIGHT_END * above);
    // Near 0 an error counts only by its area.
    const isHarmless = (panel: Panel): boolean =>
      panel.low === 0 && panel.residual() * panel.width <= effort.aim * scale * above;
    const panels = subdivide(
      edgesBetween(low, high, [...this.kinks, ...geometric(scale / 8, 2, 14)]),
      (sizes) => this.sample(sizes),
      (panel) => {
        // Errors fall with the tail, and those at a panel's start do not excuse a residual at its far end.
        const isSteep = panel.peak(WHOLE) > 100 * panel.least(WHOLE);
        const explained = 2 * Math.min(panel.peak(ERROR), isSteep ? 30 * panel.least(ERROR) : Infinity);
        const allowed = Math.max(effort.aim * scaleOfTail(panel.least(WHOLE)), explained, floorOf(panel));
        if (!(panel.residual() > allowed) || isHarmless(panel)) return undefined;
        return panel.low === 0 ? panel.cutsToward(0, 2) : panel.halves();
      },
    );
    let [error, absoluteError, areaError] = [0, 0, 0];
    for (const panel of panels) {
      const residual = panel.residual() * (isHarmless(panel) ? Math.min(panel.width / scale, 1) : 1);
      const tails = panel.values(WHOLE);
      const ofValues = largestOf(panel.values(ERROR).map((error, i) => error && error / tails[i]));
      const [own, share] = [panel.peak(ERROR) + residual, ofValues + residual / panel.least(WHOLE)];
      const isRelative = own > ROUNDING_OF_TAIL * above ? share < LARGEST_RELATIVE : share < 1e3 * effort.aim;
      if (isRelative) error = Math.max(error, share);
      else absoluteError = Math.max(absoluteError, own);
      // The residual changes sign many times in a panel.
      areaError += panel.integral(ERROR) + 0.05 * panel.residual() * panel.width;
    }
    return { panels, error, absoluteError, areaError, left: panels[panels.length - 1].values(CONTINUOUS).at(-1) ?? 0 };
  }

  upTo(reach: number): TailTable {
    const { law, segments } = this;
    const end = (this.tailIndex < Infinity ? HEAVY_END : LIGHT_END) * this.above;
    let [index, low, high] = [0, 0, this.bodyEnd];
    for (; ; [index, low, high] = [index + 1, high, Math.min(SEGMENT_RATIO * high, law.highest)]) {
      segments[index] ??= this.segmentBetween(low, high);
      if (high >= Math.min(reach, law.highest, LARGEST_SIZE) || segments[index].left <= end) break;
    }
    const used = segments.slice(0, index + 1);
    const cutOff = high < law.highest && segments[index].left <= end ? segments[index].left : 0;
    return (this.tables[index] ??= {
      ...tableOf(used.flatMap(({ panels }) => panels)),
      error: Math.max(...used.map(({ error }) => error)),
      areaError: total(used.map(({ areaError }) => areaError)),
      absoluteError: Math.max(cutOff, ...used.map(({ absoluteError }) => absoluteError)),
    });
  }

  tail(sizes: Float64Array): Float64Array {
    const table = this.upTo(largestOf(sizes));
    const end = table.edges[table.edges.length - 1];
    const last = end < this.law.highest && this.tailIndex < Infinity ? evaluateTable(table, [end])[0] : 0;
    return evaluateTable(table, sizes).map((tail, i) =>
      Math.max(sizes[i] <= end ? tail : last && last * pow(end / sizes[i], this.tailIndex), 0),
    );
  }
}

// Between kinks that share no unit, each further digit takes three times as long. Only a promise is worth that.
const AMONG_KINKS = { aim: 1e-8, enough: 1e-5 };

function effortFor({ kinks, isTable }: Law, effort: Effort): Effort {
  if (effort.tolerance !== undefined || isTable || kinks.length < 2) return effort;
  if ((commonUnit(kinks) ?? 0) * MOST_UNITS >= Math.min(...kinks)) return effort;
  return { ...effort, aim: Math.max(effort.aim, AMONG_KINKS.aim), enough: Math.max(effort.enough, AMONG_KINKS.enough) };
}

/** The law above 0. */
export function tabulatedMeasure(law: Law, tailIndex: number, asked: Effort): Measure {
  const effort = effortFor(law, asked);
  const { value: above, error } = law.probability(0, true, effort);
  const atoms = atomsUpToEnd(law, above, law.highest, effort);
  const mass = above - atoms.mass;
  if (!(mass > 10 * (error + 1e-13 * above))) return { ...atomsOnly(atoms), absoluteError: Math.abs(mass) };
  const table = new TableOfLaw(law, atoms, above, tailIndex, effort);
  const body = once(() => table.upTo(0));
  return {
    mass,
    tail: (sizes) => table.tail(sizes),
    table: (reach) => table.upTo(reach),
    atoms,
    kinks: table.kinks,
    scale: table.scale,
    highest: law.highest,
    tailIndex,
    get error(): number {
      return body().error;
    },
    get absoluteError(): number | undefined {
      return body().absoluteError;
    },
    moment: (order) => momentAbout((n) => law.cumulant(n, effort), 0, order),
  };
}
