// From a file to a price. The expected values come from reference.py, and for public data from an exact FFT, R and Oasis.
import { describe, expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
import reference from "./reference.json" with { type: "json" };
import { example, hasPublicData, publicData, refusal } from "./support.js";

const { excessOfLoss, largestClaim, mean, quantile, standardDeviation, survival, tvar, variance } = shotnoise;
const { rankedLoss, readEventLossTable, readEventLossTableWithReport, readLosses, readPeriodLossTable } = shotnoise;

function expectNear(value: number, expected: number, tolerance: number): void {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

describe.each(["events.csv", "events-uncertain.csv"] as const)("the example %s", (name) => {
  const model = readEventLossTable(example(name));
  const expected = reference[name];

  it("has the right mean, layer and occurrence loss", () => {
    expectNear(mean(model), expected.mean, 1e-12);
    expectNear(mean(excessOfLoss({ model, retention: 5e6, limit: 1e7 })), expected.layer, 1e-8);
    expectNear(quantile(largestClaim({ model }), 0.995), expected.largest, 1e-8);
  });

  it("has the right aggregate tail", () => {
    reference.levels.forEach((level, i) => expectNear(survival(model, level), expected.survival[i], 1e-5));
    expectNear(quantile(model, 0.995), expected.quantile, 1e-5);
  });
});

describe.skipIf(!hasPublicData)("public data (skipped where it is absent)", { timeout: 60_000 }, () => {
  const hurricanes = () => readEventLossTableWithReport(publicData("us-hurricane-elt.csv"));

  it("US hurricanes: moments, occurrence losses and a layer", () => {
    const { model, events, rate } = hurricanes();
    expect(events).toBe(32_060);
    expectNear(rate, 6.8928861274, 1e-11);
    expectNear(mean(model), 6_309_377.061, 1e-10);
    expectNear(standardDeviation(model), 5_116_657.7298, 1e-10);
    const largest = [10, 100, 250].map((years) => quantile(largestClaim({ model }), 1 - 1 / years));
    expect(largest).toEqual([7_335_000, 16_144_279, 16_200_000]);
    expectNear(mean(excessOfLoss({ model, retention: 5e6, limit: 5e6 })), 564_595.336, 1e-9);
  });

  it("US hurricanes: the aggregate tail", () => {
    const { model } = hurricanes();
    const tails = [0.182657922, 0.0249617359, 0.00220044058, 0.000163284966];
    tails.forEach((tail, i) => expectNear(survival(model, 1e7 * (i + 1)), tail, 1e-5));
    expectNear(quantile(model, 0.99), 23_762_233, 1e-5);
    expectNear(quantile(model, 0.995), 26_617_853, 1e-5);
    expectNear(tvar(model, 0.99), 27_840_215.7, 1e-5);
  });

  it("eltr: a rate of 0, and one deviation that is too large", () => {
    const file = publicData("eltr-example.csv");
    const { model, events, report } = readEventLossTableWithReport(file);
    expect([events, report.setAside[0].rows, report.adjusted[0].rows]).toEqual([9, [11], [5]]);
    let [first, second] = [0, 0];
    for (const line of file.toString().trim().split("\n").slice(1)) {
      const [, rate, loss, independent, correlated, exposure] = line.split(",").map(Number);
      first += rate * loss;
      second += rate * Math.min(loss ** 2 + (independent + correlated) ** 2, loss * exposure);
    }
    expectNear(mean(model), first, 1e-12);
    expectNear(variance(model), second, 1e-12);
  });

  it("PiWind: the event table points to the period table", () => {
    expect(refusal(() => readEventLossTable(publicData("piwind/gul_S1_melt.csv"))).message).toMatch(/period loss/);
  });

  // Oasis computes in single precision.
  it("PiWind: the period tables give Oasis's own statistics", () => {
    const table = readPeriodLossTable(publicData("piwind/gul_S1_mplt.csv"));
    expect(table.periods).toBe(1000);
    expectNear(mean(table.total), 235_819.23, 1e-7);
    expectNear(table.sampleStandardDeviation, 594_470.19, 1e-7);
    expect([rankedLoss(table, 250), rankedLoss(table, 250, "largest")]).toEqual([3_749_520, 3_400_000]);
    const sampled = readPeriodLossTable(publicData("piwind/gul_S1_splt.csv"));
    expectNear(sampled.mean, 231_395.02, 1e-7);
    expectNear(sampled.sampleStandardDeviation, 639_136.25, 1e-7);
  });

  it("PiWind: every analytic loss in Oasis's exceedance table", () => {
    const table = readPeriodLossTable(publicData("piwind/gul_S1_mplt.csv"));
    const rows = publicData("piwind/gul_S1_ept.csv")
      .toString()
      .trim()
      .split("\n")
      .map((line) => line.split(",").map(Number));
    const analytic = rows.filter(([, method, type]) => method === 1 && (type === 1 || type === 3));
    expect(analytic.length).toBeGreaterThan(10);
    for (const [, , type, years, loss] of analytic) {
      expect(Math.abs(rankedLoss(table, years, type === 1 ? "largest" : "total") - loss)).toBeLessThanOrEqual(
        1e-6 * loss,
      );
    }
  });

  it("Danish fires and Australian catastrophes: amounts and dates", () => {
    const fires = readLosses(publicData("danish-fire.csv"));
    expect([fires.amounts.length, fires.dates?.[0], fires.dates?.at(-1)]).toEqual([2167, "1980-01-03", "1990-12-31"]);
    expectNear(fires.amounts.reduce((sum, amount) => sum + Math.log(amount), 0) / 2167, 0.78695008, 1e-8);
    const { dates = [] } = readLosses(publicData("australian-catastrophes.csv"), { column: "NormCost2014" });
    expect([dates.length, dates[0].slice(0, 4), dates[205].slice(0, 4)]).toEqual([206, "2014", "1967"]);
  });
});
