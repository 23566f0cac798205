// Models: what a query can be asked of, and what may stand wherever a size is taken.
import * as v from "valibot";
import { between, nonNegative, oneOf, orFunction, type Schema } from "./fields.js";
import { cached, once } from "./lazy.js";
import { LIMITS } from "./limits.js";
import type { Definition } from "./nodes/definition.js";
import { definitionOf, definitions } from "./nodes/index.js";
import { resolve } from "./resolve.js";
import { shapeOfResolved } from "./shape.js";
import type { Fields, Horizon, Model, Severity, SeverityInTime } from "./types.js";
import { byType, construct, isValidated, validate, validateNode } from "./validate.js";

const schemas = new Map<Definition<Model>, Schema<Model>>();
const schemaOf = (definition: Definition<Model>): Schema<Model> => cached(schemas, definition, definition.schema);

export const modelSchema: Schema<Model> = byType<Model>(
  "a model",
  once(() => Object.fromEntries([...definitions()].map(([type, definition]) => [type, schemaOf(definition)]))),
);
export const sizeInTimeSchema: Schema<SeverityInTime> = orFunction(modelSchema);

const HORIZON = `a number of years from 0 to ${LIMITS.horizon}, or "perpetual"`;
export const horizonSchema: Schema<Horizon> = v.union(
  [between(0, LIMITS.horizon, HORIZON), v.literal("perpetual")],
  HORIZON,
);

const LIMIT = `0, or a number from ${LIMITS.smallest} to ${LIMITS.largest}; leave it out for no limit`;
const limit = v.pipe(
  between(0, LIMITS.largest, LIMIT),
  v.check((value) => value === 0 || value >= LIMITS.smallest, LIMIT),
);
export const LAYER_TERMS = {
  retention: nonNegative,
  limit: v.optional(limit),
  side: v.optional(oneOf("ceded", "retained")),
};

/** Whether a validated node is a model, and not arrivals, a curve or a kernel. */
export const isModel = (node: object): node is Model => definitions().has((node as Model).type);

/** Whether it is a family, a table, or a mixture of these. */
export function isSeverity(model: Model): model is Severity {
  const definition = definitionOf(model);
  return definition.isSeverity?.(model) ?? !definition.resolve;
}

/** Checks data from anywhere, such as `JSON.parse`, and returns it as a frozen model. */
export function validateModel(input: unknown, path = "model"): Model {
  return isValidated(input) && isModel(input as object) ? (input as Model) : validateNode(modelSchema, input, path);
}

/** The same check, for a model that is used at once and never handed back. Freezing a table would cost more than pricing it. */
export function checkModel(input: unknown, path = "model"): Model {
  return isValidated(input) && isModel(input as object) ? (input as Model) : validate(modelSchema, input, path);
}

/**
 * The model of the sizes at `time`. What a function returns is checked here.
 * @param kept Whether to freeze it and mark it as checked, which is wasted on a size that serves for one draw.
 */
export function sizeAt(size: SeverityInTime, time: number, path: string, kept = true): Model {
  if (typeof size !== "function") return size;
  const [written, place] = [size(time), `${path}(${time})`];
  const model = kept ? validateModel(written, place) : validate(modelSchema, written, place);
  // Its shape samples the functions inside it, and so refuses one that returns itself for ever.
  if (!isSeverity(model)) shapeOfResolved(resolve(model, place));
  return model;
}

/** The work of a constructor. Resolving at once refuses a meaningless combination where it is written. */
export function build<M extends Model>(type: M["type"], fields: Fields<M>): M {
  const model = construct(type, schemaOf(definitionOf({ type })), fields);
  resolve(model, "");
  return model as M;
}
