// The families that are fitted only when named, against the closed forms of their estimates.
import { expect, test } from "vitest";
import * as sn from "../../src/index.js";

const draw = (model: sn.Model, paths: number) => Array.from(sn.simulate(model, { paths, seed: 5 }).totals);
const average = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const amounts = [12, 15, 21, 34, 80, 19, 13, 55, 27, 140];

test("a single Pareto has Hill's estimate, from the threshold or else from the smallest amount", () => {
  for (const [threshold, min, parameters] of [
    [10, 10, 1],
    [undefined, 12, 2],
  ] as const) {
    const fit = sn.fitSeverity(amounts, { family: "singlePareto", threshold });
    const shape = 1 / average(amounts.map((y) => Math.log(y / min)));
    expect(fit.severity.min).toBe(min);
    expect(fit.severity.shape / shape).toBeCloseTo(1, 6);
    expect(fit.standardErrors.shape / (shape / Math.sqrt(10))).toBeCloseTo(1, 3);
    expect(fit.aic).toBeCloseTo(2 * (parameters - fit.logLikelihood), 10);
  }
});

test("an inverse Gaussian has Tweedie's estimates", () => {
  const { severity } = sn.fitSeverity(amounts, { family: "inverseGaussian" });
  expect(severity.mean / average(amounts)).toBeCloseTo(1, 6);
  expect(severity.shape * average(amounts.map((y) => 1 / y - 1 / average(amounts)))).toBeCloseTo(1, 6);
});

test("an inverse gamma is the gamma of the reciprocals", () => {
  const { severity } = sn.fitSeverity(amounts, { family: "inverseGamma" });
  const gamma = sn.fitSeverity(
    amounts.map((y) => 1 / y),
    { family: "gamma" },
  ).severity;
  expect(severity.shape / gamma.shape).toBeCloseTo(1, 5);
  expect(severity.scale / gamma.rate).toBeCloseTo(1, 5);
});

test("a uniform spans the amounts, and reaches past a limit in proportion to those at it", () => {
  const plain = sn.fitSeverity(amounts, { family: "uniform" });
  expect(plain.severity).toEqual({ type: "uniform", min: 12, max: 140 });
  expect(plain.logLikelihood).toBeCloseTo(-10 * Math.log(128), 10);
  const capped = sn.fitSeverity(amounts, { family: "uniform", limit: 50 });
  expect(capped.severity.max).toBeCloseTo(12 + (38 * 10) / 7, 4);
  expect(() => sn.fitSeverity([3, 3], { family: "uniform" })).toThrow(sn.ModelError);
});

test("total losses count as the atom of an MBBEFD", () => {
  const losses = draw(sn.mbbefd({ b: 5, g: 8, scale: 100 }), 4000);
  const { severity, standardErrors, logLikelihood, kolmogorovSmirnov } = sn.fitSeverity(losses, { family: "mbbefd" });
  const { b = NaN, g = NaN, scale } = severity;
  expect(scale).toBe(100);
  expect(Math.abs(b - 5)).toBeLessThan(4 * standardErrors.b);
  expect(Math.abs(g - 8)).toBeLessThan(4 * standardErrors.g);
  expect(kolmogorovSmirnov * Math.sqrt(4000)).toBeLessThan(1.63);
  const density = (x: number) =>
    ((b - 1) * (g - 1) * Math.log(b) * b ** (1 - x)) / ((g - 1) * b ** (1 - x) + 1 - g * b) ** 2;
  expect(logLikelihood / 4000).toBeCloseTo(
    average(losses.map((y) => Math.log(y === 100 ? 1 / g : density(y / 100) / 100))),
    10,
  );
  expect(() => sn.fitSeverity(losses, { family: "mbbefd", fixed: { scale: 50 } })).toThrow(/every amount is possible/);
});

test("they join a ranking only when named", () => {
  const named = ["singlePareto", "inverseGaussian", "inverseGamma", "uniform", "mbbefd"] as const;
  const typesIn = ({ fits, skipped }: sn.SeverityRanking) => [
    ...fits.map(({ severity }) => severity.type),
    ...skipped.map(({ family }) => family),
  ];
  expect(typesIn(sn.rankSeverities(amounts))).toHaveLength(11);
  expect(typesIn(sn.rankSeverities(amounts, { families: named })).sort()).toEqual([...named].sort());
  for (const family of named)
    expect(sn.fitLosses({ amounts }, { family, years: 2 }).model.severity).toMatchObject({ type: family });
});

test("a mixed Poisson that is fitted year by year draws its mixing afresh each year", () => {
  const dates = [2, 30, 5, 41, 1, 18].flatMap((count, year) =>
    Array.from({ length: count }, (_, i) => 2000 + year + (i + 0.5) / count),
  );
  const { arrivals } = sn.fitRate(dates).fits.find(({ family }) => family === "mixedPoisson")!;
  expect(arrivals).toMatchObject({ type: "mixedPoisson", period: 1 });
});
