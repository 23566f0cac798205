type Bytes = Uint8Array<ArrayBuffer>;

interface Decoders {
  readonly Uint8Array: { fromHex?(text: string): Bytes };
  readonly Buffer?: { from(text: string, encoding: "hex"): Bytes };
}

/** The value of a lower-case digit, from its character code. */
const digit = (code: number): number => (code & 15) + 9 * (code >> 6);

/** A loop that runs once stays in the interpreter and takes milliseconds, so the host's own decoder comes first. */
export function decodeHex(text: string): Bytes {
  const host = globalThis as Decoders;
  const native = host.Uint8Array.fromHex?.(text) ?? host.Buffer?.from(text, "hex");
  if (native) return native;
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = 16 * digit(text.charCodeAt(2 * i)) + digit(text.charCodeAt(2 * i + 1));
  }
  return bytes;
}
