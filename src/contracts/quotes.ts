// The parameters whose prices come nearest to some quotes, by least squares.
import * as v from "valibot";
import { total } from "../engine/arithmetic.js";
import { roughest, type Method } from "../engine/estimate.js";
import { leastSquares } from "../engine/least-squares.js";
import { moved, norm, type Vector } from "../engine/matrix.js";
import { ModelError, pathTo } from "../model/errors.js";
import { listOf, positive, record } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { log } from "../wasm/elementary.js";
import type { Contract } from "./contract.js";
import { QUOTE_FIELDS, type Quote } from "./implied-loading.js";
import { FURTHEST, ifPossible } from "./loadings.js";
import type { Priced } from "./priced.js";

/** A `weight` multiplies a quote's squared miss. The default is 1. */
export type WeightedQuote = Quote & { readonly weight?: number };

export const quotesSchema = listOf(record({ ...QUOTE_FIELDS, weight: v.optional(positive) }), 1, LIMITS.payments);

export interface Fit {
  /** The price for each quote. */
  readonly prices: readonly number[];
  /** What was minimised: the weighted root mean square of log(price / quote). */
  readonly miss: number;
  /** The largest relative error of a price, which bounds that of `miss`. */
  readonly error: number;
  readonly method: Method;
  /** False if the search ended at the edge of the loads that exist, or ran out of steps. */
  readonly converged: boolean;
}

/** Loads along some axes, on which 0 is no load and 1 is a large one. */
export interface Loads<Load> {
  /** Of the axes, for an error. */
  readonly names: readonly string[];
  /** @throws {ModelError} If there is no such load. */
  at(point: Vector): Load;
  price(load: Load, contract: Contract | undefined, path: string): Priced;
}

interface Trial {
  readonly point: Vector;
  readonly prices: readonly Priced[];
  readonly misses: Vector;
}

const NUDGE = 1e-3;

/** @returns Beside the fit, its point, and how far along its only axis the errors of the prices and the search leave it open. */
export function fitQuotes<Load>(
  loads: Loads<Load>,
  quotes: readonly WeightedQuote[],
  path: string,
): { fit: Fit; point: Vector; play(): number } {
  const { names } = loads;
  const weights = total(quotes.map(({ weight = 1 }) => weight));
  const quotePath = (index: number): string => pathTo(pathTo(path, "quotes"), index);
  const trial = (point: Vector): Trial => {
    const load = loads.at(point);
    const prices = quotes.map(({ contract }, i) => loads.price(load, contract, pathTo(quotePath(i), "contract")));
    const misses = quotes.map(({ price, weight = 1 }, i) => Math.sqrt(weight / weights) * log(prices[i].price / price));
    const lost = misses.findIndex((miss) => !Number.isFinite(miss));
    if (lost >= 0)
      throw new ModelError(
        quotePath(lost),
        quotes[lost],
        `a contract with a finite price above 0, but the model's is ${prices[lost].price}`,
      );
    return { point, prices, misses };
  };
  const trialAt = (point: Vector): Trial | undefined =>
    norm(point) > FURTHEST ? undefined : ifPossible(() => trial(point));

  const start = names.map(() => 0);
  const solution = leastSquares(start, trial(start), trialAt);
  if (!solution) {
    const why =
      names.length > 1 ? `tell ${names.join(" from ")}: add a quote for another layer` : `depend on ${names[0]}`;
    throw new ModelError(pathTo(path, "quotes"), quotes, `quotes that ${why}`);
  }
  const { best, converged } = solution;
  const fit = {
    prices: best.prices.map(({ price }) => price),
    miss: norm(best.misses),
    error: Math.max(...best.prices.map(({ price, error }) => error / price)),
    method: best.prices.map(({ method }) => method).reduce(roughest),
    converged,
  };
  const play = (): number => {
    const nearby = trialAt(moved(best.point, [1], NUDGE)) ?? best;
    const slopes = nearby.misses.map((miss, i) => (miss - best.misses[i]) / NUDGE);
    // A search that has converged is within a step of 1e-5, and nearer if the quotes are met.
    return fit.error / norm(slopes) + Math.min(1e-5, fit.miss / norm(slopes));
  };
  return { fit, point: best.point, play };
}
