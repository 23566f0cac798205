import * as v from "valibot";
import { oneOf, wholeNumber, type Schema } from "../model/fields.js";
import type { DecimalMark } from "./numbers.js";

/** Sizes past which a table is refused. */
export const TABLE_LIMITS = {
  /** Rows of a file, empty ones included. */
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
}

const COLUMN = "a column's name, or its number from 1";
const DELIMITER = "one character, other than a quote or a line end";

export const flag: Schema<boolean> = v.boolean("true or false");
export const columnChoice: Schema<ColumnChoice> = v.union(
  [v.string(COLUMN), v.pipe(v.number(COLUMN), v.integer(COLUMN), v.minValue(1, COLUMN))],
  COLUMN,
);

export const TABLE_OPTIONS = {
  encoding: v.optional(v.string("the name of an encoding")),
  delimiter: v.optional(v.pipe(v.string(DELIMITER), v.regex(/^[^"\r\n\ufeff]$/, DELIMITER))),
  decimal: v.optional(oneOf(".", ",")),
  headerRow: v.optional(wholeNumber(0, TABLE_LIMITS.headerRow)),
  skipBadRows: v.optional(flag),
};
