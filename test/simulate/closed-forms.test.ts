// Expected values come from Campbell's theorem, with its integrals by Simpson's rule: none from the package.
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import {
  claimsWith,
  countOf,
  coxWith,
  EXPONENTIAL,
  GAMMA,
  KERNELS,
  SEASONS,
  SHOTS,
  STEPS,
  totalsOf,
} from "./models.js";
import { expectMean, expectShare, expectVariance, integrate } from "./statistics.js";

const { exp, min, max } = Math;
const T = 1.5;
/** The first two moments of GAMMA, and its transform. */
const [M1, M2] = [4 / 3, 8 / 3];
const laplace = (u: number): number => (1 + u / 1.5) ** -2;
const overTime = (f: (s: number) => number, from = 0): number => integrate(f, from, T, 30_000);
const season = (s: number): number => 3 * (1 + 0.8 * Math.cos(2 * Math.PI * (s - 0.7)));

function expectMoments(model: sn.Model, mean: number, variance: number): void {
  const totals = totalsOf(model);
  expectMean(totals, mean);
  expectVariance(totals, variance);
}

/** For Poisson points whose k-th moment comes at `rateOf(k, s)` a year. */
function expectCampbell(model: sn.Model, rateOf: (k: number, s: number) => number): void {
  const [mean, variance] = [1, 2].map((k) => overTime((s) => rateOf(k, s)));
  expectMoments(model, mean, variance);
}

describe("Poisson claims", () => {
  const discount = (s: number): number => exp(-0.4 * s);
  it.each<[string, sn.Curve, (s: number) => number]>([
    ["constant", 3, () => 3],
    ["dense", 400, () => 400],
    ["stepped", STEPS, (s) => (s < 0.4 ? 1 : s < 1.1 ? 0 : 5)],
    ["seasonal", SEASONS, season],
    ["function", (s) => 4 * s * s, (s) => 4 * s * s],
    ["delayed", sn.delayed({ rate: 6, delay: EXPONENTIAL }), (s) => 6 * (1 - exp(-0.5 * s))],
  ])("are discounted at a %s rate", (_, rate, at) => {
    const model = claimsWith({ arrivals: sn.poisson({ rate }), interest: 0.4 });
    expectCampbell(model, (k, s) => at(s) * k * (2 * discount(s)) ** k);
  });

  it.each<[string, sn.Curve, (s: number) => number]>([
    ["negative", -0.3, (s) => -0.3 * s],
    ["stepped", sn.steps({ times: [1], values: [0.5, -0.2] }), (s) => 0.5 * min(s, 1) - 0.2 * max(s - 1, 0)],
    ["function", (s) => s, (s) => (s * s) / 2],
  ])("are accumulated at %s interest", (_, interest, integral) => {
    const model = claimsWith({ interest, valuation: "accumulated" });
    expectCampbell(model, (k, s) => 3 * k * (2 * exp(integral(T) - integral(s))) ** k);
  });

  it("follow a severity that changes with time", () => {
    const model = claimsWith({ severity: (s) => sn.exponential({ rate: 1 / (1 + s) }) });
    expectMean(totalsOf(model, 3000), 3 * (T + (T * T) / 2));
  });

  it("have a gamma perpetuity", () => {
    const totals = totalsOf(claimsWith({ horizon: "perpetual", interest: 1.5 }));
    for (const x of [0.5, 4, 15]) expectShare(totals, (total) => total > x, (1 + x / 2) * exp(-x / 2));
  });
});

describe("kernels", () => {
  const RESPONSES: ((lag: number) => number)[] = [
    (lag) => (1 - exp(-0.9 * lag)) / 0.9,
    (lag) => min(lag, 0.6) + 0.25 * max(lag - 0.6, 0),
    (lag) => 0.3 + 0.7 * min(lag / 0.8, 1),
    (lag) => 0.2 + 0.8 * (1 - exp(-1.7 * lag)),
    (lag) => 0.1 + (0.9 * lag) / (lag + 0.5),
  ];
  const LEVELS = [(lag: number) => exp(-0.9 * lag), (lag: number) => (lag <= 0.6 ? 1 : 0.25)];

  describe.each(KERNELS.map((kernel, index) => ({ kernel, index })))("$kernel.type", ({ kernel, index }) => {
    const G = (lag: number): number => (lag < 0 ? 0 : RESPONSES[index](lag));

    it.each([0, 0.5])("counts claims from %d on", (start) => {
      const rise = (s: number): number => G(T - s) - (start > 0 ? G(start - s) : 0);
      const model = countOf(coxWith({ kernel, baseline: 0.4, initial: 0.7 }), start);
      const fixed = 0.4 * (T - start) + 0.7 * rise(0);
      const mean = fixed + 2 * M1 * overTime(rise);
      expectMoments(model, mean, mean + 2 * M2 * overTime((s) => rise(s) ** 2));
      expectShare(totalsOf(model), (n) => n === 0, exp(-fixed - 2 * overTime((s) => 1 - laplace(rise(s)))));
    });

    it.each([2, 30])("discounts each claim from its own time, at %d shots a year", (rate) => {
      // By parts, the integral of exp(−δ·lag) against G.
      const faded = (delta: number, s: number): number =>
        exp(-delta * T) * G(T - s) + delta * integrate((lag) => exp(-delta * (s + lag)) * G(lag), 0, T - s, 200);
      const over = (f: (s: number) => number): number => rate * integrate(f, 0, T, 200);
      const model = claimsWith({ arrivals: coxWith({ kernel, rate }), interest: 1 });
      const variance = over((s) => 8 * M1 * faded(2, s) + 4 * M2 * faded(1, s) ** 2);
      expectMoments(model, 2 * M1 * over((s) => faded(1, s)), variance);
    });

    it("sums shot noise", () => {
      const level = LEVELS.at(index) ?? G;
      const model = sn.shotNoise({ ...SHOTS, kernel, rate: SEASONS, horizon: T });
      expectCampbell(model, (k, s) => season(s) * [M1, M2][k - 1] * level(T - s) ** k);
    });
  });

  it("decays at a rate that varies", () => {
    const kernel = sn.decay({ rate: (s) => 2 * s });
    const intensity = (t: number): number => 2 * M1 * integrate((s) => exp(s * s - t * t), 0, t, 100);
    expectMean(totalsOf(sn.shotNoise({ ...SHOTS, kernel, horizon: T })), intensity(T));
    const mean = integrate((t) => 2 * exp(-t) * intensity(t), 0, T);
    expectMean(totalsOf(claimsWith({ arrivals: coxWith({ kernel }), interest: 1 })), mean);
  });

  it.each([0, 1e-14, 1e-4])("keeps the times of claims at a decay of %d", (rate) => {
    const model = claimsWith({ arrivals: coxWith({ kernel: sn.decay({ rate }) }), interest: 1 });
    expectMean(
      totalsOf(model),
      overTime((t) => 4 * M1 * exp(-t) * (rate ? -Math.expm1(-rate * t) / rate : t)),
    );
  });

  it("starts from the stationary law", () => {
    expectMoments(sn.shotNoise({ ...SHOTS, horizon: "perpetual" }), (2 * M1) / 0.9, M2 / 0.9);
    const mean = (2 * M1 * T) / 0.9;
    const clustering = (2 * M2 * (0.9 * T - 1 + exp(-0.9 * T))) / 0.9 ** 3;
    expectMoments(countOf(coxWith({ initial: "stationary" })), mean, mean + clustering);
  });

  it("carries a path over many batches of shots and claims", () => {
    const model = claimsWith({ arrivals: coxWith({ rate: 1000 }), interest: 1 });
    expectMean(
      totalsOf(model, 300),
      overTime((t) => (2000 * M1 * exp(-t) * (1 - exp(-0.9 * t))) / 0.9),
    );
  });
});

describe("measures", () => {
  const discounted = claimsWith({ interest: 0.4 });
  /** E[Y^k·exp(−γY)] for EXPONENTIAL. */
  const tilted = (k: number, gamma: number): number => (0.5 * k) / (0.5 + gamma) ** (k + 1);

  it.each([-0.2, 0.6])("tilts Poisson claims by %d times the discount factor", (gamma) => {
    const rateOf = (k: number, s: number): number => 3.3 * exp(-0.4 * k * s) * tilted(k, gamma * exp(-0.4 * s));
    expectCampbell(sn.esscher({ model: discounted, psi: 1.1, gamma }), rateOf);
    const accumulated = claimsWith({ interest: 0.4, valuation: "accumulated" });
    expectCampbell(sn.esscher({ model: accumulated, psi: 1.1, gamma }), (k, s) => exp(0.4 * k * T) * rateOf(k, s));
  });

  it("tilts by a constant", () => {
    const model = sn.esscher({ model: discounted, gamma: -0.2, tilt: "constant" });
    expectCampbell(model, (k, s) => 3 * exp(-0.4 * k * s) * tilted(k, -0.2));
  });

  it.each<[sn.Severity, number, (y: number) => number]>([
    [sn.weibull({ shape: 2, scale: 1 }), -2, (y) => 2 * y * exp(-y * y)],
    [sn.pareto({ shape: 1, scale: 1 }), 0.5, (y) => (1 + y) ** -2],
    [sn.truncatedGumbel({ location: 0, scale: 1 }), -0.4, (y) => exp(-y - exp(-y)) / (1 - exp(-1))],
  ])("tilts %j, which has no closed form", (severity, gamma, density) => {
    const moment = (k: number): number => integrate((y) => y ** k * exp(-gamma * y) * density(y), 0, 80, 8000);
    expectMoments(sn.esscher({ model: claimsWith({ severity }), gamma }), 4.5 * moment(1), 4.5 * moment(2));
    expectMean(totalsOf(sn.esscher({ model: severity, gamma })), moment(1) / moment(0));
  });

  it("tilts shots more as time goes on, and loads every claim by theta, but not the initial shot's size", () => {
    const count = countOf(coxWith({ shots: EXPONENTIAL, baseline: 0.4, initial: 0.7 }));
    const G = (s: number): number => (1 - exp(-0.9 * (T - s))) / 0.9;
    const shots = overTime((s) => 2.2 * tilted(1, -0.05 * exp(0.9 * s)) * G(s));
    const model = sn.esscher({ model: count, psi: 1.1, theta: 1.3, gamma: -0.05 });
    expectMean(totalsOf(model), 1.3 * (0.4 * T + 0.7 * G(0) + shots));
  });

  it("tilts a stationary past", () => {
    const noise = sn.shotNoise({ ...SHOTS, shots: EXPONENTIAL, initial: "stationary", horizon: T });
    const mean = integrate((s) => 2 * tilted(1, -0.08 * exp(0.9 * s)) * exp(-0.9 * (T - s)), -30, T);
    expectMean(totalsOf(sn.esscher({ model: noise, gamma: -0.08 })), mean);
  });

  it("makes the mean of claims the premium under the minimal martingale measure", () => {
    const slope = (8 - 3 * 2) / (3 * 8);
    expectMoments(sn.minimalMartingale({ model: claimsWith(), premiumRate: 8 }), 8 * T, 3 * T * (8 + slope * 48));
    const seasonal = claimsWith({ arrivals: sn.poisson({ rate: SEASONS }) });
    expectMean(totalsOf(sn.minimalMartingale({ model: seasonal, premiumRate: 12 })), 12 * T);
  });

  it("takes any weight of time and size", () => {
    const model = sn.changeOfMeasure({ model: claimsWith(), weight: (s, y) => (y > 3 ? 1 + s : 0.5) });
    const large = 5 * exp(-1.5);
    expectMean(
      totalsOf(model),
      overTime((s) => 3 * (0.5 * (2 - large) + (1 + s) * large)),
    );
  });
});

describe("layers", () => {
  const terms = { retention: 1, limit: 3 };
  const ceded = 2 * (exp(-0.5) - exp(-2));

  it("apply to each claim before discounting", () => {
    const model = claimsWith({ interest: 0.4 });
    const annuity = (3 * (1 - exp(-0.4 * T))) / 0.4;
    expectMean(totalsOf(sn.excessOfLoss({ model, ...terms })), annuity * ceded);
    expectMean(totalsOf(sn.excessOfLoss({ model, ...terms, side: "retained" })), annuity * (2 - ceded));
  });

  it("leave the measure on the gross claims, whichever is written inside", () => {
    const inside = totalsOf(sn.excessOfLoss({ model: sn.esscher({ model: claimsWith(), gamma: -0.25 }), ...terms }));
    const outside = totalsOf(sn.esscher({ model: sn.excessOfLoss({ model: claimsWith(), ...terms }), gamma: -0.25 }));
    expect(inside.every((total, i) => total === outside[i])).toBe(true);
    expectMean(inside, 9 * 4 * (exp(-0.25) - exp(-1)));
  });

  it("apply to a total, path by path", () => {
    const gross = totalsOf(claimsWith(), 500);
    const layer = totalsOf(sn.stopLoss({ model: claimsWith(), retention: 8, limit: 5 }), 500);
    expect(layer).toEqual(gross.map((total) => min(max(total - 8, 0), 5)));
  });

  it("give the largest claim of a portfolio after layers and before discounting", () => {
    const parts = [sn.excessOfLoss({ model: claimsWith({ interest: 0.4 }), retention: 1 }), EXPONENTIAL];
    const largest = totalsOf(sn.largestClaim({ model: sn.portfolio({ parts }) }));
    for (const x of [1, 4, 12]) expectShare(largest, (y) => y <= x, exp(-4.5 * exp(-(x + 1) / 2)) * (1 - exp(-x / 2)));
  });

  it("keep the parts of a portfolio independent", () => {
    expectMoments(sn.portfolio({ parts: [claimsWith(), claimsWith(), GAMMA] }), 18 + M1, 72 + M2 - M1 * M1);
  });
});
