import * as v from "valibot";
import { amountOf, asOneTerm, payoutOf, switchesOf, type Side, type YearlyTerm } from "../amounts.js";
import { arrivalsOf } from "../arrivals/index.js";
import { coversSchema, treatiesOf, type Treaty } from "../covers.js";
import { constantOf } from "../curves.js";
import { onEachClaim, refusalOf } from "../each-claim.js";
import { pathTo } from "../errors.js";
import { node, oneOf } from "../fields.js";
import { build, modelSchema } from "../models.js";
import { IDENTITY, type Payout } from "../payout.js";
import { isSingle, mapped, partsOf, withParts, type Resolved } from "../resolved.js";
import type { Fields, Programme } from "../types.js";
import type { Definition } from "./definition.js";

/** Covers on a model, and the side of them that is wanted. */
export interface Placement {
  readonly inner: Resolved;
  readonly treaties: readonly Treaty[];
  readonly side: Side;
  /** Whether the claims are to be read before discounting, whatever their interest. */
  readonly nominal: boolean;
  /** Of the object that holds the covers. */
  readonly path: string;
}

const hasInterest = (model: Resolved): boolean =>
  model.kind === "process"
    ? "interest" in model.model && constantOf(model.model.interest ?? 0) !== 0
    : partsOf(model).some(hasInterest);

/** Whether the claims have no one law for a lattice: those of a blend of totals, of a table's rows, or of shared events that change in time. */
function tiesClaims(model: Resolved): boolean {
  if (model.kind === "shared" && !model.occurrences && arrivalsOf(model.parts[0].model.arrivals).sharing?.isInstant)
    return model.parts.some(
      (part) =>
        typeof Reflect.get(part.model, "severity") === "function" || (part.loading.gamma !== 0 && hasInterest(part)),
    );
  return !isSingle(model) && (model.kind === "mixture" || model.kind === "table" || partsOf(model).some(tiesClaims));
}

export const isDiscounted = ({ inner, nominal }: Placement): boolean => !nominal && hasInterest(inner);

/** The model with a payout on each of its claims. */
export function paidOnClaims({ inner, path }: Placement, payout: Payout): Resolved {
  const purpose = 'for a cover to apply to each (or give it the basis "total")';
  const value = inner.kind === "process" ? inner.model : "a total";
  return onEachClaim(inner, payout, refusalOf(pathTo(path, "model"), value, purpose), true);
}

export const paidByTerm = (placement: Placement, { onClaim, onTotal }: YearlyTerm): Resolved =>
  mapped(onClaim.share === undefined ? paidOnClaims(placement, onClaim) : mapped(placement.inner, onClaim), onTotal);

/** By the simplest route that is exact: maps on each claim and on the total, or else the switches of a tower. */
export function placed(placement: Placement): Resolved {
  const { inner, treaties, side } = placement;
  if (isSingle(inner)) return mapped(inner, payoutOf(treaties, side));
  const amount = amountOf(treaties, side, isDiscounted(placement));
  const term = amount && asOneTerm(amount);
  if (term) return paidByTerm(placement, term);
  if (inner.kind === "mixture") return withParts(inner, (part) => placed({ ...placement, inner: part }));
  const claims = { ...placement, kind: "programme", inner: paidOnClaims(placement, IDENTITY) } as const;
  const switches = amount && !isDiscounted(placement) && !tiesClaims(inner) ? switchesOf(amount.sum) : undefined;
  if (!amount || !switches) return claims;
  if (amount.outer.isIdentity) return { ...claims, switches };
  // The maps on the total come from the last stages, so what they read is the net of the stages before them.
  for (let count = treaties.length - 1; count > 0; count--) {
    const earlier = treaties.slice(0, count);
    if (treaties[count].stage === treaties[count - 1].stage || earlier.some(({ index }) => index === side)) continue;
    if (amountOf(earlier, "retained", false)?.outer.isIdentity)
      return mapped({ ...claims, treaties: earlier, side: "retained", switches }, amount.outer);
  }
  return claims;
}

export const programmeNode: Definition<Programme> = {
  schema: () =>
    node("programme", { model: modelSchema, covers: coversSchema(), side: v.optional(oneOf("ceded", "retained")) }),
  resolve: ({ covers, side = "ceded" }, { inner, path }) =>
    placed({ inner: inner(), treaties: treatiesOf(covers, pathTo(path, "covers")), side, nominal: false, path }),
};

/**
 * What a set of covers pays on `model`, or with `side: "retained"` what it leaves. Premiums play no part.
 * @example programme({ model: claims, covers: [{ retention: 4, limit: 4, reinstatements: [1] }], side: "retained" })
 * @throws {ModelError} If a field is wrong, or covers of one stage would together pay more than the loss.
 */
export const programme = (fields: Fields<Programme>): Programme => build("programme", fields);
