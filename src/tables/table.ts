// What the readers share: a file's columns, one pass over its rows, and the account of every row.
import { describe } from "../model/errors.js";
import { NumberColumn, settleNumbers, type CellReader, type NumberKind } from "./cells.js";
import { decodeText, refuseFileName, type FileContents } from "./decode.js";
import { TableError } from "./errors.js";
import { chosenColumn, keyOf, listNames, namedColumn, type Column, type Role } from "./header.js";
import { IdColumn } from "./ids.js";
import { findLayout, type Layout } from "./layout.js";
import { isMissing, spell, type DecimalMark } from "./numbers.js";
import type { ColumnChoice, TableOptions } from "./options.js";
import { RowTally, type TableReport } from "./report.js";
import { forEachRow, withLineFeeds } from "./rows.js";
import { SUMMARY_REASONS, summaryKind, SummaryRows, type SummaryKind } from "./summary-rows.js";

const COMMENT = /^(?:```|#\s|\cZ$)/;
const CURRENCY_NAME = /^(?:currency|ccy)(?:code)?$/;
const PROSE = /\p{L}:? +\p{L}/u;

/** As `filter`, which on a typed array first builds a list several times its size. */
export function filterItems(items: Int32Array, passes: (item: number) => unknown): Int32Array {
  const kept = new Int32Array(items.length);
  let count = 0;
  for (const item of items) if (passes(item)) kept[count++] = item;
  return kept.subarray(0, count);
}

export class Table {
  readonly layout: Layout;
  readonly columns: readonly Column[];
  /** The row of the file that each item came from. */
  readonly rows: number[] = [];
  readonly setAside = new RowTally();
  readonly adjusted = new RowTally();
  readonly notes: string[] = [];
  private readonly text: string;
  private readonly used = new Map<Role, Column>();
  private readonly readers: CellReader[] = [];
  private decimal: DecimalMark = ".";

  /** @param choices The columns that the user chose, which no other role may take. */
  constructor(
    input: FileContents,
    private readonly options: TableOptions,
    choices: ReadonlyMap<Role, ColumnChoice | undefined> = new Map(),
  ) {
    refuseFileName(input);
    this.text = withLineFeeds(decodeText(input, options));
    const chosenNames = [...choices.values()].filter((choice) => typeof choice === "string");
    this.layout = findLayout(this.text, options, chosenNames);
    const { names, units } = this.layout;
    this.columns = names.map((name, index) => ({ index, name: name || String(index + 1), unit: units?.[index] }));
    for (const [role, choice] of choices) {
      if (choice === undefined) continue;
      const column = chosenColumn(this.columns, role, choice);
      if (!this.freeColumns().includes(column)) {
        const place = { column: column.name, option: role.option, setting: "to another" };
        throw new TableError("it is chosen for two purposes", place);
      }
      this.used.set(role, column);
    }
  }

  freeColumns(): Column[] {
    const taken = [...this.used.values()];
    return this.columns.filter((column) => !taken.includes(column));
  }

  /** The first cells of a column. */
  sampleOf(column: Column): string[] {
    return this.layout.sample.map((cells) => cells[column.index] ?? "");
  }

  /** Whether most of the first values of a column pass a test. */
  mostly(column: Column, passes: (cell: string) => unknown): boolean {
    const cells = this.sampleOf(column).filter((cell) => !isMissing(cell));
    return 2 * cells.filter(passes).length > cells.length;
  }

  /** The column for a role: the one chosen, or else the one that `search` finds among those still free. */
  find(role: Role, search = namedColumn): Column | undefined {
    const column = this.used.get(role) ?? search(this.freeColumns(), role);
    if (column) this.used.set(role, column);
    return column;
  }

  /** Whether any column has a name that fits the role. */
  has({ names }: Role): boolean {
    return this.columns.some(({ name }) => names.some((pattern) => pattern.test(keyOf(name))));
  }

  require(role: Role, search = namedColumn): Column {
    const column = this.find(role, search);
    if (column) return column;
    throw new TableError(`no column of ${role.contents} was found among ${listNames(this.columns)}`, {
      row: this.layout.headerRow || undefined,
      option: role.option,
      setting: "to its name or number",
    });
  }

  /** Has `scan` give this reader its column's cells. */
  attach<Reader extends CellReader>(reader: Reader): Reader {
    this.readers.push(reader);
    return reader;
  }

  numbers(column: Column, kind: NumberKind): NumberColumn {
    const reader = this.attach(new NumberColumn(column, kind, this.options.decimal));
    if (reader.divisor !== 1)
      this.notes.push(`${describe(column.name)} was divided by ${reader.divisor}, as its unit says.`);
    return reader;
  }

  numbersIfAny(role: Role, kind: NumberKind): NumberColumn | undefined {
    const column = this.find(role);
    return column && this.numbers(column, kind);
  }

  /** Throws for a bad cell, or sets its row aside if the user asked for that. */
  reject(row: number, column: Column, value: string | number, problem: string): void {
    if (this.options.skipBadRows) return this.setAside.add(row, `a cell of ${describe(column.name)} that ${problem}`);
    throw new TableError(value === "" ? "the cell is empty" : `${describe(value)} ${problem}`, {
      row,
      column: column.name,
      value,
      option: "skipBadRows",
      setting: "to leave out such rows, or correct the cell",
    });
  }

  /** The items that pass a test. The others are set aside. */
  keep(items: Int32Array, reason: string, passes: (item: number) => boolean): Int32Array {
    return filterItems(items, (item) => passes(item) || this.setAside.add(this.rows[item], reason));
  }

  /**
   * Reads every row into the attached readers.
   * @param amounts The column that a row of totals would sum.
   * @param most The number of items at which to give up, without reading the rest.
   * @returns The items that hold data, as indices into each reader's values.
   */
  scan(amounts: NumberColumn, most = Infinity): Int32Array {
    const others = this.readers.filter((reader) => reader instanceof NumberColumn).filter((one) => one !== amounts);
    const summaries = new SummaryRows(
      this,
      amounts,
      others.find(({ kind }) => kind === "rate"),
    );
    let last: readonly string[] = [""];
    const currency = this.columns.find(({ name }) => CURRENCY_NAME.test(keyOf(name)));
    const currencies = new Set<string>();
    let remarks: [cells: string[], row: number][] = [];
    forEachRow(this.text, this.layout.delimiter, (cells, row) => {
      for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
      const first = cells.findIndex(Boolean);
      if (first < 0 || row === this.layout.headerRow) return;
      const reason = this.whyNotData(cells, row, first);
      if (reason) return this.setAside.add(row, reason);
      const kind = summaryKind(cells[first]);
      if (kind && this.isPlainlySummary(cells, first, kind, amounts))
        return this.setAside.add(row, SUMMARY_REASONS[kind]);
      if (this.isRemark(cells, first)) return void remarks.push([cells.slice(0, first + 1), row]);
      // With data below them, these were no footnotes but bad rows.
      for (const remark of remarks) this.readRow(...remark);
      if (remarks.length > 0) remarks = [];
      if (!this.readRow(cells, row)) return;
      if (this.rows.length > most) throw new TableError(`the table has more than the limit of ${most} events`, { row });
      if (kind) summaries.add(this.rows.length - 1, cells[first], kind);
      last = cells;
      if (currency && currencies.size < 2 && cells[currency.index]) currencies.add(cells[currency.index].toUpperCase());
    });
    if (currencies.size > 1) {
      const both = [...currencies].map((code) => describe(code)).join(" and ");
      this.notes.push(`The rows name more than one currency, such as ${both}. No amount was converted.`);
    }
    for (const [, row] of remarks) this.setAside.add(row, "text below the table");
    const { delimiter, sample } = this.layout;
    const file = { decimal: this.options.decimal, delimiter, sample, notes: this.notes };
    this.decimal = settleNumbers([amounts, ...others], file);
    const totals = summaries.settle(this.startsOddly(last));
    const items = new Int32Array(this.rows.length).map((_, item) => item);
    return totals.size === 0 ? items : filterItems(items, (item) => !totals.has(item));
  }

  /** After the scan, calls `visit` with the cells of each item again, not trimmed. */
  revisit(visit: (cells: readonly string[], item: number) => void): void {
    let item = 0;
    forEachRow(this.text, this.layout.delimiter, (cells, row) => {
      if (row === this.rows[item]) visit(cells, item++);
    });
  }

  private whyNotData(cells: readonly string[], row: number, first: number): string | undefined {
    const { headerRow, names, units } = this.layout;
    if (row < headerRow) return "text above the header";
    if (COMMENT.test(cells[first]) && !this.readers.some(({ column }) => spell(cells[column.index] ?? ""))) {
      return "a comment";
    }
    if (row === 1 && /^sep=/i.test(cells[0])) return "a comment";
    if (headerRow === 0) return undefined;
    if (row === headerRow + 1 && units) return "units below the header";
    // Files that were joined end to end bring their byte-order marks too, which trimming removes.
    return names.every((name, i) => name === (cells[i] ?? "")) ? "the header again" : undefined;
  }

  /** Whether a row with such a label cannot be data: the label or a blank stands where a value should. */
  private isPlainlySummary(cells: readonly string[], label: number, kind: SummaryKind, amounts: CellReader): boolean {
    if (kind !== "total" && this.isRemark(cells, label)) return false;
    return this.readers.some((reader) => {
      const { index } = reader.column;
      if (kind === "total") return index === label || !cells[index];
      // "Max" may be an event's name, and "All risks" in the place of an amount is a bad cell.
      return index <= label && reader !== amounts && !(reader instanceof IdColumn);
    });
  }

  /** Whether a row starts with text or a blank, where those above it start with a number. */
  private startsOddly(cells: readonly string[]): boolean {
    const above = this.layout.sample.slice(0, Math.max(this.rows.length - 1, 0));
    return !/^\d/.test(cells[0]) && above.every(([cell]) => /^\d/.test(cell));
  }

  private isRemark(cells: readonly string[], first: number): boolean {
    return this.columns.length > 1 && cells.findLastIndex(Boolean) === first && PROSE.test(cells[first].slice(0, 200));
  }

  private readRow(cells: readonly string[], row: number): boolean {
    const width = cells.findLastIndex(Boolean) + 1;
    if (width > this.columns.length) {
      if (!this.options.skipBadRows) {
        const counts = `the row has ${width} cells, but the table has ${this.columns.length} columns`;
        throw new TableError(`${counts}: a cell that holds ${describe(this.layout.delimiter)} needs quotes`, {
          row,
          option: "skipBadRows",
          setting: "to leave out such rows, or correct the row",
        });
      }
      this.setAside.add(row, "more cells than the table has columns");
      return false;
    }
    for (const reader of this.readers) {
      const cell = cells[reader.column.index] ?? "";
      const problem = reader.read(cell, this.rows.length, row);
      if (problem === undefined) continue;
      this.reject(row, reader.column, cell, problem);
      return false;
    }
    this.rows.push(row);
    return true;
  }

  /** The error for a table of which nothing is left to use. */
  emptyError(what: string): TableError {
    const reasons = this.setAside.groups().map(({ count, reason }) => `${count} for ${reason}`);
    return new TableError(`the table has no ${what}${reasons.length > 0 ? ` (set aside: ${reasons.join("; ")})` : ""}`);
  }

  report(rowsUsed: number): TableReport {
    const read = [...this.used].filter(([, column]) => this.readers.some((reader) => reader.column === column));
    return {
      delimiter: this.layout.delimiter,
      decimal: this.decimal,
      headerRow: this.layout.headerRow,
      columns: Object.fromEntries(read.map(([role, column]) => [role.key, column.name])),
      rowsUsed,
      setAside: this.setAside.groups(),
      adjusted: this.adjusted.groups(),
      notes: this.notes,
    };
  }
}
