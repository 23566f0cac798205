import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gammaP, gammaPInverse, gammaQ, gammaQInverse, logGamma, ModelError } from "../../src/numerics.js";
import { casesOf, expectClose, expectTable, tailTolerance } from "./tables.js";

const powerOfTen = (min: number, max: number) =>
  fc.integer({ min: min * 1e6, max: max * 1e6 }).map((exponent) => 10 ** (exponent / 1e6));
const anyPositive = fc.oneof(powerOfTen(-3, 3), powerOfTen(-320, 308), fc.constantFrom(5e-324, Number.MAX_VALUE));
const RUNS = { seed: 1, numRuns: 2000 };

describe("against mpmath", () => {
  test("every case of special.json", () => {
    const cases: { id: string; call: "gammaP" | "gammaQ"; args: [number, number]; expect: number; rtol: number }[] =
      JSON.parse(readFileSync(new URL("../reference/special.json", import.meta.url), "utf8"));
    expect(cases.length).toBeGreaterThan(300);
    for (const row of cases) expectClose({ gammaP, gammaQ }[row.call](...row.args), row.expect, row.rtol, row.id);
  });

  test("P and Q, for shapes from 1e-6 to 1e7", () => {
    expectTable("gammaP", gammaP, tailTolerance);
    expectTable("gammaQ", gammaQ, tailTolerance);
  });

  test("their inverses", () => {
    const tolerance = (x: number, [, tail]: number[]) => tailTolerance(Math.min(x, tail));
    expectTable("gammaPInverse", gammaPInverse, tolerance);
    expectTable("gammaQInverse", gammaQInverse, tolerance);
  });

  test("logGamma, also beside its zeros", () => expectTable("logGamma", logGamma, () => 2e-15));

  test("Q(1001, 1001), where a series cut short is wrong in the second digit", () => {
    expectClose(gammaQ(1001, 1001), 0.49579685688944425, 1e-13);
  });
});

describe("closed forms", () => {
  test("Q(5, 60) is a sum of five Poisson terms", () => {
    expectClose(gammaQ(5, 60), Math.exp(-60) * (1 + 60 + 1800 + 36_000 + 540_000), 1e-13);
  });

  test("shape 1 is the exponential", () => {
    fc.assert(
      fc.property(powerOfTen(-200, 2), (x) => {
        expectClose(gammaP(1, x), -Math.expm1(-x), tailTolerance(x));
        expectClose(gammaQ(1, x), Math.exp(-x), 1e-13);
      }),
      RUNS,
    );
  });

  test.each([1e10, 1e20, 1e100, 1e300])("P(a, a) is ½ + 1/(3√(2πa)) for a = %d", (a) => {
    expectClose(gammaP(a, a), 0.5 + 1 / (3 * Math.sqrt(2 * Math.PI * a)), 1e-15);
  });
});

describe("edges", () => {
  test.each([5e-324, 1e-6, 1, 12, 1e7, Number.MAX_VALUE])("the ends of the range for a = %d", (a) => {
    expect([gammaP(a, 0), gammaP(a, Infinity), gammaQ(a, 0), gammaQ(a, Infinity)]).toEqual([0, 1, 1, 0]);
    expect([gammaPInverse(a, 0), gammaPInverse(a, 1)]).toEqual([0, Infinity]);
    expect([gammaQInverse(a, 0), gammaQInverse(a, 1)]).toEqual([Infinity, 0]);
  });

  test("logGamma at its zeros and ends", () => {
    expect([logGamma(1), logGamma(2), logGamma(Infinity)]).toEqual([0, 0, Infinity]);
    expectClose(logGamma(5e-324), 1074 * Math.LN2, 1e-15);
  });

  test("P and Q are probabilities that sum to 1, for any arguments", () => {
    fc.assert(
      fc.property(anyPositive, anyPositive, (a, x) => {
        const [p, q] = [gammaP(a, x), gammaQ(a, x)];
        return p >= 0 && q >= 0 && p <= 1 && q <= 1 && Math.abs(p + q - 1) < 1e-14;
      }),
      { ...RUNS, examples: [[5e-324, 1.8366893822899601]] },
    );
  });

  test("an inverse brackets its tail, for any shape", () => {
    fc.assert(
      fc.property(anyPositive, powerOfTen(-300, -1), (a, q) => {
        const x = gammaQInverse(a, q);
        if (x < 1e-300 || x > 1e299) return x >= 0;
        return gammaQ(a, x * (1 - 1e-11)) >= q * (1 - 1e-12) && gammaQ(a, x * (1 + 1e-11)) <= q * (1 + 1e-12);
      }),
      RUNS,
    );
  });
});

describe("arrays", () => {
  const cases = casesOf("gammaQ");
  const column = (index: number, length: number) =>
    Float64Array.from({ length }, (_, i) => cases[(i * 7) % cases.length].args[index]);

  test.each([0, 1, 2, 3, 513, 4099])("%d elements have the bits of single calls", (length) => {
    const [a, x] = [column(0, length), column(1, length)];
    const tails = x.map((value) => value / (1 + value));
    expect(gammaP(a, x)).toEqual(a.map((shape, i) => gammaP(shape, x[i])));
    expect(gammaQ(a, x)).toEqual(a.map((shape, i) => gammaQ(shape, x[i])));
    expect(gammaP(3, x)).toEqual(x.map((point) => gammaP(3, point)));
    expect(gammaQ(a, 3)).toEqual(a.map((shape) => gammaQ(shape, 3)));
    expect(gammaPInverse(a, tails)).toEqual(a.map((shape, i) => gammaPInverse(shape, tails[i])));
    expect(gammaQInverse(3, tails)).toEqual(tails.map((tail) => gammaQInverse(3, tail)));
    expect(logGamma(a)).toEqual(a.map((shape) => logGamma(shape)));
  });

  test("the output may be an argument, and its neighbours are left alone", () => {
    const whole = Float64Array.of(9, 1, 2, 3, 9);
    const x = whole.subarray(1, 4);
    expect(gammaP(2, x, x)).toBe(x);
    expect([...whole]).toEqual([9, gammaP(2, 1), gammaP(2, 2), gammaP(2, 3), 9]);
  });
});

describe("bad input", () => {
  const three = Float64Array.of(1, 2, 3);
  test.each<[string, () => unknown]>([
    ["a is 0: expected a finite number above 0", () => gammaP(0, 1)],
    ["a is Infinity", () => gammaQ(Infinity, 1)],
    ["a is NaN", () => gammaQInverse(NaN, 0.5)],
    ["x is -1", () => gammaP(1, -1)],
    ["x is 0", () => logGamma(0)],
    ["p is 1.5", () => gammaPInverse(1, 1.5)],
    ["x[1] is NaN", () => gammaQ(1, Float64Array.of(1, NaN))],
    ["x.length is 2: expected 3", () => gammaP(three, three.slice(1))],
    ["out.length is 2: expected 3", () => gammaP(three, 1, new Float64Array(2))],
    ["does not overlap", () => gammaP(three.subarray(0, 2), 1, three.subarray(1))],
    ['a is "2": expected a number or a Float64Array', () => gammaP("2" as never, 1)],
    ["x is [1, 2]", () => gammaP(1, [1, 2] as never)],
    ["x is missing", () => gammaP(1, undefined as never)],
  ])("%s", (message, call) => {
    expect(call).toThrow(ModelError);
    expect(call).toThrow(message);
  });
});
