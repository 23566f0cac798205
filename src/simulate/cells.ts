// Cuts time into cells, in each of which points are drawn from one law of sizes.
import { ModelError } from "../model/errors.js";
import type { SeverityInTime } from "../model/types.js";
import { componentsOf, isPlain, resolvedSize, type Size } from "./components.js";
import type { Timeline } from "./curves.js";
import { envelopeOf, type Envelope } from "./envelope.js";
import type { Law } from "./laws.js";
import { severityAt, type Measure } from "./measure.js";

export interface Cell {
  readonly from: number;
  readonly to: number;
  /** The expected number of points drawn, before any are thinned away. */
  readonly mass: number;
  readonly law: Law;
  /** The number of the period of a mixed Poisson in which it lies. */
  readonly period?: number;
}

/** Poisson points, of intensity factor·rate(s)·sizes(dy) times the weights of the measure. */
export interface Points {
  readonly rate: Timeline;
  readonly factor: number;
  readonly sizes: SeverityInTime | Size;
  readonly sizesPath: string;
  readonly measure?: Measure;
  /** Where a weight may jump. */
  readonly breaks?: readonly number[];
}

const MOST_CELLS = 64;
/** Components of a law, summed over the cells. */
const MOST_COMPONENTS = 200_000;
const PROBES = 16;
const GOLDEN = 0.6180339887498949;

/** Times whose spacing shares no period with a season. */
function probesOf(from: number, to: number, breaks: readonly number[] = []): number[] {
  const edges = [from, ...breaks.filter((time) => time > from && time < to), to];
  const between = edges.length > 2 ? edges.slice(1).map((time, i) => (time + edges[i]) / 2) : [];
  const spread = Array.from({ length: PROBES - 2 }, (_, i) => from + (((i + 1) * GOLDEN) % 1) * (to - from));
  return [from, to, ...spread, ...between];
}

interface Candidate extends Cell {
  /** The mass that is drawn in vain because γ(s) varies within the cell. */
  readonly waste: number;
}

/** For a law that changes with time, the cell's mass is a bound, and a point at s is kept in proportion to its own. */
function cellOfTime(points: Points, measure: Measure, from: number, to: number, count: number): Candidate {
  const lawAt = severityAt(points.sizes, points.sizesPath);
  const envelopeAt = (time: number): Envelope => envelopeOf(lawAt(time), measure, measure.tiltAt(time), [time], 0.5);
  const masses = probesOf(from, to, points.breaks).map((time) => envelopeAt(time).mass);
  const [least, most] = [Math.min(...masses), Math.max(...masses)];
  const bound = 1.5 * most + 0.5 * (most - least);
  const law = (time: number): Envelope["slices"] => {
    const { slices, mass } = envelopeAt(time);
    if (mass > bound) {
      const allowed = `a severity that changes less sharply: under this measure it peaks unforeseen at time ${time}`;
      throw new ModelError(points.sizesPath, points.sizes, allowed);
    }
    return slices.map((slice) => ({ ...slice, bound: (slice.bound * bound) / mass }));
  };
  return { from, to, mass: count * bound, law, waste: 0 };
}

function candidates(points: Points, measure: Measure): (from: number, to: number) => Candidate {
  const { rate, factor, sizes } = points;
  const known = new Map<number, Envelope>();
  const unweighted = { ...measure, weighted: false };
  const tiltedBy = (tilt: number): Envelope => {
    if (!known.has(tilt)) known.set(tilt, envelopeOf(sizes as Size, unweighted, tilt, []));
    return known.get(tilt) as Envelope;
  };
  return (from, to) => {
    const count = factor * (rate.integral(to) - rate.integral(from));
    if (!(count > 0)) return { from, to, mass: 0, law: [], waste: 0 };
    if (typeof sizes === "function") return cellOfTime(points, measure, from, to, count);
    const [least, most] = measure.tiltRange(from, to);
    const { slices, mass } = measure.weighted
      ? envelopeOf(sizes, measure, least, probesOf(from, to, points.breaks))
      : tiltedBy(least);
    const wasted = least === most ? 0 : 1 - tiltedBy(most).mass / tiltedBy(least).mass || 0;
    return { from, to, mass: count * mass, law: slices, waste: count * mass * wasted };
  };
}

/** How many cells a law of this many components can afford. */
export function affordableCells(components: number): number {
  return Math.max(1, Math.min(MOST_CELLS, Math.floor(MOST_COMPONENTS / components)));
}

/** Cells that cover `from` to `to` in order, but for those with no points. */
export function cellsOf(points: Points, from: number, to: number): Cell[] {
  const { rate, factor, sizes, measure } = points;
  if (typeof sizes !== "function" && !isPlain(sizes)) resolvedSize(sizes, points.sizesPath);
  if (!measure) {
    const mass = factor * (rate.integral(to) - rate.integral(from));
    const law = typeof sizes === "function" ? severityAt(sizes, points.sizesPath) : sizes;
    return mass > 0 ? [{ from, to, mass, law }] : [];
  }
  const candidate = candidates(points, measure);
  const isFunction = typeof sizes === "function";
  const most = affordableCells(isFunction ? 1 : componentsOf(sizes).laws.length * (measure.weighted ? PROBES : 1));
  const first = isFunction || measure.weighted ? Math.min(16, most) : 1;
  const edge = (i: number): number => (i === first ? to : from + (i / first) * (to - from));
  const cells = Array.from({ length: first }, (_, i) => candidate(edge(i), edge(i + 1)));
  const total = (field: "mass" | "waste"): number => cells.reduce((sum, cell) => sum + cell[field], 0);
  while (cells.length < most && total("waste") > 0.05 * total("mass")) {
    const worst = cells.reduce((best, cell, index) => (cell.waste > cells[best].waste ? index : best), 0);
    const { from: start, to: end } = cells[worst];
    cells.splice(worst, 1, candidate(start, (start + end) / 2), candidate((start + end) / 2, end));
  }
  return cells.filter((cell) => cell.mass > 0);
}

/** The part of a cell between two times. */
export function partOfCell(cell: Cell, rate: Timeline, from: number, to: number): Cell {
  const mass =
    (cell.mass * (rate.integral(to) - rate.integral(from))) / (rate.integral(cell.to) - rate.integral(cell.from));
  return { ...cell, from, to, mass: mass || 0 };
}

/** The cells, cut at each multiple of `length`. */
export function byPeriod(cells: readonly Cell[], rate: Timeline, length: number): Cell[] {
  const parts: Cell[] = [];
  for (const cell of cells) {
    for (let period = Math.floor(cell.from / length); period * length < cell.to; period++) {
      const part = partOfCell(
        cell,
        rate,
        Math.max(cell.from, period * length),
        Math.min(cell.to, (period + 1) * length),
      );
      if (part.mass > 0) parts.push({ ...part, period });
    }
  }
  return parts;
}
