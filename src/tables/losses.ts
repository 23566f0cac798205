// A list of observed losses.
import * as v from "valibot";
import { oneOf, record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import { findAmounts } from "./amounts.js";
import type { NumberColumn } from "./cells.js";
import type { DateOrder } from "./dates.js";
import { addRepeats, askAbout, dividerOf, refuseTotals } from "./duplicates.js";
import { TableError } from "./errors.js";
import { fits } from "./header.js";
import { IdColumn } from "./ids.js";
import { repeatsAmong, valuesAt } from "./items.js";
import { attachDates } from "./loss-dates.js";
import { attachLimits } from "./loss-limits.js";
import { columnChoice, duplicatesRule, TABLE_OPTIONS } from "./options.js";
import type { ColumnChoice, Duplicates, TableOptions } from "./options.js";
import type { TableReport } from "./report.js";
import { AMOUNT, CLAIM, DATE, EVENT, LIMIT, PERIOD, SAMPLE, SUMMARY } from "./roles.js";
import { refuseQuantiles, selectRows } from "./selection.js";
import type { TableFile } from "./source.js";
import { Table } from "./table.js";
import { noteLabels, noteUncertainty } from "./unused.js";
import { conditionsOf } from "./where.js";

export interface LossesOptions extends TableOptions {
  /** The column of amounts. */
  readonly column?: ColumnChoice;
  /** The column of dates, or `false` to read none. */
  readonly dateColumn?: ColumnChoice | false;
  readonly dateOrder?: DateOrder;
  /** The column of each claim's limit, or `false` to read no limits and no marks of censoring. */
  readonly limitColumn?: ColumnChoice | false;
  /** Rows with one claim id are the parts of one loss (`"add"`), or losses of their own (`"separate"`). */
  readonly duplicates?: Duplicates;
}

export interface Losses {
  /** In the order of the file. */
  readonly amounts: Float64Array;
  /** The date of each amount: yyyy-mm-dd, or yyyy where only the year is known, or "" where nothing is. */
  readonly dates?: string[];
  /** The limit of each amount, or `Infinity`. An amount at or above its limit is only known to have reached it. */
  readonly limits?: Float64Array;
  readonly report: TableReport;
}

const choiceOrNone = v.union([columnChoice, v.literal(false)], "a column's name, its number from 1, or false");
const OPTIONS = record({
  ...TABLE_OPTIONS,
  column: v.optional(columnChoice),
  dateColumn: v.optional(choiceOrNone),
  dateOrder: v.optional(oneOf("dmy", "mdy", "ymd")),
  limitColumn: v.optional(choiceOrNone),
  duplicates: v.optional(duplicatesRule),
});

/** One sample alone, picked with `where`, is a list like any other. */
function refuseSamples(table: Table): void {
  refuseQuantiles(table, false);
  const column = table.columns.find((one) => fits(one, SAMPLE));
  if (!column || ![EVENT, SUMMARY, PERIOD].some((role) => table.has(role))) return;
  if (conditionsOf(table, table.options).some((condition) => condition.column === column)) return;
  const [name, remedy] = table.has(PERIOD) ? ["period", "it"] : ["event", "the period loss table of the same run"];
  throw new TableError(
    `the file is a catastrophe model's sample ${name} loss table, with several samples and statistics of each event, ` +
      `and not a list of observed losses: price ${remedy} instead`,
    { row: table.layout.headerRow, column: column.name },
  );
}

/** One item for each claim. */
function distinctClaims(
  table: Table,
  ids: IdColumn,
  { values }: NumberColumn,
  items: Int32Array,
  dates: readonly string[] | undefined,
  rule?: Duplicates,
): Int32Array {
  // Claims may be numbered afresh each year, and a simulated event may come again.
  const years = new Float64Array(table.rows.length);
  if (dates) items.forEach((item, i) => (years[item] = Number(dates[i].slice(0, 4))));
  const recurrence = { ...repeatsAmong(items, [ids.codes, years]), table, column: ids.column, subject: "claim" };
  if (recurrence.items.length === 0) return items;
  refuseTotals(recurrence, false);
  if (rule === "separate") return items;
  if (rule === "add") return addRepeats(recurrence, items, (first, item) => (values[first] += values[item]));
  const divider = dividerOf(recurrence, 0);
  const isDivided = (item: number, i: number): boolean => divider?.codes[item] !== divider?.codes[recurrence.firsts[i]];
  if (recurrence.items.every(isDivided)) {
    throw askAbout(recurrence, 0, 'to "add" if the rows are parts of one loss, or to "separate" if each is a loss');
  }
  table.notes.push(
    `Rows that share an id, such as row ${table.rows[recurrence.items[0]]}, were each read as a loss: ` +
      'set duplicates to "add" if they are parts of one.',
  );
  return items;
}

/**
 * Reads a list of losses, with their dates and their limits if it has any.
 * @example
 * const { amounts, dates } = readLosses("Date;Loss\n31.01.2024;1.250,50 €\n");
 * @throws {TableError} If a cell is bad or the file can be read in two ways, naming the option that settles it.
 */
export function readLosses(input: TableFile, options: LossesOptions = {}): Losses {
  const { column, dateColumn, dateOrder, limitColumn, duplicates, ...common } = validate<LossesOptions>(
    OPTIONS,
    options,
    "options",
  );
  const choices = new Map([
    [AMOUNT, column],
    [DATE, dateColumn === false ? undefined : dateColumn],
    [LIMIT, limitColumn === false ? undefined : limitColumn],
  ]);
  const table = new Table(input, common, choices);
  refuseSamples(table);
  const datesOf = dateColumn === false ? undefined : attachDates(table, dateOrder);
  const limitsOf = limitColumn === false ? undefined : attachLimits(table);
  const amounts = table.numbers(findAmounts(table), "amount");
  const [idColumn] = CLAIM.names.flatMap((name) => table.freeColumns().filter((one) => fits(one, { names: [name] })));
  if (duplicates === "add" && !idColumn) {
    throw new TableError("the table has no column of claim ids", {
      option: "duplicates",
      setting: "only for one that has",
    });
  }
  const ids = idColumn && table.attach(new IdColumn(idColumn, table.capacity, true));
  const rows = selectRows(table, amounts, common, { observed: true });
  if (rows.length === 0) throw table.emptyError("losses");

  const allDates = datesOf?.(rows);
  const items = ids ? distinctClaims(table, ids, amounts, rows, allDates, duplicates) : rows;
  let kept = 0;
  const dates = items === rows ? allDates : allDates?.filter((_, i) => rows[i] === items[kept] && ++kept);
  const limits = limitsOf?.(items, amounts.values);
  noteLabels(table, rows, "taken together");
  noteUncertainty(table, "each amount is taken as it stands");
  return {
    amounts: valuesAt(amounts.values, items),
    ...(dates && { dates }),
    ...(limits && { limits }),
    report: table.report(rows.length),
  };
}
