// A model with its measures and per-claim layers moved down to the points on which they act.
import type { Switch } from "./amounts.js";
import type { Placement } from "./nodes/programme.js";
import type { Payout } from "./payout.js";
import type { Rows } from "./table-rows.js";
import type { AggregateClaims, ClaimCount, EventTable, Severity, ShotNoise, Weight } from "./types.js";

/** Every change of measure on one process, as one. The points are Poisson claims, or else the shots. */
export interface Loading {
  readonly psi: number;
  readonly theta: number;
  /** The tilt at time s is `gamma` times the discount factor or the growth exp(∫decay), plus `constantGamma`. */
  readonly gamma: number;
  readonly constantGamma: number;
  readonly weights: readonly Weight[];
  /** Of the minimal martingale measure. */
  readonly premiumRate?: number;
  /** Where each was written, for errors. */
  readonly paths: Readonly<Partial<Record<"psi" | "gamma" | "theta" | "weight" | "premiumRate", string>>>;
}

export interface Process {
  readonly kind: "process";
  /** Perpetual only if it is discounted claims. The sizes in it are validated models, to be resolved on demand. */
  readonly model: AggregateClaims | ClaimCount | ShotNoise;
  readonly loading: Loading;
  /** On each claim, or each shot of shot noise. It pays 0 on 0. At a franchise it jumps, up or down. */
  readonly payout: Payout;
  /** Only the claims up to this time count. It is set for a count law, which belongs to the whole horizon. */
  readonly until?: number;
  readonly path: string;
}

export interface Driven extends Process {
  readonly model: AggregateClaims | ClaimCount;
}

/** Processes with one driver, and so not independent. */
export interface Shared {
  readonly kind: "shared";
  readonly parts: readonly Driven[];
  /** If set, the claims are occurrences, and this is paid on the sum of what each brings to the parts. */
  readonly occurrences?: Payout;
}

/** Draws from a table, each of which brings the claims of one period or of one event. */
export interface Table {
  readonly kind: "table";
  readonly rows: Rows;
  /** On each row. */
  readonly payout: Payout;
  readonly years: number;
  readonly totalsOnly?: boolean;
  readonly split?: {
    readonly names: readonly string[];
    readonly parts: ArrayLike<number>;
    readonly events?: ArrayLike<number>;
  };
  /** For a table of events: their process, whose claims are their whole losses, and the table as written. */
  readonly events?: Driven;
  readonly source?: EventTable;
  readonly isUncertain?: boolean;
  readonly path: string;
}

/** What is paid on one claim, whose density is tilted by exp(−gamma·y) and scaled back to 1. */
export interface SingleClaim {
  readonly kind: "claim";
  readonly severity: Severity;
  readonly gamma: number;
  readonly payout: Payout;
}

export type Resolved =
  | Process
  | SingleClaim
  | Shared
  | Table
  /** A part that is a process enters with each of its claims, and any other part with its value. */
  | { readonly kind: "largest"; readonly parts: readonly Resolved[] }
  /** The parts are independent. */
  | { readonly kind: "portfolio"; readonly parts: readonly Resolved[] }
  | { readonly kind: "mapped"; readonly inner: Resolved; readonly payout: Payout }
  /** The weights are above 0, and scaled to sum to 1. */
  | { readonly kind: "mixture"; readonly weights: readonly number[]; readonly components: readonly Resolved[] }
  /** Given above < value ≤ below. With no condition on a side, they are −Infinity and Infinity. */
  | {
      readonly kind: "truncated";
      readonly inner: Resolved;
      readonly above: number;
      readonly below: number;
      readonly path: string;
    }
  /** Covers that come to more than a map on each claim and one on the total. With no `switches`, no route is exact. */
  | ({ readonly kind: "programme"; readonly switches?: readonly Switch[] } & Placement)
  /** Times one independent draw of `factor`. */
  | { readonly kind: "product"; readonly inner: Resolved; readonly factor: Resolved }
  /** One claim that is truncated or spliced, with its law tilted by exp(−gamma·y) and scaled back to 1. */
  | { readonly kind: "tilted"; readonly inner: Resolved; readonly gamma: number };

export const NO_LOADING: Loading = { psi: 1, theta: 1, gamma: 0, constantGamma: 0, weights: [], paths: {} };

/** The parts whose values make up this one. A random factor and the sizes of a process are not among them. */
export function partsOf(model: Resolved): readonly Resolved[] {
  if ("inner" in model) return [model.inner];
  return "parts" in model ? model.parts : "components" in model ? model.components : [];
}

/** The same node, with each of `partsOf` changed. */
export function withParts(model: Resolved, change: (part: Resolved) => Resolved): Resolved {
  if ("inner" in model) return { ...model, inner: change(model.inner) };
  if ("parts" in model) return { ...model, parts: model.parts.map((part) => change(part)) } as Resolved;
  return "components" in model ? { ...model, components: model.components.map((part) => change(part)) } : model;
}

/** Whether it is one claim, and not a sum, a count or the largest of several. */
export function isSingle(model: Resolved): boolean {
  return model.kind !== "process" && model.kind !== "table" && !("parts" in model) && partsOf(model).every(isSingle);
}

/** What `payout` pays on the value of `inner`. */
export function mapped(inner: Resolved, payout: Payout): Resolved {
  if (payout.isIdentity) return inner;
  const merges = (inner.kind === "claim" || inner.kind === "mapped") && inner.payout.composesWith(payout);
  return merges ? { ...inner, payout: inner.payout.followedBy(payout) } : { kind: "mapped", inner, payout };
}
