// Given at least one claim, the tail of a total is its plain tail over the probability of a claim.
import type { ZeroModified } from "../../model/types.js";
import { exp, expm1 } from "../../wasm/elementary.js";
import { once, total } from "../arithmetic.js";
import { combine } from "../estimate.js";
import { totalMass } from "../measure/jumps.js";
import { counted, wholeHorizon, type Claims } from "../sources/claims.js";
import { processOfClaims } from "./arrivals.js";
import { blended, logOfNone } from "./compose.js";
import { cumulantFromMoments, momentAbout } from "./cumulants.js";
import type { Process } from "./driver.js";

const logZeroOf = (process: Process): number =>
  total(process.factors().map(({ driver, jumps }) => logOfNone(driver, jumps.map(totalMass))));

export function zeroModifiedClaims({ arrivals, zero }: ZeroModified, claims: Claims): Process {
  const plain = processOfClaims(arrivals, claims);
  const logNoClaim = once(() => logZeroOf(processOfClaims(arrivals, wholeHorizon(counted(claims)))));
  const weight = (): number => (zero < 1 ? (zero - 1) / expm1(logNoClaim()) : 0);
  // Claims may be of size 0, or come after the date. The difference is rounding if neither can be.
  const atZero = once(() => {
    const gap = logZeroOf(plain) - logNoClaim();
    return (
      zero + (gap > 1e-14 * -logNoClaim() || gap === Infinity ? -weight() * exp(logZeroOf(plain)) * expm1(-gap) : 0)
    );
  });
  return {
    ...plain,
    factors: once(() => (zero < 1 ? [blended([[weight(), plain.factors()]], atZero)] : [])),
    cumulant: (order, effort) =>
      cumulantFromMoments((n) => combine([[weight(), momentAbout((k) => plain.cumulant(k, effort), 0, n)]]), order),
  };
}
