import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fitSeverity, rankSeverities, type SeverityFamily } from "../../src/index.js";
import { uniforms } from "./simulate.js";
import { expectAllNear, expectNear, numbersOf, reference, refusedField } from "./support.js";

const amountsOf = (name: SeverityFamily) => reference.severities.find(({ family }) => family === name)!.amounts;
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

describe.each(reference.severities)("$family", ({ family, amounts, fits }) => {
  it.each(fits)("agrees with scipy under $options", (expected) => {
    const fit = fitSeverity(amounts, { family, ...expected.options });
    expect(fit.converged).toBe(true);
    expect(fit.logLikelihood).toBeCloseTo(expected.logLikelihood, 7);
    expect(fit.aic).toBeCloseTo(2 * (Object.keys(expected.parameters).length - expected.logLikelihood), 6);
    expectAllNear(numbersOf(fit.severity), expected.parameters, 1e-5);
    expectAllNear(fit.standardErrors, expected.standardErrors, 3e-3);
    expectNear(fit.kolmogorovSmirnov, expected.kolmogorovSmirnov, 1e-4);
    expectNear(fit.andersonDarling, expected.andersonDarling, 1e-4);
  });

  // A loggamma starts at 1, whatever the unit.
  if (family === "loggamma") return;
  it.each([1e-9, 1e12])("finds the same law in a unit of %d", (unit) => {
    const fit = fitSeverity(
      amounts.map((amount) => amount * unit),
      { family },
    );
    expect(fit.identified).toBe(true);
    expect(fit.logLikelihood + amounts.length * Math.log(unit)).toBeCloseTo(fits[0].logLikelihood, 6);
  });
});

describe("closed forms", () => {
  const samples = fc.uniqueArray(fc.integer({ min: 1, max: 1e9 }), { minLength: 5, maxLength: 60 });

  it("gives an exponential the number of exact amounts over the exposure", () => {
    const property = fc.property(samples, (amounts) => {
      const sorted = [...amounts].sort((a, b) => a - b);
      const [threshold, limit] = [sorted[1], sorted.at(-2)!];
      const exposure = sum(sorted.slice(1).map((amount) => Math.min(amount, limit) - threshold));
      const fit = fitSeverity(amounts, { family: "exponential", threshold, limit });
      expect(fit).toMatchObject({ count: amounts.length - 1, censored: 2, belowThreshold: 1 });
      expectNear(fit.severity.rate, (amounts.length - 3) / exposure, 1e-6);
      expectNear(fit.standardErrors.rate, fit.severity.rate / Math.sqrt(amounts.length - 3), 1e-3);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("gives a lognormal the moments of the logarithms", () => {
    const property = fc.property(samples, (amounts) => {
      const meanlog = sum(amounts.map(Math.log)) / amounts.length;
      const sdlog = Math.sqrt(sum(amounts.map((amount) => (Math.log(amount) - meanlog) ** 2)) / amounts.length);
      expectAllNear(numbersOf(fitSeverity(amounts, { family: "lognormal" }).severity), { meanlog, sdlog }, 1e-6);
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it("is exact on a sample so large that the search starts on a summary", () => {
    const uniform = uniforms(3);
    const amounts = Array.from({ length: 50_000 }, () => 40 * (uniform() ** (-1 / 1.5) - 1));
    const fit = fitSeverity(amounts, { family: "pareto", fixed: { scale: 40 } });
    expectNear(fit.severity.shape, amounts.length / sum(amounts.map((amount) => Math.log1p(amount / 40))), 1e-7);
    expect(fit.severity.scale).toBe(40);
    expect(Object.keys(fit.standardErrors)).toEqual(["shape"]);
  });
});

describe("verdicts", () => {
  it("says that a Pareto does not converge on a tail lighter than an exponential's", () => {
    const fit = fitSeverity(amountsOf("gamma"), { family: "pareto" });
    expect(fit).toMatchObject({ converged: false, identified: false });
    expect(fit.standardErrors).toEqual({});
    expect(fit.warnings[0]).toMatch(/did not converge.*shape and scale/);
  });

  it.each(["gamma", "lognormal", "weibull", "burr"] as const)(
    "says that equal amounts do not identify a %s",
    (family) => {
      const fit = fitSeverity([7, 7, 7, 7], { family });
      expect(fit.identified).toBe(false);
      expect(fit.warnings[0]).toMatch(/cannot identify/);
    },
  );

  it("warns of a poor fit and of an infinite moment", () => {
    expect(fitSeverity(amountsOf("frechet"), { family: "exponential" }).warnings.join()).toMatch(/fit is poor/);
    expect(fitSeverity(amountsOf("pareto"), { family: "pareto" }).warnings.join()).toMatch(/variance is infinite/);
  });

  it("holds a Fréchet's location at 0 rather than allow negative losses", () => {
    const fit = fitSeverity(amountsOf("lognormal"), { family: "frechet" });
    expect(fit.severity.location).toBe(0);
    expect(fit.warnings.join()).toMatch(/location is 0/);
  });

  it("gives finite numbers, and a reason for every failure, on any amounts", () => {
    const amount = fc.oneof(fc.nat(5), fc.double({ min: 1e-30, max: 1e30, noNaN: true }), fc.nat(1e6));
    const property = fc.property(fc.array(amount, { minLength: 1, maxLength: 12 }), (amounts) => {
      const { fits, skipped } = rankSeverities(amounts);
      expect(fits.length + skipped.length).toBe(reference.severities.length);
      for (const fit of fits) {
        const numbers = [fit, fit.severity, fit.standardErrors].flatMap((part) => Object.values(numbersOf(part)));
        expect(numbers.every(Number.isFinite)).toBe(true);
        expect(fit.identified || /converge|identify/.test(fit.warnings.join())).toBe(true);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 25 });
  });
});

describe("rankSeverities", () => {
  it.each(reference.severities)("orders identified fits by AIC, on a $family sample", (expected) => {
    const { fits } = rankSeverities(expected.amounts);
    const own = fits.find((fit) => fit.severity.type === expected.family)!;
    expect(own.logLikelihood).toBeCloseTo(expected.fits[0].logLikelihood, 7);
    const identified = fits.filter((fit) => fit.identified);
    expect(fits.slice(0, identified.length)).toEqual(identified);
    identified.slice(1).forEach((fit, i) => expect(fit.aic).toBeGreaterThan(identified[i].aic - 1e-5));
  });

  it("lists the families that cannot hold the amounts", () => {
    const { fits, skipped } = rankSeverities([0.5, 2, 3, 9], { families: ["loggamma", "exponential"] });
    expect(fits.map((fit) => fit.severity.type)).toEqual(["exponential"]);
    expect(skipped).toEqual([{ family: "loggamma", reason: "It needs amounts above 1, but the smallest is 0.5." }]);
  });
});

it.each<[string, unknown, object]>([
  ["amounts", [], {}],
  ["amounts", "1,2", {}],
  ["amounts[1]", [1, NaN], {}],
  ["amounts[2]", [1, 2, -3], {}],
  ["amounts[0]", ["1"], {}],
  ["options.family", [1, 2], { family: "normal" }],
  ["options.family", [0, 1, 2], {}],
  ["options.threshold", [1, 2], { threshold: 3 }],
  ["options.limit", [1, 2], { threshold: 1, limit: 1 }],
  ["options.limit", [1, 2], { limit: 0.5 }],
  ["options.treshold", [1, 2], { treshold: 1 }],
  ["options.fixed.shape", [1, 2], { fixed: { shape: -1 } }],
  ["options.fixed.scale", [1, 2], { fixed: { scale: 1 } }],
])("refuses %s in %j with %j", (field, amounts, options) => {
  expect(refusedField(() => fitSeverity(amounts as number[], { family: "gamma", ...options }))).toBe(field);
});
