// The parts of a model, as a user wrote them.
import { termsOfSum } from "../model/drivers.js";
import { ModelError } from "../model/errors.js";
import { definitionOf } from "../model/nodes/index.js";
import { resolve } from "../model/resolve.js";
import type { Resolved } from "../model/resolved.js";
import type { Model } from "../model/types.js";
import type { SplitTable } from "./tables.js";

const ALLOWED =
  "a portfolio, or a table read by a column, with nothing around it but measures, shares and layers on each claim";

export interface Split {
  readonly names?: readonly string[];
  readonly count: number;
  /** Empty for a table, whose rows tell their parts. */
  readonly parts: readonly Resolved[];
  readonly table?: SplitTable;
}

/** @param isLayered Whether a layer on each claim lies around it. Occurrences under one belong to no single part. */
function writtenParts(model: Model, isLayered = false): { names?: readonly string[]; parts: readonly Model[] } {
  const definition = definitionOf(model);
  if (definition.parts) return definition.parts(model);
  if (definition.sameTotal && !isLayered) return writtenParts(definition.sameTotal(model));
  if (!definition.isMeasure && !definition.distributes?.(model)) throw new ModelError("model", model, ALLOWED);
  const { names, parts } = writtenParts((model as { model: Model }).model, isLayered || "retention" in model);
  return { names, parts: parts.map((part) => ({ ...model, model: part })) };
}

export function splitOf(model: Model): Split {
  const same = definitionOf(model).sameTotal?.(model);
  if (same) return splitOf(same);
  const [whole, ...others] = termsOfSum(resolve(model));
  if (whole.kind === "table" && whole.split && others.length === 0) {
    const { names } = whole.split;
    return { names, count: names.length, parts: [], table: whole as SplitTable };
  }
  const { names, parts } = writtenParts(model);
  return { names, count: parts.length, parts: parts.map((part) => resolve(part)) };
}
