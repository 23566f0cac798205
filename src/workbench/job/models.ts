// What the page needs to know of a model's shape.
import { splitOf } from "../../allocation/parts.js";
import { horizonsOf as horizonsOfResolved } from "../../contracts/claims.js";
import { businessOf } from "../../contracts/ruin/business.js";
import { largestClaim, type Horizon, type Model } from "../../index.js";
import { resolve } from "../../model/resolve.js";
import { ifValid } from "../../sensitivities/parameters.js";
import { isFields } from "./paths.js";

const isMeasure = (node: unknown): node is Model & { type: "esscher" | "minimalMartingale" } =>
  isFields(node) && (node.type === "esscher" || node.type === "minimalMartingale");

/** Whether a field may hold a model. A table's long lists of numbers do not. */
const isBranch = (field: unknown): field is object => isFields(field) || (Array.isArray(field) && isFields(field[0]));

/** The model under the real-world measure, in its sizes too. */
export function withoutLoading<Node>(node: Node): Node {
  if (isMeasure(node)) return withoutLoading(node.model) as Node;
  if (!isBranch(node)) return node;
  if (Array.isArray(node)) return node.map(withoutLoading) as Node;
  return Object.fromEntries(Object.entries(node).map(([key, field]) => [key, withoutLoading(field)])) as Node;
}

/** Whether a change of measure moves any price. */
export function isLoaded(node: unknown): boolean {
  if (isMeasure(node) && (node.type !== "esscher" || (node.psi ?? 1) !== 1 || (node.theta ?? 1) !== 1 || node.gamma))
    return true;
  return isBranch(node) && Object.values(node).some(isLoaded);
}

/** The horizon of each process in a valid model. A bare severity has none. */
export const horizonsOf = (model: Model): Horizon[] => horizonsOfResolved(resolve(model));

export const isYearly = (model: Model): boolean => horizonsOf(model).every((horizon) => horizon === 1);

/** Whether a valid model has the parts that an allocation needs. */
export const hasParts = (model: Model): boolean => (ifValid(() => splitOf(model))?.count ?? 0) > 1;

/** Whether the claims of a valid model arrive in time, as ruin needs. */
export const hasSurplus = (model: Model): boolean => ifValid(() => businessOf(resolve(model))) !== undefined;

/** Of a valid model, if it is a total of single claims. Then it also takes layers on each. */
export const largestOf = (model: Model): Model | undefined =>
  horizonsOf(model).length > 0 ? ifValid(() => largestClaim({ model })) : undefined;
