// Finds rows and cells in a file's bytes. Nothing becomes text until it is asked for.
import { decodeUnmarked } from "./decode.js";
import { TableError } from "./errors.js";
import { TABLE_LIMITS } from "./options.js";
import { cellsOf } from "./rows.js";
import { BLOCK, type Source } from "./source.js";

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const ASCII_END = 128;
const MOST_PLAIN_CELLS = 1024;
const CACHED_TEXTS = 4096;
const LONGEST_CACHED = 64;
// In UTF-8, one character of JavaScript takes three bytes at the most.
const LONGEST_ROW_BYTES = 3 * TABLE_LIMITS.rowLength + 3;

/** Room for a block, and the start of a row from the block before. */
export const BUFFER_BYTES = LONGEST_ROW_BYTES + 3 * (BLOCK + 8);

export class RowCursor {
  /** The row's number, from 1. */
  row = 0;
  bytes: Uint8Array = new Uint8Array();
  /** Where in `bytes` the next row starts. */
  next = 0;
  /** The number of cells, if each is bare or simply quoted, so that its bytes are its text. Otherwise 0. */
  private plainCells = 0;
  private start = 0;
  private end = 0;
  private readonly ends = new Int32Array(MOST_PLAIN_CELLS);
  /** The delimiter's byte, or −1 if only Papaparse can split at it. */
  private readonly separator: number;
  private readonly texts = new Array<string>(CACHED_TEXTS).fill("");
  private split: string[] | undefined;

  constructor(private readonly delimiter: string) {
    const code = delimiter.charCodeAt(0);
    this.separator = code < ASCII_END && code !== SPACE ? code : -1;
  }

  /**
   * Calls `visit` at each row that has any byte, until it returns true.
   * @param skip Called before each row. It may move `next` and `row` past rows that it has dealt with.
   */
  walk(source: Source, visit: () => boolean | void, skip?: () => void): void {
    const buffer = new Uint8Array(Math.min(BUFFER_BYTES, 3 * source.size + 8));
    const take = (block: Uint8Array, isLast: boolean): boolean => {
      const rest = this.bytes.length - this.next;
      if (rest > LONGEST_ROW_BYTES) this.tooLong(1);
      buffer.copyWithin(0, this.next, this.bytes.length).set(block, rest);
      [this.bytes, this.next] = [buffer.subarray(0, rest + block.length), 0];
      while (this.next < this.bytes.length) {
        skip?.();
        const next = this.next < this.bytes.length ? this.advance(this.next, isLast) : -1;
        if (next < 0) break;
        this.next = next;
        this.row++;
        const length = this.end - this.start;
        if (length > TABLE_LIMITS.rowLength && this.line().length > TABLE_LIMITS.rowLength) this.tooLong(0);
        if (length > 0 && visit()) return true;
      }
      return false;
    };
    for (const block of source.blocks()) if (take(block, false)) return;
    take(new Uint8Array(), true);
  }

  private tooLong(ahead: number): never {
    const problem = `the row is longer than the limit of ${TABLE_LIMITS.rowLength} characters, or a quote is not closed`;
    throw new TableError(problem, { row: this.row + ahead });
  }

  /** Takes the row that starts at `start`, and returns where the next one does, or −1 if more bytes are needed. */
  private advance(start: number, isLast: boolean): number {
    const { bytes, ends, separator } = this;
    const { length } = bytes;
    let count = 0;
    let isPlain = separator >= 0;
    let i = start;
    for (; i < length; i++) {
      const byte = bytes[i];
      if (byte === separator) ends[count++] = i;
      else if (byte > QUOTE) continue;
      else if (byte === LINE_FEED || byte === RETURN) break;
      else if (byte === QUOTE) {
        const isFirst = i === start || bytes[i - 1] === separator;
        isPlain &&= isFirst;
        if (!isFirst && !this.opensCell(start, i)) continue;
        for (i++; i < length && (bytes[i] !== QUOTE || bytes[i + 1] === QUOTE); i++) {
          if (bytes[i] === QUOTE) [i, isPlain] = [i + 1, false];
        }
        const after = i + 1 === length ? LINE_FEED : bytes[i + 1];
        isPlain &&= after === separator || after === LINE_FEED || after === RETURN;
      }
    }
    // A line may end in two returns and a feed.
    if (!isLast && i + 2 >= length) return -1;
    this.start = start;
    this.end = ends[count++] = Math.min(i, length);
    this.plainCells = isPlain && count <= MOST_PLAIN_CELLS ? count : 0;
    this.split = undefined;
    if (bytes[i] !== RETURN) return i + 1;
    return bytes[i + 1] === LINE_FEED ? i + 2 : bytes[i + 1] === RETURN && bytes[i + 2] === LINE_FEED ? i + 3 : i + 1;
  }

  /** Whether a quote follows a byte-order mark, or a delimiter and perhaps a space. */
  private opensCell(start: number, at: number): boolean {
    const { bytes, delimiter } = this;
    if (at === start + 3 && bytes[start] === 0xef && bytes[start + 1] === 0xbb) return true;
    const before = bytes[at - (bytes[at - 1] === SPACE && delimiter !== " " ? 2 : 1)];
    return Math.min(before, ASCII_END) === Math.min(delimiter.charCodeAt(0), ASCII_END);
  }

  private line(): string {
    return decodeUnmarked(this.bytes.subarray(this.start, this.end));
  }

  private isQuoted(cell: number): boolean {
    return this.bytes[cell === 0 ? this.start : this.ends[cell - 1] + 1] === QUOTE;
  }

  /** Where the bytes of a plain cell start, inside any quotes. */
  private startOf(cell: number): number {
    return (cell === 0 ? this.start : this.ends[cell - 1] + 1) + (this.isQuoted(cell) ? 1 : 0);
  }

  private endOf(cell: number): number {
    return this.ends[cell] - (this.isQuoted(cell) ? 1 : 0);
  }

  /** The trimmed cells of the row, split with every care. */
  cells(): string[] {
    const cells = this.split ?? cellsOf(this.line(), this.delimiter);
    if (typeof cells !== "string") return (this.split = cells);
    throw new TableError("a quote is not closed, or text follows a closing quote", { row: this.row });
  }

  /** One trimmed cell. Labels recur, so their text is made once. */
  text(cell: number): string {
    if (cell >= this.plainCells) return this.cells()[cell] ?? "";
    const { bytes } = this;
    const start = this.startOf(cell);
    const length = this.endOf(cell) - start;
    let hash = 0;
    let bits = 0;
    for (let i = start; i < start + length; i++) {
      hash = (Math.imul(hash, 31) + bytes[i]) | 0;
      bits |= bytes[i];
    }
    const own = bits >= ASCII_END || length > LONGEST_CACHED;
    if (own) return decodeUnmarked(bytes.subarray(start, start + length)).trim();
    let text = this.texts[hash & (CACHED_TEXTS - 1)];
    let same = text.length === length;
    for (let i = 0; same && i < length; i++) same = text.charCodeAt(i) === bytes[start + i];
    if (!same) {
      text = Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + length)) as string;
      this.texts[hash & (CACHED_TEXTS - 1)] = text;
    }
    return bytes[start] > SPACE && bytes[start + length - 1] > SPACE ? text : text.trim();
  }
}
