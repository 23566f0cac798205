// What the readers share: a file's columns, what each is used for, and the account of every row.
import { describe } from "../model/errors.js";
import { NumberColumn, type CellReader, type NumberKind } from "./cells.js";
import { TableError, type Remedy } from "./errors.js";
import { chosenColumn, fits, listNames, namedColumn, type Column, type Role } from "./header.js";
import { fingerprint, IdColumn } from "./ids.js";
import { filterItems } from "./items.js";
import type { LabelColumn } from "./labels.js";
import { findLayout, type Layout } from "./layout.js";
import { isMissing, type DecimalMark } from "./numbers.js";
import { TABLE_LIMITS, type ColumnChoice, type TableOptions } from "./options.js";
import { RowTally, type TableReport } from "./report.js";
import { RowCursor } from "./row-cursor.js";
import { Source, type TableFile } from "./source.js";
import type { Condition } from "./where.js";

/** The advice for a row that holds no loss. Leaving out any other would lower every figure. */
export const SKIP: Remedy = { option: "skipBadRows", setting: "to leave out such rows, or correct the cell" };

export class Table {
  readonly source: Source;
  readonly layout: Layout;
  readonly columns: readonly Column[];
  /** No column has more items than this. */
  readonly capacity: number;
  /** A scan gives these the cells of each row that meets the conditions. */
  readonly readers: CellReader[] = [];
  readonly labels: LabelColumn[] = [];
  readonly conditions: Condition[] = [];
  /** After the scan, the row of the file that each item came from. */
  rows: Int32Array = new Int32Array();
  decimal: DecimalMark = ".";
  readonly setAside = new RowTally();
  readonly adjusted = new RowTally();
  readonly notes: string[] = [];
  private readonly used = new Map<Role, Column>();

  /** @param choices The columns that the user chose, which no other role may take. */
  constructor(
    input: TableFile,
    readonly options: TableOptions,
    choices: ReadonlyMap<Role, ColumnChoice | undefined> = new Map(),
  ) {
    this.source = new Source(input, options.encoding);
    this.capacity = Math.min(Math.ceil(this.source.size / 2), TABLE_LIMITS.rows) + 1;
    const chosenNames = [...choices.values()].filter((choice) => typeof choice === "string");
    this.layout = findLayout(this.source.head(), options, chosenNames);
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
  has(role: Pick<Role, "names">): boolean {
    return this.columns.some((column) => fits(column, role));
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

  /** Has the scan give this reader its column's cells. */
  attach<Reader extends CellReader>(reader: Reader): Reader {
    this.readers.push(reader);
    return reader;
  }

  numbers(column: Column, kind: NumberKind): NumberColumn {
    const reader = this.attach(new NumberColumn(column, kind, this.options.decimal, this.capacity));
    if (reader.divisor !== 1)
      this.notes.push(`${describe(column.name)} was divided by ${reader.divisor}, as its unit says.`);
    return reader;
  }

  numbersIfAny(role: Role, kind: NumberKind, search = namedColumn): NumberColumn | undefined {
    const column = this.find(role, search);
    return column && this.numbers(column, kind);
  }

  idsIfAny(role: Role, mayBeMissing: boolean, search = namedColumn): IdColumn | undefined {
    const column = this.find(role, search);
    return column && this.attach(new IdColumn(column, this.capacity, mayBeMissing));
  }

  /** The columns that no reader takes, but for a first one with no name, in which R and pandas number the rows. */
  unreadColumns(): Column[] {
    const isRead = (column: Column): boolean => this.readers.some((reader) => reader.column === column);
    return this.columns.filter((column) => !isRead(column) && (column.index > 0 || this.layout.names[0]));
  }

  /** Throws for a bad cell, or sets its row aside if the user asked for that. */
  reject(row: number, column: Column, value: string | number, problem: string, remedy?: Remedy): void {
    if (this.options.skipBadRows) return this.setAside.add(row, `a cell of ${describe(column.name)} that ${problem}`);
    const fault = value === "" ? "the cell is empty" : `${describe(value)} ${problem}`;
    const place = { row, column: column.name, value, ...remedy };
    throw new TableError(
      remedy ? fault : `${fault}: correct it, since the row's loss would be missed without it`,
      place,
    );
  }

  /** The items that pass a test. The others are set aside. */
  keep(items: Int32Array, reason: string, passes: (item: number) => boolean): Int32Array {
    return filterItems(items, (item) => passes(item) || this.setAside.add(this.rows[item], reason));
  }

  /** After the scan, goes back to the row of each item that is flagged, in the order of the file. */
  revisit(flags: Uint8Array, visit: (row: RowCursor, item: number) => void): void {
    const cursor = new RowCursor(this.layout.delimiter);
    let item = flags.indexOf(1);
    if (item < 0) return;
    cursor.walk(this.source, () => {
      if (cursor.row !== this.rows[item]) return false;
      visit(cursor, item);
      do item++;
      while (flags[item] === 0);
      return item === flags.length;
    });
  }

  /** One cell of an item, for a message. */
  cellAt(item: number, { index }: Column): string {
    const flags = new Uint8Array(item + 1).fill(1, item);
    let cell = "";
    this.revisit(flags, (row) => (cell = row.text(index)));
    return cell;
  }

  /** For each item that is flagged, a number that stands for its cells in these columns. */
  fingerprints(flags: Uint8Array, columns: readonly Column[]): Float64Array {
    const prints = new Float64Array(this.rows.length);
    if (columns.length === 0) return prints;
    this.revisit(
      flags,
      (row, item) => (prints[item] = fingerprint(columns.map(({ index }) => row.text(index)).join("\n"))),
    );
    return prints;
  }

  /** The error for a table of which nothing is left to use. */
  emptyError(what: string): TableError {
    const reasons = this.setAside.groups().map(({ count, reason }) => `${count} for ${reason}`);
    return new TableError(`the table has no ${what}${reasons.length > 0 ? ` (set aside: ${reasons.join("; ")})` : ""}`);
  }

  report(rowsUsed: number): TableReport {
    const readers = [...this.readers, ...this.labels];
    const read = [...this.used].filter(([, column]) => readers.some((reader) => reader.column === column));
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
