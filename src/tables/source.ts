// A file as blocks of bytes in which every ASCII character is itself, so that a large one is never held whole.
import { bytesOf, decodeUnmarked, decoderOf, encodingOf, refuseFileName, SNIFFED_BYTES } from "./decode.js";
import type { FileContents } from "./decode.js";
import { tooLarge } from "./errors.js";
import { TABLE_LIMITS } from "./options.js";
import { PREVIEW_CHARACTERS } from "./rows.js";

/** A file that is read a block at a time, and perhaps more than once. */
export interface FileBlocks {
  /** In bytes. */
  readonly size: number;
  /** The bytes from `start` up to `end`, which is at most `size`. */
  read(start: number, end: number): Uint8Array;
}

export type TableFile = FileContents | FileBlocks;

/** Bytes or characters at a time. In UTF-8, they take up to three times as many bytes. */
export const BLOCK = 262_144;
const LINE_FEED = 10;

const isInBlocks = (input: unknown): input is FileBlocks =>
  typeof (input as FileBlocks | undefined)?.read === "function" && Number.isSafeInteger((input as FileBlocks).size);

function* slicesOf({ size, read }: FileBlocks): Generator<Uint8Array> {
  for (let start = 0; start < size; start += BLOCK) yield read(start, Math.min(start + BLOCK, size));
}

function* encoded(text: string): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  for (let start = 0, end; start < text.length; start = end) {
    // The two halves of a surrogate pair stay together.
    end = start + BLOCK + Number(/[\udc00-\udfff]/.test(text.charAt(start + BLOCK)));
    yield encoder.encode(text.slice(start, end));
  }
}

function* recoded(file: FileBlocks, encoding: string): Generator<Uint8Array> {
  const decode = decoderOf(encoding);
  for (const slice of slicesOf(file)) yield* encoded(decode(slice, true));
  yield* encoded(decode(new Uint8Array()));
}

function inBlocks(input: Exclude<TableFile, string>): FileBlocks {
  if (isInBlocks(input)) return { size: input.size, read: (start, end) => input.read(start, end) };
  const bytes = bytesOf(input);
  return { size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
}

export class Source {
  /** No file has more characters than this. */
  readonly size: number;
  /** In UTF-8 or, if nothing names an encoding, perhaps in Windows-1252. */
  readonly blocks: () => Iterable<Uint8Array>;

  constructor(input: TableFile, given?: string) {
    refuseFileName(input);
    if (typeof input === "string") {
      [this.size, this.blocks] = [input.length, () => encoded(input)];
      return;
    }
    const file = inBlocks(input);
    if (file.size > TABLE_LIMITS.bytes) throw tooLarge(TABLE_LIMITS.bytes);
    const encoding = encodingOf(file.read(0, Math.min(file.size, SNIFFED_BYTES)), given);
    const isDirect = encoding === undefined || (encoding === "utf-8" && given === undefined);
    [this.size, this.blocks] = [file.size, () => (isDirect ? slicesOf(file) : recoded(file, encoding))];
  }

  /** The text of the first rows, with line feeds. It is decoded line by line, as the later rows are. */
  head(): string {
    let text = "";
    for (const block of this.blocks()) {
      for (let start = 0, end; start < block.length; start = end) {
        end = block.indexOf(LINE_FEED, start) + 1 || block.length;
        text += decodeUnmarked(block.subarray(start, end));
        if (text.length > PREVIEW_CHARACTERS) break;
      }
      if (text.length > PREVIEW_CHARACTERS) break;
    }
    return text.replace(/\r(?!\r?\n)/g, "\n");
  }
}
