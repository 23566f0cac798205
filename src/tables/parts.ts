// The option `by`: each value of a column is a part of the table, and rows of one event in different parts come together.
import { describe } from "../model/errors.js";
import { kindOf } from "./column-kinds.js";
import { isTotal } from "./duplicates.js";
import { TableError } from "./errors.js";
import { fits, type Role } from "./header.js";
import type { Repeats } from "./items.js";
import { listValues, MOST_LABELS, pickAdvice } from "./labels.js";
import { SUMMARY } from "./roles.js";
import type { Table } from "./table.js";

export const PART: Role = { key: "by", contents: "parts", option: "by", names: [] };

export interface Parts {
  readonly names: readonly string[];
  /** For each item, the place of its part in `names`. */
  readonly codes: Float64Array;
}

const LONGEST_NAME = 200;

/** After the scan, the parts that these items have, in the order of the file. */
export function partsAmong(table: Table, items: Int32Array): Parts | undefined {
  const column = table.find(PART);
  const reader = table.labels.find((label) => label.column === column);
  if (!column || !reader) return undefined;
  const place = { column: column.name, option: "by" };
  if (reader.isFull)
    throw new TableError(`it has more than ${MOST_LABELS} values`, { ...place, setting: "to a column with fewer" });
  const values = reader.valuesAmong(items);
  const total = values.length > 1 ? values.find(isTotal) : undefined;
  if (total !== undefined) {
    const setting = `to each of the other values of ${describe(column.name)}`;
    throw new TableError(`${describe(total)} is the total of the parts, and not one of them`, {
      ...place,
      option: "where",
      setting,
    });
  }
  const isPicked = table.conditions.some((condition) => condition.column === column);
  if (values.length > 1 && !isPicked && kindOf(column) === "alternatives" && !fits(column, SUMMARY)) {
    const problem = `the values ${listValues(values)} mark different tables, and not the parts of one`;
    throw new TableError(problem, { ...place, option: "where", setting: pickAdvice(column, values) });
  }
  const places = reader.labels.map((label) => values.indexOf(label));
  const codes = new Float64Array(table.rows.length);
  for (let i = 0; i < items.length; i++) codes[items[i]] = places[reader.codes[items[i]]];
  return { names: values.map((value) => value.slice(0, LONGEST_NAME) || "(blank)"), codes };
}

/** For each item, the first of those that it repeats, or else itself. */
export function firstsOf(count: number, repeats?: Repeats): Float64Array {
  const firsts = new Float64Array(count);
  for (let item = 0; item < count; item++) firsts[item] = item;
  repeats?.items.forEach((item, i) => (firsts[item] = repeats.firsts[i]));
  return firsts;
}
