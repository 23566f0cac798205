// Parts of a portfolio that name the same `driver` are gathered into one term of its sum.
import { arrivalsOf } from "./arrivals/index.js";
import { constantOf } from "./curves.js";
import { describe, ModelError, pathTo } from "./errors.js";
import { cached } from "./lazy.js";
import { IDENTITY, type Payout } from "./payout.js";
import { mapped, partsOf, type Driven, type Resolved, type Shared } from "./resolved.js";
import type { Arrivals } from "./types.js";

/** The name of the driver, even where a count law around the arrivals hides it. */
function driverOf(arrivals: Arrivals): string | undefined {
  return "arrivals" in arrivals ? driverOf(arrivals.arrivals) : "driver" in arrivals ? arrivals.driver : undefined;
}

export const hasArrivals = (part: Resolved): part is Driven => part.kind === "process" && "arrivals" in part.model;

const driven = new WeakMap<Resolved, readonly Driven[]>();
const drivenIn = (model: Resolved): readonly Driven[] =>
  cached(driven, model, () => {
    if (hasArrivals(model)) return driverOf(model.model.arrivals) === undefined ? [] : [model];
    return partsOf(model).flatMap(drivenIn);
  });

/** The terms that add up to a model, with constant shares moved onto their claims. They may share drivers. */
export function termsOfSum(model: Resolved, share: Payout = IDENTITY): Resolved[] {
  if (model.kind === "portfolio" || (model.kind === "shared" && !model.occurrences))
    return model.parts.flatMap((part) => termsOfSum(part, share));
  if (model.kind === "mapped" && model.payout.share !== undefined)
    return termsOfSum(model.inner, model.payout.followedBy(share));
  if (share.isIdentity) return [model];
  return [
    hasArrivals(model) || model.kind === "table"
      ? { ...model, payout: model.payout.followedBy(share) }
      : mapped(model, share),
  ];
}

/** Functions are the same only if they are one function. */
export function areSame(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (typeof first !== "object" || typeof second !== "object" || !first || !second) return false;
  const keys = new Set([...Object.keys(first), ...Object.keys(second)]);
  return [...keys].every((key) => areSame(Reflect.get(first, key), Reflect.get(second, key)));
}

/** Refuses a part that has no joint law with the first. */
function checkAgreement(first: Driven, part: Driven): void {
  const { arrivals } = part.model;
  const at = pathTo(part.path, "arrivals");
  const because = `which shares the driver ${describe(driverOf(arrivals))}`;
  const agree = (path: string, own: unknown, firsts: unknown, field: string): void => {
    if (areSame(own ?? 0, firsts ?? 0)) return;
    const wanted = firsts === undefined ? "none" : typeof firsts === "object" ? "the same" : describe(firsts);
    throw new ModelError(path, own, `${wanted}, as in ${pathTo(first.path, field)}, ${because}`);
  };
  agree(pathTo(at, "type"), arrivals.type, first.model.arrivals.type, "arrivals.type");
  const sharing = arrivalsOf(arrivals).sharing;
  if (!sharing) throw new ModelError(at, arrivals, "poisson, mixedPoisson or cox arrivals, to share a driver");
  for (const field of sharing.fields)
    agree(
      pathTo(at, field),
      Reflect.get(arrivals, field),
      Reflect.get(first.model.arrivals, field),
      `arrivals.${field}`,
    );
  agree(pathTo(part.path, "horizon"), part.model.horizon, first.model.horizon, "horizon");
  sharing.check?.(part, first);
  if (!sharing.hasOccurrences) return;
  if ("start" in part.model && part.model.start)
    throw new ModelError(pathTo(part.path, "start"), part.model.start, `0 in a count ${because}`);
  for (const [field, written] of MEASURE_FIELDS) {
    if (areSame(part.loading[field], first.loading[field])) continue;
    const owner = part.loading.paths[written] ? part : first;
    const allowed = `one measure for every part ${because}: write it around the portfolio`;
    throw new ModelError(owner.loading.paths[written] ?? part.path, [owner.loading[field]].flat()[0], allowed);
  }
}

/** What acts on the shared points, and the names under which it is written. */
const MEASURE_FIELDS = [
  ["psi", "psi"],
  ["gamma", "gamma"],
  ["constantGamma", "gamma"],
  ["weights", "weight"],
] as const;

/** @param parts With one driver, or one process whose claims come in clusters. */
export function sharedBy(parts: readonly Driven[]): Shared {
  for (const part of parts) checkAgreement(parts[0], part);
  return { kind: "shared", parts };
}

/** The places of terms that are independent of one another: one alone, or all that share a driver. */
export function independentSets(terms: readonly Resolved[]): number[][] {
  const sets = new Map<string | number, number[]>();
  terms.forEach((term, index) => {
    cached(sets, (hasArrivals(term) ? driverOf(term.model.arrivals) : undefined) ?? index, () => []).push(index);
  });
  return [...sets.values()];
}

/** The same sum as independent parts. */
export function withDriversShared(parts: readonly Resolved[]): readonly Resolved[] {
  const namesIn = (part: Resolved): string[] => [
    ...new Set(drivenIn(part).map(({ model }) => driverOf(model.arrivals) as string)),
  ];
  const names = parts.flatMap(namesIn);
  if (new Set(names).size === names.length) return parts;
  const terms = parts.flatMap((part) => (drivenIn(part).length > 0 ? termsOfSum(part) : [part]));
  const all = terms.flatMap(namesIn);
  for (const term of terms.filter((term) => !hasArrivals(term))) {
    const name = namesIn(term).find((name) => all.indexOf(name) !== all.lastIndexOf(name));
    const hidden = drivenIn(term).find(({ model }) => driverOf(model.arrivals) === name);
    if (!hidden) continue;
    const allowed =
      "a name that no other part has, since this part is more than its claims with layers on each. " +
      "Write byEvent, a stop loss, a blend or any other term on a total around the whole portfolio";
    throw new ModelError(pathTo(hidden.path, "arrivals.driver"), name, allowed);
  }
  return independentSets(terms).map((set) =>
    set.length === 1 ? terms[set[0]] : sharedBy(set.map((index) => terms[index] as Driven)),
  );
}

const worthOf = ({ model }: Driven): unknown =>
  "interest" in model && constantOf(model.interest ?? 0) !== 0
    ? [model.interest, model.valuation === "accumulated"]
    : 0;

/** Whether claims of one time are worth the same share of their size in every part. */
export const areValuedAlike = (parts: readonly Driven[]): boolean =>
  parts.every((part) => areSame(worthOf(part), worthOf(parts[0])));

/** Refuses to discount a layer on occurrences whose claims have different discount factors. */
export function checkDiscountable({ parts, occurrences }: Shared): void {
  const discounted = parts.find((part) => worthOf(part) !== 0);
  if (!discounted || !occurrences || occurrences.share !== undefined) return;
  if (arrivalsOf(discounted.model.arrivals).sharing?.isInstant && areValuedAlike(parts)) return;
  const allowed =
    "no interest, since a layer on an occurrence has no one discount factor when its claims have several. " +
    "priceReinstatements and priceTower take interest, and discount each recovery from when it is due";
  throw new ModelError(pathTo(discounted.path, "interest"), Reflect.get(discounted.model, "interest"), allowed);
}
