// An event loss table: one row for each event, which arrives as a Poisson process at its annual rate.
import * as v from "valibot";
import { record, type Schema } from "../model/fields.js";
import { aggregateClaims, eventTable, poisson } from "../model/index.js";
import { LIMITS } from "../model/limits.js";
import type { AggregateClaims, EventTable, Severity } from "../model/types.js";
import { validate, validateNode } from "../model/validate.js";
import { curveRowsOf } from "./curve.js";
import { TableError } from "./errors.js";
import { addedEvents, deviationOf, eventRowsOf, type EventRows } from "./event-rows.js";
import { EventSeverity } from "../model/event-severity.js";
import { columnChoice, duplicatesRule, flag, ORD_OPTIONS, TABLE_OPTIONS } from "./options.js";
import type { ColumnChoice, Duplicates, OrdOptions, TableOptions } from "./options.js";
import { PART } from "./parts.js";
import type { TableReport } from "./report.js";
import * as roles from "./roles.js";
import { originOf, type Named } from "./several.js";
import type { TableFile } from "./source.js";
import { Table } from "./table.js";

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
  /** A column whose values, such as lines or regions, become the named parts of the model. They share their events. */
  readonly by?: ColumnChoice;
  /** The file is an occurrence exceedance curve, to be read as the Poisson events that have it. */
  readonly curve?: "oep";
  /** With `curve`, the column of return periods. */
  readonly returnPeriodColumn?: ColumnChoice;
}

type ByParts = EventLossTableOptions & { readonly by: ColumnChoice };

export interface EventLossTable<Total = AggregateClaims> {
  /** One year's total. */
  readonly model: Total;
  /** The number of events in the model. */
  readonly events: number;
  /** Their total annual rate. */
  readonly rate: number;
  readonly report: TableReport;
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
  by: v.optional(columnChoice),
  duplicates: v.optional(duplicatesRule),
  curve: v.optional(v.literal("oep", '"oep": an aggregate curve does not fix the rates of events')),
  returnPeriodColumn: v.optional(columnChoice),
});

const CAPPED = "a deviation that no beta law can have, lowered to the most that its mean and exposure allow";

function tooMany(events: number): TableError {
  return new TableError(`the table has ${events} events, which is more than the limit of ${LIMITS.outcomes}`);
}

export function readEventRows(input: TableFile, given: EventLossTableOptions): EventRows {
  const options = validate<EventLossTableOptions>(OPTIONS, given, "options");
  const { curve } = options;
  const ofOtherKind = curve
    ? (["idColumn", "rateColumn", "deviationColumn", "exposureColumn", "by"] as const)
    : (["returnPeriodColumn"] as const);
  const option = ofOtherKind.find((name) => options[name] !== undefined);
  if (option) {
    const problem = `the table is ${curve ? "" : "not "}read as a curve`;
    throw new TableError(problem, { option, setting: curve ? "only for a table of events" : "only for one that is" });
  }
  const choices = new Map([
    [roles.EVENT, options.idColumn],
    [roles.RATE, options.rateColumn],
    [roles.LOSS, options.lossColumn],
    [roles.DEVIATION, options.deviationColumn],
    [roles.EXPOSURE, options.exposureColumn],
    [PART, options.by],
    [roles.RETURN_PERIOD, options.returnPeriodColumn],
  ]);
  return (curve ? curveRowsOf : eventRowsOf)(new Table(input, options, choices), options);
}

/** The model of one table, or of the sum of several. What it adjusts goes into the report of each. */
export function modelOf(
  parts: readonly Named<EventRows>[],
  rule?: Duplicates,
): Omit<EventLossTable<AggregateClaims | EventTable>, "report"> {
  const { items, values } = parts.length > 1 ? addedEvents(parts, rule) : parts[0];
  if (items.length > LIMITS.outcomes) throw tooMany(items.length);
  const events = new EventSeverity();
  for (const at of items) {
    if (events.add(values.rates[at], values.losses[at], deviationOf(values, at), values.exposures?.[at] ?? 0)) continue;
    const [{ table }, item] = parts.length > 1 ? originOf(parts, at) : [parts[0], at];
    table.adjusted.add(table.rows[item], CAPPED);
  }
  if (events.outcomes > LIMITS.outcomes) throw tooMany(events.outcomes);
  const { rate, severity } = events.finish();
  const [{ split }] = parts;
  if (split) {
    const each = (valueOf: (at: number) => number): number[] => Array.from(items, valueOf);
    const deviations = each((at) => deviationOf(values, at));
    const uncertainty = deviations.some(Boolean) && {
      deviations,
      exposures: each((at) => values.exposures?.[at] ?? 0),
    };
    return {
      model: eventTable({ rates: each((at) => values.rates[at]), ...split, ...uncertainty }),
      events: items.length,
      rate,
    };
  }
  // It is valid as built, and checking it against the schema would copy a million components.
  validateNode(v.unknown() as Schema<Severity>, severity);
  return { model: aggregateClaims({ arrivals: poisson({ rate }), severity, horizon: 1 }), events: items.length, rate };
}

/**
 * As {@link readEventLossTable}, with a report of the columns read and of each row set aside or adjusted.
 * @throws {TableError} If a cell is bad or the file can be read in two ways, naming the option that settles it.
 */
export function readEventLossTableWithReport(input: TableFile, options: ByParts): EventLossTable<EventTable>;
export function readEventLossTableWithReport(input: TableFile, options?: EventLossTableOptions): EventLossTable;
export function readEventLossTableWithReport(
  input: TableFile,
  options: EventLossTableOptions = {},
): EventLossTable<AggregateClaims | EventTable> {
  const rows = readEventRows(input, options);
  return { ...modelOf([{ ...rows, name: "" }]), report: rows.table.report(rows.rowsUsed) };
}

/**
 * Reads an event loss table as a model of one year's total. An event with a standard deviation has a beta law
 * between 0 and its exposure.
 * @example
 * mean(readEventLossTable("id,rate,loss\n1,0.1,500\n2,0.02,4000\n")); // 130
 * @throws {TableError} If a cell is bad or the file can be read in two ways, naming the option that settles it.
 */
export function readEventLossTable(input: TableFile, options: ByParts): EventTable;
export function readEventLossTable(input: TableFile, options?: EventLossTableOptions): AggregateClaims;
export function readEventLossTable(
  input: TableFile,
  options: EventLossTableOptions = {},
): AggregateClaims | EventTable {
  return readEventLossTableWithReport(input, options).model;
}
