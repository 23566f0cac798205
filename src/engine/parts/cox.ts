// Cox claims that are all alike. Given the cumulated intensity Λ they are compound Poisson, so the transform of their
// total is that of Λ, taken at θ times the deficit of one claim.
import { pathTo } from "../../model/errors.js";
import { IDENTITY } from "../../model/payout.js";
import { NO_LOADING, type Process } from "../../model/resolved.js";
import type { Cox } from "../../model/types.js";
import { complexSum } from "../../wasm/vectors.js";
import { once, power } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { costOfJumps, wholeDeficit, type Jumps } from "../measure/jumps.js";
import { momentOf } from "../measure/measure.js";
import type { Claims } from "../sources/claims.js";
import { isRefinable, jumpsOf } from "../sources/jumps-of.js";
import { recentShots, shotsOf, type Shots } from "../sources/shots.js";
import { sizesOf, type Sizes } from "../sources/sizes.js";
import { momentOfSource } from "../sources/source.js";
import { constantCurve, curveOf, valueAt, type TimeCurve } from "../time/curves.js";
import { byOrder, composed, type Part } from "./part.js";

/** What both kinds of Cox part are made from. */
export interface CoxClaims {
  readonly claims: Claims;
  readonly sizes: Sizes;
  readonly shots: Shots;
  readonly baseline: TimeCurve;
  readonly theta: number;
  readonly path: string;
}

export function coxClaimsOf({ loading, payout, path }: Process, claims: Claims, arrivals: Cox): CoxClaims {
  const { end } = claims.timeline;
  return {
    claims,
    sizes: sizesOf({
      severity: claims.severity,
      loading: NO_LOADING,
      payout,
      rate: constantCurve(1),
      path: pathTo(path, "severity"),
    }),
    shots: shotsOf(arrivals, loading, IDENTITY, end, pathTo(path, "arrivals")),
    baseline: curveOf(arrivals.baseline ?? 0, end, pathTo(path, "arrivals.baseline")),
    theta: loading.theta,
    path,
  };
}

export function steadyCoxPart({ claims, sizes, shots, baseline, theta }: CoxClaims, level: number): Part {
  const { end, response, past } = shots;
  const width = end - claims.start;
  const factor = (lags: Float64Array): Float64Array => response.cumulated(lags, end, width);
  // No deficit of a claim has a modulus above 2.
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
    kind: "mixed",
    transform: once(() => {
      const remembered = past && effectOfStart > 0 ? jumpsOf(past, level) : [];
      const intensity: Jumps = [
        ...jumpsOf(recent, level),
        ...remembered.map((term) => ({ ...term, factor: term.factor * effectOfStart })),
      ];
      const scaled = intensity.map((term) => ({ ...term, factor: term.factor * theta }));
      return {
        jumps: [certain > 0 || intensity.length > 0 ? [{ measure: claim, factor: 1, weight: 1 }] : []],
        logTransform: ([deficit]) =>
          complexSum([
            [-theta * certain, deficit],
            [-1, wholeDeficit(scaled, deficit)],
          ]),
        cost: costOfJumps(scaled),
        inner: [scaled],
      };
    }),
    cumulant: (order) => composed(intensityCumulant, claimMoment, order),
    refinable: isRefinable(recent, true),
  };
}
