// Which way a model's ruin is found.
import { cached } from "../../engine/arithmetic.js";
import type { Effort } from "../../engine/estimate.js";
import { lawOf } from "../../engine/laws/index.js";
import type { Law } from "../../engine/laws/law.js";
import { resolutionFor } from "../../engine/laws/refined.js";
import { massOf, typicalSize } from "../../engine/measure/measure.js";
import { adjustmentCoefficient } from "../../engine/ruin/adjustment.js";
import { finiteRuin } from "../../engine/ruin/finite.js";
import { simulatedRuin } from "../../engine/ruin/simulated.js";
import type { RuinCurve, Surplus } from "../../engine/ruin/surplus.js";
import { certainly, ultimateRuin } from "../../engine/ruin/ultimate.js";
import { pathTo, SimulationNeeded } from "../../model/errors.js";
import type { Resolved } from "../../model/resolved.js";
import { upTo } from "../claims.js";
import { businessOf, checkEndless, isDoomed, perpetuityOf, surplusOf, type Business } from "./business.js";

export interface Premiums {
  /** Premiums a year, which come in evenly. */
  readonly premiumRate: number;
  /** In years. Without it, ruin at any time counts. The model's own horizon plays no part. */
  readonly horizon?: number;
}

export interface Route {
  readonly curve: RuinCurve;
  /** Set where ruin is simply the tail of this law. */
  readonly law?: Law;
  /** An amount of the magnitude of a claim, or of the capital. */
  readonly scale: number;
  readonly adjustmentCoefficient?: number;
}

function exactCurve(surplus: Surplus, interest: number, horizon: number | undefined): RuinCurve {
  if (massOf(surplus.claims) === 0) return certainly(0);
  return horizon === undefined ? ultimateRuin(surplus, interest) : finiteRuin(surplus, horizon);
}

/** For claims whose own law rests on a quadrature in time: the finer of two curves, with their gap in its error. */
const compared =
  (coarse: RuinCurve, fine: RuinCurve): RuinCurve =>
  (capitals, effort) => {
    const before = coarse(capitals, effort);
    return fine(capitals, effort).map((ruin, i) => ({
      ...ruin,
      error: ruin.error + Math.abs(ruin.value - before[i].value),
    }));
  };

/** With no premiums the surplus only falls, so all that counts is the worth of the claims. */
function withNoPremiums(business: Business, horizon: number | undefined): Route | undefined {
  const { model, interest } = business;
  if (horizon === undefined && !(typeof interest === "number" && interest > 0)) return undefined;
  const law = lawOf(horizon === undefined ? perpetuityOf(business) : upTo(model, horizon));
  return { law, scale: 1, curve: (capitals, effort) => Array.from(capitals, (x) => law.probability(x, true, effort)) };
}

/** @param path What to call the terms in an error. */
export function routeOf(resolved: Resolved, { premiumRate, horizon }: Premiums, effort: Effort, path: string): Route {
  const business = businessOf(resolved);
  const { model, interest } = business;
  if (horizon === 0) return { curve: certainly(0), scale: 1 };
  if (horizon === undefined) checkEndless(business, pathTo(path, "horizon"));
  const unpaid = premiumRate === 0 && !effort.sampling && withNoPremiums(business, horizon);
  if (unpaid) return unpaid;
  const surpluses = new Map<number, ReturnType<typeof surplusOf>>();
  const at = (level: number): ReturnType<typeof surplusOf> =>
    cached(surpluses, level, () => surplusOf(business, premiumRate, resolutionFor(effort.tolerance, level)));
  const surplus = at(0);
  const isGrowing = typeof interest === "number" && interest >= 0;
  const common = {
    scale: surplus ? 4 * typicalSize(surplus.claims) : premiumRate || 1,
    adjustmentCoefficient:
      surplus && isGrowing && massOf(surplus.claims) > 0 ? adjustmentCoefficient(surplus) : undefined,
  };
  if (horizon === undefined && (effort.sampling || !surplus) && isDoomed(business, premiumRate))
    return { ...common, curve: certainly(1) };
  if (effort.sampling) {
    const claimsBy = (time: number): Resolved => upTo(model, time);
    return { ...common, curve: simulatedRuin({ claimsBy, premiumRate, interest, horizon }, effort.sampling) };
  }
  if (surplus && typeof interest === "number" && (horizon === undefined || interest === 0)) {
    const curve = exactCurve(surplus, interest, horizon);
    const fine = surplus.refinable ? at(1) : undefined;
    return { ...common, curve: fine ? compared(curve, exactCurve(fine, interest, horizon)) : curve };
  }
  const why = !surplus
    ? "claims other than Poisson ones whose rate and sizes never change"
    : horizon === undefined
      ? "interest that changes"
      : "interest up to a horizon";
  throw new SimulationNeeded(`ruin has no exact route with ${why}`);
}
