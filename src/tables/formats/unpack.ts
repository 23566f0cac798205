// A stream of bytes in any format that is read, as a stream of text. Each library is loaded only when it is needed.
import { ModelError, printable } from "../../model/errors.js";
import { TableError, tooLarge } from "../errors.js";
import { TABLE_LIMITS } from "../options.js";
import { packingOf, type Packing } from "../signatures.js";

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface UnpackOptions {
  /** A sheet of a workbook or a file of a zip archive, by its name or its number from 1. */
  readonly sheet?: string | number;
  readonly onNote: (note: string) => void;
}

/** As in a workbook, in a zip archive, in gzip. */
const MOST_LAYERS = 3;
const FEWEST_SNIFFED = 5;
const GZIP_PIECE = 16_384;
const NAMES: Readonly<Record<Packing, string>> = {
  gzip: "gzip file",
  zip: "workbook or zip archive",
  parquet: "Parquet file",
};

export const noSheets = (): TableError =>
  new TableError("the file has no sheets", { option: "sheet", setting: "only for a workbook or a zip archive" });

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

/** Ends a stream that would fill the memory or the disk. */
export async function* limited(
  chunks: Chunks,
  when: string,
  most: number = TABLE_LIMITS.heldBytes,
): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > most) throw tooLarge(most, when);
    yield chunk;
  }
}

export async function gathered(chunks: Chunks, most?: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of limited(chunks, " when it is unpacked", most)) parts.push(chunk);
  return parts.length === 1 ? parts[0] : joined(parts);
}

/** The host's own gzip is the fastest, and unlike fflate it verifies the checksum. */
async function* inflated(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async (): Promise<void> => {
    for await (const chunk of chunks) {
      // A piece may grow a thousandfold at once, and some hosts take each write before the last has been read.
      for (let start = 0; start < chunk.length; start += GZIP_PIECE) {
        await writer.write(chunk.slice(start, start + GZIP_PIECE));
      }
    }
    await writer.close();
  };
  feed().catch((error: unknown) => writer.abort(error).catch(() => {}));
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

/** Blames the file for what goes wrong in a library. */
async function* ofFile(packing: Packing, chunks: Chunks): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    // A failure of the disk says nothing of the file.
    if (error instanceof ModelError || !(error instanceof Error) || "syscall" in error) throw error;
    throw new TableError(`the ${NAMES[packing]} is damaged or cut short (${printable(error.message.slice(0, 200))})`);
  }
}

export const gunzipped = (chunks: Chunks): Chunks => ofFile("gzip", inflated(chunks));

async function* opened(
  packing: Packing,
  chunks: Chunks,
  options: UnpackOptions,
  layer: number,
): AsyncGenerator<Uint8Array> {
  if (packing === "gzip") return yield* unpacked(inflated(chunks), options, layer + 1);
  const bytes = await gathered(chunks);
  if (packing === "parquet") return yield* (await import("./parquet.js")).parquetAsCsv(bytes);
  const { Archive } = await import("./archive.js");
  const archive = new Archive(bytes);
  const { isWorkbook, workbookAsCsv } = await import("./workbook.js");
  if (isWorkbook(archive)) return yield* workbookAsCsv(archive, options);
  const { file, isPicked } = archive.onlyTable(options);
  yield* unpacked([file], isPicked ? { onNote: options.onNote } : options, layer + 1);
}

/** Text passes through as soon as it arrives. */
export async function* unpacked(input: Chunks, options: UnpackOptions, layer = 0): AsyncGenerator<Uint8Array> {
  const rest = (async function* () {
    yield* input;
  })();
  try {
    let start: Uint8Array = new Uint8Array();
    for (let next; start.length < FEWEST_SNIFFED && !(next = await rest.next()).done;) {
      start = start.length === 0 ? next.value : joined([start, next.value]);
    }
    const chunks = (async function* () {
      yield start;
      yield* rest;
    })();
    const packing = packingOf(start);
    if (options.sheet !== undefined && (!packing || packing === "parquet")) throw noSheets();
    if (!packing) return yield* chunks;
    if (layer >= MOST_LAYERS)
      throw new TableError(`the file is packed more than ${MOST_LAYERS} times over: unpack it first`);
    yield* ofFile(packing, opened(packing, chunks, options, layer));
  } finally {
    // A read that is waiting for more input would hold up an awaited return.
    rest.return(undefined).catch(() => {});
  }
}
