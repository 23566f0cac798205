import fc from "fast-check";
import { expect, it } from "vitest";
import * as s from "../../src/index.js";
import type { Model, Query } from "../../src/index.js";
import { expectClose } from "../support/close.js";

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((i) => min + (i * (max - min)) / 1000);
const total = (rate: number, severity: Model) =>
  s.aggregateClaims({ arrivals: s.poisson({ rate }), severity, horizon: 1 });

/** A five-point difference, which shares nothing with the package's. */
function differenceOf(model: Model, query: Query, path: string): number {
  const keys = path.split(/[.[\]]+/).filter(Boolean);
  let step = 0;
  const [a, b, c, d] = [-2, -1, 1, 2].map((steps) => {
    const copy = structuredClone(model);
    const holder = keys.slice(0, -1).reduce((part, key) => part[key], copy);
    step = 2e-3 * holder[keys.at(-1)];
    holder[keys.at(-1)] += steps * step;
    return s.evaluate({ model: copy, queries: [query], tolerance: 1e-9 }).results[0].value;
  });
  return (a - 8 * b + 8 * c - d) / (12 * step);
}

const QUERIES: Query[] = [
  { type: "survival", at: 40 },
  { type: "cdf", at: 10 },
  { type: "density", at: 25 },
  { type: "limitedMean", at: 30 },
  { type: "quantile", at: 0.995 },
  { type: "returnPeriod", at: 50 },
  { type: "tvar", at: 0.99 },
  { type: "premium", of: { type: "stopLoss", retention: 20, limit: 30 } },
  { type: "mean", of: { type: "stopLoss", retention: 20, limit: 30, side: "retained" } },
  { type: "standardDeviation" },
  { type: "priceCatBond", trigger: 60, coupon: 0.05, paymentTimes: [1, 2] },
];

it.each(QUERIES.map((query, seed) => ({ query, seed })))(
  "agrees with differences for $query.type",
  ({ query, seed }) => {
    const property = fc.property(between(2, 6), between(0.5, 1.2), between(1.5, 4), (rate, sdlog, shape) => {
      const arrivals = s.mixedPoisson({ rate: 2, shape });
      const model = s.portfolio({
        parts: [
          total(rate, s.lognormal({ meanlog: 0.8, sdlog })),
          s.aggregateClaims({ arrivals, severity: s.gamma({ shape, rate: 0.6 }), horizon: 1, interest: 0.04 }),
        ],
      });
      const { value, derivatives, errors } = s.sensitivities(model, query);
      expect(Object.keys(derivatives)).toHaveLength(10);
      for (const [path, slope] of Object.entries(derivatives)) {
        const size = Math.abs(slope) + 0.01 * value;
        expect(Math.abs(slope - differenceOf(model, query, path)), path).toBeLessThan(errors[path] + 2e-7 * size);
        expect(errors[path], path).toBeLessThan(1e-5 * size);
      }
    });
    fc.assert(property, { seed, numRuns: 1 });
  },
);

it("finds the scale of a parameter at 0, and leaves out whole numbers", () => {
  const arrivals = s.binomial({ size: 1024, probability: 0.5 });
  const model = s.aggregateClaims({
    arrivals,
    severity: s.lognormal({ meanlog: 1e-12, sdlog: 1 }),
    horizon: 2,
    interest: 0,
  });
  const { value, derivatives } = s.sensitivities(model, { type: "mean" });
  expect(derivatives).not.toHaveProperty(["arrivals.size"]);
  expectClose(derivatives.interest, -value, 1e-7);
  expectClose(derivatives["severity.meanlog"], value, 1e-7);
  const layer = s.excessOfLoss({ model: s.exponential({ rate: 1e-8 }), retention: 0, limit: 1e8 });
  expectClose(s.sensitivities(layer, { type: "mean" }).derivatives.retention, Math.expm1(-1), 1e-6);
});

it("treats a table as data with one factor", () => {
  const values = Array.from({ length: 2000 }, (_, i) => 1 + i * Math.SQRT2);
  const { value, derivatives } = s.sensitivities(total(3, s.discrete({ values })), { type: "variance" });
  expect(Object.keys(derivatives)).toEqual(["arrivals.rate", "severity.factor", "horizon"]);
  expectClose(derivatives["severity.factor"], 2 * value, 1e-7);
});

it("owns up to a kink, and refuses it under a tolerance", () => {
  const [model, query] = [s.discrete({ values: [5] }), { type: "limitedMean", at: 5 } as const];
  const { derivatives, errors } = s.sensitivities(model, query);
  expect([derivatives["values[0]"], errors["values[0]"]]).toEqual([expect.closeTo(0.5), expect.closeTo(0.5)]);
  expect(() => s.sensitivities(model, query, { tolerance: 1e-4 })).toThrow(s.AccuracyError);
});

it("is a query of a job, whose faults are named", () => {
  const model = s.pareto({ shape: 3, scale: 10 });
  const ask = (query: unknown, parameters?: string[]) =>
    s.evaluate({ model, queries: [{ type: "sensitivities", query: query as Query, parameters }] }).results[0];
  expect(ask({ type: "mean" }, ["shape"]).derivatives).toEqual({ shape: expect.closeTo(-2.5, 7) });
  expect(() => ask({ type: "mean" }, ["rate"])).toThrow(/^queries\[0\].parameters\[0\].*shape, scale/);
  expect(() => ask({ type: "quantile", at: [0.9, 0.99] })).toThrow(/^queries\[0\].query.at/);
  expect(() => ask({ type: "sensitivities", query: { type: "mean" } })).toThrow(/^queries\[0\].query.type/);
  expect(() => ask({ type: "cumulant", at: 3 })).toThrow(/finite/);
});
