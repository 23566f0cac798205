// The parts of a workbook, as events. No tree is built, so a sheet of a million rows takes little memory.
import { Parser } from "saxen";
import { decoderOf, encodingOf } from "../decode.js";

const PIECE = 262_144;

export interface XmlHandlers {
  /** Names come without their prefix, as do those that `attribute` takes. */
  open?(name: string, attribute: (name: string) => string | undefined): void;
  close?(name: string): void;
  text?(text: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Yields after each piece, so that the caller can pass on what it has made of it, or stop. */
export function* parsedPieces(bytes: Uint8Array, { open, close, text }: XmlHandlers): Generator<void> {
  const parser = new Parser();
  parser.on("openTag", (name, attributes, decode) =>
    open?.(local(name), (wanted) => {
      const all = attributes();
      const value = wanted === "id" ? all[Object.keys(all).find((key) => key.endsWith(":id")) ?? wanted] : all[wanted];
      return value && decode(value);
    }),
  );
  parser.on("closeTag", (name) => close?.(local(name)));
  parser.on("text", (value, decode) => text?.(decode(value)));
  parser.on("cdata", (value) => text?.(value));
  parser.on("error", (error) => {
    throw error;
  });
  const decode = decoderOf(bytes[0] >= 0xfe ? (encodingOf(bytes) ?? "utf-8") : "utf-8");
  for (let start = 0; start < bytes.length; start += PIECE) {
    parser.write(decode(bytes.subarray(start, start + PIECE), true));
    yield;
  }
  parser.end();
  yield;
}

export function parseXml(bytes: Uint8Array | undefined, handlers: XmlHandlers): void {
  if (bytes) Array.from(parsedPieces(bytes, handlers));
}
