// Laws whose fine structure lies past the last term of a short series, which therefore seems to have converged.
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaQ, logGamma } from "../../src/numerics.js";
import { expectClose, sum } from "../support/close.js";
import { claims } from "../support/models.js";

const poissonMass = (mean, count) => Math.exp(count * Math.log(mean) - mean - logGamma(count + 1));
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** P(S > x) for a Poisson number of exponential claims of mean 1. */
function exponentialTail(rate, x) {
  if (x < 0) return 1;
  const [first, reach] = [Math.max(Math.floor(rate - 9 * Math.sqrt(rate)), 1), Math.ceil(18 * Math.sqrt(rate)) + 40];
  return rate === 0 ? 0 : sum(upTo(reach).map((i) => poissonMass(rate, first + i) * gammaQ(first + i, x)));
}

describe("ripples", () => {
  it.each([
    [34, 0.023, 13, 33.23],
    [140, 0.006, 75, 167.23],
    [97, 0.0083, 26, 93.23],
  ])("of %d claims of size 1, with a share %d of large ones", (rate, share, size, x) => {
    const components = [sn.discrete({ values: [1] }), sn.exponential({ rate: 1 / size })];
    const model = claims(rate, sn.mixture({ weights: [1 - share, share], components }));
    const terms = upTo(400).map(
      (n) => poissonMass(rate * (1 - share), n) * exponentialTail(rate * share, (x - n) / size),
    );
    expectClose(sn.survival(model, x), sum(terms));
  });

  it("of claims that are nearly of size 1, among large ones", () => {
    const components = [sn.lognormal({ meanlog: 0, sdlog: 0.0059 }), sn.exponential({ rate: 1 / 26 })];
    const model = claims(97, sn.mixture({ weights: [0.9917, 0.0083], components }));
    expectClose(sn.survival(model, 93.23), sn.survival(model, 93.23, { method: "lattice" }), 2e-8);
  });

  it("of three sizes that a little interest hardly blurs", () => {
    const severity = sn.discrete({ values: [1, 8.49, 7], weights: [0.5, 0.3, 0.2] });
    const model = claims(6.88, severity, { interest: -0.0017 });
    // No sum of the sizes comes near this point, so the interest does not matter to it.
    expectClose(sn.survival(model, 100.85, { tolerance: 1e-3 }), sn.survival(claims(6.88, severity), 100.7), 1e-3);
  });

  it("of catastrophes that each bring about a thousand claims at once", () => {
    const kernel = sn.linearResponse({ immediate: 1, duration: 1 });
    const model = claims(
      sn.cox({ rate: 40, shots: sn.discrete({ values: [1000] }), kernel }),
      sn.exponential({ rate: 1 }),
    );
    const expected = sum(upTo(120).map((n) => poissonMass(40, n) * exponentialTail(1000 * n, 45_250)));
    expectClose(sn.survival(model, 45_250), expected);
    const { survival } = sn.distribution(model, { from: 40_000, to: 45_250, points: 50 });
    expect(Math.abs(survival[49] - expected)).toBeLessThan(1e-8);
  });
});

it("a smooth distribution has the tail of the closed form at every point", () => {
  for (const rate of [0.5, 30, 5000]) {
    const { x, survival, error } = sn.distribution(claims(rate, sn.exponential({ rate: 1 })), { points: 64 });
    expect(error).toBeLessThan(1e-8);
    x.forEach((point, i) => expect(Math.abs(survival[i] - exponentialTail(rate, point))).toBeLessThan(1e-8));
  }
});

it("a remote stop loss has the mean of the closed form", () => {
  const excess = (n) => n * gammaQ(n + 1, 45) - 45 * gammaQ(n, 45);
  const model = sn.stopLoss({ model: claims(4, sn.exponential({ rate: 1 })), retention: 45 });
  expectClose(sn.mean(model), sum(upTo(200).map((n) => poissonMass(4, n + 1) * excess(n + 1))));
});

it("a tail that reaches far into a wide panel is followed", () => {
  const arrivals = sn.cox({ rate: 2, shots: sn.pareto({ shape: 1.5, scale: 1 }), kernel: sn.decay({ rate: 0.9 }) });
  // By mpmath.
  expectClose(sn.survival(sn.claimCount({ arrivals, horizon: 1.5 }), 0), 0.622943581818);
});

it("a kernel's jump is kept out of the panel beside it", () => {
  const kernel = sn.regimeSwitching({ duration: 0.6432, level: 0.2584 });
  const arrivals = sn.cox({ rate: 2, shots: sn.exponential({ rate: 1 }), kernel });
  const expected = 2 * (0.5 - 0.5 * (1 - 0.2584) * (1 - 0.6432) ** 2);
  expectClose(sn.mean(claims(arrivals, sn.exponential({ rate: 1 }), { interest: 1e-13 })), expected, 1e-11);
});

it("a tilted law with an end keeps its digits under a seasonal rate", () => {
  const arrivals = sn.poisson({ rate: sn.seasonal({ mean: 14, amplitude: 0.475, period: 1, peak: 0.301 }) });
  const severity = sn.generalizedPareto({ location: 0.401, scale: 1, shape: -0.128 });
  const model = sn.esscher({ model: claims(arrivals, severity, { interest: 0.05 }), gamma: -0.0235 });
  const [first, second] = ["transform", "lattice"].map((method) => sn.survival(model, 34, { method, tolerance: 1e-8 }));
  expectClose(first, second, 2e-8);
});

it("results own their buffers", () => {
  const model = claims(2, sn.discrete({ values: [1, 2.5] }));
  const { x, cdf, survival, density, atoms } = sn.distribution(model, { points: 16 });
  for (const array of [x, cdf, survival, density, atoms.values, atoms.masses, sn.cdf(model, [1, 2])]) {
    expect(array.buffer.byteLength).toBe(array.byteLength);
  }
});

it("a layer that is all but certain has a standard deviation of about 0", () => {
  const model = claims(1000, sn.exponential({ rate: 1 }));
  for (const [retention, limit] of [
    [100, 200],
    [2000, 500],
    [0, 100],
  ]) {
    expect(sn.standardDeviation(sn.stopLoss({ model, retention, limit }))).toBeLessThan(1e-6);
  }
});

it("the quantile of a count is whole, even where its steps are too fine for a lattice", () => {
  const count = sn.claimCount({ arrivals: sn.mixedPoisson({ rate: 1e6, shape: 20 }), horizon: 1 });
  // By scipy.
  expect(sn.quantile(count, 0.995)).toBe(1_669_156);
});

it("the largest of Cox claims with heavy shots has no false floor under its tail", () => {
  const components = [sn.exponential({ rate: 1 }), sn.burr({ shape1: 1.02, shape2: 2.04, scale: 6.35 })];
  const shots = sn.mixture({ weights: [0.9, 0.1], components });
  const model = claims(
    sn.cox({ rate: 7, shots, kernel: sn.linearResponse({ immediate: 0, duration: 1.77 }) }),
    sn.exponential({ rate: 1 }),
  );
  // So far out, it is the expected number of claims above the point.
  expectClose(sn.survival(sn.largestClaim({ model }), 150), sn.mean(model) * Math.exp(-150));
});
