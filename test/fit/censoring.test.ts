// Claims with a limit each, and claims with no day.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fitLosses, fitRate, fitSeverity, readLosses } from "../../src/index.js";
import { hasPublicData, publicData } from "../tables/support.js";

describe("a limit for each amount", () => {
  it("gives an exponential the number of exact amounts over the total time at risk", () => {
    const claim = fc.tuple(fc.integer({ min: 1, max: 1000 }), fc.constantFrom(50, 200, 700, Infinity));
    const property = fc.property(fc.array(claim, { maxLength: 60 }), fc.constantFrom(0, 10), (drawn, threshold) => {
      const claims = [[20, 50], [35, Infinity], ...drawn];
      const recorded = claims.filter(([amount]) => amount >= threshold);
      const exact = recorded.filter(([amount, limit]) => amount < limit).length;
      const atRisk = recorded.reduce((sum, [amount, limit]) => sum + Math.min(amount, limit) - threshold, 0);
      const limit = claims.map(([, one]) => one);
      const fit = fitSeverity(
        claims.map(([amount]) => amount),
        { family: "exponential", threshold, limit },
      );
      expect((fit.severity.rate * atRisk) / exact).toBeCloseTo(1, 6);
      expect(fit.censored).toBe(recorded.length - exact);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("is one limit if all are the same", () => {
    const [amounts, family] = [[12, 15, 21, 34, 50, 80], "lognormal" as const];
    expect(fitSeverity(amounts, { family, limit: amounts.map(() => 50) })).toEqual(
      fitSeverity(amounts, { family, limit: 50 }),
    );
  });

  it("is compared with the mean of Kaplan and Meier", () => {
    // The claim that stopped at 20 is as likely to be 30 as to reach 50: 10/4 + 3/8 of 30 + 3/8 of 50.
    const losses = { amounts: [10, 20, 30, 50], limits: [50, 20, 50, 50] };
    expect(fitLosses(losses, { years: 1, family: "exponential" }).meanLoss).toMatchObject({
      observed: 32.5,
      limit: 50,
    });
  });

  it.each([[[5, 5]], [[5, 0, 5]], [[5, NaN, 5]], ["5"]])("is not %j", (limit) => {
    expect(() => fitSeverity([1, 2, 3], { family: "gamma", limit: limit as number[] })).toThrow(/options\.limit/);
  });

  it.each([
    ["Loss,Policy Limit\n5,10\n10,10\n70,NA\n80,Unlimited\n90,0", {}, [10, 10, Infinity, Infinity, Infinity]],
    ["Loss,Cap\n5,10\n10,10", { limitColumn: "Cap" }, [10, 10]],
    ["Loss,Censored\n5,FALSE\n10,TRUE", {}, [Infinity, 10]],
    ["Loss,Limit,Censored\n9,10,1\n12,10,0", {}, [9, Infinity]],
  ])("is read from %j", (text, options, limits) => {
    expect([...readLosses(text, options).limits!]).toEqual(limits);
    expect(readLosses(text, { limitColumn: false }).limits).toBeUndefined();
  });

  it.skipIf(!hasPublicData)("gives the lognormal of the US liability claims, where they lie beside the project", () => {
    const { severityFit } = fitLosses(readLosses(publicData("us-liability.csv")), { family: "lognormal", years: 1 });
    expect(severityFit).toMatchObject({
      severity: { meanlog: expect.closeTo(9.392285, 5), sdlog: expect.closeTo(1.667006, 5) },
      logLikelihood: expect.closeTo(-16535.19576, 4),
      censored: 34,
    });
  });
});

describe("losses with no day", () => {
  const DATES = ["2020-01-05", "2020-08-01", "2021-08-09", "2021-12-30"];

  it("count in their years, even outside the others", () => {
    expect(fitRate([...DATES, "2021", "2018"])).toMatchObject({ start: 2018, years: 4, counts: [1, 0, 2, 3] });
  });

  it("leave the season as the others show it", () => {
    const seasonOf = (dates: string[]): unknown =>
      fitRate(dates).fits.find(({ family }) => family === "seasonal")?.arrivals.rate;
    const { amplitude, peak } = seasonOf(DATES) as { amplitude: number; peak: number };
    expect(seasonOf([...DATES, "2020", "2021"])).toMatchObject({
      mean: 3,
      amplitude: expect.closeTo(amplitude, 5),
      peak: expect.closeTo(peak, 5),
    });
  });

  it("count in the rate if they have no year either", () => {
    const losses = readLosses(
      `Date,Loss\n${[...DATES, "", "Mar 2021"].map((date, i) => `${date},${i + 2}`).join("\n")}`,
    );
    expect(losses.dates?.slice(4)).toEqual(["", "2021"]);
    expect(fitLosses(losses).recordedRate).toBeCloseTo(3, 12);
  });
});

it.each([
  ["85 94", "1985 1994"],
  ["98 99 00 3", "1998 1999 2000 2003"],
  ["'05 '24", "2005 2024"],
  ["45 60", "1945 1960"],
])("reads the years %s as %s", (years, expected) => {
  expect(readLosses(`Year,Loss\n${years.replaceAll(" ", ",5\n")},5`).dates).toEqual(expected.split(" "));
});

it("takes no dates from years that count on past 99", () => {
  const rows = Array.from({ length: 3000 }, (_, i) => `${1 + Math.floor(i / 10)},5`);
  const { amounts, dates } = readLosses(`Year,Loss\n${rows.join("\n")}`);
  expect([amounts.length, dates]).toEqual([3000, undefined]);
});
