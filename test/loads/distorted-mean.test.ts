import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as s from "../../src/index.js";
import type { Distortion, Model } from "../../src/index.js";
import { expectClose, poissonMasses, sum } from "../support/close.js";

const casesOf = (name: string) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), "utf8"));
const wang = (parameter: number, degrees?: number): Distortion => ({ type: "wang", parameter, degrees });
const hazard = (parameter: number): Distortion => ({ type: "proportionalHazard", parameter });
const total = (rate: number, severity: Model) =>
  s.aggregateClaims({ arrivals: s.poisson({ rate }), severity, horizon: 1 });
const claims = total(4, s.lognormal({ meanlog: 1, sdlog: 1 }));
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((i) => min + (i * (max - min)) / 1000);

it.each([...casesOf("loads"), ...casesOf("published").filter(({ call }) => call === "distortedMean")])(
  "$id",
  ({ model, call, args, expect: expected, rtol, pick = [] }) =>
    expectClose(
      pick.reduce((part, key) => part[key], s[call](model, ...args)),
      expected,
      rtol,
    ),
);

describe("distortedMean", () => {
  it("matches closed forms, within its own error", () => {
    const property = fc.property(between(0.2, 2.5), between(-0.5, 1), between(0.3, 1), (sdlog, shift, power) => {
      const shape = (1 + sdlog / 10) / power;
      const cases: [Model, Distortion, number][] = [
        [s.lognormal({ meanlog: 2, sdlog }), wang(shift), Math.exp(2 + shift * sdlog + sdlog ** 2 / 2)],
        [s.pareto({ shape, scale: 7 }), hazard(power), 7 / (shape * power - 1)],
        [s.exponential({ rate: sdlog }), hazard(power / 5), 5 / (sdlog * power)],
        [s.uniform({ min: 3, max: 5 }), { type: "dual", parameter: 1 / power }, 3 + 2 / (1 + power)],
      ];
      for (const [model, distortion, expected] of cases) {
        const [{ value, error }] = s.evaluate({ model, queries: [{ type: "distortedMean", distortion }] }).results;
        expect(Math.abs(value - expected)).toBeLessThanOrEqual(error + 1e-13 * expected);
        expect(error).toBeLessThan(1e-8 * expected);
      }
    });
    fc.assert(property, { seed: 12, numRuns: 12 });
  });

  it("follows the far tail of a total: a geometric sum of exponentials has an exponential tail", () => {
    const arrivals = s.mixedPoisson({ rate: 3, shape: 1 });
    const model = s.aggregateClaims({ arrivals, severity: s.exponential({ rate: 1 }), horizon: 1 });
    expectClose(s.distortedMean(model, hazard(0.3)), (0.75 ** 0.3 * 4) / 0.3);
  });

  it("sums over atoms", () => {
    const masses = poissonMasses(6, 120);
    const expected = sum(masses.map((_, k) => Math.sqrt(sum(masses.slice(k + 1)))));
    expectClose(s.distortedMean(s.claimCount({ arrivals: s.poisson({ rate: 6 }), horizon: 1 }), hazard(0.5)), expected);
    const table = s.discrete({ values: [0, 2, 10], weights: [0.75, 0.21, 0.04] });
    expectClose(s.distortedMean(table, hazard(0.5)), 2 * 0.5 + 8 * 0.2, 1e-13);
    expectClose(s.distortedMean(table, { type: "tvar", parameter: 0.9 }), 2 + 8 * 0.4, 1e-13);
    expect(s.distortedMean(s.discrete({ values: [3] }), wang(0.3, 5))).toBe(3);
  });

  it("finds a remote component", () => {
    const components = [s.exponential({ rate: 1 }), s.exponential({ rate: 1e-9 })];
    // Under this dual, the price is the mean of the larger of two draws.
    const price = s.distortedMean(s.mixture({ weights: [1, 1e-12], components }), { type: "dual", parameter: 2 });
    expectClose(price, 1.502);
  });

  it("is infinite where the integral diverges", () => {
    const heavy = total(2, s.pareto({ shape: 2, scale: 1 }));
    for (const load of [hazard(0.5), wang(0.1, 5), { type: "costOfCapital", parameter: 0.1 } as const])
      expect(s.distortedMean(heavy, load)).toBe(Infinity);
    expect(s.distortedMean(s.pareto({ shape: 1, scale: 1 }), wang(0.1))).toBe(Infinity);
    expect(() => s.distortedMean(claims, wang(0.1, 5))).toThrow(/a model with a limit/);
    expect(() => s.distortedMean(claims, hazard(2))).toThrow(/^distortion.parameter is 2/);
  });

  const hurricanes = new URL("../../../shared/data/us-hurricane-elt.csv", import.meta.url);
  it.skipIf(!existsSync(hurricanes))(
    "prices an event table as numpy's FFT on 2^21 points does (needs ../shared/data)",
    () => {
      const model = s.readEventLossTable(readFileSync(hurricanes));
      expectClose(s.distortedMean(model, wang(0.3)), 7857385.07, 2e-6);
      expectClose(s.distortedMean(s.stopLoss({ model, retention: 1e7, limit: 1e7 }), hazard(0.5)), 2750506.83, 2e-6);
      expectClose(s.distortedMean(s.excessOfLoss({ model, retention: 5e6, limit: 5e6 }), hazard(0.5)), 2056575.6, 1e-5);
    },
  );
});

describe("contracts under a load", () => {
  it("prices a bond by Student's t of its shifted trigger probability", () => {
    // The loss is above 0.5 with probability 1/2, whose normal quantile is 0. With one degree, t is Cauchy's law.
    const model = s.claimCount({ arrivals: s.poisson({ rate: Math.LN2 }), horizon: 1 });
    const terms = { coupon: 0.1, paymentTimes: [1], load: wang(0.45, 1) };
    for (const loss of [{ trigger: 0.5 }, { attachment: 0.25, exhaustion: 0.75 }]) {
      const bond = s.priceCatBond(model, { ...terms, ...loss });
      expectClose(bond.price, 1.1 * (0.5 - Math.atan(0.45) / Math.PI));
      expectClose(bond.expectedLoss, 0.5);
      expectClose(bond.triggerProbabilities[0], 0.5);
    }
  });

  it("values recoveries and reinstatements under the same distorted law", () => {
    // Every claim is a total loss, so the layer's total is a count.
    const model = total(0.5, s.discrete({ values: [100] }));
    const [one, two] = [1 - Math.exp(-0.5), 1 - 1.5 * Math.exp(-0.5)];
    const layer = { retention: 10, limit: 20, reinstatements: [1] };
    const expected = (20 * (Math.sqrt(one) + Math.sqrt(two))) / (1 + Math.sqrt(one));
    const result = s.priceReinstatements(model, { ...layer, load: hazard(0.5) });
    expectClose(result.price, expected);
    expectClose(result.expectedLoss, 20 * (one + two));
    expectClose(result.reinstatementPremium, expected * one);
    expectClose(s.priceTower(model, { layers: [layer, layer], load: hazard(0.5) }).price, 2 * expected);
  });
});

describe("calibrateDistortion", () => {
  it.each(casesOf("loads").filter(({ id }) => id.includes("stop-loss")))(
    "recovers $id",
    ({ model, args, expect: price }) => {
      const { model: gross, ...contract } = model;
      const found = s.calibrateDistortion(gross, { type: args[0].type, quotes: [{ price, contract }] });
      expect(found).toEqual({ type: args[0].type, parameter: expect.closeTo(args[0].parameter, 7) });
    },
  );

  it("fits a TVaR level, and bonds with the degrees held", () => {
    const quotes = [{ price: 1 + Math.log(20) }];
    expectClose(s.calibrateDistortion(s.exponential({ rate: 1 }), { type: "tvar", quotes }).parameter, 0.95, 1e-7);
    const bonds = [50, 80].map((trigger) => {
      const terms = { trigger, coupon: 0.08, paymentTimes: [1, 2] };
      const { price } = s.priceCatBond(claims, { ...terms, load: wang(0.45, 5) });
      return { price, contract: { type: "priceCatBond" as const, ...terms } };
    });
    const query = { type: "calibrateDistortion", distortion: { type: "wang", degrees: 5 }, quotes: bonds } as const;
    const [{ value, error, distortion }] = s.evaluate({ model: claims, queries: [query] }).results;
    expect(distortion).toEqual(wang(value, 5));
    expect(Math.abs(value - 0.45)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-6);
  });

  it("refuses quotes that no load of the type reaches", () => {
    const model = s.exponential({ rate: 1 });
    expect(() => s.calibrateDistortion(model, { type: "dual", quotes: [{ price: 0.9 }] })).toThrow(
      /^terms.quotes .* can reach/,
    );
    expect(() => s.calibrateDistortion(model, { type: "costOfCapital", quotes: [{ price: 2 }] })).toThrow(
      /finite price/,
    );
  });
});
