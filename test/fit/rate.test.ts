import { describe, expect, it } from "vitest";
import { fitRate } from "../../src/index.js";
import { poissonPoints, uniforms } from "./simulate.js";
import { expectAllNear, expectNear, numbersOf, reference, refusedField } from "./support.js";

const poissonFit = (...input: Parameters<typeof fitRate>) =>
  fitRate(...input).fits.find(({ family }) => family === "poisson")!;

it.each(Object.entries(reference.rates.fits))("agrees with scipy on %s, with a last year in part", (name, expected) => {
  const { times, start, end } = reference.rates;
  const fit = fitRate(times, { start, end }).fits.find(({ family }) => family === name)!;
  const season = typeof fit.arrivals.rate === "object" ? numbersOf(fit.arrivals.rate) : {};
  expectAllNear({ ...numbersOf(fit.arrivals), ...season, rate: fit.rate }, expected.parameters, 1e-5);
  expectAllNear(fit.standardErrors, expected.standardErrors, 1e-3);
  expect(fit.logLikelihood).toBeCloseTo(expected.logLikelihood, 7);
  expect(fit.aic).toBeCloseTo(2 * (Object.keys(expected.parameters).length - expected.logLikelihood), 6);
});

describe("the period", () => {
  const dates = ["2021-03-14", "2022-08-02", "2022-09-30"];

  it("includes its first and last days, and years with no loss", () => {
    const ranking = fitRate(dates, { start: "2020-01-01", end: "2023-12-31" });
    expect(ranking).toMatchObject({ years: 4, counts: [0, 1, 2, 0], warnings: [] });
    expect(poissonFit(dates, { start: "2020-01-01", end: "2023-12-31" }).rate).toBe(0.75);
  });

  it("is whole calendar years by default, and says so", () => {
    expect(poissonFit(dates).rate).toBe(1.5);
    expect(fitRate(dates).warnings[0]).toMatch(/2021-01-01 to 2022-12-31/);
    expect(fitRate([2001, 2001, 2004]).counts).toEqual([2, 0, 0, 1]);
  });

  it("ends at the last loss when frequent losses stop in mid-year", () => {
    const times = poissonPoints(uniforms(1), 200 * 3.5).map((point) => 2000 + point / 200);
    expectNear(fitRate(times).years, 3.5, 0.01);
  });
});

describe("verdicts", () => {
  it("says that even counts have no mixing to find", () => {
    const { fits, arrivals } = fitRate(Array.from({ length: 120 }, (_, month) => (month + 0.5) / 12));
    expect(arrivals).toEqual({ type: "poisson", rate: 12 });
    const mixed = fits.find(({ family }) => family === "mixedPoisson")!;
    expect(mixed.identified).toBe(false);
    expect(mixed.warnings[0]).toMatch(/cannot identify shape/);
  });

  it("does not take a season or mixing from half a year", () => {
    const { fits } = fitRate([0.1, 0.11, 0.12, 0.13, 0.15, 0.4], { start: 0, end: 0.5 });
    expect(fits.filter((fit) => fit.identified).map((fit) => fit.family)).toEqual(["poisson"]);
  });

  it("does not take a season from dates that are only years", () => {
    const years = [2001, 2001, 2002, 2003, 2003, 2003, 2004, 2005, 2005, 2006];
    for (const dates of [years, years.map((year) => `${year}-01-01`), years.map((year) => `${year}-12-31`)]) {
      expect(fitRate(dates).arrivals).toEqual({ type: "poisson", rate: 10 / 6 });
    }
  });

  it("warns of a trend", () => {
    const times = poissonPoints(uniforms(2), 400).map((point) => Math.sqrt(point / 4));
    expect(fitRate(times, { start: 0, end: 10 }).warnings.join()).toMatch(/counts rise/);
  });
});

it.each<[string, unknown[], object]>([
  ["dates", [], {}],
  ["dates[1]", ["2021-02-28", "2021-02-29"], {}],
  ["dates[1]", ["2021-02-28", 2021.5], {}],
  ["dates[0]", ["14/03/2021"], {}],
  ["dates[1]", [1, Infinity], {}],
  ["options.start", ["2021-02-28"], { start: "2021-03-01" }],
  ["options.end", [1, 2.5], { end: 2 }],
])("refuses %s in %j with %j", (field, dates, options) => {
  expect(refusedField(() => fitRate(dates as string[], options))).toBe(field);
});
