// One pass over a table's rows. Plain rows are read from their bytes, and the others with every care.
import { describe } from "../model/errors.js";
import { withPlainRows } from "../wasm/plain-rows.js";
import { settleNumbers, NumberColumn, type CellReader } from "./cells.js";
import { TableError, tooManyRows } from "./errors.js";
import { IdColumn } from "./ids.js";
import { filterItems, firstItems } from "./items.js";
import { spell } from "./numbers.js";
import { TABLE_LIMITS } from "./options.js";
import { PlainPath } from "./plain-path.js";
import { RowCursor } from "./row-cursor.js";
import { SUMMARY_REASONS, summaryKind, SummaryRows, type SummaryKind } from "./summary-rows.js";
import { SKIP, type Table } from "./table.js";

const COMMENT = /^(?:```|#\s|\cZ$)/;
const PROSE = /\p{L}:? +\p{L}/u;
/** These rows below the header are always read with every care. */
const FIRST_ROWS = 200;

class Scan {
  private readonly cursor: RowCursor;
  private readonly summaries: SummaryRows;
  private readonly numbers: NumberColumn[];
  private readonly rows: Int32Array;
  private count = 0;
  /** Lines of prose, which are footnotes unless data follow. */
  private remarks: [cells: string[], row: number][] = [];
  private endsInNumberedRow = false;

  constructor(
    private readonly table: Table,
    private readonly amounts: NumberColumn,
  ) {
    const others = table.readers.filter((reader) => reader instanceof NumberColumn).filter((one) => one !== amounts);
    this.numbers = [amounts, ...others];
    this.summaries = new SummaryRows(
      table,
      amounts,
      others.find(({ kind }) => kind === "rate"),
    );
    this.cursor = new RowCursor(table.layout.delimiter);
    this.rows = new Int32Array(table.capacity);
  }

  private readRows(): void {
    const { table, cursor } = this;
    const { headerRow, names } = table.layout;
    const plainFrom = PlainPath.suits(table) ? headerRow + FIRST_ROWS : Infinity;
    withPlainRows((start) => {
      let plain: PlainPath | undefined;
      const skipPlainRows = (): void => {
        if (cursor.row < plainFrom || this.remarks.length > 0) return;
        const count = (plain ??= new PlainPath(table, start)).run(cursor, this.count, this.rows);
        this.count += count;
        if (count > 0) this.endsInNumberedRow = plain.isNumbered;
      };
      const takeRow = (): void => {
        const cells = cursor.cells();
        if (cursor.row > headerRow + TABLE_LIMITS.rows && cells.some(Boolean)) throw tooManyRows();
        this.takeCarefully(cells, cursor.row);
        const [first] = cells;
        plain?.learn(cells, first !== "" && first !== names[0] && !COMMENT.test(first) && !summaryKind(first));
      };
      cursor.walk(table.source, takeRow, skipPlainRows);
      plain?.finish();
    });
  }

  run(): Int32Array {
    const { table } = this;
    const { delimiter, sample } = table.layout;
    this.readRows();
    table.rows = this.rows.subarray(0, this.count);
    for (const [, row] of this.remarks) table.setAside.add(row, "text below the table");
    const file = { decimal: table.options.decimal, delimiter, sample, notes: table.notes };
    table.decimal = settleNumbers(this.numbers, file);
    // Whether the last row starts with text or a blank, where those above it start with a number.
    const above = sample.slice(0, Math.max(this.count - 1, 0));
    const endsOddly = !this.endsInNumberedRow && above.every(([cell]) => /^\d/.test(cell));
    // Nobody sums the points of a curve.
    const totals = this.summaries.settle(
      endsOddly,
      this.numbers.every(({ kind }) => kind !== "years"),
    );
    const items = firstItems(this.count);
    return totals.size === 0 ? items : filterItems(items, (item) => !totals.has(item));
  }

  /** Sets the row aside if it fails a condition. Each sees every row, to know the values that there are. */
  private isPassedOver(cells: readonly string[], row: number): boolean {
    let reason: string | undefined;
    for (const condition of this.table.conditions) {
      const objection = condition.objection(cells[condition.column.index] ?? "");
      reason ??= objection;
    }
    if (reason !== undefined) this.table.setAside.add(row, reason);
    return reason !== undefined;
  }

  private takeCarefully(cells: string[], row: number): void {
    const { table } = this;
    const first = cells.findIndex(Boolean);
    if (first < 0 || row === table.layout.headerRow) return;
    const reason = this.whyNotData(cells, row, first);
    if (reason) return table.setAside.add(row, reason);
    const kind = summaryKind(cells[first]);
    if (kind && this.isPlainlySummary(cells, first, kind)) return table.setAside.add(row, SUMMARY_REASONS[kind]);
    if (this.isRemark(cells, first)) return void this.remarks.push([cells.slice(0, first + 1), row]);
    // With data below them, these were no footnotes but bad rows.
    for (const remark of this.remarks) this.readRow(...remark);
    if (this.remarks.length > 0) this.remarks = [];
    if (!this.readRow(cells, row)) return;
    if (kind) this.summaries.add(this.count - 1, cells[first], kind);
    this.endsInNumberedRow = /^\d/.test(cells[0]);
  }

  private whyNotData(cells: readonly string[], row: number, first: number): string | undefined {
    const { headerRow, names, units } = this.table.layout;
    if (row < headerRow) return "text above the header";
    if (COMMENT.test(cells[first]) && !this.table.readers.some(({ column }) => spell(cells[column.index] ?? ""))) {
      return "a comment";
    }
    if (row === 1 && /^sep=/i.test(cells[0])) return "a comment";
    if (headerRow === 0) return undefined;
    if (row === headerRow + 1 && units) return "units below the header";
    return names.every((name, i) => name === (cells[i] ?? "")) ? "the header again" : undefined;
  }

  /** Whether a row with such a label cannot be data: the label or a blank stands where a value should. */
  private isPlainlySummary(cells: readonly string[], label: number, kind: SummaryKind): boolean {
    if (kind !== "total" && this.isRemark(cells, label)) return false;
    return this.table.readers.some((reader) => {
      const { index } = reader.column;
      if (kind === "total") return index === label || (!cells[index] && !reader.isOptional);
      // "Max" may be an event's name, and "All risks" in the place of an amount is a bad cell.
      return index <= label && reader !== this.amounts && !(reader instanceof IdColumn);
    });
  }

  private isRemark(cells: readonly string[], first: number): boolean {
    const isAlone = this.table.columns.length > 1 && cells.findLastIndex(Boolean) === first;
    return isAlone && PROSE.test(cells[first].slice(0, 200));
  }

  private readRow(cells: readonly string[], row: number): boolean {
    const { table } = this;
    const cellOf = ({ column }: CellReader): string => cells[column.index] ?? "";
    if (!this.fitsTable(cells, row) || this.isPassedOver(cells, row)) return false;
    for (const reader of table.readers) {
      const problem = reader.read(cellOf(reader), this.count, row);
      if (problem === undefined) continue;
      // Another table may lie beside this one, and be longer.
      if (this.numbers.length > 1 && table.readers.every((one) => cellOf(one) === "")) {
        table.setAside.add(row, "nothing in the columns that were read");
        return false;
      }
      // Leaving a row out is safe advice only if it has no loss to lose.
      const amount = cellOf(this.amounts);
      const remedy = !/[1-9]/.test(amount) ? SKIP : undefined;
      table.reject(row, reader.column, cellOf(reader), problem, remedy);
      return false;
    }
    for (const label of table.labels) label.read(cellOf(label), this.count);
    this.rows[this.count++] = row;
    return true;
  }

  private fitsTable(cells: readonly string[], row: number): boolean {
    const { columns, options, layout, setAside } = this.table;
    const width = cells.findLastIndex(Boolean) + 1;
    if (width <= columns.length) return true;
    if (!options.skipBadRows) {
      const counts = `the row has ${width} cells, but the table has ${columns.length} columns`;
      throw new TableError(`${counts}: a cell that holds ${describe(layout.delimiter)} needs quotes`, { row });
    }
    setAside.add(row, "more cells than the table has columns");
    return false;
  }
}

/**
 * Reads every row that meets the table's conditions into its readers and labels.
 * @param amounts The column that a row of totals would sum.
 * @returns The items that hold data.
 */
export const scan = (table: Table, amounts: NumberColumn): Int32Array => new Scan(table, amounts).run();
