// A stream of bytes as lines, in any of the encodings that the table readers know.
import { decoderOf, decodeUnmarked, encodingOf } from "../../../tables/decode.js";
import { CommandError } from "../errors.js";

/** Enough to show a byte-order mark or another format's signature. */
const FEWEST_SNIFFED = 8;

/** Where the last character starts, if it may be one of UTF-8 that has not all arrived. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let end = bytes.length - 1; end >= Math.max(bytes.length - 4, 0) && bytes[end] >= 0x80; end--) {
    if (bytes[end] >= 0xc0) return end;
  }
  return bytes.length;
}

async function* decoded(chunks: AsyncIterable<Buffer>, given?: string): AsyncGenerator<string> {
  let held: Buffer = Buffer.alloc(0);
  let encoding: { decode?: ReturnType<typeof decoderOf> } | undefined;
  const take = (more: boolean): string => {
    if (!encoding) {
      const name = encodingOf(held, given);
      encoding = name === undefined ? {} : { decode: decoderOf(name) };
    }
    const bytes = held.subarray(0, more && !encoding.decode ? wholeCharacters(held) : held.length);
    held = held.subarray(bytes.length);
    return encoding.decode ? encoding.decode(bytes, more) : decodeUnmarked(bytes);
  };
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    if (encoding || held.length >= FEWEST_SNIFFED) yield take(true);
  }
  yield take(false);
}

/** The lines that are whole, as soon as they arrive, without their ends. */
export async function* linesOf(
  chunks: AsyncIterable<Buffer>,
  longest: number,
  encoding?: string,
): AsyncGenerator<string[]> {
  let [count, partial, afterReturn] = [0, "", false];
  for await (const text of decoded(chunks, encoding)) {
    if (text === "") continue;
    const lines = (afterReturn && text[0] === "\n" ? text.slice(1) : text).split(/\r\n|\n|\r/);
    afterReturn = text.endsWith("\r");
    lines[0] = partial + lines[0];
    if (lines[0].length > longest) {
      throw new CommandError(`line ${count + 1} is longer than the limit of ${longest} characters`);
    }
    partial = lines.pop() ?? "";
    count += lines.length;
    if (lines.length > 0) yield lines;
  }
  if (partial !== "") yield [partial];
}
