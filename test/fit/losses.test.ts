import { describe, expect, it } from "vitest";
import { fitLosses, fitRate, fitSeverity, readLosses } from "../../src/index.js";
import { example, hasPublicData, publicData } from "../tables/support.js";
import { expectNear, numbersOf, reference, refusedField } from "./support.js";

describe("fitLosses", () => {
  const losses = readLosses(example("losses.csv"));
  const { amounts, fits } = reference.severities.find(({ family }) => family === "weibull")!;

  it("recovers the law and the winter season from which the example was drawn", () => {
    const { model, severityFit, recordedRate } = fitLosses(losses, { family: "lognormal" });
    const { meanlog, sdlog } = numbersOf(severityFit.severity);
    expect(Math.abs(meanlog - 11)).toBeLessThan((3 * 1.3) / Math.sqrt(288));
    expect(Math.abs(sdlog - 1.3)).toBeLessThan((3 * 1.3) / Math.sqrt(2 * 288));
    expect(recordedRate).toBe(28.8);
    const { peak } = numbersOf(model.arrivals.rate as object);
    expect(Math.min(peak, 1 - peak)).toBeLessThan(0.15);
  });

  it("raises the rate by the losses that fell below the threshold", () => {
    const { options, parameters } = fits[1];
    const threshold = options.threshold!;
    const recorded = amounts.filter((amount) => amount >= threshold).length / 8;
    const share = Math.exp(-((threshold / parameters.scale) ** parameters.shape));
    const fit = fitLosses({ amounts }, { family: "weibull", threshold, years: 8 });
    expect(fit.recordedRate).toBe(recorded);
    expectNear(fit.model.arrivals.rate as number, recorded / share, 1e-6);
    expect(fit.warnings.join()).toMatch(/below the threshold, and left out.*extrapolated/);
  });

  it("models only the recorded losses when their own law is a severity", () => {
    const { model } = fitLosses({ amounts: [4, 12, 15, 33] }, { family: "exponential", threshold: 10, rate: 2 });
    expect(model.arrivals).toEqual({ type: "poisson", rate: 2 });
    expect(model.severity).toMatchObject({ type: "generalizedPareto", location: 10, shape: 0 });
    expectNear(numbersOf(model.severity).scale, 10, 1e-6);
  });

  it("leaves losses of 0 out of both the sizes and the rate", () => {
    const fit = fitLosses({ amounts: [0, 0, ...amounts] }, { years: 10, family: "weibull" });
    expect(fit.recordedRate).toBe(20);
    expect(fit.warnings[0]).toBe("2 of 202 losses are 0, and left out.");
  });

  it("counts losses by year where the file gives no more", () => {
    const yearly = readLosses("Year,Loss\n2017,5\n2017,9\n2018,7\n2020,12\n2020,30\n2020,4");
    const { recordedRate, rates } = fitLosses(yearly);
    expect([recordedRate, rates?.counts, rates?.fits[0].family]).toEqual([1.5, [2, 1, 0, 3], "poisson"]);
    expect(fitLosses(yearly, { start: "2016", end: "2021-12-31" }).recordedRate).toBe(1);
    expect(refusedField(() => fitLosses(yearly, { end: "2019" }))).toBe("options.end");
  });

  it("compares the means of the losses as they were recorded", () => {
    const options = { family: "exponential", threshold: 10, limit: 30, rate: 2 } as const;
    const { meanLoss, warnings } = fitLosses({ amounts: [4, 12, 15, 33] }, options);
    expect(meanLoss.observed).toBe(19);
    expectNear(meanLoss.fitted!, 10 + 13.5 * (1 - Math.exp(-20 / 13.5)), 1e-6);
    expect(warnings.join()).toMatch(/holds no losses below the threshold of 10/);
  });

  it("suggests a threshold only where the amounts start at one", () => {
    const large = { amounts: losses.amounts.filter((amount) => amount >= 50_000) };
    const options = { family: "lognormal", years: 10 } as const;
    expect(fitLosses(large, options).warnings.join()).toMatch(/set threshold to 50000\./);
    expect(fitLosses(large, { ...options, threshold: 50_000 }).warnings.join()).not.toMatch(/set threshold/);
    expect(fitLosses(losses, options).warnings.join()).not.toMatch(/set threshold|fitted mean/);
  });

  it("warns of a fitted mean far from the observed one", () => {
    const { meanLoss, warnings } = fitLosses(losses, { family: "frechet" });
    expect(meanLoss.fitted).toBe(Infinity);
    expect(warnings.join()).toMatch(/fitted mean loss is infinite/);
  });

  it("passes on the verdict of a family that was asked for", () => {
    const fit = fitLosses({ amounts: [4, 5, 6, 7, 8, 9] }, { family: "pareto", years: 1 });
    expect(fit.warnings.join()).toMatch(/did not converge/);
  });

  it.each<[string, object, object]>([
    ["options.years", {}, {}],
    ["options.years", {}, { years: 2, rate: 1 }],
    ["losses.dates", { dates: ["2020-01-01"] }, {}],
    ["losses.amounts", { amounts: [0, 0] }, { years: 1 }],
    ["options.family", {}, { years: 1, family: "loggamma" }],
  ])("refuses %s in %j with %j", (field, change, options) => {
    expect(refusedField(() => fitLosses({ amounts: [0.5, 2, 3], ...change }, options))).toBe(field);
  });
});

/** Holds to half a unit in the last digit given. */
function expectDigits(actual: number, digits: string): void {
  expect(actual.toFixed(digits.split(".")[1].length)).toBe(digits);
}

describe.skipIf(!hasPublicData)("public data (skipped without ../shared/data)", () => {
  const danish = () => readLosses(publicData("danish-fire.csv"));

  it("fits a lognormal to the Danish fire losses", () => {
    const { severity, logLikelihood, count } = fitSeverity(danish().amounts, { family: "lognormal" });
    expect(count).toBe(2167);
    expectDigits(severity.meanlog, "0.78695008");
    expectDigits(severity.sdlog, "0.71655451");
    expectDigits(logLikelihood, "-4057.89746");
  });

  it("fits a Pareto to them", () => {
    const { severity, logLikelihood } = fitSeverity(danish().amounts, { family: "pareto" });
    expectDigits(severity.shape, "5.3689");
    expectDigits(severity.scale, "13.841");
    expectDigits(logLikelihood, "-4622.83319");
  });

  it("fits a generalized Pareto above 10, as R's evd does", () => {
    const fit = fitSeverity(danish().amounts, { family: "generalizedPareto", threshold: 10 });
    expect(fit).toMatchObject({ count: 109, identified: true, severity: { location: 10 } });
    expectDigits(fit.severity.shape, "0.49699");
    expectDigits(fit.severity.scale, "6.9755");
    expectDigits(fit.logLikelihood, "-374.89299");
    expectDigits(fit.standardErrors.shape, "0.1363");
    expectDigits(fit.standardErrors.scale, "1.1135");
  });

  it("counts them over the eleven years from 1980 to 1990", () => {
    expectNear(fitLosses(danish(), { threshold: 10 }).recordedRate, 109 / 11, 1e-6);
  });

  it("finds the southern summer in Australian catastrophes", () => {
    const file = publicData("australian-catastrophes.csv");
    const { dates } = readLosses(file, { column: "NormCost2014", dateColumn: "FirstDay" });
    const { count, fits, arrivals } = fitRate(dates!);
    expect(count).toBe(206);
    expect(fits[0].family).toMatch(/^seasonal/);
    const { peak } = numbersOf(arrivals.rate as object);
    expect(peak < 2 / 12 || peak > 11 / 12).toBe(true);
  });
});
