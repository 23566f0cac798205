// A Parquet file as CSV, one group of rows at a time.
import type { Compressors, DecodedArray, FileMetaData, SchemaElement } from "hyparquet";
import { tooLarge, tooManyRows } from "../errors.js";
import { TABLE_LIMITS } from "../options.js";
import { dateCell, DELIMITER, numberCell, textCell } from "./typed-cells.js";

const ROWS_AT_ONCE = 2048;
const BUILT_IN_CODECS = ["UNCOMPRESSED", "SNAPPY"];

/** The fewest digits that single precision needs, so that a weight of 0.001 does not become 0.0010000000475. */
function shortened(value: number): number {
  for (let digits = 7; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

function cellWriter({ type, converted_type, logical_type }: SchemaElement): (value: unknown) => string {
  const isDecimal = converted_type === "DECIMAL" || logical_type?.type === "DECIMAL";
  const write = (value: unknown): string => {
    if (typeof value === "string") return textCell(value);
    if (typeof value === "bigint" || typeof value === "boolean") return String(value);
    // Lists and records are no part of a loss table.
    if (typeof value !== "number") return value instanceof Date ? dateCell(value.getTime()) : "";
    if (Number.isInteger(value)) return String(value);
    return numberCell(type === "FLOAT" ? shortened(value) : isDecimal ? Number(value.toPrecision(15)) : value);
  };
  let [last, text]: [unknown, string] = [undefined, ""];
  return (value) => (value === last ? text : (text = write((last = value))));
}

function refuseIfTooLarge({ row_groups: groups }: FileMetaData): void {
  if (groups.reduce((rows, group) => rows + Number(group.num_rows), 0) > TABLE_LIMITS.rows) throw tooManyRows();
  const sizes = groups.flatMap(({ columns }) =>
    columns.map(({ meta_data }) => Number(meta_data?.total_uncompressed_size)),
  );
  if (sizes.reduce((sum, size) => sum + size, 0) > TABLE_LIMITS.heldBytes) {
    throw tooLarge(TABLE_LIMITS.heldBytes, " when it is unpacked");
  }
}

async function moreCodecs(): Promise<Compressors> {
  const { compressors, decompressLz4Raw } = await import("hyparquet-compressors");
  // Its LZ4 fails on the empty page that a column of nulls has.
  return {
    ...compressors,
    LZ4_RAW: (input, length) => (length > 0 ? decompressLz4Raw(input, length) : new Uint8Array()),
  };
}

/** Gives the values of a column, which come in pieces, one after another. */
function valuesOf(pieces: readonly DecodedArray[]): () => unknown {
  let [piece, at] = [0, 0];
  return () => {
    while (at === pieces[piece].length) [piece, at] = [piece + 1, 0];
    return pieces[piece][at++] as unknown;
  };
}

export async function* parquetAsCsv(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import("hyparquet");
  const slice = (start: number, end?: number): ArrayBuffer => new Uint8Array(bytes.subarray(start, end)).buffer;
  const file = { byteLength: bytes.length, slice };
  const metadata = await parquetMetadataAsync(file);
  refuseIfTooLarge(metadata);
  const codecs = metadata.row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data?.codec ?? ""));
  const needsMore = codecs.some((codec) => !BUILT_IN_CODECS.includes(codec));
  const compressors = needsMore ? await moreCodecs() : undefined;
  // pandas saves the numbers of its rows under such a name.
  const fields = parquetSchema(metadata)
    .children.map(({ element }) => element)
    .filter(({ name }) => !/^__index_level_\d+__$/.test(name));
  const [columns, writers] = [fields.map(({ name }) => name), fields.map(cellWriter)];
  const encoder = new TextEncoder();
  yield encoder.encode(`${columns.map(textCell).join(DELIMITER)}\n`);
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const pieces = new Map(columns.map((name) => [name, [] as DecodedArray[]]));
    await parquetRead({
      file,
      metadata,
      columns,
      compressors,
      rowStart,
      rowEnd,
      onChunk: ({ columnName, columnData }) => pieces.get(columnName)?.push(columnData),
    });
    const readers = columns.map((name) => valuesOf(pieces.get(name) ?? []));
    while (rowStart < rowEnd) {
      let text = "";
      for (const end = Math.min(rowStart + ROWS_AT_ONCE, rowEnd); rowStart < end && text.length < 1e6; rowStart++) {
        for (let i = 0; i < readers.length; i++)
          text += writers[i](readers[i]()) + (i + 1 < readers.length ? DELIMITER : "\n");
      }
      yield encoder.encode(text);
    }
  }
}
