// Reading a list of atoms.
import { integrateSteps } from "../../wasm/lattice.js";
import { cumulated, type Points } from "../../wasm/points.js";
import { cached, countUpTo, SNAP, total } from "../arithmetic.js";

const massesAbove = new WeakMap<Points, Float64Array>();

/** The mass of the atoms above `size`, and at it if `inclusive`. */
export function atomsAbove(atoms: Points, size: number, inclusive = false): number {
  const index = countUpTo(atoms.values, size * (inclusive ? 1 - SNAP : 1 + SNAP));
  return index === atoms.values.length ? 0 : cached(massesAbove, atoms, () => cumulated(atoms.masses, true))[index];
}

const massesUpTo = new WeakMap<Points, Float64Array>();

/** The mass of the atoms at or below `size`. */
export function atomsUpTo(atoms: Points, size: number): number {
  const count = countUpTo(atoms.values, size * (1 + SNAP));
  return count === 0 ? 0 : cached(massesUpTo, atoms, () => cumulated(atoms.masses, false))[count - 1];
}

/** The mass of the atom at `size`, if there is one. */
export function atomAt({ values, masses }: Points, size: number): number {
  return total(masses.subarray(countUpTo(values, size * (1 - SNAP)), countUpTo(values, size * (1 + SNAP))));
}

/** The atom nearest to `size` that lies strictly between `low` and `high`. */
export function atomNear({ values }: Points, size: number, low: number, high: number): number | undefined {
  const index = countUpTo(values, size);
  const [left, right] = [values[index - 1], values[index]].filter(
    (value) => value > low * (1 + SNAP) && value < high * (1 - SNAP),
  );
  return right !== undefined && right - size < size - left ? right : left;
}

/** Σ mass·((min(value, to) − centre)^order − (from − centre)^order) over the atoms above `from`. */
export function atomsInLayer(atoms: Points, order: number, from: number, to: number, centre = from): number {
  const [first, end] = [countUpTo(atoms.values, from), Math.min(countUpTo(atoms.values, to) + 1, atoms.values.length)];
  if (first >= end) return 0;
  const edges = new Float64Array(end - first).fill(from);
  edges.set(atoms.values.subarray(first, end - 1), 1);
  const levels = cached(massesAbove, atoms, () => cumulated(atoms.masses, true)).subarray(first, end);
  return integrateSteps(edges, levels, { low: from, high: Math.min(to, atoms.values[end - 1]), centre, power: order });
}
