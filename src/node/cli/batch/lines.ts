// A stream of bytes as lines, in any of the encodings that the table readers know.
import { isUtf8 } from "node:buffer";
import { decoderOf, encodingOf } from "../../../tables/decode.js";
import { CommandError } from "../errors.js";

/** Enough to show a byte-order mark or another format's signature. */
const FEWEST_SNIFFED = 10;
const NOT_ASCII = /[\x80-\xff]/;

export interface LineOptions {
  readonly encoding?: string;
  /** Called for the first line that is not UTF-8, if no encoding was given. */
  readonly onGuess: (line: number) => void;
}

interface Decoder {
  chunk(bytes: Buffer, more: boolean): string;
  /** Finishes a whole line of what `chunk` gave. */
  line(text: string, number: number): string;
}

/** Each line is judged alone, so that a stray byte spoils no other, wherever the chunks end. */
function lineByLine(onGuess: LineOptions["onGuess"]): Decoder {
  const [utf8, windows] = [decoderOf("utf-8"), decoderOf("windows-1252")];
  let guessed = false;
  return {
    // Latin-1 keeps each byte as one character until its line is whole.
    chunk: (bytes) => bytes.toString("latin1"),
    line(text, number) {
      if (!NOT_ASCII.test(text)) return text;
      const bytes = Buffer.from(text.replace(/^\xef\xbb\xbf/, ""), "latin1");
      if (isUtf8(bytes)) return utf8(bytes);
      if (!guessed) onGuess(number);
      guessed = true;
      return windows(bytes);
    },
  };
}

function decoderFor(start: Buffer, { encoding, onGuess }: LineOptions): Decoder {
  const name = encodingOf(start, encoding);
  // A mark of UTF-8 does not speak for a file that was joined on behind it.
  if (name === undefined || (name === "utf-8" && encoding === undefined)) return lineByLine(onGuess);
  return { chunk: decoderOf(name), line: (text) => text };
}

async function* decoded(chunks: AsyncIterable<Uint8Array>, options: LineOptions): AsyncGenerator<[string, Decoder]> {
  let held: Buffer = Buffer.alloc(0);
  let decoder: Decoder | undefined;
  const take = (more: boolean): [string, Decoder] => {
    decoder ??= decoderFor(held, options);
    const text = decoder.chunk(held, more);
    held = Buffer.alloc(0);
    return [text, decoder];
  };
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    if (decoder || held.length >= FEWEST_SNIFFED) yield take(true);
  }
  yield take(false);
}

/** The lines that are whole, as soon as they arrive, without their ends. */
export async function* linesOf(
  chunks: AsyncIterable<Uint8Array>,
  longest: number,
  options: LineOptions,
): AsyncGenerator<string[]> {
  let [count, partial, afterReturn] = [0, "", false];
  let finish = (line: string): string => line;
  for await (const [text, decoder] of decoded(chunks, options)) {
    if (text === "") continue;
    finish = (line) => decoder.line(line, ++count);
    const lines = (afterReturn && text[0] === "\n" ? text.slice(1) : text).split(/\r\n|\n|\r/);
    afterReturn = text.endsWith("\r");
    lines[0] = partial + lines[0];
    if (lines[0].length > longest) {
      throw new CommandError(`line ${count + 1} is longer than the limit of ${longest} characters`);
    }
    partial = lines.pop() ?? "";
    if (lines.length > 0) yield lines.map(finish);
  }
  if (partial !== "") yield [finish(partial)];
}
