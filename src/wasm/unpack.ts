import { UNPACKER } from "../../build/unpacker.js";

const PAGE_BYTES = 65536;

interface Unpacker {
  readonly memory: WebAssembly.Memory;
  unpack(length: number): number;
}

/**
 * The bytes of a module that assembly/pack.mjs wrote as text. A loop in JavaScript that runs only once would spend
 * milliseconds in the interpreter, so a tiny module of its own does the work.
 */
export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const module = new WebAssembly.Module(new Uint8Array(UNPACKER));
  const { memory, unpack } = new WebAssembly.Instance(module).exports as unknown as Unpacker;
  memory.grow(Math.ceil(text.length / PAGE_BYTES));
  const bytes = new Uint8Array(memory.buffer);
  new TextEncoder().encodeInto(text, bytes);
  return bytes.subarray(256, unpack(text.length));
}
