import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
import type { Cox, Model } from "../../src/index.js";
import cases from "../reference/dynamics.json";
import { expectClose } from "../support/close.js";
import { between, claims, EXPONENTIAL } from "../support/models.js";
import { countOf, coxOf } from "./support.js";

const { cumulant, esscher, mean, pmf, priceCatBond, quantile, simulate, simulatePath, survival, variance } = shotnoise;
const PLAIN = { rate: 1, shot: 3, decay: 2, baseline: 1, excitation: 1 };
const HISTORY = { years: 2, claimTimes: [0.4, 1.71, 1.8, 1.83, 1.9, 1.97] };
const SEASON = { type: "seasonal", mean: 1.5, amplitude: 0.8, period: 1, peak: 0.7 } as const;
const LOGNORMAL = { type: "lognormal", meanlog: -0.5, sdlog: 0.8 } as const;

it.each(cases.filter(({ id }) => /contagion|history/.test(id)))(
  "$id",
  ({ model, call, args, expect: expected, rtol }) => {
    expectClose(shotnoise[call](model, ...args), expected, rtol);
  },
);

describe("closed forms", () => {
  it("has the mean of a linear ODE, discounted or not, whether or not it explodes", () => {
    const models = fc.record({
      rate: between(0, 3),
      shot: between(0.1, 30),
      decay: between(0.2, 9),
      baseline: between(0.1, 9),
      excitation: between(0.01, 6),
    });
    fc.assert(
      fc.property(models, between(0, 5), fc.constantFrom(0, 0.07), (plain, initial, interest) => {
        const net = plain.decay - plain.excitation;
        fc.pre(Math.abs(net) > 0.1);
        const steady = (plain.rate * plain.shot + plain.baseline * plain.excitation) / net;
        const annuity = (force: number): number => (force === 0 ? 2 : -Math.expm1(-2 * force) / force);
        const expected = (plain.baseline + steady) * annuity(interest) + (initial - steady) * annuity(net + interest);
        expectClose(mean(claims(coxOf(plain, { initial }), EXPONENTIAL, { interest, horizon: 2 })), expected, 1e-11);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it("has Hawkes's variance from a stationary start", () => {
    const [baseline, decay, jump, horizon] = [1.5, 2, 1.7, 3];
    const arrivals = coxOf(
      { ...PLAIN, rate: 0, baseline, decay },
      { initial: "stationary", excitation: { type: "discrete", values: [jump] } },
    );
    const [gain, net] = [decay / (decay - jump), decay - jump];
    const expected = baseline * gain * (horizon * gain ** 2 - ((1 - gain ** 2) * Math.expm1(-net * horizon)) / net);
    expectClose(variance(countOf(arrivals, horizon)), expected, 1e-11);
  });

  it("gives one shot the Borel-Tanner law of a whole family", () => {
    const excitation = { type: "discrete", values: [1.2] } as const;
    const model = shotnoise.claimCount({
      arrivals: coxOf({ ...PLAIN, rate: 0, baseline: 0 }, { initial: 3, excitation }),
      horizon: 60,
    });
    for (let [n, factorial] = [1, 1]; n <= 30; factorial *= ++n)
      expectClose(pmf(model, n), (1.5 * (1.5 + 0.6 * n) ** (n - 1) * Math.exp(-1.5 - 0.6 * n)) / factorial);
  });

  it("is a Yule process with no decay", () => {
    const arrivals = coxOf(
      { ...PLAIN, rate: 0, decay: 0, baseline: 2 },
      { excitation: { type: "discrete", values: [2] } },
    );
    for (const n of [0, 10, 150]) expectClose(survival(countOf(arrivals), n), (1 - Math.exp(-2)) ** (n + 1));
  });

  it.each<[string, Partial<Cox>, object]>([
    ["a season and interest", { rate: SEASON, initial: 2 }, { interest: 0.05 }],
    ["a stationary start", { initial: "stationary" }, {}],
    ["lognormal shots", { shots: LOGNORMAL, initial: 1 }, {}],
    ["a decay that varies", { kernel: { type: "decay", rate: SEASON } }, {}],
  ])("with an excitation of 0 agrees with the plain route: %s", (_, fields, terms) => {
    const [plain, excited] = [{}, { excitation: { type: "discrete", values: [0] } } as const].map((own) =>
      esscher({
        model: claims(coxOf({ ...PLAIN, excitation: 0 }, { ...fields, ...own }), EXPONENTIAL, terms),
        theta: 1.2,
        gamma: fields.shots ? 0 : 0.05,
      }),
    );
    expectClose(survival(excited, 12), survival(plain, 12), 2e-8);
    expectClose(cumulant(excited, 3), cumulant(plain, 3), 1e-9);
  });
});

describe("simulation", () => {
  const total = (fields: Partial<Cox>, terms = {}): Model => claims(coxOf(PLAIN, fields), EXPONENTIAL, terms);
  it.each<[string, Model]>([
    ["interest and curves", total({ rate: SEASON, kernel: { type: "decay", rate: SEASON } }, { interest: 0.2 })],
    ["a lognormal excitation", total({ excitation: LOGNORMAL })],
    [
      "a loaded stationary start",
      esscher({ model: total({ initial: "stationary" }), theta: 1.2, psi: 1.3, gamma: -0.02 }),
    ],
    ["a late count", { ...countOf(coxOf(PLAIN, { initial: 3 }), 2), start: 1.2 }],
    ["a layer after a history", { type: "excessOfLoss", retention: 1, limit: 2, model: total({ history: HISTORY }) }],
    [
      "a loaded seasonal history",
      esscher({ model: total({ history: HISTORY, rate: SEASON, initial: 20 }), theta: 1.5, psi: 1.3 }),
    ],
    [
      "lognormal shots after a history",
      total({ history: HISTORY, shots: { ...LOGNORMAL, meanlog: 2 }, excitation: undefined }),
    ],
    ["the largest claim", { type: "largestClaim", model: total({ history: HISTORY, initial: "stationary" }) }],
  ])("agrees on %s", (_, model) => {
    const paths = 20_000;
    const sample = simulate(model, { paths, seed: 5 });
    expect(Math.abs(sample.mean - mean(model))).toBeLessThan(4 * sample.standardError);
    const level = quantile(model, 0.95);
    const [tail, seen] = [survival(model, level), sample.totals.filter((value) => value > level).length / paths];
    expect(Math.abs(seen - tail)).toBeLessThan(4 * Math.sqrt(tail / paths));
  });

  it("reports a path whose intensity jumps at each claim", () => {
    const model = countOf(coxOf({ ...PLAIN, rate: 0 }, { excitation: { type: "discrete", values: [1.5] } }), 5);
    const { total: count, claims: points, catastrophes, intensity } = simulatePath(model, { seed: 2 });
    expect([points.times.length, catastrophes.times.length]).toEqual([count, 0]);
    expect(count).toBe(simulate(model, { paths: 1, seed: 2 }).totals[0]);
    expectClose(
      intensity.values.at(-1)!,
      points.times.reduce((sum, time) => sum + 1.5 * Math.exp(-2 * (5 - time)), 1),
      1e-12,
    );
  });
});

it("prices a bond from the totals at its dates", () => {
  const at = (horizon: number): Model => claims(coxOf(PLAIN, { history: HISTORY }), EXPONENTIAL, { horizon });
  const { price } = priceCatBond(at(1), { trigger: 15, coupon: 0.05, paymentTimes: [1, 2], recovery: 0, interest: 0 });
  expectClose(price, 0.05 * (1 - survival(at(1), 15)) + 1.05 * (1 - survival(at(2), 15)));
});

it("has no variance if the excitation has none", () => {
  expect(variance(countOf(coxOf(PLAIN, { excitation: { type: "pareto", shape: 1.8, scale: 0.5 } })))).toBe(Infinity);
});

describe("refuses", () => {
  const explosive = countOf(coxOf({ ...PLAIN, excitation: 2.5 }, { initial: "stationary" }));
  it("the stationary start of a process that explodes, with its branching ratio", () => {
    expect(() => mean(explosive)).toThrow(/arrivals\.initial.*branching ratio is 1\.25/s);
    expect(() => simulate(explosive, { paths: 1, seed: 1 })).toThrow(/branching ratio is 1\.25/);
    expect(() => mean(esscher({ model: countOf(coxOf(PLAIN, { initial: "stationary" })), theta: 2 }))).toThrow(
      /ratio is 1 /,
    );
  });

  it.each<[Partial<Cox>, RegExp]>([
    [{ kernel: { type: "regimeSwitching", duration: 1, level: 0 } }, /kernel.*decay kernel/s],
    [{ excitation: { type: "discrete", values: [900] } }, /too explosive/],
    [{ initial: "stationary", baseline: SEASON }, /baseline.*constant/s],
    [{ excitation: { type: "pareto", shape: 0.8, scale: 1 } }, /excitation.*finite mean/s],
  ])("%j", (fields, message) => expect(() => mean(countOf(coxOf(PLAIN, fields)))).toThrow(message));
});
