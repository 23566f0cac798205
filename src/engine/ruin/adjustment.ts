// Lundberg's adjustment coefficient: the r above 0 at which ∫exp(r·y)·N(y) dy is the premium rate, for the claims' tail N.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp, log } from "../../wasm/elementary.js";
import { weighNodes } from "../../wasm/panels.js";
import { expOf, logOf, tabulated } from "../../wasm/vectors.js";
import { edgesBetween, total } from "../arithmetic.js";
import { exponent, jumpsOfMeasure } from "../measure/jumps.js";
import { atomsOnly, LARGEST_SIZE, momentOf, tailTable, type Measure } from "../measure/measure.js";
import { nodesOf } from "../mesh.js";
import { rootBetween } from "./root.js";
import type { Surplus } from "./surplus.js";

// A table ends at 1e-60 of the mass. Near the rate of decay the integrand lives on, so it is followed four times as far.
const FURTHER = [1.25, 1.5, 2, 2.5, 3, 3.5, 4];

function continuousIntegral(claims: Measure, decayRate: number): (r: number) => number {
  const table = tailTable(claims, LARGEST_SIZE);
  if (!table) return () => 0;
  const last = table.edges[table.edges.length - 1];
  const end = Math.min(4 * last, claims.highest);
  const edges = edgesBetween(0, end, [...table.edges, ...FURTHER.map((ratio) => ratio * last)]);
  const nodes = nodesOf(edges);
  const tails = claims.tail(nodes);
  const [logs, final] = [logOf(weighNodes(edges, tails)), log(tails[tails.length - 1])];
  return (r) =>
    total(expOf(tabulated(nodes.length, (i) => (logs[i] > -Infinity ? logs[i] + r * nodes[i] : -800)))) +
    (decayRate < Infinity && final > -Infinity ? exp(final + r * end) / (decayRate - r) : 0);
}

/** Undefined for a heavy tail, for premiums that do not cover the claims, and for a tail too thin to reach them. */
export function adjustmentCoefficient({ claims, decayRate, premiumRate }: Surplus): number | undefined {
  if (!(decayRate > 0)) return undefined;
  const mean = momentOf(claims, 1).value;
  if (!(mean < premiumRate)) return undefined;
  const [continuous, atoms] = [continuousIntegral(claims, decayRate), jumpsOfMeasure(atomsOnly(claims.atoms))];
  const ofAtoms = (r: number): number =>
    atoms.length === 0 ? 0 : inScratch(() => -exponent(atoms, Complexes.of([-r]), Infinity).read().re[0] / r);
  const excess = (r: number): number => log((continuous(r) + ofAtoms(r)) / premiumRate);
  // The first two terms of the integral's series put the root below this.
  const high = Math.min((2 * (premiumRate - mean)) / momentOf(claims, 2).value, decayRate * (1 - 1e-12));
  const above = excess(high);
  if (above < 0) return high < 0.999 * decayRate ? high : undefined;
  return rootBetween(excess, [0, log(mean / premiumRate)], [high, above], 2e-15);
}
