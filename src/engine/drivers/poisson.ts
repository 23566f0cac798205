// Sums over Poisson points.
import { familyOf, isParametric } from "../../model/severities/index.js";
import type { Poisson } from "../../model/types.js";
import { gumbelPremium } from "../../wasm/gumbel.js";
import { once } from "../arithmetic.js";
import type { Estimate } from "../estimate.js";
import { claimSource, type Claims } from "../sources/claims.js";
import { isRefinable, jumpsOf } from "../sources/jumps-of.js";
import { momentOfSource, spanOf, type Source } from "../sources/source.js";
import { byOrder, composed, type Sequence } from "./cumulants.js";
import { POISSON, type Driver, type Process } from "./driver.js";

export function poissonProcess(source: Source, level: number, factorMoves: boolean): Process {
  const driver = source.endless ? { ...POISSON, endless: true } : POISSON;
  return {
    factors: once(() => [{ driver, jumps: [jumpsOf(source, level)] }]),
    cumulant: byOrder((order) => momentOfSource(source, order)),
    refinable: isRefinable(source, factorMoves),
    tabulated: source.sizes.tabulated,
  };
}

/** The Esscher mean of Gumbel claims at a constant rate and interest, in closed form. */
function gumbelMean(source: Source, { severity }: Claims): Estimate | undefined {
  const { regular, sizes } = source;
  const family = typeof severity === "object" && isParametric(severity) ? severity : undefined;
  const gumbel = family && familyOf(family).asGumbel?.(family);
  if (!regular || !sizes.tilt || !gumbel) return undefined;
  sizes.tilt(Float64Array.from(source.edges));
  const { rate, force, first, tilt } = regular;
  const value =
    rate * first * gumbelPremium({ ...gumbel, gamma: tilt * first, interest: force, horizon: spanOf(source) });
  return { value, error: 1e-12 * value, method: "closedForm" };
}

export function poissonClaims({ rate }: Pick<Poisson, "rate">, claims: Claims): Process {
  return claimsOfSource(claimSource(claims, rate), claims);
}

export function claimsOfSource(source: Source, claims: Claims): Process {
  const general = poissonProcess(source, claims.resolution.level, !claims.nominal);
  return {
    ...general,
    cumulant: (order, effort) => (order === 1 && gumbelMean(source, claims)) || general.cumulant(order, effort),
  };
}

/** The law of a number of claims that are independent and alike, as a function of the exponent of their measure. */
export interface CountLaw {
  driver(): Driver;
  /** The derivatives at 0 of the log generating function, in the exponent's negative. */
  readonly factorialCumulant: Sequence;
}

/** The same jumps as those of some Poisson points, in a number that has another law. */
export function recounted(points: Process, { driver, factorialCumulant }: CountLaw): Process {
  return {
    ...points,
    factors: once(() =>
      points.factors().map((factor) => ({ ...factor, driver: { ...driver(), endless: factor.driver.endless } })),
    ),
    cumulant: (order, effort) => composed(factorialCumulant, (n) => points.cumulant(n, effort), order),
  };
}

/** A count of claims at independent uniform times: the measure of one of them has the mass 1. */
export const countedClaims = (law: CountLaw, claims: Claims): Process =>
  recounted(poissonClaims({ rate: claims.horizon > 0 ? 1 / claims.horizon : 0 }, claims), law);
