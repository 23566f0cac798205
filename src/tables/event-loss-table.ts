// An event loss table: one row for each event, which arrives as a Poisson process at its annual rate.
import * as v from "valibot";
import { describe } from "../model/errors.js";
import { oneOf, record, type Schema } from "../model/fields.js";
import { aggregateClaims, poisson } from "../model/index.js";
import { LIMITS } from "../model/limits.js";
import type { AggregateClaims, Severity } from "../model/types.js";
import { validate, validateNode } from "../model/validate.js";
import type { NumberColumn } from "./cells.js";
import type { FileContents } from "./decode.js";
import { TableError } from "./errors.js";
import { EventSeverity, isUncertain } from "./event-severity.js";
import { requireNoExceedance } from "./exceedance.js";
import type { Column } from "./header.js";
import { IdColumn } from "./ids.js";
import { isMissing } from "./numbers.js";
import { columnChoice, flag, TABLE_OPTIONS, type ColumnChoice, type Duplicates, type TableOptions } from "./options.js";
import { ORD_OPTIONS, ordSelector, refuseQuantiles, type OrdOptions } from "./ord.js";
import type { TableReport } from "./report.js";
import * as roles from "./roles.js";
import { filterItems, Table } from "./table.js";
import { refuseMixedUnits } from "./units.js";

export interface EventLossTableOptions extends TableOptions, OrdOptions {
  readonly idColumn?: ColumnChoice;
  /** The column of annual rates. */
  readonly rateColumn?: ColumnChoice;
  /** The column of mean losses. */
  readonly lossColumn?: ColumnChoice;
  /** The column of whole standard deviations. */
  readonly deviationColumn?: ColumnChoice;
  /** The column of the largest possible losses. */
  readonly exposureColumn?: ColumnChoice;
  /** `false` takes each event at its mean loss, and ignores deviations and exposures. */
  readonly secondaryUncertainty?: boolean;
  /** Rows with the same id are parts of one event's loss (`"add"`), or independent events (`"separate"`). */
  readonly duplicates?: Duplicates;
}

export interface EventLossTable {
  /** One year's total. */
  readonly model: AggregateClaims;
  /** The number of events in the model. */
  readonly events: number;
  /** Their total annual rate. */
  readonly rate: number;
  readonly report: TableReport;
}

interface EventColumns {
  readonly ids?: IdColumn;
  readonly rates: NumberColumn;
  readonly losses: NumberColumn;
  /** The deviation, or its correlated part: it adds when rows are added. */
  readonly correlated?: NumberColumn;
  /** The part that adds in squares. */
  readonly independent?: NumberColumn;
  readonly exposures?: NumberColumn;
}

const OPTIONS = record({
  ...TABLE_OPTIONS,
  ...ORD_OPTIONS,
  idColumn: v.optional(columnChoice),
  rateColumn: v.optional(columnChoice),
  lossColumn: v.optional(columnChoice),
  deviationColumn: v.optional(columnChoice),
  exposureColumn: v.optional(columnChoice),
  secondaryUncertainty: v.optional(flag),
  duplicates: v.optional(oneOf("add", "separate")),
});

// Catastrophe models compute in single precision, so a total loss may come out just above its exposure.
const EXPOSURE_SLACK = 1e-6;
const CAPPED = "a deviation that no beta law can have, lowered to the most that its mean and exposure allow";

function findRates(table: Table): Column {
  if (!table.find(roles.RATE) && table.find(roles.PERIOD)) {
    throw new TableError("the table has periods and no rates: read it as a period loss table", {
      option: roles.RATE.option,
      setting: "if it does have rates",
    });
  }
  return requireNoExceedance(table, roles.RATE);
}

/** Oasis writes "nan" for every rate when its model gives occurrences by period. */
function refuseIfNoRates(table: Table, rates: Column): void {
  const cells = table.sampleOf(rates);
  if (cells.length === 0 || !cells.every(isMissing)) return;
  throw new TableError(
    `the events have no rates (${describe(cells[0])}), so this table cannot be priced alone: ` +
      "read the period loss table of the same run instead, which Oasis names mplt or splt",
    { row: table.layout.headerRow + 1, column: rates.name, value: cells[0] },
  );
}

function attachUncertainty(table: Table): Pick<EventColumns, "correlated" | "independent" | "exposures"> {
  const whole = table.numbersIfAny(roles.DEVIATION, "amount");
  const correlated = whole ?? table.numbersIfAny(roles.CORRELATED_DEVIATION, "amount");
  const independent = whole ? undefined : table.numbersIfAny(roles.INDEPENDENT_DEVIATION, "amount");
  if (correlated ?? independent)
    return { correlated, independent, exposures: table.numbersIfAny(roles.EXPOSURE, "amount") };
  if (table.has(roles.EXPOSURE)) {
    table.notes.push(
      "The table has exposures but no column known to hold standard deviations, so each loss is certain.",
    );
  }
  return {};
}

function attachColumns(table: Table, options: EventLossTableOptions): EventColumns {
  refuseQuantiles(table, !table.find(roles.RATE));
  const rates = findRates(table);
  refuseIfNoRates(table, rates);
  const id = table.find(roles.EVENT);
  return {
    ids: id && table.attach(new IdColumn(id)),
    rates: table.numbers(rates, "rate"),
    losses: table.numbers(table.require(roles.LOSS), "amount"),
    ...(options.secondaryUncertainty === false ? {} : attachUncertainty(table)),
  };
}

/** Adds the row `item` to the row `first` of the same event. */
function addRow(table: Table, columns: EventColumns, first: number, item: number): void {
  const { rates, losses, correlated, independent, exposures } = columns;
  if (rates.values[item] !== rates.values[first]) {
    throw new TableError(`the event has another rate in row ${table.rows[first]}, so its rows cannot be added`, {
      row: table.rows[item],
      column: rates.column.name,
      value: rates.values[item],
      option: "duplicates",
      setting: 'to "separate" if they are different events',
    });
  }
  for (const column of [losses, correlated, exposures]) if (column) column.values[first] += column.values[item];
  if (independent) {
    const [a, b] = [independent.values[first], independent.values[item]];
    independent.values[first] = Math.sqrt(a * a + b * b);
  }
  table.adjusted.add(table.rows[item], "added to an earlier row of the same event");
}

/** One item for each event. */
function distinctEvents(table: Table, columns: EventColumns, items: Int32Array, rule?: Duplicates): Int32Array {
  const { ids } = columns;
  if (!ids) return items;
  const repeated = ids.repeatedAmong(items);
  refuseQuantiles(table, repeated.size > 0);
  if (rule === "separate") return items;
  const firstItems = new Map<number, number>();
  return filterItems(items, (item) => {
    const code = ids.codes[item];
    if (!repeated.has(code)) return true;
    const first = firstItems.get(code);
    if (first === undefined) return firstItems.set(code, item);
    if (rule === "add") return addRow(table, columns, first, item);
    const id = ids.textOf(code);
    throw new TableError(`the event ${describe(id)} is also in row ${table.rows[first]}`, {
      row: table.rows[item],
      column: ids.column.name,
      value: id,
      option: "duplicates",
      setting: 'to "add" if the rows are parts of one loss, or to "separate" if they are independent events',
    });
  });
}

function deviationOf({ correlated, independent }: EventColumns, item: number): number {
  return (correlated?.values[item] ?? 0) + (independent?.values[item] ?? 0);
}

function withinExposure(table: Table, columns: EventColumns, item: number): boolean {
  const { losses, exposures } = columns;
  const mean = losses.values[item];
  if (!isUncertain(mean, deviationOf(columns, item))) return true;
  if (!exposures) {
    throw new TableError("the loss has a standard deviation, but no column gives the exposure that bounds it", {
      row: table.rows[item],
      option: roles.EXPOSURE.option,
      setting: "to that column, or turn secondary uncertainty off to use the mean losses",
    });
  }
  if (mean <= exposures.values[item] * (1 + EXPOSURE_SLACK)) return true;
  table.reject(table.rows[item], losses.column, mean, `is above the exposure in ${describe(exposures.column.name)}`);
  return false;
}

function tooMany(events: number): TableError {
  return new TableError(`the table has ${events} events, which is more than the limit of ${LIMITS.outcomes}`);
}

/** Kept apart from the model's validation, so that the file's text and columns can be freed before it. */
function readEvents(
  input: FileContents,
  options: EventLossTableOptions,
): ReturnType<EventSeverity["finish"]> & Pick<EventLossTable, "events" | "report"> {
  const choices = new Map([
    [roles.EVENT, options.idColumn],
    [roles.RATE, options.rateColumn],
    [roles.LOSS, options.lossColumn],
    [roles.DEVIATION, options.deviationColumn],
    [roles.EXPOSURE, options.exposureColumn],
  ]);
  const table = new Table(input, options, choices);
  const columns = attachColumns(table, options);
  const { rates, losses, exposures } = columns;
  const amounts = [losses, columns.correlated, columns.independent, exposures];
  refuseMixedUnits(amounts.flatMap((reader) => reader?.column ?? []));
  const select = ordSelector(table, options);
  const rowIsEvent =
    options.duplicates !== "add" &&
    options.perspective === undefined &&
    !table.has(roles.SUMMARY) &&
    !table.has(roles.SAMPLE_TYPE);
  const items = select(table.scan(losses, rowIsEvent ? LIMITS.outcomes : Infinity));
  const occurring = table.keep(items, "a rate of 0", (item) => rates.values[item] > 0);
  const rows = filterItems(occurring, (item) => withinExposure(table, columns, item));
  const events = distinctEvents(table, columns, rows, options.duplicates);
  if (events.length === 0) throw table.emptyError("events");
  if (events.length > LIMITS.outcomes) throw tooMany(events.length);
  const severity = new EventSeverity();
  for (const item of events) {
    const exposure = exposures?.values[item] ?? 0;
    const exact = severity.add(rates.values[item], losses.values[item], deviationOf(columns, item), exposure);
    if (!exact) table.adjusted.add(table.rows[item], CAPPED);
  }
  if (severity.outcomes > LIMITS.outcomes) throw tooMany(severity.outcomes);
  return { ...severity.finish(), events: events.length, report: table.report(rows.length) };
}

/**
 * As {@link readEventLossTable}, with a report of the columns read and of each row set aside or adjusted.
 * @throws {TableError} If a cell is bad or the file can be read in two ways, naming the option that settles it.
 */
export function readEventLossTableWithReport(input: FileContents, options: EventLossTableOptions = {}): EventLossTable {
  const { rate, severity, events, report } = readEvents(input, validate(OPTIONS, options, "options"));
  // It is valid as built, and checking it against the schema would copy a million components.
  validateNode(v.unknown() as Schema<Severity>, severity);
  return { model: aggregateClaims({ arrivals: poisson({ rate }), severity, horizon: 1 }), events, rate, report };
}

/**
 * Reads an event loss table as a model of one year's total. An event with a standard deviation has a beta law
 * between 0 and its exposure.
 * @example
 * mean(readEventLossTable("id,rate,loss\n1,0.1,500\n2,0.02,4000\n")); // 130
 * @throws {TableError} If a cell is bad or the file can be read in two ways, naming the option that settles it.
 */
export function readEventLossTable(input: FileContents, options: EventLossTableOptions = {}): AggregateClaims {
  return readEventLossTableWithReport(input, options).model;
}
