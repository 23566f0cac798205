// What the page needs to know of a model's shape.
import type { Model } from "../../index.js";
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

const partsOf = (model: Model): readonly Model[] =>
  model.type === "portfolio"
    ? model.parts
    : "components" in model
      ? model.components
      : "model" in model
        ? [model.model]
        : [];

/** The horizon of each process in the model. A bare severity has none. */
export const horizonsOf = (model: Model): (number | "perpetual")[] =>
  "horizon" in model ? [model.horizon ?? 1] : partsOf(model).flatMap(horizonsOf);

/** Whether the model is a total of single claims, so that it has a largest claim and takes layers on each. */
export function hasClaims(model: Model): boolean {
  if (["stopLoss", "largestClaim", "payoff", "programme", "truncated"].includes(model.type)) return false;
  if (model.type === "scaled" && (typeof model.factor !== "number" || model.shift)) return false;
  const parts = partsOf(model);
  return parts.length > 0 ? parts.every(hasClaims) : model.type === "aggregateClaims";
}
