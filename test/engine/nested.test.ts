// Results that rest on many other results: tables of scale mixtures, and integrals of inversions.
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectClose, simpson } from "../support/close.js";
import { claims } from "../support/models.js";

describe("shots whose effect starts from 0", () => {
  const kernel = { type: "exponentialResponse", immediate: 0, rate: 3 };

  // From mpmath's double quadrature at 20 digits.
  it.each([
    [{ type: "pareto", shape: 1.8, scale: 3 }, 0.9555437493292183, 0.24999905763891822],
    [{ type: "frechet", location: 1, scale: 3, shape: 2.5 }, 0.9302203664100505, 0.14768463616857139],
    [{ type: "weibull", shape: 0.7, scale: 3 }, 0.951592197852032, 0.24573991778750981],
  ])("have the Laplace transform of %j", (shots, near, far) => {
    const model = sn.shotNoise({ rate: 2, shots, kernel, horizon: 1 });
    expectClose(sn.laplace(model, 0.01), near, 1e-12);
    expectClose(sn.laplace(model, 2), far, 1e-12);
  });

  it.each([
    [1, kernel],
    [
      { type: "steps", times: [0.4], values: [1, 2] },
      { type: "regimeSwitching", duration: 0.11, level: 0.05 },
    ],
  ])("give discounted recoveries that are the integral of the nominal ones: %j", (rate, kernel) => {
    const arrivals = { type: "cox", rate, shots: { type: "burr", shape1: 1.1, shape2: 1.3, scale: 1 }, kernel };
    const model = claims(arrivals, { type: "loggamma", shape: 3, rate: 5 }, { horizon: 2.5, interest: 0.04 });
    const layer = { retention: 2, limit: 4 };
    const { price } = sn.priceTower(model, { layers: [layer], interest: 0.04 });
    expectClose(price, sn.mean(sn.excessOfLoss({ model, ...layer })));
  });
});

it("a portfolio tabulates a heavy-tailed stop loss without chasing the errors of its far tail", () => {
  const heavy = claims(5, { type: "frechet", location: 0.04, scale: 1, shape: 4 });
  const retained = sn.stopLoss({ model: heavy, retention: 2.2, limit: 5.6, side: "retained" });
  const other = sn.exponential({ rate: 0.005 });
  // P(A + B > x) = P(B > x) + ∫ density of B at x − y times P(A > y) dy
  const x = 400;
  const weighted = (from, to) =>
    simpson((y) => 0.005 * Math.exp(-0.005 * (x - y)) * sn.survival(retained, y), from, to, 400);
  const expected = Math.exp(-0.005 * x) + weighted(0, 2.2 - 1e-9) + weighted(2.2, 30) + weighted(30, x);
  expectClose(sn.survival(sn.portfolio({ parts: [other, retained] }), x), expected, 2e-8);
});

it("a costly transform still gets the terms that eight digits need", () => {
  const arrivals = {
    type: "cox",
    rate: 4,
    shots: { type: "discrete", values: [1, 2, 5], weights: [0.5, 0.3, 0.2] },
    kernel: { type: "linearResponse", immediate: 0.8, duration: 0.27 },
    initial: 3.8,
  };
  const severity = { type: "generalizedPareto", location: 1, scale: 1, shape: -0.19 };
  const quantileWith = (interest) => {
    const parts = [claims(arrivals, severity, { interest }), { type: "lognormal", meanlog: 0, sdlog: 1.86 }];
    const job = { model: { type: "portfolio", parts }, queries: [{ type: "quantile", at: 0.995 }] };
    return sn.evaluate(job).results[0];
  };
  const seasonal = (mean) => ({ type: "seasonal", mean, amplitude: 0.78, period: 1, peak: 0.47 });
  const { value, error } = quantileWith(seasonal(0.08));
  expect(error).toBeLessThan(1e-8 * value);
  // With no interest, the claims take another path, which has no quadrature in time.
  expectClose(quantileWith(seasonal(1e-9)).value, quantileWith(0).value);
});
