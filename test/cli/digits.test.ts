import fc from "fast-check";
import { expect, test } from "vitest";
import type { Query, Result } from "../../src/index.js";
import { numberFlag } from "../../src/node/cli/flags.js";
import { earned, errorText } from "../../src/report/digits.js";
import { resultLines } from "../../src/report/results.js";

test.each([
  [384.63461, 2e-4, "384.635"],
  [384.63461, 6e-4, "384.63"],
  [384.634612345, 0, "384.63461"],
  [99.99996, 2e-4, "100.000"],
  [23_762_233, 4, "23,762,230"],
  [12_345_678_901.23, 1e-4, "12,345,678,901"],
  [2.5, 0, "2.5"],
  [-1.23456e-9, 3e-12, "-1.23e-9"],
  [1.23456e20, 3e17, "1.23e20"],
  [1e-9, 1e-6, "0"],
  [Infinity, 0, "infinite"],
])("%d with an error of %d is shown as %s", (value, error, text) => {
  expect(earned(value, error)).toBe(text);
});

test("the truth is within one unit of the last digit shown", () => {
  const between = (min: number, max: number): fc.Arbitrary<number> =>
    fc.integer({ min: min * 1e6, max: max * 1e6 }).map((n) => n / 1e6);
  const property = fc.property(between(-30, 30), between(-12, -1), (size, precision) => {
    const [value, error] = [10 ** size, 10 ** (size + precision)];
    const text = earned(value, error).replaceAll(",", "");
    const [, whole, decimals, exponent = "0"] = /^(\d+)(?:\.(\d+))?(?:e(-?\d+))?$/.exec(text) ?? [];
    const place = Number(exponent) + (decimals ? -decimals.length : whole.length - whole.replace(/0+$/, "").length);
    expect(Math.abs(Number(text) - value) + error).toBeLessThanOrEqual(10 ** place * (1 + 1e-9));
    expect(Number(errorText(error))).toBeGreaterThan(0.999 * error);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a trigger probability that has no weight in the price does not borrow the price's digits", () => {
  const query: Query = { type: "priceCatBond", trigger: 1, coupon: 0, paymentTimes: [1, 2] };
  const figures = {
    triggerProbabilities: [0.01234567, 0.2345678],
    triggerErrors: [1.2e-6, 1e-12],
    expectedLoss: 0.2345678,
    parCoupon: 0.13,
    parSpread: 0.13,
  };
  const result: Result = {
    type: query.type,
    value: 0.7654322,
    price: 0.7654322,
    error: 1e-12,
    method: "lattice",
    ...figures,
  };
  expect(resultLines([{ query, result }]).join("\n")).toMatch(/1 year +1\.235%\n.*2 years +23\.4568%/);
});

test("a flag's suffix moves the decimal point exactly", () => {
  expect(["1.1m", "8.2K", "4.1bn", "7%", "1e2k"].map(numberFlag)).toEqual([1_100_000, 8200, 4_100_000_000, 0.07, 1e5]);
});
