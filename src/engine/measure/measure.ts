// A measure on sizes above 0: a law of claims, or the expected number of jumps of each size.
import type { Table } from "../../wasm/panels.js";
import { affine, filled } from "../../wasm/vectors.js";
import { edgesBetween, geometric, rungAbove } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { shiftError, shiftOfSizes, subdivide, tableOf, type Panel } from "../mesh.js";
import { NO_ATOMS, type Atoms } from "./atoms.js";
import { integrateTail } from "./tail-integral.js";

export interface Measure {
  /** Of the continuous part. */
  readonly mass: number;
  /** The mass of the continuous part above each size. */
  tail(sizes: Float64Array): Float64Array;
  /** Its mass at or below each size, where that has more digits than a difference. */
  head?(sizes: Float64Array): Float64Array;
  readonly atoms: Atoms;
  /** Those among many atoms that stand for a whole stretch of sizes, as the limit of a layer does. */
  readonly heavyAtoms?: Atoms;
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
  readonly absoluteError?: number;
  /** The tail as a table from 0 to at least `reach`, if the measure makes its own. */
  table?(reach: number): TailTable;
  /** The whole measure as triples of mass, scale and shape, if it is a mixture of Erlang laws. */
  readonly erlangs?: Float64Array;
  /** The measure weighted by size, where that has a closed form. */
  biased?(): Measure | undefined;
  /** A moment of the whole measure, where it needs no integral of the tail. */
  moment?(order: number): Estimate;
}

export interface TailTable extends Table {
  readonly error: number;
  /** The absolute error of the area under it, if it holds inverted values. */
  readonly areaError?: number;
  readonly absoluteError?: number;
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
  const { absoluteError = 0, error = 0 } = measure;
  const tolerance = Math.max(TOLERANCE, error / 100);
  const vanishing = Math.max(VANISHING * measure.mass, absoluteError / 1000);
  // Near 0 an error counts only by its area, next to the area under the tail on the smallest scale served.
  const focus = Math.min(measure.scale, reach / REACH_RATIO);
  const harmless = (tolerance / 100) * focus * measure.tail(Float64Array.of(focus))[0];
  const panels = subdivide(
    tailEdges(measure, Math.min(reach, measure.highest)),
    (sizes) => [measure.tail(sizes)],
    (panel) => {
      const lost = panel.high < 3 * panel.low ? Math.max(absoluteError, UNSEEN * measure.mass) : absoluteError;
      const slack = slackAt(panel.peak() / measure.mass);
      if (
        panel.resolves(0, Math.max(tolerance, slack * TOLERANCE)) ||
        !(panel.residual() > lost) ||
        panel.peak() <= vanishing
      )
        return undefined;
      return panel.high <= focus && panel.residual() * panel.width <= harmless ? undefined : octaveCuts(panel);
    },
    shiftOfSizes,
  );
  return { ...tableOf(untilVanished(panels, 0, vanishing)), error: shiftError(panels, shiftOfSizes) };
}

/** The continuous part's tail as a table, from 0 to at least `reach` or to where it vanishes. */
export function tailTable(measure: Measure, reach: number): TailTable | undefined {
  if (measure.mass === 0) return undefined;
  if (measure.table) return measure.table(reach);
  const rung = Math.min(
    rungAbove(Math.min(reach, measure.highest, LARGEST_SIZE), measure.scale, REACH_RATIO),
    LARGEST_SIZE,
  );
  return remembered(
    measure,
    rung,
    () => tabulate(measure, rung),
    ({ coefficients }) => coefficients.length,
  );
}

/** The whole mass above each size. */
export function massAbove(measure: Measure, sizes: Float64Array, inclusive = false): Float64Array {
  const { atoms, mass } = measure;
  const above = mass > 0 ? measure.tail(sizes) : filled(sizes.length, 0);
  return atoms.count === 0 ? above : above.map((tail, i) => tail + atoms.above(sizes[i], inclusive));
}

/** The continuous part's mass at or below each size. */
export const massBelow = (measure: Measure, sizes: Float64Array): Float64Array =>
  measure.head?.(sizes) ?? affine(measure.tail(sizes), -1, measure.mass);

export const massOf = ({ mass, atoms }: Measure): number => mass + atoms.mass;

/** ∫ size^order */
export function momentOf(measure: Measure, order: number): Estimate {
  if (order === 0) return exact(massOf(measure));
  if (measure.mass > 0 && order >= measure.tailIndex) return exact(Infinity);
  return remembered(measure, -order, () => {
    if (measure.moment) return measure.moment(order);
    const atoms = exact(measure.atoms.moment(order));
    const continuous = measure.mass > 0 ? integrateTail(measure, order, 0, measure.highest) : exact(0);
    return combine([
      [1, atoms],
      [1, continuous],
    ]);
  });
}

/** A size that tells the magnitude of the measure. */
export function typicalSize({ mass, scale, atoms }: Measure): number {
  if (mass > 0 || atoms.count === 0) return scale;
  const { sorted, tails } = atoms.sketch;
  return sorted.values[
    Math.max(
      tails.findLastIndex((tail) => tail >= 0.5 * tails[0]),
      0,
    )
  ];
}

export const highestOf = ({ mass, highest, atoms }: Measure): number =>
  Math.max(mass > 0 ? highest : 0, atoms.summary.highest);

export function atomsOnly(atoms: Atoms): Measure {
  return {
    mass: 0,
    tail: (sizes) => filled(sizes.length, 0),
    atoms,
    kinks: [],
    scale: 1,
    highest: 0,
    tailIndex: Infinity,
  };
}

/** The same continuous part, and its tables, with other atoms. */
export function withAtoms(measure: Measure, atoms: Atoms): Measure {
  if (measure.mass === 0) return atomsOnly(atoms);
  const { mass, kinks, scale, highest, tailIndex, error, absoluteError } = measure;
  const table = (reach: number): TailTable => tailTable(measure, reach) as TailTable;
  return {
    mass,
    tail: (sizes) => measure.tail(sizes),
    table,
    atoms,
    kinks,
    scale,
    highest,
    tailIndex,
    error,
    absoluteError,
  };
}

export const continuousOnly = (measure: Measure): Measure =>
  measure.atoms.count === 0 ? measure : remembered(measure, continuousOnly, () => withAtoms(measure, NO_ATOMS));
