// Reads runs of plain rows into columns. It judges nothing: it stops at any row or word that it has not been taught,
// for the careful reader in src/tables to take.
import { amountOf, hashOf, idOf, indexOf } from "./cells";

const LINE_FEED: u32 = 10;
const RETURN: u32 = 13;
const QUOTE: u32 = 34;
/** Of the table of words in each field. It is never more than half full. */
const SLOTS: u32 = 1024;
const UNKNOWN = -1;

/** As `MODES` in src/wasm/plain-rows.ts. The first three look words up. */
const enum Mode {
  Opening,
  Condition,
  Label,
  Amount,
  Index,
  Id,
  Off,
}


@unmanaged
class Field {
  mode: Mode;
  column: i32;
  mark: i32;
  out: usize;
  wordCount: u32;
  // Then each slot has a hash, a meaning and the number of rows that it passed over.
}
const WORDS_OFFSET: usize = 32;
const FIELD_BYTES = WORDS_OFFSET + 16 * <usize>SLOTS;


@unmanaged
class Reader {
  /** Where the last run stopped, and how many rows it went through. */
  stoppedAt: usize;
  rowsPassed: i32;
  /** The meaning of the first field in the last row that was taken. */
  opening: i32;
  /** Whether `cells` holds the row at which the run stopped. */
  isSplit: i32;
  delimiter: u32;
  columns: i32;
  fieldCount: i32;
  longestRow: usize;
  /** The start and the end of each cell of a row. */
  cells: usize;
  rowNumbers: usize;
}
const FIELDS_OFFSET: usize = 64;


@inline
function fieldAt(reader: usize, index: i32): Field {
  return changetype<Field>(reader + FIELDS_OFFSET + FIELD_BYTES * <usize>index);
}

export function readerBytes(fieldCount: i32): usize {
  return FIELDS_OFFSET + FIELD_BYTES * <usize>fieldCount;
}

/** @param at Room for `readerBytes`, filled with zeros. */
export function startReader(
  at: usize,
  delimiter: u32,
  columns: i32,
  longestRow: usize,
  cells: usize,
  rowNumbers: usize,
): void {
  const reader = changetype<Reader>(at);
  reader.delimiter = delimiter;
  reader.columns = columns;
  reader.longestRow = longestRow;
  reader.cells = cells;
  reader.rowNumbers = rowNumbers;
}

/** The opening comes first, and then the conditions. A field may be set again, and keeps its words. */
export function setField(at: usize, index: i32, mode: i32, column: i32, mark: i32, out: usize): void {
  const reader = changetype<Reader>(at);
  reader.fieldCount = max(reader.fieldCount, index + 1);
  const field = fieldAt(at, index);
  field.mode = mode;
  field.column = column;
  field.mark = mark;
  field.out = out;
}

/** Finds the cells of a row, each bare or simply quoted. It returns the start of the next row, or 0 for any other row. */
@inline
function split(reader: Reader, start: usize, end: usize): usize {
  const delimiter = reader.delimiter;
  const last = reader.cells + ((<usize>(reader.columns - 1)) << 3);
  let at = start;
  let byte: u32;
  // A line feed stands at `end`, so no loop can run past it.
  for (let cell = reader.cells; ; cell += 8, at++) {
    const isQuoted = load<u8>(at) == QUOTE;
    if (isQuoted) at++;
    store<usize>(cell, at);
    const stop = i8x16.splat(<i8>(isQuoted ? QUOTE : delimiter));
    for (; ; at += 16) {
      const bytes = v128.load(at);
      const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>LINE_FEED)), i8x16.eq(bytes, i8x16.splat(<i8>RETURN)));
      const found = i8x16.bitmask(
        v128.or(v128.or(i8x16.eq(bytes, stop), i8x16.eq(bytes, i8x16.splat(<i8>QUOTE))), lineEnds),
      );
      if (found == 0) continue;
      at += ctz(found);
      break;
    }
    store<usize>(cell, at, 4);
    if (isQuoted && load<u8>(at++) != QUOTE) return 0;
    byte = load<u8>(at);
    if (cell == last) break;
    if (byte != delimiter) return 0;
  }
  if (byte == RETURN) byte = load<u8>(++at);
  return byte == LINE_FEED && at < end && at - start <= reader.longestRow ? at + 1 : 0;
}

/** The slot that holds the word in a field's cell, or the empty one that would. */
@inline
function slotOf(field: Field, hash: u64): usize {
  const words = changetype<usize>(field) + WORDS_OFFSET;
  let slot = (<u32>(hash >>> 40)) & (SLOTS - 1);
  while (load<u64>(words + (slot << 4)) != hash && load<u64>(words + (slot << 4)) != 0) slot = (slot + 1) & (SLOTS - 1);
  return words + (slot << 4);
}


@inline
function hashIn(reader: Reader, field: Field): u64 {
  const cell = reader.cells + ((<usize>field.column) << 3);
  return hashOf(load<usize>(cell), load<usize>(cell, 4), field.mode == Mode.Opening);
}

/** Gives a meaning, of 0 or more, to the word that a field has in the row at which the last run stopped. */
export function teach(at: usize, index: i32, meaning: i32): void {
  const field = fieldAt(at, index);
  if (!changetype<Reader>(at).isSplit || field.wordCount >= SLOTS / 2) return;
  const hash = hashIn(changetype<Reader>(at), field);
  const slot = slotOf(field, hash);
  if (load<u64>(slot) == 0) field.wordCount++;
  store<u64>(slot, hash);
  store<i32>(slot, meaning, 8);
}

/** How many rows a condition has passed over for words with this meaning. */
export function passedOver(at: usize, index: i32, meaning: i32): i32 {
  const words = changetype<usize>(fieldAt(at, index)) + WORDS_OFFSET;
  let count = 0;
  for (let slot = words; slot < words + 16 * SLOTS; slot += 16) {
    if (load<i32>(slot, 8) == meaning) count += load<i32>(slot, 12);
  }
  return count;
}

/** Writes a row's fields as item `item`. It returns 1 if it did, 0 if a condition passed the row over, and else −1. */
@inline
function takeRow(reader: Reader, item: i32): i32 {
  let objection: usize = 0;
  let opening = 0;
  for (let i = 0; i < reader.fieldCount; i++) {
    const field = fieldAt(changetype<usize>(reader), i);
    const mode = field.mode;
    if (objection != 0 && mode != Mode.Condition) break;
    if (mode <= Mode.Label) {
      const slot = slotOf(field, hashIn(reader, field));
      const meaning = load<u64>(slot) == 0 ? UNKNOWN : load<i32>(slot, 8);
      if (meaning == UNKNOWN) return -1;
      if (mode == Mode.Label) store<u8>(field.out + <usize>item, meaning);
      else if (mode == Mode.Opening) opening = meaning;
      else if (meaning > 0 && objection == 0) objection = slot;
    } else if (mode != Mode.Off) {
      const cell = reader.cells + ((<usize>field.column) << 3);
      const start = load<usize>(cell);
      const end = load<usize>(cell, 4);
      const value =
        mode == Mode.Amount
          ? amountOf(start, end, field.mark)
          : mode == Mode.Index
            ? indexOf(start, end)
            : idOf(start, end);
      if (isNaN(value)) return -1;
      store<f64>(field.out + ((<usize>item) << 3), value);
    }
  }
  if (objection == 0) reader.opening = opening;
  else store<i32>(objection, load<i32>(objection, 12) + 1, 12);
  return objection == 0 ? 1 : 0;
}

/**
 * Goes through at most `most` rows, the first of which has the number `firstRow`, and returns how many it took.
 * @param end Has room for 32 bytes after it.
 */
export function readRows(at: usize, start: usize, end: usize, firstRow: i32, most: i32): i32 {
  const reader = changetype<Reader>(at);
  store<u8>(end, LINE_FEED);
  let taken = 0;
  let passed = 0;
  reader.isSplit = 0;
  for (; passed < most; passed++) {
    const next = split(reader, start, end);
    if (next == 0) break;
    const outcome = takeRow(reader, taken);
    if (outcome < 0) {
      reader.isSplit = 1;
      break;
    }
    store<i32>(reader.rowNumbers + ((<usize>taken) << 2), firstRow + passed);
    taken += outcome;
    start = next;
  }
  reader.stoppedAt = start;
  reader.rowsPassed = passed;
  return taken;
}
