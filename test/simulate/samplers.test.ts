import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaP, gammaQ } from "../../src/numerics.js";
import { cdfOf } from "../../src/wasm/severity.js";
import { totalsOf } from "./models.js";
import { expectLaw, expectMean, expectShare, expectVariance } from "./statistics.js";

const counts = (rate: number): Float64Array =>
  totalsOf(sn.claimCount({ arrivals: sn.poisson({ rate }), horizon: 1 }), 100_000);

describe("severities", () => {
  it.each<sn.ParametricSeverity>([
    sn.exponential({ rate: 3 }),
    ...[0.3, 1, 2.5, 1e4].map((shape) => sn.gamma({ shape, rate: 2 })),
    sn.loggamma({ shape: 5, rate: 3 }),
    sn.frechet({ location: 5, scale: 10, shape: 2 }),
    ...[5, 0, -30].map((location) => sn.truncatedGumbel({ location, scale: 10 })),
    sn.lognormal({ meanlog: 1, sdlog: 2 }),
    sn.pareto({ shape: 0.7, scale: 3 }),
    ...[-0.4, 0, 0.6].map((shape) => sn.generalizedPareto({ location: 1, scale: 2, shape })),
    ...[0.2, 4].map((shape) => sn.weibull({ shape, scale: 2 })),
    ...[0.02, 3].map((shape1) => sn.burr({ shape1, shape2: 8, scale: 2 })),
    ...[0.05, 1, 300].map((shape1) => sn.beta({ shape1, shape2: 0.6, scale: 7 })),
    sn.singlePareto({ shape: 0.8, min: 3 }),
    ...[1e-4, 2.6, 5000].map((shape) => sn.inverseGaussian({ mean: 3.7, shape })),
    ...[0.5, 12].map((shape) => sn.inverseGamma({ shape, scale: 4 })),
    sn.uniform({ min: 1, max: 7 }),
  ])("draws %j", (law) => expectLaw(totalsOf(law), (sorted) => cdfOf(law, sorted)));

  it("draws a gamma of shape 0.01, whose sizes span 300 decades", () => {
    const sizes = totalsOf(sn.gamma({ shape: 0.01, rate: 1 }), 200_000);
    for (const x of [1e-300, 1e-100, 1e-30, 1e-5, 0.1, 2]) expectShare(sizes, (y) => y <= x, gammaP(0.01, x));
    expectMean(sizes, 0.01);
  });

  it("reaches past the base strip of each ziggurat", () => {
    const exponentials = totalsOf(sn.exponential({ rate: 1 }), 500_000);
    for (const x of [0.01, 7, 7.7, 9]) expectShare(exponentials, (y) => y > x, Math.exp(-x));
    const lognormals = totalsOf(sn.lognormal({ meanlog: 0, sdlog: 1 }), 500_000);
    for (const z of [0.02, 3, 3.66, 4])
      expectShare(lognormals, (y) => Math.abs(Math.log(y)) > z, gammaQ(0.5, z ** 2 / 2));
  });

  it("picks atoms and nested components by their weights", () => {
    const atoms = sn.discrete({ values: [0, 1, 2, 3], weights: [0.1, 0, 0.899, 0.001] });
    const sizes = totalsOf(sn.mixture({ weights: [0.75, 0.25], components: [atoms, sn.exponential({ rate: 1 })] }));
    expect(sizes).not.toContain(1);
    expectShare(sizes, (y) => y === 0, 0.075);
    expectShare(sizes, (y) => y === 3, 0.00075);
    expectShare(sizes, (y) => y > 1, 0.675 + 0.25 / Math.E);
  });
});

describe("counts", () => {
  // A mean of 16 is the last that is drawn gap by gap. Those of 1e12 would never finish that way.
  it.each([0.01, 3, 16, 16.5, 200, 1e6, 1e12])("are Poisson at a mean of %d", (rate) => {
    const drawn = counts(rate);
    expect(drawn.every(Number.isInteger)).toBe(true);
    expectMean(drawn, rate);
    expectVariance(drawn, rate);
    for (const z of [-3, -1, 0, 0.5, 2, 3.5]) {
      const count = Math.max(0, Math.floor(rate + z * Math.sqrt(rate)));
      expectShare(drawn, (n) => n <= count, gammaQ(count + 1, rate));
    }
  });

  it.each([0.01, 1, 40])("are negative binomial under mixing of shape %d", (shape) => {
    const drawn = totalsOf(sn.claimCount({ arrivals: sn.mixedPoisson({ rate: 20, shape }), horizon: 1 }));
    let [mass, below] = [(1 + 20 / shape) ** -shape, 0];
    for (let count = 0; count <= 40; count++) {
      below += mass;
      mass *= ((shape + count) / (count + 1)) * (20 / (20 + shape));
      if (count % 10 === 0) expectShare(drawn, (n) => n <= count, below);
    }
  });
});
