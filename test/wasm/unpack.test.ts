import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pack } from "../../assembly/pack.mjs";
import { SOURCE } from "../../build/core.js";
import { unpack } from "../../src/wasm/unpack.js";

test("any bytes come back from printable ASCII", () => {
  const roundTrip = fc.property(fc.uint8Array({ maxLength: 3000, size: "max" }), (bytes) => {
    const text = pack(bytes);
    expect(text).toMatch(/^[(-~]+$/);
    expect(Buffer.compare(unpack(text), bytes)).toBe(0);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 50 });
});

test("so do several pages of memory, and the core itself", () => {
  const bytes = Uint8Array.from({ length: 200_000 }, (_, i) => i * 7);
  expect(Buffer.compare(unpack(pack(bytes)), bytes)).toBe(0);
  expect(Buffer.compare(unpack(SOURCE.text), readFileSync("build/core.wasm"))).toBe(0);
});
