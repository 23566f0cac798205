import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { claimsWith, countOf, coxWith, EXPONENTIAL, KERNELS, SEASONS, SHOTS } from "./models.js";
import { expectLaw } from "./statistics.js";

const MODELS: sn.Model[] = [
  sn.lognormal({ meanlog: 0, sdlog: 1 }),
  claimsWith(),
  claimsWith({ arrivals: sn.poisson({ rate: 700 }) }),
  claimsWith({ arrivals: sn.mixedPoisson({ rate: SEASONS, shape: 2 }), interest: 0.1 }),
  claimsWith({ arrivals: sn.poisson({ rate: sn.delayed({ rate: 30, delay: EXPONENTIAL }) }) }),
  countOf(sn.poisson({ rate: 100 })),
  countOf(coxWith({ rate: 30, baseline: 20, initial: "stationary" }), 0.5),
  ...KERNELS.map((kernel) => claimsWith({ arrivals: coxWith({ kernel, initial: 1 }), interest: 0.1 })),
  sn.esscher({ model: claimsWith({ arrivals: coxWith({ rate: 20 }) }), gamma: -0.1, theta: 1.2 }),
  sn.portfolio({ parts: [sn.shotNoise({ ...SHOTS, horizon: 2 }), sn.stopLoss({ model: claimsWith(), retention: 5 })] }),
];
const models = fc.constantFrom(...MODELS);
const seeds = fc.maxSafeNat();
const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

describe("seeds", () => {
  it("give the same bits however the paths are split, and whatever ran between", () => {
    const lengths = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 2, maxLength: 4 });
    const property = fc.property(models, models, seeds, fc.nat(), lengths, (model, other, seed, start, chunks) => {
      let firstPath = start;
      const pieces = chunks.flatMap((paths) => {
        sn.simulate(other, { paths: 1, seed: 0 });
        firstPath += paths;
        return [...sn.simulate(model, { paths, seed, firstPath: firstPath - paths }).totals];
      });
      expect(pieces).toEqual([...sn.simulate(model, { paths: pieces.length, seed, firstPath: start }).totals]);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it("give the same bits past the simulator's own chunks", () => {
    const whole = sn.simulate(MODELS[7], { paths: 10_000, seed: 3 }).totals;
    expect(sn.simulate(MODELS[7], { paths: 5001, seed: 3, firstPath: 4999 }).totals).toEqual(whole.slice(4999));
  });

  it("give unrelated draws when they are neighbours", () => {
    const firstDraw = (seed: number): number => sn.simulate(EXPONENTIAL, { paths: 1, seed }).totals[0];
    const draws = Float64Array.from({ length: 2000 }, (_, seed) => firstDraw(seed));
    expectLaw(draws, (sorted) => sorted.map((y) => 1 - Math.exp(-y / 2)));
  });

  it("are not disturbed by a function in the model that itself simulates", () => {
    const weighted = (weight: sn.Weight): Float64Array =>
      sn.simulate(sn.changeOfMeasure({ model: claimsWith({ severity: sn.discrete({ values: [2] }) }), weight }), {
        paths: 20,
        seed: 1,
      }).totals;
    expect(weighted(() => Math.sign(sn.simulate(EXPONENTIAL, { paths: 1, seed: 2 }).mean))).toEqual(weighted(() => 1));
  });
});

describe("simulatePath", () => {
  it("has the total that simulate gives, and points in order of time", () => {
    const property = fc.property(models, seeds, fc.nat(), (model, seed, path) => {
      const { total, claims, catastrophes } = sn.simulatePath(model, { seed, path });
      expect(total).toBe(sn.simulate(model, { paths: 1, seed, firstPath: path }).totals[0]);
      for (const { times } of [claims, catastrophes]) {
        expect(times.every((time, i) => time >= (i > 0 ? times[i - 1] : 0) && time <= 2)).toBe(true);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  it("lists claims that add up to the total, and an intensity that the catastrophes explain", () => {
    const gross = claimsWith({ arrivals: coxWith({ rate: 8, baseline: 0.5, initial: 2 }), interest: 0.3 });
    const path = sn.simulatePath(sn.excessOfLoss({ model: gross, retention: 1 }), { seed: 5 });
    const { claims, catastrophes, intensity } = path;
    expect(path.total).toBeGreaterThan(0);
    expect(sum(claims.sizes.map((size, i) => size * Math.exp(-0.3 * claims.times[i])))).toBeCloseTo(path.total, 11);
    intensity.times.forEach((time, i) => {
      const lags = catastrophes.times.map((origin) => time - origin);
      const shots = sum(lags.map((lag, j) => (lag < 0 ? 0 : catastrophes.sizes[j] * Math.exp(-0.9 * lag))));
      expect(intensity.values[i]).toBeCloseTo(0.5 + shots, 11);
    });
  });

  it("spreads claims evenly over the cumulated intensity", () => {
    const arrivals = coxWith({ rate: 6, shots: sn.exponential({ rate: 0.001 }) });
    const { claims, catastrophes } = sn.simulatePath(countOf(arrivals), { seed: 1 });
    const cumulated = (time: number): number =>
      sum(catastrophes.sizes.map((size, i) => -size * Math.expm1(-0.9 * Math.max(time - catastrophes.times[i], 0))));
    expect(claims.times.length).toBeGreaterThan(1000);
    expectLaw(claims.times, (sorted) => sorted.map((time) => cumulated(time) / cumulated(1.5)));
  });

  it("puts immediate claims at their catastrophes", () => {
    const kernel = sn.exponentialResponse({ immediate: 1, rate: 1 });
    const { claims, catastrophes } = sn.simulatePath(countOf(coxWith({ rate: 20, kernel })), { seed: 1 });
    expect(claims.times.length).toBeGreaterThan(10);
    expect(claims.times.every((time) => catastrophes.times.includes(time))).toBe(true);
  });
});

describe("what cannot be simulated", () => {
  const options = { paths: 10, seed: 1 };
  const busy = (rate: number): sn.Model => claimsWith({ arrivals: sn.poisson({ rate }) });
  const wild = coxWith({ shots: sn.pareto({ shape: 0.02, scale: 1e-55 }) });

  it.each<[RegExp, () => unknown]>([
    [/options\.paths/, () => sn.simulate(EXPONENTIAL, { paths: 0.5, seed: 1 })],
    [/options\.seed/, () => sn.simulate(EXPONENTIAL, { paths: 1, seed: -1 })],
    [/options\.paths/, () => sn.simulate(busy(1e6), { paths: 1e7, seed: 1 })],
    [/claims and shots on a path/, () => sn.simulate(busy(1e12), options)],
    [/claims and shots on a path/, () => sn.simulatePath(countOf(sn.poisson({ rate: 1e8 })), { seed: 1 })],
    [/on one path/, () => sn.simulate(claimsWith({ arrivals: wild, interest: 0.1 }), { paths: 100, seed: 1 })],
    [/rate\(/, () => sn.simulate(claimsWith({ arrivals: sn.poisson({ rate: (s) => 1 - s }) }), options)],
    [/weight\(/, () => sn.simulate(sn.changeOfMeasure({ model: claimsWith(), weight: () => -1 }), options)],
    [/gamma/, () => sn.simulate(sn.esscher({ model: countOf(coxWith()), gamma: -1 }), options)],
  ])("is refused with %s", (message, call) => {
    expect(call).toThrow(sn.ModelError);
    expect(call).toThrow(message);
    expect(sn.simulate(claimsWith(), options).mean).toBeGreaterThan(0);
  });

  it("is a standard error where the variance is infinite", () => {
    const heavy = (shape: number): sn.Model => claimsWith({ severity: sn.pareto({ shape, scale: 1 }) });
    expect(sn.simulate(heavy(2), options).standardError).toBe(Infinity);
    expect(sn.simulate(heavy(2), options).warning).toMatch(/infinite variance/);
    expect(sn.simulate(heavy(1), options).warning).toMatch(/infinite mean/);
    expect(sn.simulate(sn.excessOfLoss({ model: heavy(1), retention: 1, limit: 5 }), options).warning).toBeUndefined();
  });
});

it.each([1, 1e-200, 1e200])("gives the mean and standard error of totals of size %d", (scale) => {
  const { totals, mean, standardError } = sn.simulate(sn.discrete({ values: [0, scale] }), { paths: 100, seed: 1 });
  const share = totals.filter((total) => total > 0).length / 100;
  expect(mean / scale).toBeCloseTo(share, 14);
  expect(standardError / scale).toBeCloseTo(Math.sqrt((share * (1 - share)) / 99), 14);
});
