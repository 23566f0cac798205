import { aggregateClaims, fitSeverity, lognormal, poisson, quantile, readLosses, simulate } from "shotnoise";
import { gammaQ } from "shotnoise/numerics";
import { figures } from "./figures.js";

export const compute = () =>
  figures({ aggregateClaims, fitSeverity, gammaQ, lognormal, poisson, quantile, readLosses, simulate });
