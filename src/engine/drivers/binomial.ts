import type { Binomial } from "../../model/types.js";
import { log1p } from "../../wasm/elementary.js";
import { factorial, power } from "../arithmetic.js";
import { exact } from "../estimate.js";
import type { Claims } from "../sources/claims.js";
import { LOG_COST, THREE_DIGITS, type Process } from "./driver.js";
import { countedClaims, type CountLaw } from "./poisson.js";

/** size·log(1 − probability·exponent) */
export const binomialLaw = (size: number, probability: number): CountLaw => ({
  driver: () => ({
    addLogTransform: ([exponent], target) => void target.addLog1p(exponent, -probability, size),
    // A mass of 1 may be short of it by rounding.
    logOfNone: ([mass]) => size && size * (probability * mass > 1 - 1e-14 ? -Infinity : log1p(-probability * mass)),
    cost: LOG_COST,
    cancelsBelow: THREE_DIGITS * size,
    mostJumps: size,
  }),
  factorialCumulant: (order) => exact(-size * power(-probability, order) * factorial(order - 1) + 0),
});

export function binomialClaims({ size, probability }: Binomial, claims: Claims): Process {
  return countedClaims(binomialLaw(size, probability), claims);
}
