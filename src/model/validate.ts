import * as v from "valibot";
import { ModelError } from "./errors.js";
import type { Schema } from "./fields.js";
import { LIMITS } from "./limits.js";
import { explain } from "./messages.js";

interface Extent {
  values: number;
  nesting: number;
}

// What has passed validation is frozen, so it need not be walked again when another model is built on it.
const validated = new WeakMap<object, Extent>();
const ALREADY_VALID = v.unknown();
const FIRST_ISSUE = { abortEarly: true };

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

export function isValidated(value: unknown): boolean {
  return isObject(value) && validated.has(value);
}

/** Adds `value` to `extent`, and stops at the limits: this also ends the walk of an object that holds itself. */
function measure(value: object, level: number, extent: Extent, path: string): void {
  const known = validated.get(value);
  const items = known
    ? []
    : ArrayBuffer.isView(value) || Array.isArray(value)
      ? (value as unknown[])
      : Object.values(value);
  extent.values += known?.values ?? items.length ?? 0;
  extent.nesting = Math.max(extent.nesting, level + (known?.nesting ?? 1));
  if (extent.nesting > LIMITS.nesting) throw new ModelError(path, value, `at most ${LIMITS.nesting} levels of nesting`);
  if (extent.values > LIMITS.values) throw new ModelError(path, value, `at most ${LIMITS.values} values in all`);
  // A list that starts with a number must hold nothing else, and its own schema sees to that.
  for (let i = 0; i < items.length && !(i > 0 && items === value && typeof items[0] === "number"); i++) {
    const item: unknown = items[i];
    if (isObject(item)) measure(item, level + 1, extent, path);
  }
}

/** Freezes `value` and all that it holds. A checked column becomes the plain list that it stands for. */
export function frozen<T extends object>(value: T): T {
  if (validated.has(value) || (Array.isArray(value) && typeof value[0] === "number")) return Object.freeze(value);
  for (const [key, item] of Object.entries(value)) {
    if (item instanceof Float64Array) Reflect.set(value, key, Object.freeze(Array.from(item)));
    else if (isObject(item)) frozen(item);
  }
  return Object.freeze(value);
}

function parse<T>(schema: Schema<T>, input: unknown, path: string, extent: Extent): T {
  if (isObject(input)) measure(input, 0, extent, path);
  const result = v.safeParse(schema, input, FIRST_ISSUE);
  if (result.success) return result.output;
  throw explain(result.issues[0], path);
}

/**
 * Checks options or terms against a schema, and returns a copy.
 * @param path What to call `input` in an error.
 */
export function validate<T>(schema: Schema<T>, input: unknown, path = ""): T {
  return parse(schema, input, path, { values: 0, nesting: 0 });
}

/** Checks a node of a model, and returns a frozen copy that later checks accept at once. */
export function validateNode<T extends object>(schema: Schema<T>, input: unknown, path = ""): T {
  const extent = { values: 0, nesting: 0 };
  const output = frozen(parse(schema, input, path, extent));
  validated.set(output, extent);
  return output;
}

/** Marks a node that is valid as built. Its typed columns stay as they are, so it is for use at once, not to hand out. */
export function trusted<T extends object>(node: T): T {
  validated.set(node, { values: 0, nesting: 1 });
  return node;
}

export function withType(type: string, fields: unknown): object {
  if (!isObject(fields) || Array.isArray(fields))
    throw new ModelError(`the argument of ${type}`, fields, "an object of its fields");
  return { type, ...fields };
}

/** The work of a constructor. */
export function construct<T extends { type: string }>(type: T["type"], schema: Schema<T>, fields: unknown): T {
  return validateNode(schema, withType(type, fields));
}

/**
 * One of several nodes, chosen by `type`.
 * @param others Schemas for what is not a node, such as a plain number.
 */
export function byType<T>(
  kind: string,
  schemas: () => Readonly<Record<string, Schema<T>>>,
  ...others: Schema<T>[]
): Schema<T> {
  let table: Map<unknown, Schema<T>> | undefined;
  let anyOf: Schema<T> | undefined;
  return v.lazy((input) => {
    table ??= new Map(Object.entries(schemas()));
    const schema = isObject(input) ? table.get(input.type) : undefined;
    if (schema) return isValidated(input) ? (ALREADY_VALID as Schema<T>) : schema;
    if (typeof input === "number" && others.length > 0) return others[0];
    const allowed = `${kind}, with a type of ${[...table.keys()].join(", ")}`;
    // With no input, the caller wants the schema itself, to describe it.
    if (input === undefined) return (anyOf ??= v.union([...others, ...table.values()], allowed));
    return (
      isObject(input) && !Array.isArray(input) ? v.object({ type: v.never(allowed) }, allowed) : v.never(allowed)
    ) as Schema<T>;
  });
}
