// Building blocks of the schemas. Each message is the allowed range, phrased to follow "expected".
import * as v from "valibot";
import { LIMITS } from "./limits.js";

export type Schema<T> = v.GenericSchema<unknown, T>;

/** A node of a model: frozen plain data, told apart by `type`. */
export type Node<Type extends string, Fields> = Readonly<{ type: Type } & Fields>;

/** A finite number from `lowest` to `highest`, both included. */
export function between(
  lowest: number,
  highest: number,
  allowed = `a number from ${lowest} to ${highest}`,
): Schema<number> {
  return v.pipe(v.number(allowed), v.minValue(lowest, allowed), v.maxValue(highest, allowed));
}

const [FINITE, NON_NEGATIVE, POSITIVE] = ["a finite number", "a finite number, 0 or more", "a finite number above 0"];
const { smallest, largest } = LIMITS;
const MAGNITUDE = `a magnitude from ${smallest} to ${largest}`;

export const finite: Schema<number> = between(-Number.MAX_VALUE, Number.MAX_VALUE, FINITE);
/** A weight, which may be as small as a double. */
export const unbounded: Schema<number> = between(0, Number.MAX_VALUE, NON_NEGATIVE);
export const nonNegative: Schema<number> = v.pipe(
  v.number(NON_NEGATIVE),
  v.minValue(0, NON_NEGATIVE),
  v.maxValue(Number.MAX_VALUE, NON_NEGATIVE),
  v.check((value) => value === 0 || (value >= smallest && value <= largest), `0, or ${MAGNITUDE}`),
);
export const positive: Schema<number> = v.pipe(
  v.number(POSITIVE),
  v.gtValue(0, POSITIVE),
  v.maxValue(Number.MAX_VALUE, POSITIVE),
  v.check((value) => value >= smallest && value <= largest, MAGNITUDE),
);
export const fraction: Schema<number> = between(0, 1);

const NAME = "a name of 1 to 200 characters";
export const nameSchema: Schema<string> = v.pipe(v.string(NAME), v.minLength(1, NAME), v.maxLength(200, NAME));

export function wholeNumber(lowest: number, highest: number): Schema<number> {
  const allowed = `a whole number from ${lowest} to ${highest}`;
  return v.pipe(v.number(allowed), v.integer(allowed), v.minValue(lowest, allowed), v.maxValue(highest, allowed));
}

export function oneOf<const T extends string>(...names: T[]): Schema<T> {
  return v.picklist(names, names.map((name) => `"${name}"`).join(" or "));
}

/** A list of `fewest` to `most` items. A typed array counts as a list. */
export function listOf<T>(item: Schema<T>, fewest: number, most: number): Schema<readonly T[]> {
  const allowed = `a list of ${fewest} to ${most} items`;
  const list = v.pipe(v.array(item, allowed), v.minLength(fewest, allowed), v.maxLength(most, allowed));
  const typed = v.pipe(
    v.unknown(),
    v.transform((input): unknown => Array.from(input as ArrayLike<unknown>)),
    list,
  );
  return v.lazy((input) => (ArrayBuffer.isView(input) ? typed : list));
}

/** A point, or a list of them. */
export function oneOrMore(point: Schema<number>): Schema<number | readonly number[]> {
  const list = listOf(point, 1, LIMITS.results);
  const either = v.union([point, list], "a number, or a list of numbers");
  return v.lazy((input) => (input === undefined ? either : typeof input === "object" && input !== null ? list : point));
}

// A shorter list is quick enough to check item by item.
const LONG_LIST = 64;

/** A copy of a list whose every item is 0, or a number from `least` to `most`. */
function copyIfWithin(list: ArrayLike<unknown>, least: number, most: number): Float64Array | undefined {
  const copy = new Float64Array(list.length);
  for (let i = 0; i < copy.length; i++) {
    const item = list[i];
    if (typeof item !== "number" || !(item <= most && (item >= least || item === 0))) return undefined;
    copy[i] = item;
  }
  return copy;
}

/**
 * A column of a table: `listOf(item)`, for an `item` that allows 0 and the numbers from `least` to `most`. A long one
 * is checked in one pass, and comes out as a Float64Array until it is frozen. A fault is left for `item` to explain.
 */
export function columnOf(item: Schema<number>, least: number, most: number): Schema<readonly number[]> {
  const list = listOf(item, 1, LIMITS.outcomes);
  return v.lazy((input) => {
    const isList = Array.isArray(input) || input instanceof Float64Array;
    const isLong = isList && input.length > LONG_LIST && input.length <= LIMITS.outcomes;
    const copy = isLong && copyIfWithin(input, least, most);
    return copy
      ? v.pipe(
          v.unknown(),
          v.transform(() => copy as unknown as readonly number[]),
        )
      : list;
  });
}

export function increasing(values: readonly number[]): boolean {
  return values.every((value, index) => index === 0 || value > values[index - 1]);
}

/** An object with these fields and no others. Its message lists them, for an error to suggest the one meant. */
export function record<const Entries extends v.ObjectEntries>(entries: Entries): v.StrictObjectSchema<Entries, string> {
  return v.strictObject(entries, `an object with the fields ${Object.keys(entries).join(", ")}`);
}

export function node<const Type extends string, const Entries extends v.ObjectEntries>(
  type: Type,
  entries: Entries,
): v.StrictObjectSchema<{ type: v.LiteralSchema<Type, string> } & Entries, string> {
  return record({ type: v.literal(type, `"${type}"`), ...entries });
}

/** Adds a rule across the fields of an object, whose failure is blamed on `field`. */
export function withRule<T extends object>(
  schema: Schema<T>,
  field: keyof T & string,
  holds: (value: T) => boolean,
  allowed: string,
): Schema<T> {
  return v.pipe(
    schema,
    v.rawCheck(({ dataset, addIssue }) => {
      if (!dataset.typed || dataset.issues || holds(dataset.value)) return;
      const input = dataset.value as Record<string, unknown>;
      addIssue({
        message: allowed,
        path: [{ type: "object", origin: "value", input, key: field, value: input[field] }],
      });
    }),
  );
}

const IS_FUNCTION = v.function();

/** In code only: a function may stand for a value of `schema`. */
export function orFunction<T, F>(schema: Schema<T>): Schema<T | F> {
  return v.lazy((input) => (typeof input === "function" ? IS_FUNCTION : schema)) as Schema<T | F>;
}
