import { describe, expect, it } from "vitest";
import { fitLosses, readSeries, type FitLossesOptions } from "../../src/index.js";
import { expectNear, numbersOf, refusedField } from "./support.js";

const losses = { amounts: [100, 130, 300, 110, 200, 500], dates: ["2020", "2020", "2020", "2021", "2022", "2022"] };
const fitOf = (options: FitLossesOptions) => fitLosses(losses, { family: "exponential", ...options });

describe("inflation", () => {
  it("brings each amount forward from the middle of its year", () => {
    const { meanLoss, asOf } = fitOf({ trend: 0.1, asOf: "2023" });
    expectNear(meanLoss.observed, (530 * 1.331 + 110 * 1.21 + 700 * 1.1) / 6, 1e-12);
    expect(asOf).toBe("2023");
  });

  it("goes by the day where there is one, and to the end of observation by default", () => {
    const dated = { amounts: [10, 10], dates: ["2021-01-01", "2021-12-31"] };
    const { meanLoss, asOf, warnings } = fitLosses(dated, { family: "exponential", trend: 0.5 });
    expectNear(meanLoss.observed, 5 * (1 + 1.5 ** (364 / 365)), 1e-12);
    expect([asOf, warnings[0]]).toEqual(["2021-12-31", expect.stringContaining("brought to 2021-12-31")]);
  });

  it("moves the threshold by the most, and each limit with its own claim", () => {
    const fit = fitOf({ index: { 2020: 50, 2021: 80, 2022: 100 }, threshold: 100, limit: 250 });
    // 200, 260, at least 500, 200 and at least 250 are left, and 137.5 falls out.
    expectNear(fit.threshold, 200, 1e-12);
    expect([fit.severityFit.count, fit.severityFit.censored]).toEqual([5, 2]);
    expectNear(fit.recordedRate, 5 / 3, 1e-12);
    expectNear(numbersOf(fit.model.severity).scale, (60 + 300 + 50) / 3, 1e-6);
  });

  it("fills the gaps of a dated index geometrically", () => {
    const index = { "2020-01-01": 100, "2022-01-01": 400 };
    const fit = fitLosses({ amounts: [1, 3], dates: ["2021-01-01", "2021-01-01"] }, { family: "exponential", index });
    expectNear(fit.meanLoss.observed, 4, 1e-5);
  });
});

describe("exposures", () => {
  it("scale the rate and the burning costs to the year that is priced", () => {
    const exposures = { 2020: 30, 2021: 10, 2022: 20, 2023: 40 };
    const fit = fitOf({ exposures, layers: [{ retention: 250 }] });
    expectNear(fit.recordedRate, 4, 1e-12);
    expectNear(fit.experience.layers[0].burningCost, (300 * 40) / 60, 1e-12);
    expectNear(fitOf({ exposures, exposure: 15 }).recordedRate, 1.5, 1e-12);
  });

  it("keep a growing book from passing for one with swings", () => {
    const exposures = Object.fromEntries([1, 2, 3, 4, 5, 6].map((size) => [2010 + size, size * size]));
    const dates = Object.entries(exposures).flatMap(([year, size]) => new Array<string>(3 * size).fill(year));
    const list = { amounts: dates.map((_, i) => 1 + (i % 7)), dates };
    expect(fitLosses(list, { family: "exponential" }).model.arrivals.type).toBe("mixedPoisson");
    const { model, warnings } = fitLosses(list, { family: "exponential", exposures });
    expect(model.arrivals.type).toBe("poisson");
    expectNear(model.arrivals.rate as number, 108, 1e-12);
    expect(warnings.join()).not.toMatch(/rise/);
  });
});

it.each<[string, FitLossesOptions]>([
  ["options.trend", { trend: 4 }],
  ["options.asOf", { asOf: "2024" }],
  ["options.asOf", { trend: 0.1, asOf: "soon" }],
  ["options.asOf", { index: { 2020: 1, 2022: 2 }, asOf: "2030" }],
  ["options.index", { index: { 2021: 1, 2022: 2 } }],
  ["options.index", { index: { 2020: 1, 2022: 2 }, trend: 0.1 }],
  ["options.exposures", { exposures: { 2020: 1, 2022: 2 } }],
  ["options.exposures", { exposures: { 2020: 1 }, years: 3 }],
  ["options.exposure", { exposure: 5 }],
])("refuses %s in %j", (field, options) => {
  expect(refusedField(() => fitOf(options))).toBe(field);
});

describe("readSeries", () => {
  it.each<[string, object]>([
    ["Year,Index\n2020,100\n2021,104.5\n", { 2020: 100, 2021: 104.5 }],
    ["Policies;Jahr\n1950;2020\n2010;2021\n", { 2020: 1950, 2021: 2010 }],
    ["Month,CPI\n2020-01,99\nFeb 2020,99.5\n", { "2020-01-15": 99, "2020-02-15": 99.5 }],
    ["Quarter,CPI\n2020 Q1,99\nQ2 2020,99.5\n", { "2020-02-15": 99, "2020-05-15": 99.5 }],
    ['"","Date","x"\n"1",31/12/2020,7\n"2",31/12/2021,8\n', { "2020-12-31": 7, "2021-12-31": 8 }],
  ])("reads %j", (text, series) => {
    expect(readSeries(text).series).toEqual(series);
  });

  it.each([
    ["Year,Index\n2020,100\n2020,101\n", /earlier row/],
    ["Year,Index\n2020,100\n2021,0\n", /above 0/],
    ["Year,Wages,Prices\n2020,100,100\n2021,101,103\n", /column/],
  ])("refuses %j", (text, message) => {
    expect(() => readSeries(text)).toThrow(message);
  });
});
