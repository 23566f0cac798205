// The entry "shotnoise/formats". It stands apart so that a page without it has none of its libraries.
import * as v from "valibot";
import { record } from "../../model/fields.js";
import { validate } from "../../model/validate.js";
import { bytesOf, refuseFileName, type FileContents } from "../decode.js";
import { columnChoice } from "../options.js";
import { packingOf } from "../signatures.js";
import { gathered, noSheets, unpacked, type UnpackOptions } from "./unpack.js";

export interface UnpackedTable {
  /** For any of the readers. */
  readonly contents: Uint8Array;
  /** Sentences on what was assumed, such as which sheet was meant. */
  readonly notes: readonly string[];
}

const OPTIONS = record({ sheet: v.optional(columnChoice) });

/**
 * Turns an Excel workbook, a Parquet file, or a file in gzip or zip into CSV for the readers. Text passes unchanged.
 * @example
 * const { contents } = await unpackTable(readFileSync("events.xlsx"), { sheet: "Wind" });
 * const model = readEventLossTable(contents);
 * @throws {TableError} If the file is damaged or too large, or has several sheets that could be meant.
 */
export async function unpackTable(
  input: FileContents,
  options: Pick<UnpackOptions, "sheet"> = {},
): Promise<UnpackedTable> {
  const { sheet } = validate(OPTIONS, options, "options");
  refuseFileName(input);
  const notes: string[] = [];
  const bytes = typeof input === "string" ? new TextEncoder().encode(input) : bytesOf(input);
  if (packingOf(bytes)) {
    return { contents: await gathered(unpacked([bytes], { sheet, onNote: (note) => notes.push(note) })), notes };
  }
  if (sheet !== undefined) throw noSheets();
  return { contents: bytes, notes };
}
