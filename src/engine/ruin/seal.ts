// Seal's formula for ruin by a horizon: the surplus ends below 0, or else it rises through 0 for a last time. Every term
// is positive and comes from the law of a total, so remote ruin and claims on a lattice keep their digits.
import { gaussRule } from "../../wasm/panels.js";
import { edgesBetween, geometric, SNAP, total } from "../arithmetic.js";
import { POISSON } from "../drivers/driver.js";
import { combine, exact, product, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { tighter, type Law } from "../laws/law.js";
import { massOf } from "../measure/measure.js";
import { lawOfFactor, type Surplus } from "./surplus.js";

// Each costs two inversions.
const [MOST_ATOMS, MOST_PANELS] = [6000, 80];
// A kink of the total is smoother for each claim in it, so only the first few sums need edges.
const KINKS = 8;
const [COARSE_NODES, FINE_NODES] = [10, 14];

/** The sums of `sizes`, with repeats, in increasing order up to `end`. It stops after `most` of them. */
function sumsOf(sizes: readonly number[], end: number, most: number): number[] {
  const [sums, next] = [[0], sizes.map(() => 0)];
  while (sums.length <= most) {
    const least = Math.min(...sizes.map((size, i) => size + sums[next[i]]));
    if (!(least <= end * (1 + SNAP))) break;
    sums.push(least);
    sizes.forEach((size, i) => (next[i] += +(size + sums[next[i]] <= least * (1 + SNAP))));
  }
  return sums.slice(1);
}

interface Piece extends Estimate {
  readonly low: number;
  readonly high: number;
  /** The part of the error that halving would lessen. */
  readonly truncation: number;
}

/** Gauss's rule never asks for an end of a panel, where a density may jump. The error is judged beside `base`. */
function integrate(f: (time: number) => Estimate, edges: readonly number[], base: number, aim: number): Estimate {
  const pieceOf = (low: number, high: number): Piece => {
    const half = (high - low) / 2;
    const [coarse, fine] = [COARSE_NODES, FINE_NODES].map((count) => {
      const { nodes, weights } = gaussRule(count);
      return combine(Array.from(nodes, (node, i) => [half * weights[i], f(low + half * (1 + node))]));
    });
    const gap = Math.abs(fine.value - coarse.value);
    return { ...fine, error: fine.error + gap, low, high, truncation: gap > fine.error + coarse.error ? gap : 0 };
  };
  const pieces = edges.slice(1).map((high, i) => pieceOf(edges[i], high));
  for (;;) {
    const sum = combine(pieces.map((piece) => [1, piece]));
    const allowed = aim * Math.max(base + sum.value, SMALLEST_TAIL);
    if (pieces.length >= MOST_PANELS || !(total(pieces.map(({ truncation }) => truncation)) > allowed)) return sum;
    const [{ low, high }] = pieces.sort((first, second) => second.truncation - first.truncation).splice(0, 1);
    pieces.push(pieceOf(low, (low + high) / 2), pieceOf((low + high) / 2, high));
  }
}

function totalBy({ jumps }: Surplus, time: number, effort: Effort): Law {
  const scaled = jumps.map((term) => ({ ...term, weight: term.weight * time }));
  return lawOfFactor({ driver: POISSON, jumps: [scaled] }, effort);
}

/** Takács's formula: with no capital, ruin has the probability E[min(claims, premiums)]/premiums. */
export function ruinWithNoCapital(surplus: Surplus, horizon: number, effort: Effort): Estimate {
  const premiums = surplus.premiumRate * horizon;
  if (!(premiums > 0)) return exact(0);
  return combine([[1 / premiums, totalBy(surplus, horizon, effort).layerMoment(1, 0, premiums, effort)]]);
}

/** Undefined if the total has too many atoms to visit. */
export function sealRuin(surplus: Surplus, capital: number, horizon: number, effort: Effort): Estimate | undefined {
  const { claims, premiumRate } = surplus;
  if (!claims.atoms.areFew) return undefined;
  const [sizes, end] = [Array.from(claims.atoms.sorted.values), capital + premiumRate * horizon];
  const atoms = sumsOf(sizes, end, MOST_ATOMS);
  if (atoms.length === MOST_ATOMS) return undefined;
  const each = { ...tighter(effort, 0.3), enough: effort.enough > effort.aim ? 10 * effort.enough : 0.3 * effort.aim };
  const timeOf = (amount: number): number => Math.min((amount - capital) / premiumRate, horizon);
  const staysUp = (time: number, chance: Estimate): Estimate => {
    if (chance.value === 0) return chance;
    const ruin = ruinWithNoCapital(surplus, horizon - time, each);
    return product(chance, { ...ruin, value: Math.max(1 - ruin.value, 0) });
  };
  const terms: Estimate[] = [totalBy(surplus, horizon, each).probability(end, true, each)];
  for (const atom of atoms.filter((amount) => amount > capital * (1 + SNAP)))
    terms.push(staysUp(timeOf(atom), totalBy(surplus, timeOf(atom), each).mass(atom, each)));
  if (claims.mass > 0) {
    const marks = [...sizes, ...claims.kinks.filter((kink) => kink > 0)];
    const kinks = sumsOf(marks, end, KINKS + Math.min(marks.length, KINKS));
    const nearEnds = geometric(horizon / 4, 1 / 4, 8).filter((time) => time * massOf(claims) > 1);
    const cuts = [...nearEnds, ...kinks.map(timeOf)];
    for (const left of [...nearEnds, ...kinks.map((kink) => kink / premiumRate)]) cuts.push(horizon - left);
    const rises = (time: number): Estimate =>
      staysUp(time, combine([[premiumRate, totalBy(surplus, time, each).density(capital + premiumRate * time, each)]]));
    terms.push(integrate(rises, edgesBetween(0, horizon, cuts), total(terms.map(({ value }) => value)), each.aim));
  }
  const sum = combine(terms.map((term) => [1, term]));
  return { ...sum, value: Math.min(sum.value, 1), scale: effort.leastTail ?? SMALLEST_TAIL };
}
