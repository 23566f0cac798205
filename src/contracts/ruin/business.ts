// A model read as a going concern: its claims as they come, and the interest on its surplus.
import { POISSON, type Resolution } from "../../engine/drivers/driver.js";
import { lawOf, sizeOf } from "../../engine/laws/index.js";
import { merged } from "../../engine/measure/jumps.js";
import { DEFAULT_EFFORT } from "../../engine/estimate.js";
import type { Surplus } from "../../engine/ruin/surplus.js";
import { arrivalsOf, isCountLaw } from "../../model/arrivals/index.js";
import { constantOf, longRunOf } from "../../model/curves.js";
import { onEachClaim, refusalOf, type Refusal } from "../../model/each-claim.js";
import { ModelError, pathTo } from "../../model/errors.js";
import { IDENTITY } from "../../model/payout.js";
import { isSingle, partsOf, withParts, type Process, type Resolved } from "../../model/resolved.js";
import { shapeOfResolved } from "../../model/shape.js";
import { tableByEvent } from "../../model/table-rows.js";
import type { AggregateClaims, Curve } from "../../model/types.js";
import { processesOf, upTo } from "../claims.js";

type Claims = Process & { readonly model: AggregateClaims };

export interface Business {
  /** Its total is the claims' worth at time 0, and every share and layer acts on single claims. */
  readonly model: Resolved;
  readonly parts: readonly Claims[];
  readonly interest: Curve;
}

const refuse: Refusal = (part) =>
  refusalOf("model", part.kind === "process" ? part.model : "a total", "for the surplus to pay as they come")(part);

function withClaims(model: Resolved, change: Partial<AggregateClaims>): Resolved {
  if (model.kind === "process") return { ...model, model: { ...(model as Claims).model, ...change } };
  if (model.kind === "table" && model.events) return withClaims(tableByEvent(model), change);
  if (model.kind === "table")
    throw new ModelError(
      model.path,
      { type: "periodTable" },
      "claims that arrive in time: a period table has no times",
    );
  if (!isSingle(model)) return withParts(model, (part) => withClaims(part, change));
  throw new ModelError("model", "a single claim", "claims that arrive in time, as those of aggregateClaims do");
}

export function businessOf(written: Resolved): Business {
  const model = withClaims(onEachClaim(written, IDENTITY, refuse, true), { valuation: "discounted" });
  const parts = processesOf(model) as Claims[];
  const [interest, ...others] = parts.map(
    (part) => constantOf(part.model.interest ?? 0) ?? (part.model.interest as Curve),
  );
  others.forEach((other, i) => {
    if (other === interest || (typeof other === "object" && JSON.stringify(other) === JSON.stringify(interest))) return;
    const allowed = `the interest of ${parts[0].path}, since all the parts share one surplus`;
    throw new ModelError(pathTo(parts[i + 1].path, "interest"), other, allowed);
  });
  return { model, parts, interest };
}

export function checkEndless({ parts }: Business, path: string): void {
  const counted = parts.find(({ model }) => isCountLaw(model.arrivals));
  if (!counted) return;
  const { arrivals, horizon } = counted.model;
  const allowed = `at most ${horizon} years: ${arrivals.type} arrivals say nothing of the time after their horizon`;
  throw new ModelError(path, undefined, allowed);
}

/** The worth of all the claims that will ever come. */
export const perpetuityOf = ({ model }: Business): Resolved => withClaims(model, { horizon: "perpetual" });

const hasBlend = (model: Resolved): boolean => model.kind === "mixture" || partsOf(model).some(hasBlend);

const changesInTime = ({ model, loading }: Claims, interest: Curve): boolean =>
  typeof model.severity === "function" || loading.weights.length > 0 || (loading.gamma !== 0 && interest !== 0);

/** Parts that share their events are paid at the same moments, so the surplus sees each event as one claim. */
function inOccurrences(model: Resolved): Resolved {
  if (model.kind === "portfolio") return withParts(model, inOccurrences);
  const each = { occurrences: IDENTITY };
  return "parts" in model ? { ...each, ...model } : model;
}

/** Undefined unless the claims are Poisson, and their rate and sizes never change. */
export function surplusOf(
  business: Business,
  premiumRate: number,
  resolution: Resolution,
): (Surplus & { refinable: boolean }) | undefined {
  const { model, parts, interest } = business;
  const isSteady = (part: Claims): boolean => {
    const { arrivals, severity } = part.model;
    const points = arrivalsOf(arrivals).points?.(arrivals, severity);
    const rate = "rate" in arrivals ? constantOf(arrivals.rate) : undefined;
    return rate !== undefined && !points?.kernel && !changesInTime(part, interest);
  };
  if (hasBlend(model) || !parts.every(isSteady)) return undefined;
  const year = inOccurrences(withClaims(upTo(model, 1), { interest: 0 }));
  const size = sizeOf(year, resolution, "each");
  if (!size.factors().every(({ driver }) => driver === POISSON)) return undefined;
  const jumps = size.factors().flatMap((factor) => factor.jumps[0]);
  const { decayRate } = shapeOfResolved(year);
  return { jumps, claims: merged(jumps), decayRate, premiumRate, refinable: size.refinable };
}

// Years after which a kernel's first response, and any start, are taken to be forgotten.
const LONG_RUN = [500, 1000];

/** Whether every path's claims outrun the premiums in the end. It is false where the model does not show that. */
export function isDoomed(business: Business, premiumRate: number): boolean {
  const { model, parts, interest } = business;
  const settles = (part: Claims): boolean => {
    const { arrivals } = part.model;
    const isMixedOnce = ("mixing" in arrivals || "shape" in arrivals) && !("period" in arrivals);
    const curves = ["rate" in arrivals ? arrivals.rate : 0, ("baseline" in arrivals && arrivals.baseline) || 0];
    const isSettled = (curve: Curve): boolean =>
      longRunOf(curve) !== undefined &&
      !(typeof curve === "object" && "times" in curve && curve.times.some((time) => time > LONG_RUN[0]));
    // Claims that only set one another off may die out, however large their mean.
    const goesOn = curves.some((curve) => (longRunOf(curve) ?? 0) > 0);
    return !isMixedOnce && curves.every(isSettled) && goesOn && !changesInTime(part, interest);
  };
  if (typeof interest !== "number" || interest > 0 || hasBlend(model) || !parts.every(settles)) return false;
  const [early, late] = LONG_RUN.map((time) => lawOf(upTo(model, time), true).cumulant(1, DEFAULT_EFFORT).value);
  const yearly = late < Infinity ? (late - early) / (LONG_RUN[1] - LONG_RUN[0]) : Infinity;
  return yearly > (interest < 0 ? 1e-9 * early : (1 - 1e-12) * premiumRate);
}
