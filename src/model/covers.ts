// The covers of a programme: their terms, and the rules that they must keep together.
import * as v from "valibot";
import { ModelError, pathTo } from "./errors.js";
import {
  fraction,
  listOf,
  nonNegative,
  oneOf,
  positive,
  record,
  wholeNumber,
  withRule,
  type Schema,
} from "./fields.js";
import { LIMITS } from "./limits.js";
import { combined, layerPayout, linearPayout, Payout, SNAP } from "./payout.js";
import { sum } from "./severity.js";
import type { Cover } from "./types.js";

const NAME = "text of at most 200 characters";

export function coversSchema(): Schema<readonly Cover[]> {
  const fields = record({
    name: v.optional(v.pipe(v.string(NAME), v.maxLength(200, NAME))),
    retention: v.optional(nonNegative),
    limit: v.optional(positive),
    basis: v.optional(oneOf("claim", "total")),
    franchise: v.optional(nonNegative),
    aggregateDeductible: v.optional(nonNegative),
    aggregateLimit: v.optional(positive),
    reinstatements: v.optional(listOf(nonNegative, 0, LIMITS.payments)),
    share: v.optional(fraction),
    stage: v.optional(wholeNumber(0, 1e6)),
    premium: v.optional(nonNegative),
  });
  const limited = withRule<Cover>(
    fields,
    "limit",
    (cover) => !cover.reinstatements || cover.limit !== undefined,
    "the amount of cover that each reinstatement buys back",
  );
  const cover = withRule(
    limited,
    "aggregateLimit",
    ({ reinstatements, aggregateLimit }) => !reinstatements || aggregateLimit === undefined,
    "no aggregateLimit beside reinstatements, which set it",
  );
  return listOf(cover, 1, LIMITS.covers);
}

/** A cover with every default filled in. */
export interface Treaty {
  /** Its place among the covers as they were written. */
  readonly index: number;
  readonly stage: number;
  readonly isOnTotal: boolean;
  readonly franchise: number;
  readonly retention: number;
  readonly limit: number;
  /** The aggregate terms, on the layer at 100%. */
  readonly deductible: number;
  readonly cap: number;
  readonly share: number;
}

export const hasYearlyTerms = ({ deductible, cap }: Treaty): boolean => deductible > 0 || cap < Infinity;
export const isProportional = ({ franchise, retention, limit }: Treaty): boolean =>
  franchise === 0 && retention === 0 && limit === Infinity;

/** The most that it can pay. */
export const mostOf = ({ isOnTotal, limit, deductible, cap, share }: Treaty): number =>
  share && share * Math.min(cap, isOnTotal ? Math.max(limit - deductible, 0) : Infinity);

/** What the layer takes of one subject loss. */
export function layerOf({ franchise, retention, limit }: Treaty): Payout {
  const layer = layerPayout({ retention, limit });
  if (franchise <= retention) return layer;
  const below = { from: 0, to: franchise, start: 0, slope: 0, end: 0 };
  return new Payout(0, [
    below,
    { from: franchise, to: Infinity, start: franchise, slope: 1, end: Infinity },
  ]).followedBy(layer);
}

/** What is paid on the total that the layer has taken. */
export const yearlyOf = ({ deductible, cap, share }: Treaty): Payout =>
  layerPayout({ retention: deductible, limit: cap }).followedBy(linearPayout(share));

/** What is paid on a subject loss that comes all at once. */
export const wholeOf = (treaty: Treaty): Payout => layerOf(treaty).followedBy(yearlyOf(treaty));

/** The treaties of each stage, from the first to inure. */
export const stagesOf = (treaties: readonly Treaty[]): Treaty[][] =>
  [...new Set(treaties.map(({ stage }) => stage))].map((stage) => treaties.filter((treaty) => treaty.stage === stage));

const ROOM = 1 + 1e-9;
const holds = (from: number, width: number, amount: number): boolean =>
  from <= amount * (1 + SNAP) && amount * (1 + SNAP) < from + width;

/** The largest share of the loss just above `amount` that the treaties take. Those of one layer may take turns by year. */
function shareTaken(treaties: readonly Treaty[], amount: number): number {
  const layers = new Map<string, Treaty[]>();
  for (const treaty of treaties.filter(({ retention, limit }) => holds(retention, limit, amount))) {
    const key = `${treaty.franchise} ${treaty.retention} ${treaty.limit}`;
    layers.set(key, [...(layers.get(key) ?? []), treaty]);
  }
  const takenAt = (alike: Treaty[], used: number): number =>
    sum(alike.map(({ deductible, cap, share }) => (holds(deductible, cap, used) ? share : 0)));
  return sum(
    [...layers.values()].map((alike) => Math.max(...alike.map(({ deductible }) => takenAt(alike, deductible)))),
  );
}

/** A total at which covers on its claims and covers on the total itself could pay more than it. */
function overpaidTotal(onClaims: readonly Treaty[], onTotal: readonly Treaty[]): number | undefined {
  const corners = ({ pieces }: Payout): number[][] =>
    pieces.flatMap(({ from, to, start, end, slope }) => [
      [from, start],
      to < Infinity ? [to, end] : [1e300, start + slope * 1e300],
    ]);
  const perClaim = combined(onClaims.map((treaty) => [treaty.share, layerOf(treaty)]));
  const most = Math.min(Math.max(...corners(perClaim).map(([loss, paid]) => paid / loss || 0)), 1);
  const cap = sum(onClaims.map((treaty) => treaty.share && treaty.share * treaty.cap));
  const byClaims = linearPayout(most).followedBy(layerPayout({ retention: 0, limit: cap }));
  const all = combined([[1, byClaims], ...onTotal.map((treaty) => [1, wholeOf(treaty)] as const)]);
  return corners(all).find(([loss, paid]) => paid > loss * ROOM)?.[0];
}

function checkStages(treaties: readonly Treaty[], covers: readonly Cover[], path: string): void {
  const refuse = ({ index }: Treaty, field: keyof Cover, fallback: unknown, allowed: string): never => {
    throw new ModelError(pathTo(pathTo(path, index), field), covers[index][field] ?? fallback, allowed);
  };
  const advice = "Lower a share, move a layer, or give a later stage to a cover that sees the loss net of the other";
  let hasNetOfEachClaim = true;
  for (const stage of stagesOf(treaties)) {
    const [onClaims, onTotal] = [false, true].map((basis) => stage.filter(({ isOnTotal }) => isOnTotal === basis));
    if (onClaims.length > 0 && !hasNetOfEachClaim) {
      const why = "a cover on the total that has a franchise, or shares its stage with covers on each claim";
      refuse(onClaims[0], "stage", 1, `an earlier stage: no claim has a net amount of its own after ${why}`);
    }
    for (const alike of [onClaims, onTotal]) {
      const double = alike.findLast(({ retention }) => shareTaken(alike, retention) > ROOM);
      if (!double) continue;
      const taken = `${+(100 * shareTaken(alike, double.retention)).toPrecision(6)}% of the part just above ${double.retention}`;
      refuse(
        double,
        "retention",
        0,
        `covers of one stage that together pay no more than the loss, but these take ${taken}. ${advice}`,
      );
    }
    const isMixed = onClaims.length > 0 && onTotal.length > 0;
    if (isMixed && overpaidTotal(onClaims, onTotal) !== undefined) {
      const allowed =
        "covers of one stage that together pay no more than the loss, but this and those on each claim could";
      refuse(onTotal[0], "stage", 1, `${allowed}. ${advice}`);
    }
    hasNetOfEachClaim &&= !isMixed && onTotal.every(({ franchise, retention }) => franchise <= retention);
  }
}

/**
 * The covers in the order in which they inure.
 * @param covers Validated.
 * @throws {ModelError} If those of one stage would together pay more than the loss.
 */
export function treatiesOf(covers: readonly Cover[], path: string): Treaty[] {
  const treaties = covers.map((cover, index): Treaty => {
    const { stage = 1, franchise = 0, retention = 0, limit = Infinity, share = 1, reinstatements } = cover;
    const cap = reinstatements ? (reinstatements.length + 1) * limit : (cover.aggregateLimit ?? Infinity);
    const deductible = cover.aggregateDeductible ?? 0;
    return { index, stage, isOnTotal: cover.basis === "total", franchise, retention, limit, deductible, cap, share };
  });
  treaties.sort((first, second) => first.stage - second.stage);
  checkStages(treaties, covers, path);
  return treaties;
}
