// Composed sizes and count laws, against the reference values and closed forms.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { shapeOf } from "../../src/model/shape.js";
import { claimsWith, countOf, coxWith, EXPONENTIAL, GAMMA, totalsOf } from "./models.js";
import { expectLaw, expectMean, expectNear, expectShare, expectVariance, integrate } from "./statistics.js";

interface Case {
  id: string;
  model: sn.Model;
  call: string;
  args: number[];
  expect: number;
}
const cases = ["sizes", "treaties", "published"]
  .flatMap((name): Case[] => JSON.parse(readFileSync(`test/reference/${name}.json`, "utf8")))
  .filter(
    ({ model, call }) => ["survival", "limitedMean", "mean"].includes(call) && String(model.type) !== "programme",
  );

const ONE = sn.discrete({ values: [1] });
const PARETO = sn.pareto({ shape: 1.5, scale: 4 });
const limited = (model: sn.Model, limit: number) => sn.excessOfLoss({ model, retention: 0, limit });
const times = (count: number, severity: sn.SeverityInTime) =>
  claimsWith({ arrivals: sn.countTable({ values: [count] }), severity });
const sumOf = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);

it.each(cases.map((item) => [item.id, item] as const))(
  "%s",
  (_, { model, call, args: [x = Infinity], expect: exact }) => {
    const totals = totalsOf(model, 60_000);
    if (call === "survival") expectShare(totals, (total) => total > x, exact);
    else
      expectMean(
        totals.map((total) => Math.min(total, x)),
        exact,
      );
  },
);

describe("sizes", () => {
  it("draws a range of any probability, in either tail", () => {
    const far = sn.truncated({ model: EXPONENTIAL, above: 200 });
    expectLaw(totalsOf(far), (ys) => ys.map((y) => -Math.expm1(-0.5 * (y - 200))));
    const near = sn.truncated({ model: GAMMA, below: 1e-12 });
    expectLaw(totalsOf(near), (ys) => ys.map((y) => (y / 1e-12) ** 2));
  });

  it("counts an atom at `below`, and not one at `above`", () => {
    const model = sn.truncated({
      model: limited(sn.excessOfLoss({ model: EXPONENTIAL, retention: 1 }), 3),
      above: 0,
      below: 3,
    });
    const sizes = totalsOf(model);
    expectShare(sizes, (y) => y === 3, Math.exp(-1.5));
    expectShare(sizes, (y) => y <= 0, 0);
  });

  it("conditions a total, and a payoff that falls", () => {
    const counts = totalsOf(sn.truncated({ model: countOf(sn.poisson({ rate: 2 })), above: 1, below: 3 }));
    expectShare(counts, (count) => count === 2, 0.5);
    const falling = sn.payoff({
      model: sn.uniform({ min: 0, max: 10 }),
      points: [
        [0, 5],
        [5, 0],
        [5, 8],
      ],
    });
    expectLaw(totalsOf(sn.truncated({ model: falling, above: 1, below: 4 })), (ys) => ys.map((y) => (y - 1) / 3));
  });

  it("has the total losses of an MBBEFD", () => {
    const sizes = totalsOf(sn.mbbefd({ b: 3, g: 10, scale: 50 }));
    expectShare(sizes, (y) => y === 50, 0.1);
    expectMean(sizes, (50 * Math.log(30) * (1 - 3)) / (Math.log(3) * (1 - 30)));
  });

  it("nests compounds, with the variance of a branching process", () => {
    let model: sn.Model = ONE;
    for (let depth = 0; depth < 25; depth++)
      model = claimsWith({ arrivals: sn.poisson({ rate: 1 }), severity: model, horizon: 1 });
    const totals = totalsOf(model, 20_000);
    expectMean(totals, 1);
    expectVariance(totals, 25);
  });

  it("keeps a long batch of claims whole while their sizes are run", () => {
    const accidents = claimsWith({ arrivals: coxWith(), severity: ONE });
    const mean = (2 * (4 / 3) * (1.5 + Math.expm1(-1.35) / 0.9)) / 0.9;
    const model = claimsWith({ arrivals: sn.poisson({ rate: 600 }), severity: accidents, interest: 0.4 });
    expectMean(totalsOf(model, 150), (600 * mean * -Math.expm1(-0.6)) / 0.4);
  });

  it("takes any model as shots, as a delay and as a mixing", () => {
    const pair = sn.portfolio({ parts: [sn.uniform({ min: 0, max: 0.5 }), sn.discrete({ values: [0.25] })] });
    expectMean(totalsOf(countOf(coxWith({ shots: pair }))), (2 * 0.5 * (1.5 + Math.expm1(-1.35) / 0.9)) / 0.9);
    expectMean(totalsOf(countOf(sn.poisson({ rate: sn.delayed({ rate: 4, delay: pair }) }))), 4);
    const counts = totalsOf(countOf(sn.mixedPoisson({ rate: 4, mixing: pair })));
    expectMean(counts, 3);
    expectVariance(counts, 3 + 36 / 48);
  });

  it("tabulates a delay that has a limit", () => {
    const rate = sn.delayed({ rate: 4, delay: limited(EXPONENTIAL, 1) });
    const model = sn.esscher({ model: claimsWith({ arrivals: sn.poisson({ rate }) }), gamma: 0.5 });
    expectMean(totalsOf(model), 4 * (1.5 + 2 * Math.expm1(-0.5)) * 0.5);
  });

  it("takes models from functions of time, one inside another", () => {
    const inner = (time: number) =>
      times(2, (later) => sn.portfolio({ parts: [ONE, sn.discrete({ values: [time * later] })] }));
    expectMean(totalsOf(claimsWith({ severity: inner }), 300), 4.5 * 2 * (1 + 0.75 * 0.75));
    const endless = (): sn.Model => ({ ...claimsWith(), severity: endless });
    expect(() => totalsOf(endless())).toThrow(/functions of time inside one another/);
  });

  it("layers each claim of a share and of a blend, and finds the largest", () => {
    const blend = sn.mixture({
      weights: [0.25, 0.75],
      components: [sn.scaled({ model: claimsWith(), factor: 2 }), claimsWith()],
    });
    const layer = sn.excessOfLoss({ model: blend, retention: 3 });
    expectMean(totalsOf(layer), 4.5 * (0.25 * 4 * Math.exp(-0.75) + 0.75 * 2 * Math.exp(-1.5)));
    const rival = sn.scaled({ model: sn.uniform({ min: 0, max: 1 }), factor: sn.discrete({ values: [5, 10] }) });
    const largest = totalsOf(sn.largestClaim({ model: sn.portfolio({ parts: [blend, rival] }) }));
    expectShare(
      largest,
      (y) => y <= 6,
      0.8 * (0.25 * Math.exp(-4.5 * Math.exp(-1.5)) + 0.75 * Math.exp(-4.5 * Math.exp(-3))),
    );
  });

  it("knows an infinite variance through any wrapper", () => {
    const heavy = [
      claimsWith({ severity: sn.portfolio({ parts: [PARETO, ONE] }) }),
      countOf(sn.mixedPoisson({ rate: 1, mixing: PARETO })),
      sn.scaled({ model: claimsWith(), factor: PARETO }),
    ];
    for (const model of heavy) expect(sn.simulate(model, { paths: 10, seed: 1 }).warning).toMatch(/infinite variance/);
    const tamed = claimsWith({ severity: sn.truncated({ model: PARETO, below: 50 }) });
    expect(sn.simulate(tamed, { paths: 10, seed: 1 }).warning).toBeUndefined();
  });

  it("refuses a path with no end in sight, and a condition that never holds", () => {
    let model: sn.Model = ONE;
    for (let depth = 0; depth < 20; depth++) model = claimsWith({ severity: model });
    expect(() => totalsOf(model)).toThrow(/too large to simulate/);
    expect(() => totalsOf(sn.truncated({ model: claimsWith(), above: 1e4 }))).toThrow(/likelier condition/);
    const gap = sn.truncated({ model: sn.discrete({ values: [1, 9] }), above: 2, below: 3 });
    expect(() => totalsOf(gap)).toThrow(/some probability/);
  });
});

describe("measures", () => {
  const tiltedPareto = (order: number, from: number, to: number, pay = (y: number) => y) =>
    integrate((y) => pay(y) ** order * Math.exp(0.2 * pay(y)) * 0.375 * (1 + y / 4) ** -2.5, from, to);

  it("weight a severity as it is written", () => {
    const model = sn.esscher({ model: claimsWith({ severity: limited(PARETO, 30) }), gamma: -0.2 });
    expectMean(totalsOf(model, 4000), 4.5 * (tiltedPareto(1, 0, 30) + 30 * Math.exp(6) * 8.5 ** -1.5));
  });

  it("move weight between the pieces of a splice", () => {
    const [low, all] = [1 - 2 ** -1.5, 1 - 6 ** -1.5];
    const components = [
      sn.truncated({ model: PARETO, below: 4 }),
      sn.truncated({ model: PARETO, above: 4, below: 20 }),
    ];
    const model = sn.esscher({ model: sn.mixture({ weights: [low / all, 1 - low / all], components }), gamma: -0.2 });
    expectMean(totalsOf(model), tiltedPareto(1, 0, 20) / tiltedPareto(0, 0, 20));
  });

  it("tilt a loss plus its expense", () => {
    const severity = sn.portfolio({ parts: [sn.uniform({ min: 0, max: 10 }), GAMMA] });
    const [loss, expense] = [Math.expm1(3) / 3, (1.5 / 1.2) ** 2];
    const mean = 10 / -Math.expm1(-3) - 1 / 0.3 + 2 / 1.2;
    expectMean(
      totalsOf(sn.esscher({ model: claimsWith({ severity }), gamma: -0.3 }), 8000),
      4.5 * loss * expense * mean,
    );
  });

  it("weight a total that serves as a size, where the weight has a bound", () => {
    const model = claimsWith({ severity: times(2, EXPONENTIAL) });
    expectMean(totalsOf(sn.esscher({ model, gamma: 0.25 })), 4.5 * (2 / 3) ** 2 * (2 / 0.75));
    const doubled = sn.changeOfMeasure({ model, weight: (_, size) => (size > 4 ? 2 : 1) });
    expectMean(totalsOf(doubled, 4000), 4.5 * (4 + 20 * Math.exp(-2)));
    expect(() => totalsOf(sn.esscher({ model, gamma: -0.25 }))).toThrow(/weight with a bound/);
  });

  it("match the premium under the minimal martingale measure", () => {
    const model = sn.minimalMartingale({ model: claimsWith({ severity: limited(PARETO, 30) }), premiumRate: 20 });
    expectMean(totalsOf(model, 5000), 30);
  });

  it("reach far tails of scaled sizes, and of a mixing drawn each period", () => {
    const tail = (model: sn.Model, x: number, exact: number) => {
      const { probability, standardError } = sn.simulateTail(model, x, { paths: 5000, seed: 1 });
      expectNear(probability, standardError, exact);
      expect(standardError).toBeLessThan(0.2 * exact);
    };
    tail(sn.truncated({ model: sn.scaled({ model: EXPONENTIAL, factor: 2, shift: 1 }), above: 5 }), 105, Math.exp(-25));
    // Two geometric counts, each with a ratio of 1/2.
    tail(countOf(sn.mixedPoisson({ rate: 4 / 3, shape: 1, period: 0.75 })), 39.5, 21 * 2 ** -40);
  });
});

describe("counts", () => {
  it.each([
    [12, 0.339],
    [1000, 0.004],
    [1e12, 0.7],
  ])("are binomial(%d, %d)", (size, probability) => {
    const counts = totalsOf(countOf(sn.binomial({ size, probability })));
    expectMean(counts, size * probability);
    expectVariance(counts, size * probability * (1 - probability));
  });

  it("come at uniform times", () => {
    const counts = totalsOf(countOf(sn.countTable({ values: [20] }), 0.5));
    expectMean(counts, 40 / 3);
    expectVariance(counts, 40 / 9);
    const discounted = claimsWith({ arrivals: sn.binomial({ size: 5, probability: 0.4 }), interest: 1 });
    expectMean(totalsOf(discounted), (4 * -Math.expm1(-1.5)) / 1.5);
  });

  it.each<[sn.Arrivals, number, number]>([
    [sn.poisson({ rate: 1e-9 }), 1.5e-9, -Math.expm1(-1.5e-9)],
    [sn.poisson({ rate: 0.6 }), 0.9, -Math.expm1(-0.9)],
    [sn.mixedPoisson({ rate: 2e-7, shape: 1e-7 }), 3e-7, -Math.expm1(-1e-7 * Math.log(4))],
    [sn.binomial({ size: 10, probability: 0.08 }), 0.8, 1 - 0.92 ** 10],
    [sn.countTable({ values: [0, 1, 4], weights: [1 - 2e-9, 1e-9, 1e-9] }), 5e-9, 2e-9],
    [sn.zeroModified({ arrivals: sn.poisson({ rate: 2 }), zero: 0.9 }), 3, -Math.expm1(-3)],
    [coxWith({ rate: 0, initial: 1, baseline: 0.2, kernel: sn.decay({ rate: 0 }) }), 1.8, -Math.expm1(-1.8)],
  ])("modify the zeros of %j over the whole horizon", (arrivals, mean, some) => {
    const modified = sn.zeroModified({ arrivals, zero: 0.3 });
    const counts = totalsOf(countOf(modified));
    expectShare(counts, (count) => count === 0, 0.3);
    expectMean(counts, (0.7 * mean) / some);
    expectMean(totalsOf(countOf(modified, 1)), (0.7 * mean) / some / 3);
  });

  it("draw the mixing afresh each period", () => {
    const counts = totalsOf(countOf(sn.mixedPoisson({ rate: 10, shape: 2, period: 0.6 }), 0.2));
    expectVariance(counts, 13 + (16 + 36 + 9) / 2);
  });
});

it("any nested model stays within its shape, and reports the path that it simulates", () => {
  const amount = fc.integer({ min: 1, max: 40 }).map((tenths) => tenths / 10);
  const arrivals = fc.constantFrom<sn.Arrivals>(
    sn.poisson({ rate: 1 }),
    sn.binomial({ size: 30, probability: 0.05 }),
    sn.countTable({ values: [1, 2] }),
    sn.mixedPoisson({ rate: 1, mixing: limited(GAMMA, 2), period: 0.5 }),
    sn.zeroModified({ arrivals: coxWith({ rate: 0.5 }), zero: 0.2 }),
  );
  const { model } = fc.letrec<{ model: sn.Model }>((tie) => ({
    model: fc.oneof(
      { maxDepth: 4, depthSize: "xlarge" },
      fc.constantFrom<sn.Model>(EXPONENTIAL, sn.uniform({ min: 1, max: 2 }), sn.mbbefd({ c: 2, scale: 3 })),
      fc
        .tuple(arrivals, tie("model"), fc.constantFrom(0, 0.3))
        .map(([arrivals, severity, interest]) => claimsWith({ arrivals, severity, interest })),
      fc.tuple(tie("model"), tie("model")).map((parts) => sn.portfolio({ parts })),
      fc.tuple(tie("model"), tie("model")).map((components) => sn.mixture({ weights: [0.4, 0.6], components })),
      fc
        .tuple(tie("model"), fc.oneof(amount, tie("model")), amount)
        .map(([model, factor, shift]) => sn.scaled({ model, factor, shift })),
      fc.tuple(tie("model"), amount, amount).map(([model, x, y]) =>
        sn.payoff({
          model,
          points: [
            [x, y],
            [x, 1],
            [x + 1, 3],
          ],
        }),
      ),
    ),
  }));
  const property = fc.property(arrivals, model, (arrivals, severity) => {
    const { lowest, highest } = shapeOf(severity);
    for (const size of sn.simulate(severity, { paths: 50, seed: 2 }).totals)
      expect(size >= lowest * (1 - 1e-12) && size <= highest * (1 + 1e-12)).toBe(true);
    const total = claimsWith({ arrivals, severity });
    sn.simulate(total, { paths: 3, seed: 3 }).totals.forEach((value, path) => {
      const reported = sn.simulatePath(total, { seed: 3, path });
      expect(reported.total).toBe(value);
      expect(sumOf(reported.claims.sizes)).toBeCloseTo(value, 9);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});
