// A model under the real measure.
import { cached } from "./lazy.js";
import { isModel, isSeverity, sizeAt } from "./models.js";
import { definitionOf } from "./nodes/index.js";
import type { Model, SeverityInTime } from "./types.js";

/** The fields in which a function of time gives a model. */
const SIZES_IN_TIME = ["severity", "shots"];

/** The model without its changes of measure, those inside its sizes included. If it can hold none, the same object. */
export function withoutMeasures(model: Model): Model {
  const known = new Map<object, object>();
  const strip = (key: string, field: unknown): unknown => {
    if (typeof field === "function" && SIZES_IN_TIME.includes(key))
      return (time: number) => withoutMeasures(sizeAt(field as SeverityInTime, time, key));
    return typeof field === "object" && field !== null ? cached(known, field, () => stripNode(field)) : field;
  };
  const stripNode = (node: object): object => {
    if (isModel(node) && isSeverity(node)) return node;
    if (isModel(node) && definitionOf(node).isMeasure) return strip("model", (node as { model: Model }).model) as Model;
    if (ArrayBuffer.isView(node) || (Array.isArray(node) && typeof node[0] === "number")) return node;
    const fields = Object.entries(node);
    const stripped = fields.map(([key, field]) => strip(key, field));
    if (stripped.every((field, i) => field === fields[i][1])) return node;
    return Array.isArray(node) ? stripped : Object.fromEntries(fields.map(([key], i) => [key, stripped[i]]));
  };
  return stripNode(model) as Model;
}
