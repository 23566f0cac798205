// The fast path of a scan. It takes plain numbers and the words that the careful path has shown it, and nothing else.
import type { Field, PlainRows, RowShape } from "../wasm/plain-rows.js";
import { TABLE_LIMITS } from "./options.js";
import { LISTED_ROWS } from "./report.js";
import { BUFFER_BYTES, type RowCursor } from "./row-cursor.js";
import type { Table } from "./table.js";

/** What the first cell of a row of data starts with. */
const [TEXT, DIGIT] = [0, 1];
/** After this many rows in a row that were not plain, only one in so many is tried. */
const PATIENCE = 64;

export class PlainPath {
  private readonly kernel: PlainRows;
  private readonly fields: Field[];
  private block: Uint8Array | undefined;
  private misses = 0;
  private wasTried = false;
  /** Whether the last row that it took starts with a digit. */
  isNumbered = false;

  /** Whether the rows of a table can be plain at all. */
  static suits({ layout, readers }: Table): boolean {
    // A header of numbers could come again, and pass for data.
    const isNamed = readers.some(({ column }) => !/^[-\d]/.test(layout.names[column.index]));
    return isNamed && /^[!#-/:-~\t]$/.test(layout.delimiter) && readers.every((reader) => reader.plainField?.());
  }

  constructor(
    private readonly table: Table,
    start: (shape: RowShape, fields: Field[]) => PlainRows,
  ) {
    this.fields = this.currentFields();
    const delimiter = table.layout.delimiter.charCodeAt(0);
    const shape = {
      delimiter,
      columns: table.columns.length,
      longestRow: TABLE_LIMITS.rowLength,
      blockBytes: BUFFER_BYTES,
    };
    this.kernel = start(shape, this.fields);
  }

  private currentFields(): Field[] {
    const { conditions, readers, labels } = this.table;
    return [
      { mode: "opening", column: 0 },
      ...conditions.map(({ column }): Field => ({ mode: "condition", column: column.index })),
      ...[...readers, ...labels].flatMap((reader) => reader.plainField?.() ?? []),
    ];
  }

  /** Moves the cursor past the plain rows that come next, and returns the number of items that they gave. */
  run(cursor: RowCursor, first: number, rows: Int32Array): number {
    this.wasTried = this.misses < PATIENCE || this.misses % PATIENCE === 0;
    this.misses++;
    if (!this.wasTried) return 0;
    if (this.block !== cursor.bytes) this.kernel.load((this.block = cursor.bytes));
    const lastRow = this.table.layout.headerRow + TABLE_LIMITS.rows;
    let count = 0;
    for (;;) {
      const run = this.kernel.read(cursor.next, first + count, rows, cursor.row + 1, lastRow);
      if (run.rows === 0) break;
      [cursor.next, cursor.row, this.misses] = [run.end, cursor.row + run.rows, 0];
      count += run.taken;
      if (run.taken > 0) this.isNumbered = run.opening === DIGIT;
    }
    for (const reader of this.table.readers) reader.tookPlain?.(first, count);
    return count;
  }

  /**
   * Learns from the row at which the last run stopped, once the careful path has read it.
   * @param opensData Whether a row that starts as this one does can be nothing but data.
   */
  learn(cells: readonly string[], opensData: boolean): void {
    if (!this.wasTried) return;
    this.wasTried = false;
    const { kernel, table } = this;
    const { conditions, readers, labels, setAside } = table;
    if (opensData) kernel.teach(0, /^\d/.test(cells[0]) ? DIGIT : TEXT);
    conditions.forEach((condition, i) => {
      const reason = condition.objection(cells[condition.column.index] ?? "");
      // The report lists the first rows by number, and then only counts.
      if (reason === undefined) kernel.teach(1 + i, 0);
      else if (setAside.countOf(reason) >= LISTED_ROWS) kernel.teach(1 + i, 1 + condition.reasons.indexOf(reason));
    });
    labels.forEach((label, i) => {
      const code = label.codeOf(cells[label.column.index] ?? "");
      if (code !== undefined) kernel.teach(1 + conditions.length + readers.length + i, code);
    });
    // A decimal mark may have been proved, or a column of labels may have filled up.
    this.currentFields().forEach((field, i) => {
      if (field.mode !== this.fields[i].mode || field.mark !== this.fields[i].mark) kernel.setField(i, field);
    });
  }

  /** Adds the rows that it passed over to the report. */
  finish(): void {
    this.table.conditions.forEach(({ reasons }, i) => {
      reasons.forEach((reason, index) =>
        this.table.setAside.addUnlisted(this.kernel.passedOver(1 + i, 1 + index), reason),
      );
    });
  }
}
