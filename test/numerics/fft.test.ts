import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fft, ifft, ModelError } from "../../src/numerics.js";
import { withCore } from "../../src/wasm/core.js";

type Complex = [re: Float64Array, im: Float64Array];

function noise(n: number, seed = n + 1): Complex {
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return [new Float64Array(n).map(next), new Float64Array(n).map(next)];
}

function transformed([re, im]: Complex, transform = fft): Complex {
  const copy: Complex = [re.slice(), im.slice()];
  transform(...copy);
  return copy;
}

/** One coefficient, straight from the definition. */
function coefficient([re, im]: Complex, k: number): [number, number] {
  let [sumRe, sumIm] = [0, 0];
  for (let j = 0; j < re.length; j++) {
    const angle = (-2 * Math.PI * ((j * k) % re.length)) / re.length;
    sumRe += re[j] * Math.cos(angle) - im[j] * Math.sin(angle);
    sumIm += re[j] * Math.sin(angle) + im[j] * Math.cos(angle);
  }
  return [sumRe, sumIm];
}

const gap = (a: Float64Array, b: Float64Array) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);
const distance = (a: Complex, b: Complex) => Math.max(gap(a[0], b[0]), gap(a[1], b[1]));

function expectCoefficients(x: Complex, ks: number[], tolerance: number): void {
  const [re, im] = transformed(x);
  const errors = ks.map((k) => {
    const [expectedRe, expectedIm] = coefficient(x, k);
    return Math.hypot(re[k] - expectedRe, im[k] - expectedIm);
  });
  expect(Math.max(...errors), `length ${re.length}`).toBeLessThan(tolerance * Math.sqrt(re.length));
}

describe("against the definition", () => {
  test("every coefficient of short sequences", () => {
    for (const n of [...Array.from({ length: 70 }, (_, i) => i + 1), 127, 128, 256, 512, 1000, 1024]) {
      expectCoefficients(noise(n), [...Array(n).keys()], 5e-15);
    }
  });

  // Past 2^18 the twiddles are made as they are needed, in the room of the longest kept ones: hence the order.
  test.each([2 ** 11, 2 ** 12, 2 ** 15, 2 ** 16, 100_003, 2 ** 18, 2 ** 19, 2 ** 20, 2 ** 18])(
    "some coefficients, and the way back, at length %d",
    (n) => {
      const x = noise(n);
      // The plain sum's own rounding grows with its length.
      expectCoefficients(x, [1, Math.floor(0.37 * n), n - 2], 2e-13);
      expect(distance(transformed(transformed(x), ifft), x)).toBeLessThan(2e-15);
    },
  );
});

describe("properties", () => {
  const length = fc.oneof(
    fc.integer({ min: 1, max: 3000 }),
    fc.integer({ min: 0, max: 13 }).map((power) => 2 ** power),
  );
  const sequence = fc.tuple(length, fc.integer({ min: 1, max: 1e9 })).map(([n, seed]) => noise(n, seed));
  const holds = (property: (x: Complex) => boolean) =>
    fc.assert(fc.property(sequence, property), { seed: 1, numRuns: 60 });

  test("ifft undoes fft", () => holds((x) => distance(transformed(transformed(x), ifft), x) < 2e-15));

  test("energy is kept", () => {
    const energy = ([re, im]: Complex) => re.reduce((sum, x, i) => sum + x * x + im[i] * im[i], 0);
    holds((x) => Math.abs(energy(transformed(x)) / x[0].length / energy(x) - 1) < 1e-13);
  });

  test("twice over, it reverses the sequence", () => {
    const reverse = (part: Float64Array) => part.map((_, j) => part.length * part[(part.length - j) % part.length]);
    holds((x) => distance(transformed(transformed(x)), [reverse(x[0]), reverse(x[1])]) < 2e-15 * x[0].length);
  });
});

test.each([16, 32, 1024, 2 ** 19])("the real transform of %d points is half of the complex one", (n) => {
  const [x] = noise(n);
  const [fullRe, fullIm] = transformed([x, new Float64Array(n)]);
  withCore((core, heap) => {
    const [values, re, im] = [heap.put(x), heap.reserve(n / 2 + 1), heap.reserve(n / 2 + 1)];
    core.realFft(values, n, re, im);
    const half: Complex = [heap.take(re, n / 2 + 1), heap.take(im, n / 2 + 1)];
    expect(distance(half, [fullRe, fullIm])).toBeLessThan(2e-15 * Math.sqrt(n));
    core.inverseRealFft(re, im, n, values);
    expect(gap(heap.take(values, n), x)).toBeLessThan(1e-15);
  });
});

test("an empty sequence, and two halves of one buffer", () => {
  fft(new Float64Array(0), new Float64Array(0));
  const both = Float64Array.of(1, 2, 0, 0);
  fft(both.subarray(0, 2), both.subarray(2));
  expect([...both]).toEqual([3, -1, 0, 0]);
});

describe("bad input", () => {
  const four = new Float64Array(4);
  const long = new Float64Array(2 ** 22 + 1);
  test.each<[string, () => unknown]>([
    ["re is [1, 2]: expected a Float64Array", () => fft([1, 2] as never, four)],
    ["im.length is 3: expected 4", () => fft(four, new Float64Array(3))],
    ["does not overlap", () => ifft(four, four)],
    ["re.length is 4194305", () => fft(long, long)],
    ["small enough", () => fft(Float64Array.of(1e308, 1e308), new Float64Array(2))],
  ])("%s", (message, call) => {
    expect(call).toThrow(ModelError);
    expect(call).toThrow(message);
  });

  test.each([4, 7, 64])("a NaN or an infinity among %d is named, and nothing is changed", (n) => {
    for (const bad of [NaN, -Infinity]) {
      const [re, im] = noise(n);
      im[3] = bad;
      const before = [re.slice(), im.slice()];
      expect(() => fft(re, im)).toThrow(`im[3] is ${bad}`);
      expect(() => ifft(re, im)).toThrow(`im[3] is ${bad}`);
      expect([re, im]).toEqual(before);
    }
  });
});
