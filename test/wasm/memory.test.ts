import { afterEach, expect, test, vi } from "vitest";
import { fft, gammaP, gammaPInverse, logGamma } from "../../src/numerics.js";
import { withCore } from "../../src/wasm/core.js";
import { withFitter } from "../../src/wasm/fitter.js";
import type { Heap } from "../../src/wasm/heap.js";

const points = Float64Array.of(0.5, 1, 2);
const expectWorking = () => expect(gammaP(1, points)[1]).toBeCloseTo(1 - Math.exp(-1), 15);
const top = () => withCore((_, heap) => heap.top);

afterEach(() => vi.unstubAllGlobals());

test("results have buffers of their own, which later calls and growth leave alone", () => {
  const taken = withCore((_, heap) => heap.take(heap.put(points), 3));
  const results = [gammaP(2, points), gammaPInverse(points, 0.5), logGamma(points), taken];
  const copies = results.map((result) => [...result]);
  gammaP(7, points);
  fft(new Float64Array(2 ** 18), new Float64Array(2 ** 18));
  expect(results.map((result) => result.buffer.byteLength)).toEqual([24, 24, 24, 24]);
  expect(results.map((result) => [...result])).toEqual(copies);
});

test("an outer call keeps its arrays while an inner one grows the memory", () => {
  withCore((_, heap) => {
    const outer = heap.put(points);
    withCore((_, inner) => inner.zeros(4e6));
    expectWorking();
    expect(heap.take(outer, 3)).toEqual(points);
  });
});

test("scratch space is released after an error or a trap", () => {
  const before = top();
  const fail = (_: unknown, heap: Heap) => {
    heap.reserve(1000);
    throw new Error("from a user's function");
  };
  expect(() => withCore(fail)).toThrow("from a user's function");
  expect(() => withCore((core, heap) => core.divideArray(heap.reserve(2) + 2 ** 31, 2, 2))).toThrow(/out of bounds/);
  expect(top()).toBe(before);
  expectWorking();
});

test("memory that the host refuses gives a clear error, and the next call works", () => {
  const before = top();
  const tooMuch = () => withCore((_, heap) => heap.reserve(1e9));
  expect(tooMuch).toThrow(RangeError);
  expect(tooMuch).toThrow(/needs 80\d\d MB of WebAssembly memory/);
  expect(top()).toBe(before);
  expectWorking();
});

test("each module has a heap of its own", () => {
  const lend = (_: unknown, heap: Heap) => heap;
  expect(new Set([withCore(lend), withFitter(lend), withCore(lend)]).size).toBe(2);
});
