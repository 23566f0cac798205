import { describe, ModelError } from "../model/errors.js";
import { TableError } from "./errors.js";
import { refuseOtherFormat } from "./signatures.js";

/** A file's bytes, or its text. */
export type FileContents = Uint8Array | ArrayBuffer | string;

export const SNIFFED_BYTES = 4096;
const LONGEST_PATH = 4096;
// One line with an extension, or that starts as a path or an address does.
const FILE_NAME = /^(?:.*\.(?:[ct]sv|txt|tab|dat|prn|xls[xmb]?|ods|parquet|gz|zip)|(?:[.~]*|[a-z]+:)[/\\].+)$/i;

// Bytes 0x80 to 0x9f. Some releases of Node decode Windows-1252 as Latin-1, which has control codes there.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return Array.from(signature).every((character, i) => bytes[i] === character.charCodeAt(0));
}

export function bytesOf(input: unknown): Uint8Array {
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
  refuseOtherFormat(start);
  return markedEncoding(start) ?? given ?? unmarkedUtf16(start);
}

/** @throws {TableError} If text that should be a table is the name or address of a file. */
export function refuseFileName(input: unknown): void {
  if (typeof input !== "string" || input.length > LONGEST_PATH || !FILE_NAME.test(input)) return;
  throw new TableError(
    `${describe(input)} looks like a file's name: pass the file's contents, as readFileSync(name) gives them`,
    { value: input },
  );
}

let decoders: { utf8: TextDecoder; windows: (bytes: Uint8Array) => string } | undefined;

/** As UTF-8 if the bytes are valid as such, and otherwise as Windows-1252. */
export function decodeUnmarked(bytes: Uint8Array): string {
  decoders ??= { utf8: new TextDecoder(), windows: decoderOf("windows-1252") };
  // A decoder that throws would cost a file in Windows-1252 an exception for each row.
  const text = decoders.utf8.decode(bytes);
  const isWritten = (): boolean =>
    bytes.some((byte, i) => byte === 0xef && bytes[i + 1] === 0xbf && bytes[i + 2] === 0xbd);
  return text.includes("\ufffd") && !isWritten() ? decoders.windows(bytes) : text;
}

/**
 * The text of a file, without its byte-order mark. With no mark, it is UTF-16 if it looks so, UTF-8 if it is valid as
 * such, and otherwise Windows-1252.
 * @throws {TableError} If the file is a known format other than text.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  return encoding === undefined ? decodeUnmarked(bytes) : decoderOf(encoding)(bytes);
}
