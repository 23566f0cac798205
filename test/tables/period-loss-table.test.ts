import { describe, expect, it } from "vitest";
import { applyEventLayer, rankedLoss, readPeriodLossTable as read } from "../../src/index.js";
import { refusal } from "./support.js";

const YEARS = "Year,Event,Loss\n4,7,100\n1,7,100\n1,9,50\n";

describe("a period loss table", () => {
  it("counts the periods that have no row", () => {
    const table = read(YEARS, { periods: 10 });
    expect(table.total).toEqual({ type: "discrete", values: [150, 100, 0], weights: [0.1, 0.1, 0.8] });
    expect(table.largest?.values).toEqual([100, 100, 0]);
    expect(table.mean).toBe(25);
    expect(table.sampleStandardDeviation).toBeCloseTo(Math.sqrt((125 ** 2 + 75 ** 2 + 8 * 25 ** 2) / 9), 12);
  });

  it("finds the number of periods from a rounded weight", () => {
    expect(read("Period,PeriodWeight,Loss\n1,0.003333,600\n9,0.003333,300")).toMatchObject({ periods: 300, mean: 3 });
  });

  it("uses weights that differ", () => {
    expect(read("Period,Weight (%),Loss\n1,50,4\n2,25,8").mean).toBe(4);
  });

  it("takes each sample as a period, and a negative sample id as a statistic", () => {
    const text = "Period,PeriodWeight,EventId,SampleId,Loss\n1,0.5,1,-1,99\n1,0.5,1,1,40\n1,0.5,1,2,80";
    expect(read(text)).toMatchObject({ periods: 4, mean: 30 });
    expect(read(text, { samples: 4 })).toMatchObject({ periods: 8, mean: 15 });
    expect(read(text, { sampleType: 1 })).toMatchObject({ periods: 2, mean: 49.5 });
  });

  it("applies a layer to each event", () => {
    const table = read(YEARS, { periods: 10 });
    expect(applyEventLayer(table, { retention: 40, limit: 30 }).total.values).toEqual([40, 30, 0]);
    expect(applyEventLayer(table, { retention: 40, limit: 30, side: "retained" }).total.values).toEqual([110, 70, 0]);
    expect(() => applyEventLayer(read("year,loss\n1,5\n2,6"), { retention: 1 })).toThrow(/only totals/);
  });

  it("ranks losses by return period", () => {
    const table = read(YEARS, { periods: 10 });
    expect([10, 7.5, 5, 2].map((years) => rankedLoss(table, years))).toEqual([150, 125, 100, 0]);
    expect(rankedLoss(table, 10, "largest")).toBe(100);
    expect(() => rankedLoss(table, 11)).toThrow(/returnPeriod/);
  });

  it.each([
    [YEARS, {}, { option: "periods" }],
    [YEARS, { periods: 3 }, { option: "periods" }],
    ["period,weight,loss\n1,0.5,5\n1,0.25,7", {}, { row: 3, column: "weight" }],
    ["period,weight,loss\n1,0.5,5\n2,0.75,7", {}, { column: "weight" }],
    ["period,loss\n1.5,5", {}, { row: 2, column: "period" }],
  ])("refuses %j with %j", (text, options, place) => {
    expect(refusal(() => read(text, options))).toMatchObject(place);
  });
});
