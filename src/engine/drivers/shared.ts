// Parts that share a driver, as one process. A new kind of sharing is a file in this folder, and a line here.
import { checkDiscountable } from "../../model/drivers.js";
import type { Driven, Shared } from "../../model/resolved.js";
import { shapeOfResolved } from "../../model/shape.js";
import type { Arrivals } from "../../model/types.js";
import { once } from "../arithmetic.js";
import { claimsOf, type Claims } from "../sources/claims.js";
import type { Valuation } from "./arrivals.js";
import type { Factor, Process, Resolution } from "./driver.js";
import { sharedMixing } from "./mixed-poisson.js";
import { sharedCatastrophes } from "./shared-catastrophes.js";
import { sharedEvents } from "./shared-events.js";

/** One part's claims, with how they arrive. */
export interface Line<A = Arrivals> {
  readonly arrivals: A;
  readonly claims: Claims;
  readonly part: Driven;
}

export interface Joint {
  readonly process: Process;
  /** The law of the total when each outcome is weighted by what one part is worth in it, and that part's mean. */
  biasedBy(line: number): { readonly factors: readonly Factor[]; readonly mean: number };
}

export interface Sharing extends Pick<Shared, "occurrences"> {
  /** Whether the jumps must be single claims or occurrences, for the largest of them. */
  readonly isForLargest: boolean;
  tailIndex(): number;
}

type MakeJoint<A> = (lines: readonly Line<A>[], sharing: Sharing) => Joint;

const joints = once((): { readonly [A in Arrivals as A["type"]]?: MakeJoint<A> } => ({
  poisson: sharedEvents,
  mixedPoisson: sharedMixing,
  cox: sharedCatastrophes,
}));

export function jointOf(shared: Shared, resolution: Resolution, valuation: Valuation): Joint {
  if (valuation === "worth") checkDiscountable(shared);
  const isForLargest = valuation === "each";
  const share = isForLargest ? undefined : shared.occurrences?.share;
  // A share of each occurrence is that share of each claim, which needs no table of the occurrences' law.
  const occurrences = share === undefined ? shared.occurrences : undefined;
  const lines = shared.parts.map((written): Line => {
    const payout = share === undefined ? undefined : shared.occurrences;
    const part = payout ? { ...written, payout: written.payout.followedBy(payout) } : written;
    return { part, arrivals: part.model.arrivals, claims: claimsOf(part, resolution, valuation !== "worth") };
  });
  const tailIndex = (): number => shapeOfResolved({ kind: "portfolio", parts: shared.parts }).tailIndex;
  return (joints()[lines[0].arrivals.type] as MakeJoint<Arrivals>)(lines, { occurrences, isForLargest, tailIndex });
}
