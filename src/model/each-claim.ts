// What is done to each claim of a resolved model. It reaches through portfolios, blends and constant shares.
import { ModelError } from "./errors.js";
import { definitionOf } from "./nodes/index.js";
import { IDENTITY, type Payout } from "./payout.js";
import { isSingle, mapped, withParts, type Resolved } from "./resolved.js";

/** Makes the error for a part that has no claims of its own. */
export type Refusal = (part: Resolved) => ModelError;

const WHY: Partial<Record<Resolved["kind"], string>> = {
  mapped: "a stop loss, a payoff or a shift belongs to the total, and not to any one claim",
  truncated: "a condition on a total ties its claims together",
  programme: "the yearly terms of a programme tie its claims together",
  product: "a random factor on a total ties its claims together",
};

/** A refusal of `value`, which was written at `path`, for the sake of `purpose`. */
export const refusalOf =
  (path: string, value: unknown, purpose: string): Refusal =>
  (part) => {
    const why = WHY[part.kind] ?? `${part.kind === "process" ? part.model.type : "largestClaim"} has none`;
    return new ModelError(path, value, `a model made of single claims, ${purpose}: ${why}`);
  };

/**
 * The model with `payout`, which pays 0 on 0, applied to each claim.
 * @param strictly Whether to refuse shot noise and a largest claim, which otherwise take it on each shot or claim.
 * A payout that may fall needs that.
 */
export function onEachClaim(model: Resolved, payout: Payout, refuse: Refusal, strictly = false): Resolved {
  if (model.kind === "process") {
    const points = definitionOf(model.model).process?.points;
    if (points === undefined || (strictly && points !== "claims")) throw refuse(model);
    return { ...model, payout: model.payout.followedBy(payout) };
  }
  if (model.kind === "table") {
    if (!model.totalsOnly) return { ...model, payout: model.payout.followedBy(payout) };
    const allowed = "a row for each event, which this needs: the table has only each period's total";
    throw new ModelError(model.path, { type: "periodTable" }, allowed);
  }
  if (model.kind === "shared" && model.occurrences)
    return { ...model, occurrences: model.occurrences.followedBy(payout) };
  if (["portfolio", "shared", "mixture"].includes(model.kind) || (model.kind === "largest" && !strictly))
    return withParts(model, (part) => onEachClaim(part, payout, refuse, strictly));
  if (isSingle(model)) return mapped(model, payout);
  if (model.kind !== "mapped" || model.payout.share === undefined) throw refuse(model);
  return onEachClaim(model.inner, model.payout.followedBy(payout), refuse, strictly);
}

/** The largest claim of the model, before discounting. */
export function largestClaimOf(model: Resolved, refuse: Refusal): Resolved {
  const rivalsIn = (part: Resolved): readonly Resolved[] => {
    if (part.kind === "process" && definitionOf(part.model).process?.points !== "claims") throw refuse(part);
    if (["process", "shared", "table"].includes(part.kind) || isSingle(part)) return [part];
    if (part.kind === "largest") return part.parts;
    return part.kind === "portfolio" ? part.parts.flatMap(rivalsIn) : [largestIn(part)];
  };
  const largestIn = (part: Resolved): Resolved =>
    part.kind === "mixture" ? withParts(part, largestIn) : { kind: "largest", parts: rivalsIn(part) };
  // Shares move onto the claims, which leaves only portfolios and blends above them.
  return largestIn(onEachClaim(model, IDENTITY, refuse));
}
