import asc from "assemblyscript/asc";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { pack } from "../../assembly/pack.mjs";
import { instantiate, withScratch, type Instance } from "../../src/wasm/instance.js";
import { expectTable, tailTolerance } from "./tables.js";

type Kernels = Record<string, (...args: number[]) => number> & { heapBase(): number };
let instance: Instance<Kernels>;

beforeAll(async () => {
  let text = "";
  const options = ["--config", "asconfig.json", "-o", "kernels.wasm"];
  const { error } = await asc.main(["test/numerics/kernels.as.ts", ...options], {
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) text = pack(contents);
    },
  });
  if (error) throw error;
  instance = instantiate({ prefix: "", text });
});

const NAMES = ["exp", "expm1", "log", "log1p", "sin", "cos"] as const;
const UNTOUCHED = 7;

function apply(name: (typeof NAMES)[number], xs: number[]): number[] {
  return withScratch(instance, (kernels, heap) => {
    const [values, spare] = [heap.put([...xs, UNTOUCHED]), heap.reserve(xs.length)];
    if (name === "sin") kernels.sinCosArray(values, values, spare, xs.length);
    else if (name === "cos") kernels.sinCosArray(values, spare, values, xs.length);
    else kernels[`${name}Array`](values, values, xs.length);
    expect(heap.read(values, xs.length)).toBe(UNTOUCHED);
    return [...heap.take(values, xs.length)];
  });
}

describe.each(NAMES)("%s on two lanes", (name) => {
  const isWave = name === "sin" || name === "cos";

  test("is within a unit in the last place of mpmath", () => {
    // Beside a zero of a wave, what shows is the error of π/2 in 122 bits, times the number of quarter turns.
    const tolerance = (expected: number, [x]: number[]) => 2.3e-16 + (isWave ? Math.abs((1e-30 * x) / expected) : 0);
    expectTable(name, (x) => apply(name, [x])[0], tolerance);
  });

  test("agrees with JavaScript at the edges", () => {
    const large = isWave ? [] : [709.78, 709.79, -708.5, -745.1, -745.2, Number.MAX_VALUE, -Number.MAX_VALUE];
    const xs = [0, 5e-324, 1e-310, 1, -1, -2, Infinity, -Infinity, NaN, ...large];
    apply(name, xs).forEach((value, i) => {
      const expected = Math[name](xs[i]);
      if (!Number.isFinite(expected)) expect(value, `at ${xs[i]}`).toBe(expected);
      else expect(Math.abs(value - expected), `at ${xs[i]}`).toBeLessThanOrEqual(4.5e-16 * Math.abs(expected));
    });
  });

  test("gives bits that depend on neither lane nor neighbour", () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.double(), fc.double({ min: 0.1, max: 9 })), { maxLength: 7 }), (xs) => {
        expect(apply(name, xs)).toEqual(xs.map((x) => apply(name, [x])[0]));
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

test.each<[string, (expected: number) => number]>([
  ["betaP", tailTolerance],
  ["gammaDensity", (expected) => tailTolerance(Math.min(expected, 1 / expected))],
  // It is used as an exponent, so near its zeros it is the absolute error that counts.
  ["logBeta", (expected) => 1e-14 * Math.max(1, 1 / Math.abs(expected))],
  ["normalTail", () => 1e-15],
  ["normalTailInverse", () => 1e-15],
])("%s against mpmath", (name, tolerance) => expectTable(name, instance.kernels[name], tolerance));
