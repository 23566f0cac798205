// A short table of values by year or by date, such as a price index or each year's exposure.
import * as v from "valibot";
import { oneOf, record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import { DateColumn, looksLikeDate, type DateOrder } from "./dates.js";
import { TableError } from "./errors.js";
import { namedColumn, onlyOne, type Column, type Role } from "./header.js";
import { spell } from "./numbers.js";
import { columnChoice, TABLE_OPTIONS, type ColumnChoice, type TableOptions } from "./options.js";
import type { TableReport } from "./report.js";
import { DATE } from "./roles.js";
import { selectRows } from "./selection.js";
import type { TableFile } from "./source.js";
import { Table } from "./table.js";
import { isYear, YEAR_NAMES } from "./years.js";

export interface SeriesOptions extends TableOptions {
  /** The column of values. */
  readonly column?: ColumnChoice;
  readonly dateColumn?: ColumnChoice;
  readonly dateOrder?: DateOrder;
}

export interface SeriesTable {
  /** By year (yyyy) or by date (yyyy-mm-dd). A month or a quarter is given as its middle day. */
  readonly series: Readonly<Record<string, number>>;
  readonly report: TableReport;
}

const VALUE: Role = { key: "value", contents: "values", option: "column", names: [] };
const OPTIONS = record({
  ...TABLE_OPTIONS,
  column: v.optional(columnChoice),
  dateColumn: v.optional(columnChoice),
  dateOrder: v.optional(oneOf("dmy", "mdy", "ymd")),
});

/** A month or a quarter as its middle day, and a year without the decimal that pandas gives it. */
const withDay = (cell: string): string =>
  cell
    .replace(/^(\d{4})\.0$/, "$1")
    .replace(/^q([1-4])[-/ ]?(\d{4})$/i, "$2q$1")
    .replace(/^(\d{4})[-/ ]?q([1-4])$/i, (_, year: string, quarter: string) => `${year}-${3 * Number(quarter) - 1}`)
    .replace(/^(\d\d?|\p{L}{3,10})[-/. ](\d{4})$/u, "$2-$1")
    .replace(/^(\d{4})(?:[-/ ]|m)(\d\d?|\p{L}{3,10})$/iu, "$1-$2-15");

class MomentColumn extends DateColumn {
  override read(cell: string, index: number, row: number): string | undefined {
    return super.read(withDay(cell), index, row);
  }
}

function findMoments(table: Table, columns: readonly Column[]): Column | undefined {
  const isMoment = (cell: string): boolean => isYear(cell) || looksLikeDate(withDay(cell));
  const names = [...DATE.names, ...YEAR_NAMES];
  // An exposure may well be a number that could be a year, so the first such column is taken.
  return namedColumn(columns, { ...DATE, names }) ?? columns.find((column) => table.mostly(column, isMoment));
}

function findValues(table: Table, columns: readonly Column[]): Column | undefined {
  const { names } = table.layout;
  // R and pandas number the rows in a first column with no name.
  const own = columns.filter(({ index }) => index > 0 || names[0] || !names.some(Boolean));
  const numeric = own.filter((column) => table.mostly(column, spell));
  return onlyOne(numeric, VALUE);
}

/**
 * Reads a table with a column of years or dates and one of values, for the `index` or `exposures` of `fitLosses`.
 * @example readSeries("Year,Index\n2023,100\n2024,104.2\n").series
 * @throws {TableError} If a cell is bad, a date comes twice, or several columns could hold the values.
 */
export function readSeries(input: TableFile, options: SeriesOptions = {}): SeriesTable {
  const { column, dateColumn, dateOrder, ...common } = validate<SeriesOptions>(OPTIONS, options, "options");
  const choices = new Map([
    [VALUE, column],
    [DATE, dateColumn],
  ]);
  const table = new Table(input, common, choices);
  const when = table.require(DATE, (columns) => findMoments(table, columns));
  const moments = table.attach(new MomentColumn(when, dateOrder));
  const values = table.numbers(
    table.require(VALUE, (columns) => findValues(table, columns)),
    "amount",
  );
  const items = selectRows(table, values, common, { observed: true });
  if (items.length === 0) throw table.emptyError("values");
  const dates = moments.settle();
  const series = new Map<string, number>();
  for (const item of items) {
    const [row, date, value] = [table.rows[item], dates[item], values.values[item]];
    if (!date) throw new TableError("the row has no year or date", { row, column: when.name });
    if (series.has(date)) throw new TableError(`${date} has a value in an earlier row too`, { row, column: when.name });
    if (!(value > 0)) throw new TableError("the value must be above 0", { row, column: values.column.name, value });
    series.set(date, value);
  }
  table.notes.push(...moments.notes);
  return { series: Object.fromEntries(series), report: table.report(items.length) };
}
