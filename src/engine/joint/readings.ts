// What is read off the tail of an amount on one lattice.
import { LEAD } from "../../wasm/joint.js";
import { integrateCells } from "../../wasm/lattice.js";
import { clamp, power } from "../arithmetic.js";

/** tails[LEAD + j] stands for the mean of the tail over cell j. */
export interface Tails {
  readonly tails: Float64Array;
  readonly mass: number;
  readonly step: number;
  /** If set, the tail is smooth but at the multiples of this many cells. */
  readonly smoothCells?: number;
}

/** P(S > x), P(S = x), the density at x, or E[(min(S, x) − centre)^order]. */
export type Asked =
  | { readonly kind: "tail" | "mass" | "density"; readonly x: number }
  | { readonly kind: "limited"; readonly x: number; readonly centre: number; readonly order: number };

export interface Reading {
  readonly value: number;
  /** The error that an atom or a kink between the lattice's points may cause. No comparison of lattices shows it. */
  readonly roughness: number;
  readonly density: number;
}

/** The value and the slope of the cubic through four values at 0, 1, 2 and 3. */
function cubicAt([a, b, c, d]: readonly number[], t: number): [value: number, slope: number] {
  const [first, second, third] = [b - a, (c - 2 * b + a) / 2, (d - 3 * (c - b) - a) / 6];
  return [
    a + t * (first + (t - 1) * (second + (t - 2) * third)),
    first + (2 * t - 1) * second + (3 * t * (t - 2) + 2) * third,
  ];
}

function roughnessAt(tails: Float64Array, cell: number): number {
  let worst = 0;
  for (let i = LEAD + cell - 1; i <= LEAD + cell + 1; i++)
    worst = Math.max(worst, Math.abs(tails[i - 2] + tails[i + 2] - 4 * (tails[i - 1] + tails[i + 1]) + 6 * tails[i]));
  return worst / 2;
}

export function read({ tails, mass, step, smoothCells }: Tails, asked: Asked): Reading {
  const exact = asked.x / step;
  const position = Math.abs(exact - Math.round(exact)) < 1e-9 ? Math.round(exact) : exact;
  if (position < 0) {
    const value = asked.kind === "limited" ? power(asked.x - asked.centre, asked.order) : +(asked.kind === "tail");
    return { value: mass * value, roughness: 0, density: 0 };
  }
  const cell = Math.floor(position);
  // The four values nearest to a place, on the same side of any corner as this cell.
  const firstFor = (own: number, place: number, spare: number): number => {
    const start = smoothCells ? own - (own % smoothCells) : 0;
    return clamp(Math.floor(place) - 1, start, smoothCells ? start + smoothCells - 4 + spare : Infinity);
  };
  const tailIn = (own: number): [number, number] => {
    const first = firstFor(own, position - 0.5, 0);
    return cubicAt(
      [0, 1, 2, 3].map((i) => tails[LEAD + first + i]),
      position - 0.5 - first,
    );
  };
  const [[tail, slope], roughness] = [tailIn(cell), smoothCells ? 0 : roughnessAt(tails, cell)];
  const density = -slope / step;
  if (asked.kind === "limited") {
    const [{ centre, order }, first] = [asked, firstFor(cell, position, 1)];
    const upTo = (node: number): number =>
      mass * power(-LEAD * step - centre, order) +
      integrateCells(tails.subarray(0, LEAD + node), -LEAD * step, step, centre, order);
    const [value] = cubicAt(
      [0, 1, 2, 3].map((i) => upTo(first + i)),
      position - first,
    );
    return {
      value,
      roughness: roughness * step * order * power(Math.abs(asked.x - centre) + step, order - 1),
      density,
    };
  }
  if (asked.kind === "tail") return { value: tail, roughness, density };
  if (asked.kind === "density") return { value: density, roughness: (2 * roughness) / step, density };
  const isCorner = smoothCells !== undefined && position % smoothCells === 0;
  return { value: isCorner ? (cell > 0 ? tailIn(cell - 1)[0] : mass) - tail : 0, roughness: 2 * roughness, density };
}

/** The limit of values from three or more lattices that halve their steps, and its error. */
export function limitOf(values: readonly number[]): [value: number, error: number] {
  // Richardson's step takes out the square of the step.
  const limits = values.slice(1).map((value, i) => value + (value - values[i]) / 3);
  const [last, change] = [limits[limits.length - 1], limits[limits.length - 1] - limits[limits.length - 2]];
  if (limits.length < 3) return [last, Math.max(Math.abs(change), Math.abs(values[2] - values[1]) / 8)];
  // What is left falls as the third or fourth power, or next to an atom as the first. Aitken's step takes that out.
  const earlier = limits[limits.length - 2] - limits[limits.length - 3];
  const ratio = earlier / change;
  if (ratio > 6 && ratio < 20) return [last + change / (ratio - 1), Math.abs(change) / 4];
  if (ratio > 1.8 && ratio < 2.3) return [last + change / (ratio - 1), Math.abs(change) / 2];
  return [last, Math.max(Math.abs(change), Math.abs(earlier) / 8)];
}
