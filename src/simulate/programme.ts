// A programme as the simulator runs it, and the nearest one whose law is exact.
import { amountOf, asOneTerm, type YearlyTerm } from "../model/amounts.js";
import { hasYearlyTerms, type Treaty } from "../model/covers.js";
import type { Placement } from "../model/nodes/programme.js";
import { IDENTITY, SNAP } from "../model/payout.js";
import { isSingle, type Resolved } from "../model/resolved.js";
import { writePayout } from "./laws.js";
import type { Records } from "./records.js";
import { singleStream } from "./streams.js";
import { isGroup, treeOf, type Group, type Tree } from "./tree.js";
import { pointsPerPath } from "./work.js";

/** The same covers on each claim, never used up, and those on the total too if that leaves one total. */
export function nearestExact({ treaties, side }: Placement): YearlyTerm {
  const endless = treaties.map((treaty) => (treaty.isOnTotal ? treaty : { ...treaty, deductible: 0, cap: Infinity }));
  const last = endless.findLastIndex(({ isOnTotal }) => !isOnTotal);
  const withoutTotals = (end: number): Treaty[] =>
    endless.map((treaty, i) =>
      treaty.isOnTotal && i < end && treaty.index !== side ? { ...treaty, share: 0 } : treaty,
    );
  for (const kept of [withoutTotals(last), withoutTotals(Infinity)]) {
    const amount = amountOf(kept, side, false);
    const term = amount && asOneTerm(amount);
    if (term) return term;
  }
  return { onClaim: IDENTITY, onTotal: IDENTITY };
}

/** A tree whose every stream settles claims as the covers see them. */
function claimsOf(model: Resolved): Tree {
  if (isSingle(model)) return model.kind === "claim" ? treeOf(model) : singleStream(model, 0, IDENTITY);
  if (model.kind === "portfolio" && model.parts.some(isSingle))
    return { kind: "sum", parts: model.parts.map(claimsOf) };
  return treeOf(model);
}

export const programmeTree = (placement: Placement): Group => ({
  kind: "programme",
  parts: [claimsOf(placement.inner)],
  placement,
});

/** Whether claims are alike whenever they come, so that the order in which they are drawn is as good as any. */
function areAlike(tree: Tree): boolean {
  if (isGroup(tree)) return false;
  const { kind, points, interest, delayed } = tree;
  return (
    kind === "claims" && !tree.table && !interest && !delayed && !points.measure && typeof points.sizes !== "function"
  );
}

// The ledger has room for this many times the usual claims of a path, within these bounds.
const [ROOM, FEWEST_ENTRIES, MOST_ENTRIES] = [200, 100_000, 2_000_000];

/** The fields of its record, after its kind and its part. */
export function programmeFields(records: Records, placement: Placement, claims: Tree, subject: number): number[] {
  const { treaties, side } = placement;
  const weightOf = ({ index }: Treaty): number => (side === "retained" ? -1 : +(side === "ceded" || side === index));
  const fields = treaties.flatMap((treaty, i) => {
    const { isOnTotal, stage, franchise, retention, limit, deductible, cap, share } = treaty;
    const threshold = Math.max(franchise * (1 + SNAP), retention);
    const endsStage = treaties[i + 1]?.stage !== stage;
    return [+isOnTotal, +endsStage, threshold, retention, limit, deductible, cap, share, weightOf(treaty), 0, 0];
  });
  const runsOut = treaties.some((treaty) => treaty.isOnTotal || hasYearlyTerms(treaty));
  const capacity = Math.min(Math.max(Math.ceil(ROOM * pointsPerPath(claims)), FEWEST_ENTRIES), MOST_ENTRIES);
  return [
    +(side === "retained"),
    records.add(fields),
    treaties.length,
    writePayout(records, nearestExact(placement).onClaim),
    +(runsOut && !areAlike(claims)),
    records.add(new Float64Array(3 * capacity)),
    capacity,
    subject,
    0,
  ];
}
