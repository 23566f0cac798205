// A list of observed losses.
import * as v from "valibot";
import { describe } from "../model/errors.js";
import { oneOf, record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import { findAmounts } from "./amounts.js";
import { DateColumn, isDate, looksLikeDate, type DateOrder } from "./dates.js";
import type { FileContents } from "./decode.js";
import { namedColumn, onlyOne, type Column } from "./header.js";
import { isMissing } from "./numbers.js";
import { columnChoice, TABLE_OPTIONS, type ColumnChoice, type TableOptions } from "./options.js";
import type { TableReport } from "./report.js";
import { AMOUNT, DATE } from "./roles.js";
import { Table } from "./table.js";
import { isYear, YEAR_NAMES, YearColumn } from "./years.js";

export interface LossesOptions extends TableOptions {
  /** The column of amounts. */
  readonly column?: ColumnChoice;
  /** The column of dates, or `false` to read none. */
  readonly dateColumn?: ColumnChoice | false;
  readonly dateOrder?: DateOrder;
}

export interface Losses {
  /** In the order of the file. */
  readonly amounts: Float64Array;
  /** The date of each amount, as yyyy-mm-dd, or as yyyy if the file gives only years. */
  readonly dates?: string[];
  readonly report: TableReport;
}

const OPTIONS = record({
  ...TABLE_OPTIONS,
  column: v.optional(columnChoice),
  dateColumn: v.optional(v.union([columnChoice, v.literal(false)], "a column's name, its number from 1, or false")),
  dateOrder: v.optional(oneOf("dmy", "mdy", "ymd")),
});

function findDates(table: Table): Column | undefined {
  return table.find(DATE, (columns) => {
    const filled = columns.filter((column) => table.sampleOf(column).some((cell) => !isMissing(cell)));
    const named = namedColumn(filled, DATE);
    if (named && table.sampleOf(named).some(isDate)) return named;
    const dated = named
      ? undefined
      : onlyOne(
          filled.filter((column) => table.mostly(column, looksLikeDate)),
          DATE,
        );
    if (dated) return dated;
    const years = namedColumn(
      filled.filter((column) => table.mostly(column, isYear)),
      { ...DATE, names: [...DATE.names, ...YEAR_NAMES] },
    );
    if (named && !years) {
      table.notes.push(`No dates were read, since ${describe(named.name)} does not give a day, a month and a year.`);
    }
    return years;
  });
}

/**
 * Reads a list of losses, with their dates if it has any.
 * @example
 * const { amounts, dates } = readLosses("Date;Loss\n31.01.2024;1.250,50 €\n");
 * @throws {TableError} If a cell is bad or the file can be read in two ways, naming the option that settles it.
 */
export function readLosses(input: FileContents, options: LossesOptions = {}): Losses {
  const { column, dateColumn, dateOrder, ...common } = validate<LossesOptions>(OPTIONS, options, "options");
  const choices = new Map([
    [AMOUNT, column],
    [DATE, dateColumn === false ? undefined : dateColumn],
  ]);
  const table = new Table(input, common, choices);
  const dated = dateColumn === false ? undefined : findDates(table);
  const amountReader = table.numbers(findAmounts(table), "amount");
  const dateReader =
    dated && table.attach(table.mostly(dated, isYear) ? new YearColumn(dated) : new DateColumn(dated, dateOrder));
  const items = table.scan(amountReader);
  if (items.length === 0) throw table.emptyError("losses");

  const amounts = new Float64Array(items.length).map((_, i) => amountReader.values[items[i]]);
  if (!dateReader) return { amounts, report: table.report(items.length) };
  const dates = dateReader.settle();
  table.notes.push(...dateReader.notes);
  return { amounts, dates: Array.from(items, (item) => dates[item]), report: table.report(items.length) };
}
