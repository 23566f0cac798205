// A measure on sizes above 0: a law of claims, or the expected number of jumps of each size.
import type { Table } from "../../wasm/panels.js";
import { NO_POINTS, pointMoment, type Points } from "../../wasm/points.js";
import { cached, edgesBetween, geometric, rungAbove } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { memo } from "../memo.js";
import { shiftError, shiftOfSizes, subdivide, tableOf, type Panel } from "../mesh.js";
import { atomsAbove } from "./atoms.js";
import type { Sampled } from "./sampled.js";
import { integrateTail } from "./tail-integral.js";

export interface Measure {
  /** Of the continuous part. */
  readonly mass: number;
  /** The mass of the continuous part above each size. */
  tail(sizes: Float64Array): Float64Array;
  readonly atoms: Points;
  /** Sizes at which the tail is not smooth. */
  readonly kinks: readonly number[];
  /** A typical size of the continuous part. */
  readonly scale: number;
  /** The end of the continuous part. */
  readonly highest: number;
  /** Moments of a lower order than this are finite. */
  readonly tailIndex: number;
  /** The tail's relative error, where that is more than rounding. */
  readonly error?: number;
  /** The tail's absolute error, where it is a difference or the result of an inversion. */
  readonly noise?: number;
  /** Where each value of the tail is inverted by itself, and some may be worse than `error` and `noise` say. */
  readonly doubtOn?: Sampled["doubtOn"];
  /** The whole measure as triples of mass, scale and shape, if it is a mixture of Erlang laws. */
  readonly erlangs?: Float64Array;
  /** A moment of the continuous part, where it has a closed form. */
  moment?(order: number): number;
}

export interface TailTable extends Table {
  readonly error: number;
  readonly noise: number;
}

/** A tail ends where it falls below this share of the mass. */
export const VANISHING = 1e-60;
export const LARGEST_SIZE = 1e300;
const TOLERANCE = 2e-13;
// No result can show an error of this share of the mass, unless it spans many octaves.
const UNSEEN = 1e-38;
// Tables reach to scale·256^k, so that a result does not depend on which queries came before it.
const REACH_RATIO = 256;

/** Cuts for a panel of a tail that is not resolved: by octaves where it is wide, since tails vary on that scale. */
export function octaveCuts(panel: Panel): number[] {
  if (panel.low === 0) return panel.cutsToward(0, 8);
  if (panel.high < 3 * panel.low) return panel.halves();
  return geometric(2 * panel.low, 2, 16).filter((cut) => cut < 0.75 * panel.high);
}

/** The starting edges for a tail on [0, end]. */
export function tailEdges(measure: Measure, end: number): number[] {
  const { scale, kinks } = measure;
  return edgesBetween(0, end, [...kinks, ...geometric(Math.min(scale, end) / 8, 2, 8)]);
}

/** The panels up to the last on which the tail is above `vanishing`. */
export function untilVanished(panels: Panel[], f: number, vanishing: number): Panel[] {
  return panels.slice(0, panels.findLastIndex((panel) => !(panel.peak(f) <= vanishing)) + 1);
}

/** Only the body of a tail needs every digit, since a large rate multiplies it. Further out, rounding may allow no more. */
const slackAt = (share: number): number => (share > 1e-3 ? 1 : share > 1e-24 ? 50 : 5e4);

function tabulate(measure: Measure, reach: number): TailTable {
  const { noise = 0, error = 0 } = measure;
  const tolerance = Math.max(TOLERANCE, error / 100);
  const vanishing = Math.max(VANISHING * measure.mass, noise / 1000);
  // Near 0 an error counts only by its area, next to the area under the tail on the smallest scale served.
  const focus = Math.min(measure.scale, reach / REACH_RATIO);
  const harmless = (tolerance / 100) * focus * measure.tail(Float64Array.of(focus))[0];
  let blur = 0;
  const panels = subdivide(
    tailEdges(measure, Math.min(reach, measure.highest)),
    (sizes) => [measure.tail(sizes)],
    (panel) => {
      const lost = panel.high < 3 * panel.low ? Math.max(noise, UNSEEN * measure.mass) : noise;
      const slack = slackAt(panel.peak() / measure.mass);
      if (
        panel.resolves(0, Math.max(tolerance, slack * TOLERANCE)) ||
        !(panel.residual() > lost) ||
        panel.peak() <= vanishing
      )
        return undefined;
      if (panel.high <= focus && panel.residual() * panel.width <= harmless) return undefined;
      if (!(panel.residual() <= (measure.doubtOn?.(panel) ?? 0))) return octaveCuts(panel);
      if (panel.residual() > error * panel.least()) blur = Math.max(blur, panel.residual());
      return undefined;
    },
    shiftOfSizes,
  );
  return { ...tableOf(untilVanished(panels, 0, vanishing)), error: shiftError(panels, shiftOfSizes), noise: blur };
}

const tables = /* @__PURE__ */ memo<Measure, Map<number, TailTable>>();

/** The continuous part's tail as a table, from 0 to at least `reach` or to where it vanishes. */
export function tailTable(measure: Measure, reach: number): TailTable | undefined {
  if (measure.mass === 0) return undefined;
  const rung = Math.min(
    rungAbove(Math.min(reach, measure.highest, LARGEST_SIZE), measure.scale, REACH_RATIO),
    LARGEST_SIZE,
  );
  return cached(
    cached(tables, measure, () => new Map<number, TailTable>()),
    rung,
    () => tabulate(measure, rung),
  );
}

/** The largest relative `error`, or absolute `noise`, of the tables made so far. */
export function tableError(measure: Measure, kind: "error" | "noise" = "error"): number {
  let error = measure[kind] ?? 0;
  for (const table of tables.get(measure)?.values() ?? []) error = Math.max(error, table[kind]);
  return error;
}

/** The whole mass above each size. */
export function massAbove(measure: Measure, sizes: Float64Array, inclusive = false): Float64Array {
  const above = measure.mass > 0 ? measure.tail(sizes) : new Float64Array(sizes.length);
  return measure.atoms.values.length === 0
    ? above
    : above.map((mass, i) => mass + atomsAbove(measure.atoms, sizes[i], inclusive));
}

export function massOf(measure: Measure): number {
  return measure.mass + atomsAbove(measure.atoms, 0);
}

/** ∫ size^order */
export function momentOf(measure: Measure, order: number): Estimate {
  const atoms = exact(pointMoment(measure.atoms, order));
  if (measure.mass === 0) return atoms;
  if (order === 0) return exact(massOf(measure));
  if (order >= measure.tailIndex) return exact(Infinity);
  const continuous = measure.moment ? exact(measure.moment(order)) : integrateTail(measure, order, 0, measure.highest);
  return combine([
    [1, atoms],
    [1, continuous],
  ]);
}

/** A size that tells the magnitude of the measure. */
export function typicalSize({ mass, scale, atoms: { values } }: Measure): number {
  return mass > 0 || values.length === 0 ? scale : values[values.length >> 1];
}

export const highestOf = ({ mass, highest, atoms }: Measure): number =>
  Math.max(mass > 0 ? highest : 0, atoms.values.at(-1) ?? 0);

export function atomsOnly({ atoms }: Pick<Measure, "atoms">): Measure {
  return {
    mass: 0,
    tail: (sizes) => new Float64Array(sizes.length),
    atoms,
    kinks: [],
    scale: 1,
    highest: 0,
    tailIndex: Infinity,
  };
}

const withoutAtoms = /* @__PURE__ */ memo<Measure, Measure>();

export function continuousOnly(measure: Measure): Measure {
  return cached(withoutAtoms, measure, () => {
    const { mass, kinks, scale, highest, tailIndex, error, noise } = measure;
    return {
      mass,
      tail: (sizes) => measure.tail(sizes),
      atoms: NO_POINTS,
      kinks,
      scale,
      highest,
      tailIndex,
      error,
      noise,
    };
  });
}
