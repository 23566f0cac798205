// Rows that name one event. They may be the parts of its loss, alternatives to one another, or losses of their own.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import type { Column } from "./header.js";
import { filterItems, flagsOf, type Repeats } from "./items.js";
import { listValues, pickAdvice, type LabelColumn } from "./labels.js";
import { TOTAL } from "./summary-rows.js";
import type { Table } from "./table.js";

export const isTotal = (cell: string): boolean => !(cell[0] <= "9") && (TOTAL.test(cell) || /^all$/i.test(cell));

/** Rows that repeat others, and how to speak of them. */
export interface Recurrence extends Repeats {
  readonly table: Table;
  /** The column whose value recurs. */
  readonly column: Column;
  /** Such as "event". */
  readonly subject: string;
  /** Where it recurs, such as ", in the same period". */
  readonly scope?: string;
}

function again({ table, column, subject, scope = "", items, firsts }: Recurrence, at: number): string {
  return `the ${subject} ${describe(table.cellAt(items[at], column))} is also in row ${table.rows[firsts[at]]}${scope}`;
}

/** The column under whose values the rows recur, if there is one: that which tells most of them from their firsts. */
export function dividerOf({ table, items, firsts }: Recurrence, at: number): LabelColumn | undefined {
  const differing = ({ codes }: LabelColumn): number =>
    items.reduce((count, item, i) => count + Number(codes[item] !== codes[firsts[i]]), 0);
  return table.labels
    .filter(({ isFull, codes }) => !isFull && codes[items[at]] !== codes[firsts[at]])
    .map((reader) => ({ reader, count: differing(reader) }))
    .sort((a, b) => b.count - a.count || a.reader.labels.length - b.reader.labels.length)[0]?.reader;
}

/**
 * The question that a repeat raises.
 * @param rules What `duplicates` may be set to, with the meaning of each, if any value could give the right figure.
 */
export function askAbout(recurrence: Recurrence, at: number, rules: string | undefined, detail = ""): TableError {
  const { table, items, firsts } = recurrence;
  const divider = dividerOf(recurrence, at);
  const { column } = recurrence;
  const place = { row: table.rows[items[at]], column: column.name, value: table.cellAt(items[at], column) };
  const fact = again(recurrence, at) + detail;
  if (!divider) return new TableError(fact, { ...place, option: rules && "duplicates", setting: rules });
  const present = new Set([firsts, items].flatMap((list) => divider.valuesAmong(list)));
  const values = divider.labels.filter((label) => present.has(label));
  return new TableError(`${fact}, under another value of ${describe(divider.column.name)} (${listValues(values)})`, {
    ...place,
    option: rules ? "duplicates" : "where",
    setting: (rules ? `${rules}. If the values are alternatives, set where ` : "") + pickAdvice(divider.column, values),
  });
}

/**
 * @param mayBeFull Whether to look in the columns of many values too, which takes another pass over the file.
 * @throws {TableError} If a row is labelled as the total of those that it repeats.
 */
export function refuseTotals(recurrence: Recurrence, mayBeFull: boolean): void {
  const { table, items, firsts } = recurrence;
  const mayHoldTotals = ({ isFull, labels }: LabelColumn): boolean => labels.some(isTotal) || (mayBeFull && isFull);
  const readers = table.labels.filter(mayHoldTotals);
  if (items.length === 0 || readers.length === 0) return;
  // For each item, 1 more than the first of these columns in which it is a total.
  const totals = new Uint8Array(table.rows.length);
  table.revisit(flagsOf(table.rows.length, items, firsts), (row, item) => {
    totals[item] = 1 + readers.findIndex(({ column }) => isTotal(row.text(column.index)));
  });
  const at = items.findIndex((item, i) => totals[item] !== totals[firsts[i]]);
  if (at < 0) return;
  const summed = totals[items[at]] > totals[firsts[at]] ? items[at] : firsts[at];
  const { column } = readers[totals[summed] - 1];
  const total = describe(`${column.name}=${table.cellAt(summed, column)}`);
  throw new TableError(`${again(recurrence, at)}, and one of the two is a total`, {
    row: table.rows[items[at]],
    column: column.name,
    option: "where",
    setting: `to keep the totals, as in ${total}, or to each of their parts`,
  });
}

/** Has `add` put each repeat into its first, and returns the items that are left. */
export function addRepeats(
  { table, subject, items, firsts }: Recurrence,
  all: Int32Array,
  add: (first: number, item: number) => void,
): Int32Array {
  if (items.length === 0) return all;
  const reason = `added to an earlier row of the same ${subject}`;
  items.forEach((item, i) => {
    add(firsts[i], item);
    table.adjusted.add(table.rows[item], reason);
  });
  const isAdded = flagsOf(table.rows.length, items);
  return filterItems(all, (item) => !isAdded[item]);
}
