// A list of observed losses.
import * as v from "valibot";
import { describe } from "../model/errors.js";
import { oneOf, record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import { DateColumn, isDate, looksLikeDate, type DateOrder } from "./dates.js";
import type { FileContents } from "./decode.js";
import { TableError } from "./errors.js";
import { keyOf, namedColumn, onlyOne, type Column } from "./header.js";
import { isMissing, spell } from "./numbers.js";
import { columnChoice, TABLE_OPTIONS, type ColumnChoice, type TableOptions } from "./options.js";
import type { TableReport } from "./report.js";
import { AMOUNT, DATE } from "./roles.js";
import { Table } from "./table.js";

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
  /** The date of each amount, as yyyy-mm-dd, if the file has dates. */
  readonly dates?: string[];
  readonly report: TableReport;
}

const OPTIONS = record({
  ...TABLE_OPTIONS,
  column: v.optional(columnChoice),
  dateColumn: v.optional(v.union([columnChoice, v.literal(false)], "a column's name, its number from 1, or false")),
  dateOrder: v.optional(oneOf("dmy", "mdy", "ymd")),
});

// Columns of numbers that label or count losses.
const NOT_AN_AMOUNT = /(^|claim|loss|event|policy|row)(id|no|nr|num|number|ref|count)$|(year|quarter|month|day|date)$/;

/** Whether most of the first values of a column pass a test. */
function mostly(table: Table, column: Column, passes: (cell: string) => unknown): boolean {
  const cells = table.sampleOf(column).filter((cell) => !isMissing(cell));
  return 2 * cells.filter(passes).length > cells.length;
}

function findAmounts(table: Table): Column {
  const { names, headerRow, delimiter } = table.layout;
  return table.require(AMOUNT, (columns) => {
    // R and pandas number the rows in a first column with no name.
    const isRowNumber = ({ index }: Column): boolean => index === 0 && !names[0] && names.some(Boolean);
    const possible = columns.filter((column) => !NOT_AN_AMOUNT.test(keyOf(column.name)) && !isRowNumber(column));
    const numeric = possible.filter((column) => mostly(table, column, spell));
    // A column that is plainly named is the one, however bad its cells are.
    const plain = namedColumn(possible, { ...AMOUNT, names: AMOUNT.names.slice(0, 1) });
    if (plain && (numeric.includes(plain) || !namedColumn(numeric, AMOUNT))) return plain;
    if (headerRow === 0 && delimiter === "," && numeric.length > 1) {
      throw new TableError("the file has no header, and its commas may separate columns or be part of the numbers", {
        option: AMOUNT.option,
        setting: 'to the number of a column, or set the delimiter to ";" if each row is one number',
      });
    }
    return namedColumn(numeric, AMOUNT) ?? onlyOne(numeric, AMOUNT);
  });
}

function findDates(table: Table): Column | undefined {
  return table.find(DATE, (columns) => {
    const filled = columns.filter((column) => table.sampleOf(column).some((cell) => !isMissing(cell)));
    const dated = filled.filter((column) => mostly(table, column, looksLikeDate));
    const named = namedColumn(filled, DATE);
    if (!named || table.sampleOf(named).some(isDate)) return named ?? onlyOne(dated, DATE);
    table.notes.push(`No dates were read, since ${describe(named.name)} does not give a day, a month and a year.`);
    return undefined;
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
  const dateReader = dated && table.attach(new DateColumn(dated, dateOrder));
  const items = table.scan(amountReader);
  if (items.length === 0) throw table.emptyError("losses");

  const amounts = new Float64Array(items.length).map((_, i) => amountReader.values[items[i]]);
  const last = amounts[amounts.length - 1];
  if (items.length > 3 && Math.abs(amounts.reduce((sum, amount) => sum + amount) - 2 * last) < 1e-9 * last) {
    const row = table.rows[items[items.length - 1]];
    table.notes.push(`Row ${row} was read as a loss, but is the sum of all the others: remove it if it is a total.`);
  }
  if (!dateReader) return { amounts, report: table.report(items.length) };
  const dates = dateReader.settle();
  table.notes.push(...dateReader.notes);
  return { amounts, dates: Array.from(items, (item) => dates[item]), report: table.report(items.length) };
}
