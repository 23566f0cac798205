// The constructors of the vocabulary.
export { beta } from "./severities/beta.js";
export { burr } from "./severities/burr.js";
export { exponential } from "./severities/exponential.js";
export { frechet } from "./severities/frechet.js";
export { gamma } from "./severities/gamma.js";
export { generalizedPareto } from "./severities/generalized-pareto.js";
export { loggamma } from "./severities/loggamma.js";
export { lognormal } from "./severities/lognormal.js";
export { pareto } from "./severities/pareto.js";
export { truncatedGumbel } from "./severities/truncated-gumbel.js";
export { weibull } from "./severities/weibull.js";
export { discrete, mixture } from "./severity.js";
export { delayed, seasonal, steps } from "./curves.js";
export { decay, exponentialResponse, linearResponse, rationalResponse, regimeSwitching } from "./kernels.js";
export { cox, mixedPoisson, poisson } from "./arrivals.js";
export {
  aggregateClaims,
  changeOfMeasure,
  claimCount,
  esscher,
  excessOfLoss,
  largestClaim,
  minimalMartingale,
  portfolio,
  shotNoise,
  stopLoss,
} from "./models.js";
