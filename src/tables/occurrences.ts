// Rows of one period that name one event: the parts of one loss, or an event that occurred twice.
import { describe } from "../model/errors.js";
import type { NumberColumn } from "./cells.js";
import { TableError } from "./errors.js";
import { keyOf } from "./header.js";
import type { IdColumn } from "./ids.js";
import type { Duplicates } from "./options.js";
import { refuseQuantiles } from "./ord.js";
import { TOTAL } from "./summary-rows.js";
import { filterItems, type Table } from "./table.js";

const WHEN =
  /^(event|loss|occ|occurrence|start)?(year|month|day|date|hour|minute|time|timestamp|datetime)(of(year|loss))?$|^(doy|julianday|seq|sequence|occurrence)(id|no|num|number)?$/;
const ROW_NUMBER = /^(row|record|index|id|lossid)(id|no|num|number)?$/;

export interface PeriodRows {
  readonly ids?: IdColumn;
  readonly losses: NumberColumn;
  /** Sorted by period and sample, and then as in the file. */
  readonly items: Int32Array;
  /** 0 for two items of one period and sample. */
  readonly compare: (a: number, b: number) => number;
}

/** For each item whose event has another row in its period, 1 more than the first such item. Otherwise 0. */
function repeatsOf(count: number, ids: IdColumn, { items, compare }: PeriodRows): Int32Array {
  const [groups, firsts] = [new Int32Array(count), new Map<number, number>()];
  const blank = ids.codeOf("");
  items.forEach((item, i) => {
    if (i > 0 && compare(items[i - 1], item) !== 0) firsts.clear();
    const first = firsts.get(ids.codes[item]);
    if (first !== undefined) groups[item] = groups[first] = first + 1;
    else if (ids.codes[item] !== blank) firsts.set(ids.codes[item], item);
  });
  return groups;
}

/** A row that repeats an earlier one's period, event and time. */
interface Repeat {
  readonly item: number;
  readonly first: number;
  readonly isIdentical: boolean;
  /** The column in which just one of the two is labelled as a total, or −1. */
  readonly total: number;
}

/** Most tables have no repeats, so the other columns are read only for the rows that need them. */
function findRepeats(table: Table, ids: IdColumn, rows: PeriodRows): Repeat[] {
  const groups = repeatsOf(table.rows.length, ids, rows);
  if (!groups.some(Boolean)) return [];
  const free = table
    .freeColumns()
    .filter(({ index, name }) => table.layout.names[index] && !ROW_NUMBER.test(keyOf(name)));
  const times = free.filter(({ name }) => WHEN.test(keyOf(name)));
  const firsts = new Map<string, { item: number; details: string; total: number }>();
  const repeats: Repeat[] = [];
  table.revisit((cells, item) => {
    if (groups[item] === 0) return;
    const cellOf = ({ index }: { index: number }): string => cells[index]?.trim() ?? "";
    const [key, details] = [[groups[item], ...times.map(cellOf)].join("\n"), free.map(cellOf).join("\n")];
    const total = free.find((column) => TOTAL.test(cellOf(column)) || /^all$/i.test(cellOf(column)))?.index ?? -1;
    const first = firsts.get(key);
    if (!first) return void firsts.set(key, { item, details, total });
    const isIdentical = details === first.details && rows.losses.values[item] === rows.losses.values[first.item];
    repeats.push({
      item,
      first: first.item,
      isIdentical,
      total: total === first.total ? -1 : Math.max(total, first.total),
    });
  });
  return repeats;
}

function addRows(
  table: Table,
  { items, losses }: PeriodRows,
  firstOf: (item: number) => number,
  of: string,
): Int32Array {
  return filterItems(items, (item) => {
    const first = firstOf(item);
    if (first === item) return true;
    losses.values[first] += losses.values[item];
    return table.adjusted.add(table.rows[item], `added to an earlier row of the same ${of}`);
  });
}

/** With no ids, the rows of a period are its events, or else the parts of its total. */
function withoutIds(table: Table, rows: PeriodRows, rule?: Duplicates): Int32Array {
  const { items, compare } = rows;
  const repeats = items.reduce((count, item, i) => count + Number(i > 0 && compare(items[i - 1], item) === 0), 0);
  refuseQuantiles(table, 2 * repeats >= items.length);
  if (rule === undefined && repeats > 0) {
    table.notes.push(
      'With no event ids, each row was read as one event: set duplicates to "add" if they are parts of a total.',
    );
  }
  let first = items[0];
  return rule === "add"
    ? addRows(table, rows, (item) => (compare(first, item) ? (first = item) : first), "period")
    : items;
}

/**
 * One item for each occurrence of an event. Rows with different dates are always different occurrences.
 * @throws {TableError} If rows may or may not be parts of one loss, and `rule` does not say.
 */
export function distinctOccurrences(table: Table, rows: PeriodRows, rule?: Duplicates): Int32Array {
  const { ids, items } = rows;
  if (!ids) return withoutIds(table, rows, rule);
  const repeats = findRepeats(table, ids, rows);
  refuseQuantiles(table, 2 * repeats.length >= items.length);
  const again = ({ item, first }: Repeat): string =>
    `the event ${describe(ids.textOf(ids.codes[item]))} is also in row ${table.rows[first]}, in the same period`;
  const summed = repeats.find(({ total }) => total >= 0);
  if (summed) {
    const place = { row: table.rows[summed.item], column: table.columns[summed.total].name };
    throw new TableError(`${again(summed)}, and one of the two is a total: keep the totals or their parts`, place);
  }
  if (repeats.length === 0 || rule === "separate") return items;
  if (rule === "add") {
    const firsts = new Map(repeats.map(({ item, first }) => [item, first]));
    return addRows(table, rows, (item) => firsts.get(item) ?? item, "event");
  }
  // Parts of a loss differ in something, whereas a simulation that draws an event twice repeats its row.
  const doubtful = repeats.find(({ isIdentical }) => !isIdentical);
  if (doubtful) {
    throw new TableError(again(doubtful), {
      row: table.rows[doubtful.item],
      column: ids.column.name,
      value: ids.textOf(ids.codes[doubtful.item]),
      option: "duplicates",
      setting: 'to "add" if the rows are parts of one loss, or to "separate" if the event occurred more than once',
    });
  }
  const row = table.rows[repeats[0].item];
  table.notes.push(`Rows that repeat another exactly, such as row ${row}, were read as the event occurring again.`);
  return items;
}
