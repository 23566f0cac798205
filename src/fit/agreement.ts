// How near a law comes to the burning costs. A likelihood is decided by the many small claims, and this by the large.
import { clamp } from "../engine/arithmetic.js";
import type { Observed } from "./observed.js";

/** The mean of the part of a recorded loss that lies between two amounts. */
export type LayerCosts = (from: number, to: number) => number;

/** The largest miss, as a multiple of what is allowed. A law agrees with the claims if this is at most 1. */
export type Judge = (costs: LayerCosts) => number;

const MEAN_MISS = 0.09;
const LAYER_MISS = 0.23;
/** A layer that fewer claims reach is allowed more, as its burning cost says less. */
export const ENOUGH_CLAIMS = 40;
const FEWEST_CLAIMS = 6;
// A long list allows only three standard errors, but never less than this.
const LEAST_MISS = 0.06;

interface Check {
  readonly first: number;
  readonly last: number;
  readonly cost: number;
  readonly allowed: number;
}

/** The threshold, the amounts that 1, 2, 3, 4, 6, 8, 11… claims exceed, and the limit. */
function edgesOf(observed: Observed): number[] {
  const { threshold, limit, count } = observed.sample;
  const edges = [threshold, limit];
  for (let claims = 1; claims < count; claims *= Math.SQRT2) edges.push(observed.exceededBy(Math.round(claims)));
  return [...new Set(edges)].sort((a, b) => a - b);
}

/** Compares the mean, and every layer between two edges that a few claims reach. */
export function judgeOf(observed: Observed): Judge {
  const edges = edgesOf(observed);
  const { threshold } = observed.sample;
  const checks = edges.flatMap((from, first): Check[] => {
    const claims = observed.claimsAbove(from);
    if (claims < FEWEST_CLAIMS && first > 0) return [];
    return edges.slice(first + 1).flatMap((to, i) => {
      const { cost, error } = observed.layer(from, to);
      const last = first + 1 + i;
      const isMean = first === 0 && last === edges.length - 1;
      const most = isMean
        ? Math.min(MEAN_MISS * (cost + threshold), LAYER_MISS * cost)
        : LAYER_MISS * cost * Math.sqrt(Math.max(1, ENOUGH_CLAIMS / claims));
      return cost > 0 ? [{ first, last, cost, allowed: clamp(3 * error, LEAST_MISS * cost, most) }] : [];
    });
  });
  return (costs) => {
    const upTo = [0];
    for (let i = 1; i < edges.length; i++) upTo.push(upTo[i - 1] + costs(edges[i - 1], edges[i]));
    const misses = checks.map(({ first, last, cost, allowed }) => Math.abs(upTo[last] - upTo[first] - cost) / allowed);
    const gap = Math.max(0, ...misses);
    return Number.isNaN(gap) ? Infinity : gap;
  };
}
