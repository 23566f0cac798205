// Cox claims that are all alike. Given the cumulated intensity Λ they are compound Poisson, so the transform of their
// total is that of Λ, taken at θ times the Laplace exponent of one claim.
import { pathTo } from "../../model/errors.js";
import { IDENTITY } from "../../model/payout.js";
import { NO_LOADING } from "../../model/resolved.js";
import type { Cox } from "../../model/types.js";
import { once, power } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { costOfJumps, jumpsOfMeasure, scaledJumps, wholeExponent } from "../measure/jumps.js";
import { momentOf } from "../measure/measure.js";
import type { Claims } from "../sources/claims.js";
import { isRefinable, jumpsOf } from "../sources/jumps-of.js";
import { recentShots, shotsOf, type Shots } from "../sources/shots.js";
import { sizesOf, type Sizes } from "../sources/sizes.js";
import { momentOfSource } from "../sources/source.js";
import { constantCurve, curveOf, valueAt, type TimeCurve } from "../time/curves.js";
import { contagionProcess } from "./contagion.js";
import { timedCoxProcess } from "./cox-timed.js";
import { byOrder, composed } from "./cumulants.js";
import type { Driver, Process } from "./driver.js";

/** What both kinds of Cox process are made from. */
export interface CoxClaims {
  readonly claims: Claims;
  readonly sizes: Sizes;
  readonly shots: Shots;
  readonly baseline: TimeCurve;
  readonly theta: number;
}

function steadyCoxProcess({ claims, sizes, shots, baseline, theta }: CoxClaims): Process {
  const [{ end, response, past }, { level }] = [shots, claims.resolution];
  const width = end - claims.start;
  const factor = (lags: Float64Array): Float64Array => response.cumulated(lags, end, width);
  // No exponent of a claim has a modulus above 2.
  const recent = { ...recentShots(shots, factor, [width]), largestArgument: 2 * theta };
  const effectOfStart = past || shots.initial > 0 ? valueAt(factor, end) : 0;
  const [before, whole] = baseline.integral(Float64Array.of(claims.start, end));
  const certain = whole - before + shots.initial * effectOfStart;
  const claim = sizes.at(0);

  const intensityCumulant = byOrder((order) =>
    combine([
      [order === 1 ? 1 : 0, exact(certain)],
      [1, momentOfSource(recent, order)],
      [power(effectOfStart, order), past ? momentOfSource(past, order) : exact(0)],
    ]),
  );
  const claimMoment = byOrder((order): Estimate => combine([[theta, momentOf(claim, order)]]));
  return {
    factors: once(() => {
      const remembered = past && effectOfStart > 0 ? scaledJumps(jumpsOf(past, level), effectOfStart) : [];
      const inner = scaledJumps([...jumpsOf(recent, level), ...remembered], theta);
      const driver: Driver = {
        addLogTransform: ([exponent], target) =>
          void target.add(exponent, -theta * certain).add(wholeExponent(inner, exponent), -1),
        cost: costOfJumps(inner),
        inner,
      };
      return [{ driver, jumps: [certain > 0 || inner.length > 0 ? jumpsOfMeasure(claim) : []] }];
    }),
    cumulant: (order) => composed(intensityCumulant, claimMoment, order),
    refinable: isRefinable(recent, true) || sizes.refinable,
    tabulated: sizes.tabulated,
  };
}

export function coxOf(arrivals: Cox, claims: Claims): CoxClaims {
  const { severity, loading, payout, resolution, timeline, path } = claims;
  const { end } = timeline;
  const spec = { severity, loading: NO_LOADING, payout, rate: constantCurve(1), end, resolution };
  return {
    claims,
    sizes: sizesOf({ ...spec, path: pathTo(path, "severity") }),
    shots: shotsOf(arrivals, { loading, payout: IDENTITY, resolution, path: pathTo(path, "arrivals") }, end),
    baseline: curveOf(arrivals.baseline ?? 0, end, pathTo(path, "arrivals.baseline")),
    theta: loading.theta,
  };
}

export function coxClaims(arrivals: Cox, claims: Claims): Process {
  const cox = coxOf(arrivals, claims);
  if (claims.timeline.end > 0 && (arrivals.excitation || arrivals.history)) return contagionProcess(arrivals, cox);
  return claims.timeline.end === 0 || (claims.nominal && typeof claims.severity !== "function")
    ? steadyCoxProcess(cox)
    : timedCoxProcess(cox);
}
