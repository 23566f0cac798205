import * as v from "valibot";
import { arrivalsOf, arrivalsSchema } from "../arrivals/index.js";
import { checkArrivals, countShape, stoppedAt } from "../arrivals/process.js";
import { constantOf, interestSchema, longRunOf } from "../curves.js";
import { ModelError, pathTo } from "../errors.js";
import { node, oneOf } from "../fields.js";
import { loadedShape } from "../loading.js";
import { build, horizonSchema, sizeInTimeSchema } from "../models.js";
import { IDENTITY } from "../payout.js";
import type { Process } from "../resolved.js";
import type { Shape } from "../severities/family.js";
import { compoundShape, loosened, NOTHING, paidShape, shapeInTime } from "../shape.js";
import type { AggregateClaims, Fields } from "../types.js";
import type { Definition } from "./definition.js";

function checkPerpetuity({ horizon, valuation, interest }: AggregateClaims, path: string): void {
  if (valuation === "accumulated") {
    const allowed = "a number of years: claims cannot be accumulated to a time that never comes";
    throw new ModelError(pathTo(path, "horizon"), horizon, allowed);
  }
  if ((longRunOf(interest ?? 0) ?? 1) > 0) return;
  const allowed =
    "interest above 0 in the long run, which a perpetual total needs. If the claims end, give a horizon past the last";
  throw new ModelError(pathTo(path, "interest"), interest, allowed);
}

/** Of what is paid on one claim, before discounting. */
function claimShape({ arrivals, severity, horizon }: AggregateClaims, { loading, payout, path }: Process): Shape {
  const gross = shapeInTime(severity, horizon, pathTo(path, "severity"));
  const areShots = arrivalsOf(arrivals).points?.(arrivals, severity).kernel !== undefined;
  return paidShape(areShots ? gross : loadedShape(gross, loading), payout);
}

function totalShape(model: AggregateClaims, process: Process): Shape {
  const nominal = compoundShape(countShape(model, process), claimShape(model, process));
  const force = constantOf(model.interest ?? 0);
  if (force === 0 || nominal.highest === 0) return nominal;
  const shrinks = force !== undefined && force > 0 !== (model.valuation === "accumulated");
  // A claim at the time of valuation is worth its size, so the tail is at least as heavy as that of the nominal total.
  return loosened({ ...nominal, lowest: 0, highest: shrinks ? nominal.highest : Infinity });
}

function largestShape(model: AggregateClaims, process: Process): Shape {
  const [count, claim] = [countShape(model, process), claimShape(model, process)];
  if (count.highest === 0) return NOTHING;
  // If the count has no mean, P(largest > y) falls as P(claim > y) to the power of the count's index.
  const power = Math.min(count.tailIndex, 1);
  const lowest = count.lowest > 0 ? claim.lowest : 0;
  return { ...claim, lowest, tailIndex: power * claim.tailIndex, decayRate: power * claim.decayRate };
}

export const aggregateClaimsNode: Definition<AggregateClaims> = {
  schema: () =>
    node("aggregateClaims", {
      arrivals: arrivalsSchema,
      severity: sizeInTimeSchema,
      horizon: horizonSchema,
      interest: v.optional(interestSchema),
      valuation: v.optional(oneOf("discounted", "accumulated")),
    }),
  resolve(model, scope) {
    const { loading, path } = scope;
    checkArrivals(model, scope, model.severity);
    if (model.horizon === "perpetual") checkPerpetuity(model, path);
    return { kind: "process", model, loading, payout: IDENTITY, path };
  },
  process: { points: "claims", shape: totalShape, largest: largestShape, upTo: stoppedAt },
};

/**
 * The total of the claims up to `horizon`, discounted to time 0 or accumulated to the horizon. Any model is a `severity`.
 * @example aggregateClaims({ arrivals: poisson({ rate: 4 }), severity: exponential({ rate: 0.1 }), horizon: 1 })
 * @throws {ModelError} If a field is wrong, or a perpetuity has no interest.
 */
export const aggregateClaims = (fields: Fields<AggregateClaims>): AggregateClaims => build("aggregateClaims", fields);
