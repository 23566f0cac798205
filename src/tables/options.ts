import * as v from "valibot";
import { oneOf, wholeNumber, type Schema } from "../model/fields.js";
import type { DecimalMark } from "./numbers.js";

/** Sizes past which a table is refused. */
export const TABLE_LIMITS = {
  /** Bytes of a file that is read a block at a time. */
  bytes: 2_000_000_000,
  /** Bytes of a file that has to be held or copied, before and after it is unpacked. */
  heldBytes: 500_000_000,
  /** Rows from the header down to the last that is not empty. */
  rows: 10_000_000,
  /** Characters of one row. */
  rowLength: 262_144,
  /** Rows in which the header is looked for. */
  headerRow: 100,
} as const;

/** A column's name, in any letter case, or its number from 1. */
export type ColumnChoice = string | number;

/** Rows of one event are the parts of one loss (`"add"`), or each a loss of its own (`"separate"`). */
export type Duplicates = "add" | "separate";

/** For each column, the value that a row must have there, or a list of which it must have one. */
export type Where = Readonly<Record<string, string | number | readonly (string | number)[]>>;

/** The options of every reader. Each is needed only where the file itself leaves the matter open. */
export interface TableOptions {
  /** For bytes with no byte-order mark, such as `"windows-1251"`. */
  readonly encoding?: string;
  /** The character between cells. */
  readonly delimiter?: string;
  /** The decimal mark. */
  readonly decimal?: DecimalMark;
  /** The row of column names, from 1; or 0 if there is none. */
  readonly headerRow?: number;
  /** Set aside rows with a bad or missing value, and list them in the report, rather than throw. */
  readonly skipBadRows?: boolean;
  /** Reads only these rows, as `{ CatalogTypeCode: "STC" }` does. Letter case does not matter. */
  readonly where?: Where;
}

/** Short forms of `where`, which find their column under any of its usual names. */
export interface OrdOptions {
  /** Needed if the file has more than one SummaryId. */
  readonly summaryId?: number;
  /** 1 for analytic means, 2 for sampled losses. A file with a SampleType column and both kinds is read as 1. */
  readonly sampleType?: 1 | 2;
  /** Needed if the rows have more than one financial perspective, such as "Gross" and "Net". */
  readonly perspective?: string;
}

const COLUMN = "a column's name, or its number from 1";
const DELIMITER = "one character, other than a quote or a line end";

export const flag: Schema<boolean> = v.boolean("true or false");
export const columnChoice: Schema<ColumnChoice> = v.union(
  [v.string(COLUMN), v.pipe(v.number(COLUMN), v.integer(COLUMN), v.minValue(1, COLUMN))],
  COLUMN,
);

export const duplicatesRule: Schema<Duplicates> = oneOf("add", "separate");

const MOST_CONDITIONS = 1000;
const WHERE = `an object with a value, or a list of values, for each column, and at most ${MOST_CONDITIONS} values`;

function isWhere(input: unknown): boolean {
  if (Object.prototype.toString.call(input) !== "[object Object]") return false;
  const lists = Object.values(input as object).map((values: unknown) => [values].flat());
  const isValue = (value: unknown): boolean => typeof value === "string" || Number.isFinite(value);
  return lists.flat().length <= MOST_CONDITIONS && lists.every((list) => list.length > 0 && list.every(isValue));
}

export const TABLE_OPTIONS = {
  encoding: v.optional(v.string("the name of an encoding")),
  delimiter: v.optional(v.pipe(v.string(DELIMITER), v.regex(/^[^"\r\n\ufeff]$/, DELIMITER))),
  decimal: v.optional(oneOf(".", ",")),
  headerRow: v.optional(wholeNumber(0, TABLE_LIMITS.headerRow)),
  skipBadRows: v.optional(flag),
  where: v.optional(v.custom<Where>(isWhere, WHERE)),
};

export const ORD_OPTIONS = {
  summaryId: v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER)),
  sampleType: v.optional(v.picklist([1, 2], "1 (analytic) or 2 (sampled)")),
  perspective: v.optional(v.string('the name of a perspective, such as "Gross"')),
};
