import fc from "fast-check";
import { expect, test } from "vitest";
import { withBatch } from "../../src/wasm/batch.js";
import { gumbelPremiumByQuadrature } from "../../src/wasm/claim-premiums.js";
import { mapColumns } from "../../src/wasm/columns.js";
import { gumbelPremium, type GumbelTerms } from "../../src/wasm/gumbel.js";
import { casesOf, expectClose, expectTable } from "./tables.js";

const termsOf = ([location, scale, gamma, interest, horizon]: number[]): GumbelTerms => ({
  location,
  scale,
  gamma,
  interest,
  horizon,
});
const ROUTES = [
  ["closed form", gumbelPremium],
  ["double integral", gumbelPremiumByQuadrature],
] as const;

test.each(ROUTES)("the %s against mpmath", (_, premium) => {
  expectTable(
    "gumbelPremium",
    (...args) => premium(termsOf(args)),
    () => 1e-12,
  );
});

test.each(ROUTES)("the %s where a perpetual tilt pushes the claims against 0", (_, premium) => {
  const terms = termsOf([110551.62977632965, 26307.91595431153, 0.011019950486224176, -0.3987359980538944, Infinity]);
  expectClose(premium(terms), 6.387268209469557e-28, 1e-12);
});

test.each(ROUTES)("the %s with no horizon, and with a divergent one", (_, premium) => {
  expect(premium(termsOf([5, 10, -0.01, 0.05, 0]))).toBe(0);
  expect(premium(termsOf([5, 10, -0.01, 0, Infinity]))).toBe(Infinity);
  expect(premium(termsOf([5, 10, 0, -0.05, Infinity]))).toBe(Infinity);
});

test("the two routes agree over sixty orders of magnitude", () => {
  const powerOfTen = (reach: number) => fc.integer({ min: -reach * 1e4, max: reach * 1e4 }).map((e) => 10 ** (e / 1e4));
  const size = fc.oneof(powerOfTen(3), powerOfTen(30));
  const signed = fc.oneof(
    fc.constant(0),
    size,
    size.map((x) => -x),
  );
  const horizon = fc.oneof(powerOfTen(3), fc.constant(Infinity));
  fc.assert(
    fc.property(signed, size, signed, signed, horizon, (m, scale, pull, interest, time) => {
      // A negative tilt has to stay above −1 up to the horizon.
      const tilt = pull >= 0 ? pull : (pull / (1.001 - 1.001 * pull)) * (interest < 0 ? Math.exp(interest * time) : 1);
      const terms = termsOf([m * scale, scale, tilt / scale, interest, time]);
      const [closed, summed] = [gumbelPremium(terms), gumbelPremiumByQuadrature(terms)];
      expect(closed).toBeGreaterThanOrEqual(0);
      if (!(closed < 1e-250 && summed < 1e-250)) expectClose(closed, summed, 1e-11);
    }),
    { seed: 1, numRuns: 1500 },
  );
});

const gumbelPremiums = ({ location, scale, gamma, interest, horizon }, out: Float64Array) =>
  mapColumns(withBatch, [location, scale, gamma, interest, horizon], out, (kernels, [a, b, c, d, e], target, count) =>
    kernels.gumbelPremiums(a, b, c, d, e, target, count),
  );

test.each([1, 2, 2051])("a batch of %d has the bits of single calls", (length) => {
  const cases = casesOf("gumbelPremium");
  const rows = Array.from({ length }, (_, i) => termsOf(cases[i % cases.length].args));
  const column = (field: keyof GumbelTerms) => Float64Array.from(rows, (row) => row[field]);
  const columns = {
    location: column("location"),
    scale: column("scale"),
    gamma: column("gamma"),
    interest: column("interest"),
    horizon: column("horizon"),
  };
  expect(gumbelPremiums(columns, new Float64Array(length))).toEqual(Float64Array.from(rows, gumbelPremium));
  expect(gumbelPremiums({ ...columns, gamma: 0 }, new Float64Array(length))).toEqual(
    Float64Array.from(rows, (row) => gumbelPremium({ ...row, gamma: 0 })),
  );
});
