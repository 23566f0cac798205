// Formats other than text, known by their first bytes.
import { TableError } from "./errors.js";

/** The formats that `unpackTable` opens. A workbook is a zip archive. */
export type Packing = "gzip" | "zip" | "parquet";

/** Enough for the mark of a tar archive, which lies deepest. */
export const SIGNATURE_BYTES = 262;

const UNPACK = "unpack it first";
const EXPORT = "export the table as CSV or Parquet";
const PACKED = 'pass it through unpackTable of "shotnoise/formats" first';

/** Each pattern is matched against the first bytes, as Latin-1. */
/* eslint-disable no-control-regex */
const FORMATS: readonly (readonly [signature: RegExp, name: string, advice: string, packing?: Packing])[] = [
  [/^\x1f\x8b/, "compressed with gzip", PACKED, "gzip"],
  [/^PK(\x03\x04|\x05\x06)/, "an Excel workbook or a zip archive", PACKED, "zip"],
  [/^PAR1[\x00-\x1f]/, "a Parquet file", PACKED, "parquet"],
  [/^PARE[^]*\0/, "an encrypted Parquet file", "decrypt it first"],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook in the old .xls format, or with a password", "save it as .xlsx with none"],
  [/^\xfd7zXZ\0/, "compressed with xz", `${UNPACK}, as xz -dc does`],
  [/^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, "compressed with Zstandard (zstd)", `${UNPACK}, as zstd -dc does`],
  [/^BZh[1-9](1AY&SY|\x17rE8P)/, "compressed with bzip2", `${UNPACK}, as bzip2 -dc does`],
  [/^\x04\x22\x4d\x18/, "compressed with LZ4", `${UNPACK}, as lz4 -dc does`],
  [/^7z\xbc\xaf\x27\x1c/, "a 7-Zip archive", UNPACK],
  [/^Rar!\x1a\x07/, "a RAR archive", UNPACK],
  [/^[^]{256}\0ustar/, "a tar archive", UNPACK],
  [/^(ARROW1\0|FEA1[^]*\0|\xff\xff\xff\xff)/, "a Feather (Arrow) file", EXPORT],
  [/^\x89HDF\r\n/, "an HDF5 or NetCDF file", EXPORT],
  [/^CDF[\x01\x02\x05]/, "a NetCDF file", EXPORT],
  [/^SQLite format 3\0/, "an SQLite database", EXPORT],
  [/^\0\x01\0\0Standard (Jet|ACE) DB/, "an Access database", EXPORT],
  [/^(TAPE\0|\x01\x0f\0\0)/, "an SQL Server database or backup", EXPORT],
  [/^(RD[AX][23]\n|X\n\0\0\0[\x02\x03])/, "a data file of R", EXPORT],
  [/^\0{12}\xc2\xea\x81\x60/, "a SAS data set", EXPORT],
  [/^(\x93NUMPY|\x80[\x02-\x05])/, "a NumPy array or a Python pickle", EXPORT],
  [/^Obj\x01/, "an Avro file", EXPORT],
  [/^%PDF-/, "a PDF document", "export the table as CSV"],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype html|html|table)/i, "XML or a web page", "save the table as CSV or .xlsx"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "in UTF-32", "save it as UTF-8"],
];
/* eslint-enable no-control-regex */

function formatOf(start: Uint8Array): (typeof FORMATS)[number] | undefined {
  const text = String.fromCharCode(...start.subarray(0, SIGNATURE_BYTES));
  return FORMATS.find(([signature]) => signature.test(text));
}

export const packingOf = (start: Uint8Array): Packing | undefined => formatOf(start)?.[3];

/** @throws {TableError} If these are the first bytes of a known format other than text. */
export function refuseOtherFormat(start: Uint8Array): void {
  const format = formatOf(start);
  if (format) throw new TableError(`the file is ${format[1]}: ${format[2]}`);
}
