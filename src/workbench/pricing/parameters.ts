// Where each parameter of a model stands, so that its sensitivity can be named and ranked.
import type { Model } from "../../index.js";
import { parametersOf } from "../../sensitivities/parameters.js";
import { isFields, valueAt } from "../job/paths.js";

export interface Parameter {
  readonly value: number;
  /** The part of a portfolio or a mixture that holds it, or "". */
  readonly part: string;
  /** Of the innermost node that holds it, and its path within that. */
  readonly type: string;
  readonly field: string;
}

function placeOf(model: Model, path: string): Omit<Parameter, "value"> {
  const keys = path.match(/\w+/g) ?? [];
  const parts: string[] = [];
  let [type, field] = ["", ""];
  keys.forEach((key, depth) => {
    const node = valueAt(model, keys.slice(0, depth));
    if (!isFields(node) || typeof node.type !== "string") return;
    const rest = keys.slice(depth).map((key) => (/^\d/.test(key) ? Number(key) + 1 : key));
    [type, field] = [node.type, rest.join(" ")];
    if (key === "parts" || key === "components")
      parts.push(String(valueAt(node.names, [keys[depth + 1]]) ?? `Part ${rest[1]}`));
  });
  return { part: parts.join(": "), type, field };
}

export const parametersByPath = (model: Model): Record<string, Parameter> =>
  Object.fromEntries(parametersOf(model).map(({ path, value }) => [path, { value, ...placeOf(model, path) }]));
