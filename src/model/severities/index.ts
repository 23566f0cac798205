import type { ParametricSeverity } from "../types.js";
import { betaFamily } from "./beta.js";
import { burrFamily } from "./burr.js";
import { exponentialFamily } from "./exponential.js";
import { frechetFamily } from "./frechet.js";
import { gammaFamily } from "./gamma.js";
import { generalizedParetoFamily } from "./generalized-pareto.js";
import { loggammaFamily } from "./loggamma.js";
import { lognormalFamily } from "./lognormal.js";
import { paretoFamily } from "./pareto.js";
import { truncatedGumbelFamily } from "./truncated-gumbel.js";
import { weibullFamily } from "./weibull.js";
import type { Family } from "./family.js";

/** The parametric families. A family's place in this table is its code in the core. */
export const FAMILIES: { readonly [S in ParametricSeverity as S["type"]]: Family<S> } = {
  exponential: exponentialFamily,
  gamma: gammaFamily,
  loggamma: loggammaFamily,
  frechet: frechetFamily,
  truncatedGumbel: truncatedGumbelFamily,
  lognormal: lognormalFamily,
  pareto: paretoFamily,
  generalizedPareto: generalizedParetoFamily,
  weibull: weibullFamily,
  burr: burrFamily,
  beta: betaFamily,
};

const TYPES = Object.keys(FAMILIES);

export function familyCode(type: ParametricSeverity["type"]): number {
  return TYPES.indexOf(type);
}

/** The parameters as the core takes them: in the family's order, padded with 0. */
export function parametersOf(severity: ParametricSeverity): [number, number, number] {
  const values = severity as unknown as Readonly<Record<string, number | undefined>>;
  const [first, second, third] = FAMILIES[severity.type].fields;
  return [values[first] ?? 0, values[second] ?? 0, values[third] ?? 0];
}
