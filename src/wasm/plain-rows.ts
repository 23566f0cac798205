// Runs of plain rows of a table, read from its bytes.
import { SOURCE, type TableKernels } from "../../build/tables.js";
import type { Heap, Pointer } from "./heap.js";
import { instantiate, type Instance } from "./instance.js";

/** As `Mode` in assembly/tables/rows.ts. */
const MODES = ["opening", "condition", "label", "amount", "index", "id", "off"] as const;

/** What to make of one column's cells. */
export interface Field {
  readonly mode: (typeof MODES)[number];
  readonly column: number;
  /** The byte of an amount's decimal mark, or −1 while that is not known. */
  readonly mark?: number;
  /** Where the values go, by item. */
  readonly target?: Float64Array | Uint8Array;
}

export interface RowShape {
  readonly delimiter: number;
  readonly columns: number;
  readonly longestRow: number;
  /** The most bytes in a block. */
  readonly blockBytes: number;
}

export interface Run {
  /** The position in the block at which it stopped. */
  readonly end: number;
  readonly rows: number;
  /** Of those, the rows that met the conditions. */
  readonly taken: number;
  /** The meaning of the opening of the last of them. */
  readonly opening: number;
}

type Kernels = TableKernels & { readonly memory: WebAssembly.Memory };

// The columns of a run stay in the cache, and the engine gets its chance to optimise the kernel.
const RUN_ROWS = 4096;

let instance: Instance<Kernels> | undefined;

export class PlainRows {
  private readonly reader: Pointer;
  private readonly block: Pointer;
  private readonly rowNumbers: Pointer;
  private readonly outs: Pointer[];
  private blockLength = 0;

  constructor(
    private readonly kernels: Kernels,
    heap: Heap,
    shape: RowShape,
    private readonly fields: Field[],
  ) {
    this.reader = heap.zeros(kernels.readerBytes(fields.length) / 8);
    this.block = heap.reserve(shape.blockBytes / 8);
    this.rowNumbers = heap.reserve(RUN_ROWS / 2);
    this.outs = fields.map(() => heap.reserve(RUN_ROWS));
    const cells = heap.reserve(shape.columns);
    kernels.startReader(this.reader, shape.delimiter, shape.columns, shape.longestRow, cells, this.rowNumbers);
    fields.forEach((field, index) => this.setField(index, field));
  }

  setField(index: number, field: Field): void {
    this.fields[index] = field;
    this.kernels.setField(
      this.reader,
      index,
      MODES.indexOf(field.mode),
      field.column,
      field.mark ?? -1,
      this.outs[index],
    );
  }

  load(block: Uint8Array): void {
    new Uint8Array(this.kernels.memory.buffer).set(block, this.block);
    this.blockLength = block.length;
  }

  /**
   * Reads rows from a position of the block into the fields' targets, from the item `first` on.
   * @param rows Takes the number of each item's row. The first to be read has the number `row`, and none is above `lastRow`.
   */
  read(start: number, first: number, rows: Int32Array, row: number, lastRow: number): Run {
    const { kernels, block } = this;
    const taken = kernels.readRows(
      this.reader,
      block + start,
      block + this.blockLength,
      row,
      Math.min(RUN_ROWS, lastRow - row + 1),
    );
    const { buffer } = kernels.memory;
    const [stoppedAt, passed, opening] = new Int32Array(buffer, this.reader, 3);
    if (taken > 0) {
      rows.set(new Int32Array(buffer, this.rowNumbers, taken), first);
      this.fields.forEach(({ target }, i) => {
        target?.set(new (target instanceof Uint8Array ? Uint8Array : Float64Array)(buffer, this.outs[i], taken), first);
      });
    }
    return { end: stoppedAt - block, rows: passed, taken, opening };
  }

  /** Gives a meaning to the word that a field has in the row at which the last run stopped. */
  teach(index: number, meaning: number): void {
    this.kernels.teach(this.reader, index, meaning);
  }

  /** How many rows a condition has passed over for words with this meaning. */
  passedOver(index: number, meaning: number): number {
    return this.kernels.passedOver(this.reader, index, meaning);
  }
}

/** Lends `work` a way to start the reader, so that a short table never compiles it. */
export function withPlainRows<T>(work: (start: (shape: RowShape, fields: Field[]) => PlainRows) => T): T {
  let release: (() => void) | undefined;
  try {
    return work((shape, fields) => {
      const { kernels, heap } = (instance ??= instantiate<Kernels>(SOURCE));
      const { top } = heap;
      release = () => (heap.top = top);
      return new PlainRows(kernels, heap, shape, fields);
    });
  } finally {
    release?.();
  }
}
