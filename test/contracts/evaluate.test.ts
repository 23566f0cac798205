import fc from "fast-check";
import { expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { claims, EXPONENTIAL, LOGNORMAL } from "../support/models.js";

const model = { type: "esscher", model: claims(4, LOGNORMAL, { interest: 0.05 }), psi: 1.1 };
const layer = { retention: 10, limit: 40 };

// A job of format 1 that uses every kind of query. Every later release must open it unchanged.
const STORED = `{
  "$schema": "./job.schema.json", "version": 1, "title": "All of it", "tolerance": 1e-6, "method": "transform",
  "model": { "type": "aggregateClaims", "arrivals": { "type": "poisson", "rate": 3 },
             "severity": { "type": "exponential", "rate": 1 }, "horizon": 1 },
  "queries": [
    { "type": "premium" }, { "type": "mean", "label": "m" }, { "type": "variance" }, { "type": "standardDeviation" },
    { "type": "skewness" }, { "type": "cumulant", "at": 4 }, { "type": "cdf", "at": 0 }, { "type": "pmf", "at": 0 },
    { "type": "survival", "at": 2, "of": { "type": "largestClaim" } }, { "type": "laplace", "at": [1, 2] },
    { "type": "mean", "of": { "type": "excessOfLoss", "retention": 1, "limit": 1, "side": "ceded" } },
    { "type": "characteristic", "at": 0 }, { "type": "quantile", "at": 0.01 }, { "type": "returnPeriod", "at": 1 },
    { "type": "tvar", "at": 0 }, { "type": "limitedMean", "at": 100 }, { "type": "density", "at": -1 },
    { "type": "distribution", "points": 3, "from": 0, "to": 100 },
    { "type": "priceCatBond", "trigger": 0, "coupon": 0, "paymentTimes": [1], "recovery": 0, "interest": 0, "basis": "perEvent" },
    { "type": "priceReinstatements", "retention": 0, "limit": 200, "reinstatements": [], "aggregateDeductible": 0 },
    { "type": "priceTower", "layers": [{ "retention": 1 }] },
    { "type": "impliedLoading", "parameter": "psi", "price": 6, "contract": { "type": "stopLoss", "retention": 0 } },
    { "type": "calibrateLoading", "parameters": ["psi"], "quotes": [{ "price": 6, "weight": 2 }] }
  ]
}`;

it("opens a stored job of format 1", () => {
  const { exp, sqrt } = Math;
  const expected = [3, 3, 6, sqrt(6), 18 / 6 ** 1.5, 72, exp(-3), exp(-3), 1 - exp(-3 * exp(-2)), exp(-1.5), exp(-2)];
  expected.push(3 * (exp(-1) - exp(-2)), 1, 0, 0, 3, 3, 0, 1, exp(-3), 3, 3 * exp(-1), 2, 0);
  expect(sn.evaluate(JSON.parse(STORED)).results.map(({ value }) => value)).toEqual(
    expected.map((value) => expect.closeTo(value, 6)),
  );
});

it("gives what the calls give, with an error and a method", () => {
  const terms = { ...layer, reinstatements: [1] };
  const queries = [
    { type: "quantile", at: [0.9, 0.995] },
    { type: "premium", of: { type: "excessOfLoss", ...layer } },
    { type: "priceReinstatements", ...terms, label: "first" },
  ];
  const { results } = sn.evaluate({ model, queries });
  expect(results[1]).toEqual({
    type: "quantile",
    at: 0.995,
    value: sn.quantile(model, 0.995),
    error: expect.any(Number),
    method: "transform",
  });
  expect(results[1].error).toBeLessThan(1e-8 * results[1].value);
  expect(results[2]).toMatchObject(sn.premium(sn.excessOfLoss({ model, ...layer })));
  expect(results[3]).toMatchObject({ label: "first", ...sn.priceReinstatements(model, terms) });
});

it("has a report's queries by default", () => {
  const types = sn.evaluate({ model }).results.map(({ type }) => type);
  expect([...new Set(types)]).toEqual(["premium", "standardDeviation", "quantile", "tvar", "returnPeriod"]);
});

it("answers a damaged job with results or one of our errors", () => {
  const cox = { type: "cox", rate: 2, shots: EXPONENTIAL, kernel: { type: "decay", rate: 1 }, baseline: 1, initial: 2 };
  const jobs = [
    JSON.parse(STORED),
    { model: { type: "excessOfLoss", model, ...layer } },
    { model: claims(cox, { type: "gamma", shape: 2, rate: 1 }) },
    {
      model: claims(
        { type: "mixedPoisson", rate: 5, shape: 2 },
        { type: "pareto", shape: 2, scale: 1 },
        { interest: 0.1 },
      ),
    },
  ];
  const placesIn = (value) =>
    Object.entries(value).flatMap(([key, item]) => [[value, key], ...(typeof item === "object" ? placesIn(item) : [])]);
  const damage = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(0, -1, 1e-300, 1e-9, 1e9, 1e300, "perpetual", undefined),
  );
  const property = fc.property(fc.constantFrom(...jobs), fc.noBias(fc.nat()), damage, (original, place, value) => {
    const job = structuredClone(original);
    const places = placesIn(job);
    const [holder, key] = places[place % places.length];
    holder[key] = value;
    let results = [];
    try {
      results = sn.evaluate(job).results;
    } catch (error) {
      expect(error instanceof sn.ModelError || error instanceof sn.AccuracyError, String(error)).toBe(true);
    }
    for (const result of results) expect(result.value + result.error).not.toBeNaN();
  });
  fc.assert(property, { seed: 11, numRuns: 300, endOnFailure: true });
});
