import type { AggregateClaims } from "../../src/index.js";
import { claims } from "../support/models.js";

/** Evenly spaced from `low` to `high`. */
export const spaced = (count: number, low: number, high: number): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => low + ((high - low) * i) / (count - 1));

export const BOOK: AggregateClaims = claims(4, { type: "lognormal", meanlog: 0, sdlog: 1 });

/** The mean of BOOK with another rate and sdlog. */
export const bookMean = (rate: number, sdlog = 1): number => rate * Math.exp(sdlog ** 2 / 2);
