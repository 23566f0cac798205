// The law of a programme that is more than a map on each claim and one on the total.
import { amountOf } from "../../model/amounts.js";
import { largestClaimOf, refusalOf } from "../../model/each-claim.js";
import { SimulationNeeded, pathTo } from "../../model/errors.js";
import { isDiscounted, paidByTerm, placed, type Placement } from "../../model/nodes/programme.js";
import { IDENTITY } from "../../model/payout.js";
import type { Resolved } from "../../model/resolved.js";
import type { Shape } from "../../model/severities/family.js";
import { shapeOfResolved } from "../../model/shape.js";
import { placedOnPeriods } from "../../model/table-programme.js";
import { remembered } from "../cache.js";
import { combine, type Effort, type Estimate } from "../estimate.js";
import type { Compound } from "../inversion/compound.js";
import type { Size } from "./law.js";
import { TowerLaw } from "./tower.js";

/** Amounts whose means, with these weights, add up to that of a programme. Undefined for one that is a single cover. */
export const termsOfMean = (placement: Placement): (readonly [number, Resolved])[] | undefined =>
  remembered(placement, termsOfMean, () => {
    const { inner, treaties, side } = placement;
    const amount = amountOf(treaties, side, isDiscounted(placement));
    if (amount?.outer.isIdentity) {
      // A yearly term that is taken from the net is split by its slopes, since no amount may be negative.
      const yearly = amount.sum.yearly.flatMap(({ onClaim, onTotal }) =>
        onTotal.parts.map(([weight, part]) => [weight, paidByTerm(placement, { onClaim, onTotal: part })] as const),
      );
      const each = amount.sum.onClaim.parts.map(
        ([weight, onClaim]) => [weight, paidByTerm(placement, { onClaim, onTotal: IDENTITY })] as const,
      );
      return [...each, ...yearly];
    }
    if (typeof side === "number") return undefined;
    const sign = side === "ceded" ? 1 : -1;
    const covers = treaties.map(({ index }) => [sign, placed({ ...coversOf(placement), side: index })] as const);
    return side === "ceded" ? covers : [[1, inner], ...covers];
  });

const coversOf = ({ inner, treaties, side, nominal, path }: Placement): Placement => ({
  inner,
  treaties,
  side,
  nominal,
  path,
});

/** The mean of a programme from those of its terms, unless it is a difference of infinite ones. */
export function meanOfTerms(placement: Placement, meanOf: (model: Resolved) => Estimate): Estimate | undefined {
  const means = termsOfMean(placement)?.map(([weight, model]) => [weight, meanOf(model)] as const);
  return !means || means.some(([weight, { value }]) => weight < 0 && value === Infinity) ? undefined : combine(means);
}

/** A law that only a simulation can give. Its range is known, and perhaps its mean. */
function simulatedOnly(placement: Placement, shape: Shape, sizeOf: (model: Resolved) => Size): Size {
  const refuse = (): never => {
    throw new SimulationNeeded(
      `no exact route prices ${pathTo(placement.path, "covers")}, whose result depends on the order of the claims or on too many totals`,
    );
  };
  const cumulant = (order: number, effort: Effort): Estimate =>
    (order === 1 && meanOfTerms(placement, (model) => sizeOf(model).cumulant(1, effort))) || refuse();
  return {
    ...{ lowest: shape.lowest, highest: shape.highest, atomsEnd: shape.highest, kinks: [] },
    ...{ discrete: false, isTable: false, isSum: false, inverted: true, tabulated: true, refinable: false },
    ...{ probability: refuse, mass: refuse, density: refuse, quantile: refuse, layerMoment: refuse, cumulant },
    ...{ transform: refuse, atoms: refuse, curve: refuse, measure: refuse, factors: refuse },
  };
}

/** @param eachClaimOf The claims among which a largest one is sought, each as one jump. */
export function programmeLaw(
  model: Resolved & { kind: "programme" },
  effortOfTable: Effort,
  sizeOf: (model: Resolved) => Size,
  eachClaimOf: (claims: Resolved & { kind: "largest" }) => Compound,
): Size {
  const [{ switches, inner, path }, shape] = [model, shapeOfResolved(model)];
  if (inner.kind === "table" && !inner.events && inner.years === 1)
    return sizeOf(remembered(model, placedOnPeriods, () => placedOnPeriods(inner, model.treaties, model.side)));
  const claims = switches && largestClaimOf(inner, refusalOf(path, inner.kind, "for a cover to apply to each"));
  if (!switches || claims?.kind !== "largest") return simulatedOnly(model, shape, sizeOf);
  return new TowerLaw({
    switches,
    shape,
    effortOfTable,
    claims: () => eachClaimOf(claims),
    sumOf: (onClaim) => sizeOf(remembered(model, onClaim, () => paidByTerm(model, { onClaim, onTotal: IDENTITY }))),
    mean: (effort) => meanOfTerms(model, (term) => sizeOf(term).cumulant(1, effort)),
  });
}
