// Rows of one period that name the same event: it occurred again, or its loss is split, say by line of business.
import type { NumberColumn } from "./cells.js";
import { kindOf } from "./column-kinds.js";
import { addRepeats, askAbout, dividerOf, refuseTotals, type Recurrence } from "./duplicates.js";
import { fits, keyOf, type Column } from "./header.js";
import type { IdColumn } from "./ids.js";
import { filterItems, flagsOf, repeatsAmong, rises, runStarts, type Groups, type Repeats } from "./items.js";
import type { Duplicates } from "./options.js";
import { vendorNames } from "./roles.js";
import { refuseQuantiles } from "./selection.js";
import { firstsOf, PART, type Parts } from "./parts.js";
import type { Table } from "./table.js";

export interface Occurrences extends Groups {
  readonly table: Table;
  readonly periods: NumberColumn;
  readonly ids?: IdColumn;
  readonly models?: IdColumn;
  readonly losses: NumberColumn;
  /** By which the items are grouped: the period, and perhaps the sample. */
  readonly keys: readonly Float64Array[];
  readonly parts?: Parts;
}

const RULES = 'to "add" if the rows are parts of one loss, or to "separate" if the event occurred more than once';

const adding =
  ({ values }: NumberColumn) =>
  (first: number, item: number): void =>
    void (values[first] += values[item]);

/** Each row of a period but the first, beside that first. */
function laterRows(items: Int32Array, starts: Uint32Array): Repeats {
  const count = items.length - (starts.length - 1);
  const repeats = { items: new Int32Array(count), firsts: new Int32Array(count) };
  for (let run = 0, at = 0; run + 1 < starts.length; run++) {
    for (let i = starts[run] + 1; i < starts[run + 1]; i++, at++) {
      repeats.items[at] = items[i];
      repeats.firsts[at] = items[starts[run]];
    }
  }
  return repeats;
}

/** With no ids, the rows of a period are its events, the parts of its total, or its totals on different views. */
function withoutIds({ table, periods, losses, items, starts }: Occurrences, rule?: Duplicates): Int32Array {
  const recurrence = { ...laterRows(items, starts), table, column: periods.column, subject: "period" };
  if (recurrence.items.length === 0) return items;
  refuseQuantiles(table, 2 * recurrence.items.length >= items.length);
  refuseTotals(recurrence, false);
  if (rule === "add") return addRepeats(recurrence, items, adding(losses));
  if (rule === "separate") return items;
  // The same periods recur under each value, once each.
  const divider = 3 * recurrence.items.length >= items.length ? dividerOf(recurrence, 0) : undefined;
  const isOnceEach = (codes: Uint8Array): boolean =>
    repeatsAmong(items, [Float64Array.from(codes.subarray(0, table.rows.length))], starts).items.length === 0;
  if (
    divider &&
    divider.column !== table.find(PART) &&
    kindOf(divider.column) !== "parts" &&
    divider.valuesAmong(items).length < items.length &&
    isOnceEach(divider.codes)
  ) {
    throw askAbout(recurrence, 0, 'to "add" if the rows are parts of a total, or to "separate" if each is an event');
  }
  table.notes.push(
    'With no event ids, each row was read as one event: set duplicates to "add" if they are parts of a total.',
  );
  return items;
}

/** The columns that say when an event occurs, and those that say when a part of its loss falls due. */
function timeColumns(table: Table): { occurs: Column[]; fallsDue: Column[] } {
  const times = table.unreadColumns().filter((column) => kindOf(column) === "time");
  const isDue = (column: Column): boolean => fits(column, { names: [vendorNames("lossTime")] });
  // Where the event has no date of its own, that of the loss stands for it.
  const isDated = times.some((column) => !isDue(column) && /date|day/.test(keyOf(column.name)));
  return {
    occurs: times.filter((column) => !(isDated && isDue(column))),
    fallsDue: isDated ? times.filter(isDue) : [],
  };
}

/** Parts of a loss differ in something, whereas a simulation that draws an event twice repeats its row. */
function refuseIfUnlike(recurrence: Recurrence, { values }: NumberColumn): void {
  const { table, items, firsts } = recurrence;
  const firstUnlike = (keys: Float64Array): number => items.findIndex((item, i) => keys[item] !== keys[firsts[i]]);
  let at = firstUnlike(values);
  if (at < 0) {
    const details = table.unreadColumns().filter((column) => !["time", "rowNumber"].includes(kindOf(column)));
    at = firstUnlike(table.fingerprints(flagsOf(table.rows.length, items, firsts), details));
  }
  if (at >= 0) throw askAbout(recurrence, dividerOf(recurrence, 0) ? 0 : at, RULES);
}

/**
 * One item for each occurrence of an event. Rows with different dates are always different occurrences.
 * @throws {TableError} If rows may or may not be parts of one loss, and `rule` does not say.
 */
export function distinctOccurrences(rows: Occurrences, rule?: Duplicates): Int32Array {
  const { table, ids, models, losses, items, keys } = rows;
  refuseQuantiles(table, false);
  if (!ids && rows.parts && rule === "add") return items;
  if (!ids) return withoutIds(rows, rule);
  if (rises(ids.codes, table.rows.length)) return items;
  const event = [ids, models, rows.parts].flatMap((key) => (key ? [key.codes] : []));
  let repeats = repeatsAmong(items, event, rows.starts);
  if (repeats.items.length === 0) return items;
  // Most tables have few repeats, so the other columns are read only for the rows that need them.
  const isInvolved = flagsOf(table.rows.length, repeats.items, repeats.firsts);
  const involved = filterItems(items, (item) => isInvolved[item]);
  const starts = runStarts(involved, keys);
  const { occurs, fallsDue } = timeColumns(table);
  if (occurs.length > 0) {
    event.push(table.fingerprints(isInvolved, occurs));
    repeats = repeatsAmong(involved, event, starts);
  }
  if (repeats.items.length === 0) return items;
  const recurrence = { ...repeats, table, column: ids.column, subject: "event", scope: ", in the same period" };
  refuseQuantiles(table, 2 * repeats.items.length >= items.length);
  refuseTotals(recurrence, true);
  if (rule === "separate") return items;
  if (rule === undefined && fallsDue.length > 0) {
    const dueTogether = repeatsAmong(involved, [...event, table.fingerprints(isInvolved, fallsDue)], starts);
    if (dueTogether.items.length > 0)
      throw askAbout({ ...recurrence, ...dueTogether }, 0, 'to "add" if the rows are parts of one loss');
  } else if (rule === undefined) {
    refuseIfUnlike(recurrence, losses);
    const row = table.rows[repeats.items[0]];
    table.notes.push(`Rows that repeat another exactly, such as row ${row}, were read as the event occurring again.`);
    return items;
  }
  return addRepeats(recurrence, items, adding(losses));
}

/**
 * For each item, the first row of its occurrence, over all the parts. Where an event recurs in a period with no date to
 * tell by, its second row in one part meets its second in another.
 */
export function occurrencesAcross(
  { table, ids, models, items, starts }: Occurrences,
  { codes }: Parts,
  rule?: Duplicates,
): Float64Array {
  const count = table.rows.length;
  if (!ids) return firstsOf(count, rule === "add" ? laterRows(items, starts) : undefined);
  const event = models ? [ids.codes, models.codes] : [ids.codes];
  const repeats = rule === "separate" ? undefined : repeatsAmong(items, event, starts);
  if (!repeats?.items.length) return firstsOf(count);
  event.push(table.fingerprints(flagsOf(count, repeats.items, repeats.firsts), timeColumns(table).occurs));
  const [ordinals, seen, again] = [
    new Float64Array(count),
    new Int32Array(count),
    repeatsAmong(items, [...event, codes], starts),
  ];
  again.items.forEach((item, i) => (ordinals[item] = ++seen[again.firsts[i]]));
  return firstsOf(count, repeatsAmong(items, [...event, ordinals], starts));
}
