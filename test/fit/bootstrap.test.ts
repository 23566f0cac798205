import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectNear, refusedField } from "./support.js";

const Z = 1.6449;
const halfWidth = ({ low, high }: sn.Interval) => (high - low) / 2;
const amounts = sn.simulate(sn.exponential({ rate: 0.01 }), { paths: 400, seed: 2 }).totals;
const sum = amounts.reduce((a, b) => a + b);
const squares = amounts.reduce((all, amount) => all + amount * amount, 0);

describe("bootstrapLosses", () => {
  const options = { family: "exponential", resamples: 600 } as const;

  it("gives a year's mean the error of a compound Poisson sum", () => {
    const [interval] = sn.bootstrapLosses({ amounts }, sn.mean, { ...options, years: 4 }).intervals;
    expectNear(interval.value, sum / 4, 1e-7);
    expectNear(halfWidth(interval), (Z * Math.sqrt(squares)) / 4, 0.1);
  });

  it("leaves a given rate alone", () => {
    const [interval] = sn.bootstrapLosses({ amounts }, sn.mean, { ...options, rate: 400 }).intervals;
    expectNear(halfWidth(interval), Z * Math.sqrt(squares - (sum * sum) / 400), 0.1);
  });

  it("depends on the seed alone, and widens in a splice's tail", () => {
    const layers = (model: sn.Model) => [50, 500].map((retention) => sn.mean(sn.excessOfLoss({ model, retention })));
    const run = (seed: number) =>
      sn.bootstrapLosses({ amounts }, layers, { years: 4, splice: 200, resamples: 40, seed });
    const [first, again, other] = [run(1), run(1), run(2)];
    expect(again).toEqual(first);
    expect(other.intervals).not.toEqual(first.intervals);
    const [low, high] = first.intervals.map((interval) => halfWidth(interval) / interval.value);
    expect(high).toBeGreaterThan(3 * low);
  });

  it("refuses a wrong option or measure", () => {
    expect(refusedField(() => sn.bootstrapLosses({ amounts }, sn.mean, { resamples: 3 }))).toBe("options.resamples");
    expect(refusedField(() => sn.bootstrapLosses({ amounts }, "mean" as never, { years: 1 }))).toBe("measure");
  });
});

describe("bootstrapPeriods", () => {
  const rows = Array.from(amounts, (loss, i) => [1 + (i % 250), i + 1, loss]);
  const byEvent = `Period,EventId,Loss\n${rows.join("\n")}`;
  const totals = `Period,Loss\n${rows
    .slice(0, 250)
    .map(([period, , loss]) => [period, loss])
    .join("\n")}`;

  it.each([byEvent, totals])("gives the mean its standard error, empty periods included (%#)", (text) => {
    const table = sn.readPeriodLossTable(text, { periods: 1000 });
    const [interval] = sn.bootstrapPeriods(table, ({ mean }) => mean, { resamples: 600 }).intervals;
    expect(interval.value).toBe(table.mean);
    expectNear(halfWidth(interval), (Z * table.sampleStandardDeviation) / Math.sqrt(1000), 0.1);
  });

  it("puts a return period between the ranks that the binomial law gives", () => {
    const table = sn.readPeriodLossTable(byEvent, { periods: 1000 });
    const [{ low, high }] = sn.bootstrapPeriods(table, (one) => sn.rankedLoss(one, 10), { resamples: 600 }).intervals;
    const ranks = Z * Math.sqrt(1000 * 0.1 * 0.9);
    expectNear(low, sn.rankedLoss(table, 1000 / (100 + ranks)), 0.04);
    expectNear(high, sn.rankedLoss(table, 1000 / (100 - ranks)), 0.04);
  });
});
