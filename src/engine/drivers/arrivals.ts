// The claims of any arrivals as a process. A new type of arrivals is a file in this folder, and a line here.
import { pathTo } from "../../model/errors.js";
import type { Process as ResolvedProcess } from "../../model/resolved.js";
import type { Arrivals } from "../../model/types.js";
import { once, power } from "../arithmetic.js";
import { combine } from "../estimate.js";
import { sizeOfModel } from "../laws/index.js";
import { claimsOf, counted, type Claims } from "../sources/claims.js";
import { binomialClaims } from "./binomial.js";
import { scaledFactors, withSize } from "./compose.js";
import { countTableClaims } from "./count-table.js";
import { coxClaims } from "./cox.js";
import { composed } from "./cumulants.js";
import type { Process, Resolution } from "./driver.js";
import { mixedPoissonClaims } from "./mixed-poisson.js";
import { poissonClaims } from "./poisson.js";
import { zeroModifiedClaims } from "./zero-modified.js";

type ClaimsProcess<A> = (arrivals: A, claims: Claims) => Process;

const processes = once((): { readonly [A in Arrivals as A["type"]]: ClaimsProcess<A> } => ({
  poisson: poissonClaims,
  mixedPoisson: mixedPoissonClaims,
  cox: coxClaims,
  binomial: binomialClaims,
  countTable: countTableClaims,
  zeroModified: zeroModifiedClaims,
}));

export const processOfClaims = (arrivals: Arrivals, claims: Claims): Process =>
  (processes()[arrivals.type] as ClaimsProcess<Arrivals>)(arrivals, claims);

/** Where every claim is one draw of a total, times a share: that total's transform then goes straight into the count's. */
function withDirectSize(arrivals: Arrivals, claims: Claims): Process | undefined {
  const { severity, nominal, payout, loading, resolution, path } = claims;
  const isWeighted =
    loading.gamma !== 0 || loading.constantGamma !== 0 || loading.weights.length > 0 || loading.premiumRate;
  const { share } = payout;
  if (typeof severity === "function" || !nominal || !share || isWeighted) return undefined;
  const size = sizeOfModel(severity, resolution, pathTo(path, "severity"));
  if (!size.isSum) return undefined;
  const count = processOfClaims(arrivals, counted(claims));
  return {
    factors: once(() => count.factors().map((factor) => withSize(factor, scaledFactors(size.factors(), share)))),
    cumulant: (order, effort) =>
      composed(
        (n) => count.cumulant(n, effort),
        (n) => combine([[power(share, n), size.cumulant(n, effort)]]),
        order,
      ),
    refinable: count.refinable || size.refinable,
    tabulated: count.tabulated || size.tabulated,
  };
}

/** How claims enter a law: at their worth, before discounting, or before discounting and each whole, for the largest. */
export type Valuation = "worth" | "nominal" | "each";

export function claimsProcess(
  resolved: ResolvedProcess,
  arrivals: Arrivals,
  resolution: Resolution,
  valuation: Valuation,
): Process {
  const claims = claimsOf(resolved, resolution, valuation !== "worth");
  return (valuation !== "each" && withDirectSize(arrivals, claims)) || processOfClaims(arrivals, claims);
}
