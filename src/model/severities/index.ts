// The registry of families. A new one is a file in this folder, and its name in each list here.
import { betaFamily, betaFitting, type Beta } from "./beta.js";
import { burrFamily, burrFitting, type Burr } from "./burr.js";
import { exponentialFamily, exponentialFitting, type Exponential } from "./exponential.js";
import { frechetFamily, frechetFitting, type Frechet } from "./frechet.js";
import { gammaFamily, gammaFitting, type Gamma } from "./gamma.js";
import { generalizedParetoFamily, generalizedParetoFitting, type GeneralizedPareto } from "./generalized-pareto.js";
import { inverseGammaFamily, inverseGammaFitting, type InverseGamma } from "./inverse-gamma.js";
import { inverseGaussianFamily, inverseGaussianFitting, type InverseGaussian } from "./inverse-gaussian.js";
import { loggammaFamily, loggammaFitting, type Loggamma } from "./loggamma.js";
import { lognormalFamily, lognormalFitting, type Lognormal } from "./lognormal.js";
import { mbbefdFamily, mbbefdFitting, type Mbbefd } from "./mbbefd.js";
import { paretoFamily, paretoFitting, type Pareto } from "./pareto.js";
import { singleParetoFamily, singleParetoFitting, type SinglePareto } from "./single-pareto.js";
import { truncatedGumbelFamily, truncatedGumbelFitting, type TruncatedGumbel } from "./truncated-gumbel.js";
import { uniformFamily, uniformFitting, type Uniform } from "./uniform.js";
import { weibullFamily, weibullFitting, type Weibull } from "./weibull.js";
import type { Family } from "./family.js";
import type { Fitting } from "./fitting.js";

/** A severity with a fixed list of parameters. */
export type ParametricSeverity =
  | Exponential
  | Gamma
  | Loggamma
  | Frechet
  | TruncatedGumbel
  | Lognormal
  | Pareto
  | GeneralizedPareto
  | Weibull
  | Burr
  | Beta
  | SinglePareto
  | InverseGaussian
  | InverseGamma
  | Uniform
  | Mbbefd;

/** A family's place in this table is its code in assembly/severities/families.ts. */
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
  singlePareto: singleParetoFamily,
  inverseGaussian: inverseGaussianFamily,
  inverseGamma: inverseGammaFamily,
  uniform: uniformFamily,
  mbbefd: mbbefdFamily,
};

/** Of two fits that tie, the one that comes first here is ranked first. */
export const FITTINGS: { readonly [S in ParametricSeverity as S["type"]]: Fitting<S> } = {
  exponential: exponentialFitting,
  gamma: gammaFitting,
  lognormal: lognormalFitting,
  weibull: weibullFitting,
  generalizedPareto: generalizedParetoFitting,
  pareto: paretoFitting,
  loggamma: loggammaFitting,
  truncatedGumbel: truncatedGumbelFitting,
  frechet: frechetFitting,
  burr: burrFitting,
  beta: betaFitting,
  singlePareto: singleParetoFitting,
  inverseGaussian: inverseGaussianFitting,
  inverseGamma: inverseGammaFitting,
  uniform: uniformFitting,
  mbbefd: mbbefdFitting,
};

export const familyOf = ({ type }: Pick<ParametricSeverity, "type">): Family<ParametricSeverity> => FAMILIES[type];

export const isParametric = (model: { readonly type: string }): model is ParametricSeverity => model.type in FAMILIES;

const TYPES = Object.keys(FAMILIES);
const NAMES = Object.fromEntries(Object.entries(FAMILIES).map(([type, { fields }]) => [type, Object.keys(fields)]));

export function familyCode(type: ParametricSeverity["type"]): number {
  return TYPES.indexOf(type);
}

/** The parameters as the core takes them: in the family's order, padded with 0. */
export function parametersOf(severity: ParametricSeverity): [number, number, number] {
  const values = severity as unknown as Readonly<Record<string, number | undefined>>;
  const [first, second, third] = NAMES[severity.type];
  return familyOf(severity).parameters?.(severity) ?? [values[first] ?? 0, values[second] ?? 0, values[third] ?? 0];
}
