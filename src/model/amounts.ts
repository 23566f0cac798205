// What a programme pays or leaves, as maps on each claim and on totals, wherever the order of the claims plays no part.
import { hasYearlyTerms, isProportional, layerOf, stagesOf, wholeOf, yearlyOf, type Treaty } from "./covers.js";
import { combined, IDENTITY, linearPayout, type Payout } from "./payout.js";

/** onTotal(Σ onClaim(claim)) */
export interface YearlyTerm {
  readonly onClaim: Payout;
  /** It is negative where it is taken from the net. */
  readonly onTotal: Payout;
}

/** Σ onClaim(claim), and the yearly terms. */
export interface Additive {
  readonly onClaim: Payout;
  readonly yearly: readonly YearlyTerm[];
}

/** What `outer` pays on a sum of terms. */
export interface Amount {
  readonly sum: Additive;
  readonly outer: Payout;
}

const NOTHING = linearPayout(0);
const plain = (onClaim: Payout, yearly: readonly YearlyTerm[] = []): Amount => ({
  sum: { onClaim, yearly },
  outer: IDENTITY,
});
const isNothing = (payout: Payout): boolean => payout.share === 0;

/** The factor by which `payout` is a multiple of `unit`, if it is one. */
function ratioOf(payout: Payout, unit: Payout): number | undefined {
  const piece = unit.pieces.find(({ start, end }) => start + end > 0);
  const probe = piece ? Math.min(piece.to, 2 * piece.from + 1) : 1;
  const ratio = payout.of(probe) / unit.of(probe);
  return Number.isFinite(ratio) &&
    isNothing(
      combined([
        [1, payout],
        [-ratio, unit],
      ]),
    )
    ? ratio
    : undefined;
}

/** The amount as one map on each claim and one on their total, if it is that. */
export function asOneTerm({ sum: { onClaim, yearly }, outer }: Amount): YearlyTerm | undefined {
  if (yearly.length === 0) return { onClaim, onTotal: outer };
  const ratio = yearly.length === 1 ? ratioOf(onClaim, yearly[0].onClaim) : undefined;
  if (ratio === undefined) return undefined;
  const onTotal = combined([
    [ratio, IDENTITY],
    [1, yearly[0].onTotal],
  ]);
  return { onClaim: yearly[0].onClaim, onTotal: onTotal.followedBy(outer) };
}

function onTotalOf(amount: Amount, payout: Payout): Amount {
  if (payout.share !== undefined) return added([[payout.share, amount]]) as Amount;
  const term = asOneTerm(amount);
  if (!term) return { ...amount, outer: amount.outer.followedBy(payout) };
  return plain(NOTHING, [{ ...term, onTotal: term.onTotal.followedBy(payout) }]);
}

/** Σ weight·amount, unless that needs the joint law of more than their terms. */
function added(all: readonly (readonly [number, Amount | undefined])[]): Amount | undefined {
  const terms = all.filter(([weight]) => weight !== 0) as [number, Amount][];
  if (terms.some(([, amount]) => !amount)) return undefined;
  if (terms.some(([, { outer }]) => !outer.isIdentity)) {
    const { sum } = terms[0][1];
    if (terms.some(([, amount]) => amount.sum !== sum)) return undefined;
    return { sum, outer: combined(terms.map(([weight, { outer }]) => [weight, outer])) };
  }
  // A share of a sum stays the same object, so that maps on it can still be added up.
  if (terms.length === 1 && terms[0][0] === 1) return terms[0][1];
  const yearly: YearlyTerm[] = [];
  for (const [weight, { sum }] of terms) {
    for (const { onClaim, onTotal } of sum.yearly) {
      const same = yearly.findIndex((term) => ratioOf(onClaim, term.onClaim) === 1);
      const joined = combined([
        [1, yearly[same]?.onTotal ?? NOTHING],
        [weight, onTotal],
      ]);
      yearly[same < 0 ? yearly.length : same] = { onClaim, onTotal: joined };
    }
  }
  const onClaim = combined(terms.map(([weight, { sum }]) => [weight, sum.onClaim]));
  return plain(
    onClaim,
    yearly.filter((term) => !isNothing(term.onTotal) && !isNothing(term.onClaim)),
  );
}

/** What a treaty pays on the whole of its subject, if single claims make no difference to it. */
function wholeFor(treaty: Treaty, isDiscounted: boolean): Payout | undefined {
  const isBlind = isProportional(treaty) && !(isDiscounted && hasYearlyTerms(treaty));
  return treaty.isOnTotal || isBlind || treaty.share === 0 ? wholeOf(treaty) : undefined;
}

function paidBy(treaty: Treaty, subject: Amount, isDiscounted: boolean): Amount | undefined {
  const whole = wholeFor(treaty, isDiscounted);
  if (whole) return onTotalOf(subject, whole);
  // After a yearly term, what is left of a claim depends on those before it.
  if (subject.sum.yearly.length > 0) return undefined;
  const onClaim = subject.sum.onClaim.followedBy(layerOf(treaty));
  if (!hasYearlyTerms(treaty)) return plain(onClaim.followedBy(linearPayout(treaty.share)));
  // Cover is used up by nominal claims, and each recovery has a discount of its own.
  return isDiscounted ? undefined : plain(NOTHING, [{ onClaim, onTotal: yearlyOf(treaty) }]);
}

/** What the treaties pay together, what they leave, or what the one that was written at this index pays. */
export type Side = "ceded" | "retained" | number;

/** Undefined if it depends on the order of the claims, or on too many totals. */
export function amountOf(treaties: readonly Treaty[], side: Side, isDiscounted: boolean): Amount | undefined {
  const gross = plain(IDENTITY);
  let net: Amount | undefined = gross;
  for (const stage of stagesOf(treaties)) {
    const subject: Amount | undefined = net;
    if (!subject) return undefined;
    const wanted = stage.find(({ index }) => index === side);
    if (wanted) return paidBy(wanted, subject, isDiscounted);
    const wholes = stage.map((treaty) => wholeFor(treaty, isDiscounted));
    net = wholes.every((whole) => whole !== undefined)
      ? onTotalOf(subject, combined([[1, IDENTITY], ...wholes.map((whole) => [-1, whole] as const)]))
      : added([[1, subject], ...stage.map((treaty) => [-1, paidBy(treaty, subject, isDiscounted)] as const)]);
  }
  return side === "retained"
    ? net
    : added([
        [1, gross],
        [-1, net],
      ]);
}

/** The same for a single loss, on which every term is a map. */
export function payoutOf(treaties: readonly Treaty[], side: Side): Payout {
  let net = IDENTITY;
  for (const stage of stagesOf(treaties)) {
    const wanted = stage.find(({ index }) => index === side);
    if (wanted) return net.followedBy(wholeOf(wanted));
    net = net.followedBy(combined([[1, IDENTITY], ...stage.map((treaty) => [-1, wholeOf(treaty)] as const)]));
  }
  return side === "retained"
    ? net
    : combined([
        [1, IDENTITY],
        [-1, net],
      ]);
}

/** Σ onClaim(claim) + shift, which is the amount while the same yearly terms bite. */
export interface Regime {
  readonly onClaim: Payout;
  readonly shift: number;
}

/** Once Σ onClaim(claim) is past the `threshold`, the amount is in the regime `after`. */
export interface Switch {
  readonly onClaim: Payout;
  readonly threshold: number;
  readonly before: Regime;
  readonly after: Regime;
}

const isNeverNegative = (payout: Payout): boolean => payout.least >= 0;

/** The switches in an order in which none can come before those ahead of it, if there is one. A tower has one. */
export function switchesOf({ onClaim, yearly }: Additive): Switch[] | undefined {
  if (yearly.some(({ onTotal }) => !onTotal.isContinuous)) return undefined;
  const bends = yearly.flatMap(({ onClaim, onTotal: { pieces } }) =>
    pieces.slice(1).map(({ from, slope }, i) => ({ onClaim, threshold: from, change: slope - pieces[i].slope })),
  );
  // One total is past its threshold whenever another is, if every claim uses up at least as large a share of it.
  type Bend = (typeof bends)[number];
  const leads = (first: Bend, second: Bend): boolean =>
    isNeverNegative(
      combined([
        [1 / first.threshold, first.onClaim],
        [-1 / second.threshold, second.onClaim],
      ]),
    );
  bends.sort((first, second) => +leads(second, first) - +leads(first, second));
  if (bends.some((bend, i) => i > 0 && !leads(bends[i - 1], bend))) return undefined;
  const slopes = yearly.map((term) => [term.onTotal.pieces[0].slope, term.onClaim] as const);
  let after: Regime = { onClaim: combined([[1, onClaim], ...slopes]), shift: 0 };
  const switches = bends.map(({ change, ...bend }): Switch => {
    const before = after;
    after = {
      onClaim: combined([
        [1, before.onClaim],
        [change, bend.onClaim],
      ]),
      shift: before.shift - change * bend.threshold,
    };
    return { ...bend, before, after };
  });
  const areSums = switches.every((bend) => isNeverNegative(bend.before.onClaim) && isNeverNegative(bend.after.onClaim));
  return areSums && switches.length > 0 ? switches : undefined;
}
