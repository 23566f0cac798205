// Point masses above 0. A long list, such as an event table, stays in the order in which it came until it must be searched.
import { integrateSteps } from "../../wasm/lattice.js";
import {
  cumulated,
  NO_POINTS,
  pointMoment,
  sketchOf,
  sortedPoints,
  summaryOf,
  type Points,
  type Summary,
} from "../../wasm/points.js";
import { affine, concatenated } from "../../wasm/vectors.js";
import { countUpTo, SNAP, total } from "../arithmetic.js";
import { remembered } from "../cache.js";

/** A law with up to this many sizes has its atoms listed exactly. With more, their sums are too many to list. */
export const FEW_ATOMS = 64;

const NOTHING: Summary = { zero: 0, mass: 0, moments: [0, 0], highest: 0 };

function hasFewValues(values: ArrayLike<number>): boolean {
  const seen = new Set<number>();
  for (let i = 0; i < values.length && seen.size <= FEW_ATOMS; i++) if (values[i] > 0) seen.add(values[i]);
  return seen.size <= FEW_ATOMS;
}

const lengthOf = ({ length }: Float64Array): number => length;

export class Atoms {
  private knownSummary?: Summary;

  /** @param listed Unless `isSorted`, they are in any order, and may repeat a value or hold 0. */
  constructor(
    readonly listed: Points,
    private readonly isSorted = true,
  ) {}

  /** From points in any order. Those at 0 are left out. */
  static of(points: Points): Atoms {
    return new Atoms(points, false).tidied;
  }

  /** Each with its values multiplied by `factor`, and its masses by `weight`. */
  static joined(parts: readonly { atoms: Atoms; factor: number; weight: number }[]): Atoms {
    const some = parts.filter(({ atoms }) => atoms.count > 0);
    if (some.length === 0) return NO_ATOMS;
    if (some.length === 1 && some[0].factor === 1 && some[0].weight === 1) return some[0].atoms;
    const scaled = (column: Float64Array, by: number): Float64Array => (by === 1 ? column : affine(column, by));
    const points = {
      values: concatenated(some.map(({ atoms, factor }) => scaled(atoms.listed.values, factor))),
      masses: concatenated(some.map(({ atoms, weight }) => scaled(atoms.listed.masses, weight))),
    };
    return some.length === 1 ? new Atoms(points, some[0].atoms.isSorted) : Atoms.of(points);
  }

  /** Sorted at once if they have few values, so that `count` tells how many. */
  get tidied(): Atoms {
    const { values, masses } = this.listed;
    return this.isSorted || !hasFewValues(values) ? this : new Atoms(sortedPoints(values, masses));
  }

  get count(): number {
    return this.listed.values.length;
  }

  get areFew(): boolean {
    return this.count <= FEW_ATOMS;
  }

  get summary(): Summary {
    return (this.knownSummary ??= this.count === 0 ? NOTHING : summaryOf(this.listed));
  }

  get mass(): number {
    return this.summary.mass;
  }

  get sorted(): Points {
    if (this.isSorted) return this.listed;
    const { values, masses } = this.listed;
    return remembered(
      this,
      "sorted",
      () => sortedPoints(values, masses),
      (points) => 2 * points.values.length,
    );
  }

  /** A short list that stands for a long one where a bound or a guess is wanted. Its transform is never the smaller. */
  get sketch(): Atoms {
    return this.areFew
      ? this
      : remembered(this, "sketch", () => new Atoms(sketchOf(this.listed, this.summary.highest)));
  }

  /** The same values, with each mass multiplied by a function of its value. */
  reweighted(weight: (values: Float64Array) => Float64Array): Atoms {
    if (this.count === 0) return this;
    const { values, masses } = this.sorted;
    return new Atoms({ values, masses: weight(values).map((factor, i) => factor * masses[i]) });
  }

  moment(order: number): number {
    return order === 0 ? this.mass : (this.summary.moments[order - 1] ?? pointMoment(this.listed, order));
  }

  /** For each sorted atom, its mass and that of the larger ones. */
  get tails(): Float64Array {
    return remembered(this, "tails", () => cumulated(this.sorted.masses, true), lengthOf);
  }

  /** The mass above `size`, and at it if `inclusive`. */
  above(size: number, inclusive = false): number {
    if (size === 0 || this.count === 0) return this.mass;
    const { values } = this.sorted;
    const index = countUpTo(values, size * (inclusive ? 1 - SNAP : 1 + SNAP));
    return index === values.length ? 0 : this.tails[index];
  }

  /** The mass at or below `size`. */
  upTo(size: number): number {
    const { values, masses } = this.sorted;
    const count = countUpTo(values, size * (1 + SNAP));
    return count === 0 ? 0 : remembered(this, "heads", () => cumulated(masses, false), lengthOf)[count - 1];
  }

  /** The mass at `size`. */
  at(size: number): number {
    const { values, masses } = this.sorted;
    return total(masses.subarray(countUpTo(values, size * (1 - SNAP)), countUpTo(values, size * (1 + SNAP))));
  }

  /** The atom nearest to `size` that lies strictly between `low` and `high`. */
  near(size: number, low: number, high: number): number | undefined {
    const { values } = this.sorted;
    const index = countUpTo(values, size);
    const [left, right] = [values[index - 1], values[index]].filter(
      (value) => value > low * (1 + SNAP) && value < high * (1 - SNAP),
    );
    return right !== undefined && right - size < size - left ? right : left;
  }

  /** Those up to `end`. */
  until(end: number): Atoms {
    const { values, masses } = this.sorted;
    const count = countUpTo(values, end * (1 + SNAP));
    return new Atoms({ values: values.subarray(0, count), masses: masses.subarray(0, count) });
  }

  /** Σ mass·((min(value, to) − centre)^order − (from − centre)^order) over the atoms above `from`. */
  inLayer(order: number, from: number, to: number, centre = from): number {
    const { values } = this.sorted;
    const [first, end] = [countUpTo(values, from), Math.min(countUpTo(values, to) + 1, values.length)];
    if (first >= end) return 0;
    const edges = new Float64Array(end - first).fill(from);
    edges.set(values.subarray(first, end - 1), 1);
    const stretch = { low: from, high: Math.min(to, values[end - 1]), centre, power: order };
    return integrateSteps(edges, this.tails.subarray(first, end), stretch);
  }
}

export const NO_ATOMS: Atoms = /* @__PURE__ */ new Atoms(NO_POINTS);
