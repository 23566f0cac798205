import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaP, gammaQ } from "../../src/numerics.js";
import { claimsWith, countOf, coxWith, EXPONENTIAL, SHOTS } from "./models.js";
import { expectNear, MORE } from "./statistics.js";

const options = { paths: MORE * 10_000, seed: 1 };
const series = (term: (n: number) => number, first = 1): number =>
  Array.from({ length: 600 }, (_, i) => term(first + i)).reduce((sum, value) => sum + value);
const poissonMass = (n: number, mean: number): number =>
  Array.from({ length: n }, (_, i) => mean / (i + 1)).reduce((mass, factor) => mass * factor, Math.exp(-mean));
/** The tail of a Poisson number of exponential claims. */
const compoundTail = (count: number, rate: number, x: number): number =>
  series((n) => poissonMass(n, count) * gammaQ(n, rate * x));

describe("simulateTail", () => {
  const clusters = coxWith({ shots: EXPONENTIAL, kernel: sn.linearResponse({ immediate: 1, duration: 1 }) });
  const stationary = sn.shotNoise({ ...SHOTS, rate: 1.8, shots: EXPONENTIAL, horizon: "perpetual" });
  /** Given n shots, the count is negative binomial. */
  const clusteredTail = (shots: number, x: number): number => {
    let [mass, tail] = [3 ** -shots, 0];
    for (let count = 0; count < 3000; count++) {
      if (count > x) tail += mass;
      mass *= ((shots + count) / (count + 1)) * (2 / 3);
    }
    return tail;
  };

  it.each<[string, sn.Model, number, number]>([
    ["one claim", sn.gamma({ shape: 3, rate: 1 }), 40, gammaQ(3, 40)],
    ["Poisson claims near the mean", claimsWith(), 9, compoundTail(4.5, 0.5, 9)],
    ["Poisson claims", claimsWith(), 120, compoundTail(4.5, 0.5, 120)],
    ["Poisson claims very far out", claimsWith(), 700, compoundTail(4.5, 0.5, 700)],
    ["a Poisson count", countOf(sn.poisson({ rate: 20 })), 80, gammaP(81, 30)],
    ["a geometric count", countOf(sn.mixedPoisson({ rate: 2, shape: 1 })), 90, 0.75 ** 91],
    ["a perpetuity", claimsWith({ horizon: "perpetual", interest: 1.5 }), 50, gammaQ(2, 25)],
    ["stationary shot noise", stationary, 50, gammaQ(2, 25)],
    ["a Cox count", countOf(clusters), 130, series((n) => poissonMass(n, 3) * clusteredTail(n, 130))],
    ["a loaded model", sn.esscher({ model: claimsWith(), gamma: -0.25 }), 300, compoundTail(9, 0.25, 300)],
    ["a layer", sn.excessOfLoss({ model: claimsWith(), retention: 2 }), 80, compoundTail(4.5 / Math.E, 0.5, 80)],
    ["a stop loss", sn.stopLoss({ model: claimsWith(), retention: 100 }), 20, compoundTail(4.5, 0.5, 120)],
    ["a portfolio", sn.portfolio({ parts: [claimsWith(), claimsWith()] }), 150, compoundTail(9, 0.5, 150)],
  ])("finds the tail of %s within a tenth", (_, model, x, exact) => {
    const { probability, standardError } = sn.simulateTail(model, x, options);
    expectNear(probability, standardError, exact);
    expect(standardError).toBeLessThan(0.1 * exact);
  });

  it("agrees with plain simulation on heavy claims under a limit, with Cox arrivals and interest", () => {
    const gross = claimsWith({ arrivals: coxWith(), severity: sn.pareto({ shape: 1, scale: 1 }), interest: 0.3 });
    const model = sn.excessOfLoss({ model: gross, retention: 1, limit: 5 });
    const paths = 20 * options.paths;
    const share = sn.simulate(model, { paths, seed: 2 }).totals.filter((total) => total > 18).length / paths;
    const { probability, standardError } = sn.simulateTail(model, 18, options);
    expectNear(probability, Math.hypot(standardError, Math.sqrt(share / paths)), share);
  });

  it("knows when a tail is empty or whole", () => {
    const capped = sn.stopLoss({ model: claimsWith(), retention: 1, limit: 5 });
    expect(sn.simulateTail(capped, 5, options)).toMatchObject({ probability: 0, standardError: 0 });
    expect(sn.simulateTail(capped, -1, options)).toMatchObject({ probability: 1, standardError: 0 });
  });

  it("refuses a total that has no Esscher measure", () => {
    const heavy = claimsWith({ severity: sn.lognormal({ meanlog: 0, sdlog: 1 }) });
    expect(() => sn.simulateTail(heavy, 100, options)).toThrow(/severity.*heavy tail/s);
    expect(() => sn.simulateTail(sn.largestClaim({ model: claimsWith() }), 100, options)).toThrow(sn.ModelError);
  });
});
