import { describe, ModelError } from "../model/errors.js";
import { TableError } from "./errors.js";

/** A file's bytes, or its text. */
export type FileContents = Uint8Array | ArrayBuffer | string;

/** Just under the longest string that V8 can hold. */
export const MAX_FILE_BYTES = 500_000_000;

const SNIFFED_BYTES = 4096;
const LONGEST_PATH = 4096;
// One line with an extension, or that starts as a path or an address does.
const FILE_NAME = /^(?:.*\.(?:[ct]sv|txt|tab|dat|prn|xls[xmb]?|ods|parquet|gz|zip)|(?:[.~]*|[a-z]+:)[/\\].+)$/i;

// Bytes 0x80 to 0x9f. Some releases of Node decode Windows-1252 as Latin-1, which has control codes there.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const OTHER_FORMATS: readonly (readonly [signature: string, advice: string])[] = [
  ["PK\x03\x04", "an Excel workbook or a zip archive: save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"],
  ["\x1f\x8b", "compressed with gzip: unpack it first"],
  ["PAR1\x15", "a Parquet file: export it as CSV"],
  ["%PDF-", "a PDF document: export the table as CSV"],
  ["\xff\xfe\0\0", "in UTF-32: save it as UTF-8"],
  ["\0\0\xfe\xff", "in UTF-32: save it as UTF-8"],
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return Array.from(signature).every((character, i) => bytes[i] === character.charCodeAt(0));
}

function bytesOf(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // Unlike instanceof, this knows a buffer from another frame.
  if (Object.prototype.toString.call(input) === "[object ArrayBuffer]") return new Uint8Array(input as ArrayBuffer);
  throw new ModelError("input", input, "a file's bytes (Uint8Array or ArrayBuffer) or its text");
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  return startsWith(bytes, "\xfe\xff") ? "utf-16be" : undefined;
}

/** Digits and separators are ASCII, so in UTF-16 every other byte is mostly zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (odd > length / 5 && odd > 8 * even) return "utf-16le";
  return even > length / 5 && even > 8 * odd ? "utf-16be" : undefined;
}

/** @returns A function that decodes bytes, of which `more` may follow. */
export function decoderOf(encoding: string): (bytes: Uint8Array, more?: boolean) => string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new TableError(`the encoding ${describe(encoding)} is not known`, {
      option: "encoding",
      setting: 'to a name such as "utf-8", "windows-1251" or "shift_jis"',
    });
  }
  return (bytes, more = false) => {
    const text = decoder.decode(bytes, { stream: more });
    if (decoder.encoding !== "windows-1252") return text;
    return text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
  };
}

/**
 * The encoding that a file's first bytes show, or else the one `given`.
 * @throws {TableError} If the file is a known format other than text.
 */
export function encodingOf(start: Uint8Array, given?: string): string | undefined {
  const format = OTHER_FORMATS.find(([signature]) => startsWith(start, signature));
  if (format) throw new TableError(`the file is ${format[1]}`);
  return markedEncoding(start) ?? given ?? unmarkedUtf16(start);
}

/** @throws {TableError} If text that should be a table is the name or address of a file. */
export function refuseFileName(input: FileContents): void {
  if (typeof input !== "string" || input.length > LONGEST_PATH || !FILE_NAME.test(input)) return;
  throw new TableError(
    `${describe(input)} looks like a file's name: pass the file's contents, as readFileSync(name) gives them`,
    { value: input },
  );
}

/** As UTF-8 if the bytes are valid as such, and otherwise as Windows-1252. */
function decodeUnmarked(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decoderOf("windows-1252")(bytes);
  }
}

function refuseIfTooLong(length: number): void {
  if (length > MAX_FILE_BYTES) throw new TableError(`the file is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
}

/**
 * The text of a file, without its byte-order mark. The mark decides the encoding, then `options.encoding`. Failing
 * both, it is UTF-16 if it looks so, UTF-8 if it is valid as such, and otherwise Windows-1252.
 * @throws {TableError} If the file is too large or is a known format other than text.
 */
export function decodeText(input: FileContents, options: { readonly encoding?: string } = {}): string {
  if (typeof input === "string") {
    refuseIfTooLong(input.length);
    return input.startsWith("\ufeff") ? input.slice(1) : input;
  }
  const bytes = bytesOf(input);
  refuseIfTooLong(bytes.length);
  const encoding = encodingOf(bytes, options.encoding);
  return encoding === undefined ? decodeUnmarked(bytes) : decoderOf(encoding)(bytes);
}
