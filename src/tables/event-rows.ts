// From the rows of one or several event loss tables to one row for each event.
import { describe } from "../model/errors.js";
import type { EventTable } from "../model/types.js";
import { addRepeats, askAbout, refuseTotals } from "./duplicates.js";
import { attachEventColumns, type EventColumns } from "./event-columns.js";
import { isUncertain } from "../model/event-severity.js";
import { TableError } from "./errors.js";
import { NO_ID } from "./ids.js";
import { filterItems, firstItems, flagsOf, grouped, repeatsAmong, valuesAt } from "./items.js";
import type { Duplicates, OrdOptions, TableOptions } from "./options.js";
import { firstsOf, partsAmong, type Parts } from "./parts.js";
import { EXPOSURE, PERIOD } from "./roles.js";
import { refuseQuantiles, selectRows } from "./selection.js";
import { askIfSameEvents, originOf, placeOf, stacked, type Named, type Part } from "./several.js";
import type { Table } from "./table.js";
import { fits } from "./header.js";
import { refuseMixedUnits } from "./units.js";
import { noteLabels, noteOtherLosses, noteUncertainty } from "./unused.js";
import { findSampleTypes } from "./where.js";

/** Each event's numbers, by item. */
export interface EventValues {
  readonly rates: Float64Array;
  readonly losses: Float64Array;
  readonly correlated?: Float64Array;
  readonly independent?: Float64Array;
  readonly exposures?: Float64Array;
}

export interface EventRows extends Part {
  readonly values: EventValues;
  /** Absent if the events are made from a curve. */
  readonly columns?: EventColumns;
  readonly rowsUsed: number;
  /** The rows of each event, if the table was read by parts. */
  readonly split?: Pick<EventTable, "starts" | "losses" | "parts" | "names">;
}

interface RowOptions extends TableOptions, OrdOptions {
  readonly secondaryUncertainty?: boolean;
  readonly duplicates?: Duplicates;
}

// Catastrophe models compute in single precision, so a total loss may come out just above its exposure.
const SLACK = 1e-6;
const SEPARATE = '"separate" if they are independent events';

export function deviationOf({ correlated, independent }: EventValues, item: number): number {
  return (correlated?.[item] ?? 0) + (independent?.[item] ?? 0);
}

const rateDiffers = ({ rates }: EventValues, a: number, b: number): boolean =>
  Math.abs(rates[a] - rates[b]) > SLACK * rates[a];

function addTo({ losses, correlated, independent, exposures }: EventValues, first: number, item: number): void {
  // A certain loss need not have an exposure, but takes up room in that of the sum.
  if (exposures) exposures[first] = Math.max(exposures[first], losses[first]) + Math.max(exposures[item], losses[item]);
  losses[first] += losses[item];
  if (correlated) correlated[first] += correlated[item];
  if (!independent) return;
  independent[first] = Math.sqrt(independent[first] * independent[first] + independent[item] * independent[item]);
}

/** One item for each event or, with `parts`, for each part of an event. */
function distinctEvents(
  table: Table,
  columns: EventColumns,
  values: EventValues,
  items: Int32Array,
  rule?: Duplicates,
  parts?: Parts,
): Int32Array {
  const { ids, models } = columns;
  if (!ids) return items;
  const repeats = repeatsAmong(
    items,
    [ids, models, parts].flatMap((key) => (key ? [key.codes] : [])),
  );
  if (repeats.items.length === 0) return items;
  const recurrence = { ...repeats, table, column: ids.column, subject: "event" };
  refuseQuantiles(table, true);
  refuseTotals(recurrence, true);
  if (rule === "separate") return items;
  const unlike = repeats.items.findIndex((item, i) => rateDiffers(values, repeats.firsts[i], item));
  if (unlike >= 0) throw askAbout(recurrence, unlike, `to ${SEPARATE}`, ", with another rate");
  if (rule === "add") return addRepeats(recurrence, items, (first, item) => addTo(values, first, item));
  const areAlike = repeats.items.every((item, i) => values.losses[item] === values.losses[repeats.firsts[i]]);
  const copies = areAlike ? ", but remove them if they are copies" : "";
  throw askAbout(recurrence, 0, `to "add" if the rows are parts of one loss, or to ${SEPARATE}${copies}`);
}

/** One item for each event, with the sum of its parts, and the rows that it had. */
function joinedParts(
  table: Table,
  { ids, models }: EventColumns,
  values: EventValues,
  all: Int32Array,
  { names, codes }: Parts,
  rule?: Duplicates,
): Pick<EventRows, "items" | "split"> {
  const repeats =
    ids && rule !== "separate" ? repeatsAmong(all, models ? [ids.codes, models.codes] : [ids.codes]) : undefined;
  const { items: rows, starts } = grouped(all, [firstsOf(table.rows.length, repeats)]);
  const [losses, parts] = [values.losses, codes].map((column) => Array.from(valuesAt(column, rows)));
  if (ids && repeats) {
    const unlike = repeats.items.findIndex((item, i) => rateDiffers(values, repeats.firsts[i], item));
    const recurrence = { ...repeats, table, column: ids.column, subject: "event" };
    if (unlike >= 0) throw askAbout(recurrence, unlike, `to ${SEPARATE}`, ", with another rate");
    repeats.items.forEach((item, i) => addTo(values, repeats.firsts[i], item));
  }
  const items = Int32Array.from(starts.subarray(0, -1), (start) => rows[start]);
  return { items, split: { starts: Array.from(starts), losses, parts, names } };
}

function withinExposure(table: Table, { losses, exposures }: EventColumns, values: EventValues, item: number): boolean {
  const mean = losses.values[item];
  if (!isUncertain(mean, deviationOf(values, item))) return true;
  if (!exposures) {
    throw new TableError("the loss has a standard deviation, but no column gives the exposure that bounds it", {
      row: table.rows[item],
      option: EXPOSURE.option,
      setting: "to that column, or turn secondary uncertainty off to use the mean losses",
    });
  }
  if (mean <= exposures.values[item] * (1 + SLACK)) return true;
  table.reject(table.rows[item], losses.column, mean, `is above the exposure in ${describe(exposures.column.name)}`);
  return false;
}

function noteAssumptions(table: Table, { correlated }: EventColumns, items: Int32Array): void {
  const types = table.labels.find(({ column }) => column === findSampleTypes(table));
  if (
    correlated &&
    Number(types?.valuesAmong(items)[0]) === 1 &&
    items.every((item) => correlated.values[item] === 0)
  ) {
    table.notes.push("Sample type 1 has no standard deviations, so each loss is certain. Sample type 2 gives them.");
  }
  const periods = table.unreadColumns().find((column) => fits(column, PERIOD));
  if (!periods) return;
  table.notes.push(
    `The events arrive at their rates, whatever their ${describe(periods.name)}. ` +
      "To keep the events of each period together, read the file as a period loss table: set periodColumn to it.",
  );
}

export function eventRowsOf(table: Table, options: RowOptions): EventRows {
  const columns = attachEventColumns(table, options.secondaryUncertainty);
  const values = {
    rates: columns.rates.values,
    losses: columns.losses.values,
    correlated: columns.correlated?.values,
    independent: columns.independent?.values,
    exposures: columns.exposures?.values,
  };
  const selected = selectRows(table, columns.losses, options);
  const occurring = table.keep(selected, "a rate of 0", (item) => values.rates[item] > 0);
  const rows = filterItems(occurring, (item) => withinExposure(table, columns, values, item));
  const parts = partsAmong(table, rows);
  const distinct = distinctEvents(table, columns, values, rows, options.duplicates, parts);
  const { items, split } = parts
    ? joinedParts(table, columns, values, distinct, parts, options.duplicates)
    : { items: distinct, split: undefined };
  if (items.length === 0) throw table.emptyError("events");
  noteAssumptions(table, columns, rows);
  noteLabels(table, rows, "added");
  noteOtherLosses(table, columns.losses.column);
  if (options.secondaryUncertainty !== false)
    noteUncertainty(table, "set deviationColumn if it holds standard deviations");
  return { table, items, values, columns, split, rowsUsed: rows.length };
}

/** The events of several tables, by their positions in the stacked columns. */
export function addedEvents(
  parts: readonly Named<EventRows>[],
  rule?: Duplicates,
): Pick<EventRows, "items" | "values"> {
  refuseMixedUnits(parts.flatMap(({ columns }) => columns?.losses.column ?? []));
  const values = {
    rates: stacked(parts, (part) => part.values.rates),
    losses: stacked(parts, (part) => part.values.losses),
    correlated: stacked(parts, (part) => part.values.correlated),
    independent: stacked(parts, (part) => part.values.independent),
    exposures: stacked(parts, (part) => part.values.exposures),
  };
  const all = firstItems(values.rates.length);
  if (rule === "separate") return { items: all, values };
  for (const { table, columns } of parts) {
    if (!columns?.ids)
      table.notes.push("With no event ids, these events are independent of those of the other tables.");
  }
  const keys = [stacked(parts, ({ columns }) => columns?.ids?.codes, NO_ID)];
  if (parts.every(({ columns }) => columns?.models)) keys.push(stacked(parts, ({ columns }) => columns?.models?.codes));
  const { items, firsts } = repeatsAmong(all, keys);
  const unlike = items.findIndex((item, i) => rateDiffers(values, firsts[i], item));
  if (unlike >= 0 || (items.length > 0 && rule === undefined)) {
    const at = Math.max(unlike, 0);
    const [{ table, columns }, item] = originOf(parts, items[at]);
    const id = describe(table.cellAt(item, columns!.ids!.column));
    const fact = `the event ${id} is in ${placeOf(parts, firsts[at])} and in ${placeOf(parts, items[at])}`;
    throw askIfSameEvents(unlike < 0 ? fact : `${fact}, with another rate`, unlike < 0);
  }
  items.forEach((position, i) => {
    addTo(values, firsts[i], position);
    const [{ table }, item] = originOf(parts, position);
    table.adjusted.add(table.rows[item], "added to the same event in an earlier table");
  });
  const isAdded = flagsOf(all.length, items);
  return { items: filterItems(all, (item) => !isAdded[item]), values };
}
