import { describe, expect, it } from "vitest";
import {
  applyEventLayer,
  rankedLoss,
  readEventLossTableWithReport,
  readPeriodLossTable as read,
} from "../../src/index.js";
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
    ["period,loss\n1.5,5", {}, { row: 2, column: "period" }],
  ])("refuses %j with %j", (text, options, place) => {
    expect(refusal(() => read(text, options))).toMatchObject(place);
  });
});

describe("rows of one event in one period", () => {
  const SPLIT = "Year,EventID,LOB,Loss\n1,1,Home,100\n2,2,Home,200\n1,1,Commercial,60\n2,2,Commercial,120\n";
  const largest = (text: string, options = {}) => read(text, { periods: 10, ...options }).largest?.values;

  it.each([SPLIT, SPLIT.replace(",60", ",100"), "Year,EventID,Loss\n1,1,100\n2,2,5\n1,1,60"])(
    "are in doubt in %j",
    (text) => {
      expect(refusal(() => largest(text))).toMatchObject({ row: 4, column: "EventID", option: "duplicates" });
    },
  );

  it("are added or kept apart, as asked", () => {
    const table = read(SPLIT, { periods: 10, duplicates: "add" });
    expect(rankedLoss(table, 10, "largest")).toBe(320);
    expect(applyEventLayer(table, { retention: 200, limit: 500 }).mean).toBe(12);
    expect(table.report).toMatchObject({ rowsUsed: 4, adjusted: [{ rows: [4, 5] }] });
    expect(largest(SPLIT, { duplicates: "separate" })).toEqual([100, 200, 0]);
  });

  it("are separate occurrences on different days, even where parts are added", () => {
    const text = "Year,EventID,Day,LOB,Loss\n1,1,20,Home,100\n1,1,200,Home,70\n";
    expect(largest(text)).toEqual([100, 0]);
    expect(largest(`${text}1,1,200,Motor,60`, { duplicates: "add" })).toEqual([130, 0]);
  });

  it("are an event drawn twice if they are alike, with a note", () => {
    const { largest, mean, report } = read(",Year,Event,Loss\n0,1,7,100\n1,1,7,100\n2,2,,0");
    expect([largest?.values, mean]).toEqual([[100, 0], 100]);
    expect(report.notes[0]).toMatch(/row 3.*occurring again/);
  });

  it("are parts of a period's total if there are no ids and they are added", () => {
    const text = "Year,LOB,Loss\n1,Home,100\n1,Motor,60\n2,Home,40";
    expect(read(text).report.notes[0]).toMatch(/set duplicates/);
    const { total, largest } = read(text, { duplicates: "add" });
    expect([total.values, largest]).toEqual([[160, 40], undefined]);
  });

  it("are not added to their own total", () => {
    expect(refusal(() => largest(`${SPLIT}2,2,Total,320`, { duplicates: "add" }))).toMatchObject({
      row: 6,
      column: "LOB",
    });
  });

  it.each(["Perspective", "Basis"])("are never gross and net together, under %j", (name) => {
    const text = `Year,EventID,Rate,${name},Loss\n1,1,0.5,Gross,100\n1,1,0.5,Net,60`;
    for (const reader of [read, readEventLossTableWithReport]) {
      expect(refusal(() => reader(text, { duplicates: "add" }))).toMatchObject({
        row: 3,
        column: name,
        option: "perspective",
      });
      expect(refusal(() => reader(text, { perspective: "Ceded" })).option).toBe("perspective");
      expect(reader(text, { perspective: "net" }).report.setAside).toMatchObject([{ rows: [2] }]);
    }
    expect(read(text, { perspective: "Net", periods: 1 }).mean).toBe(60);
  });

  it.each([
    "Period,PeriodWeight,EventId,SummaryId,Quantile,Loss\n1,0.1,1,1,0.5,100",
    "Period,EventId,Quantile,Loss\n1,1,0.5,100\n1,1,0.9,300",
  ])("are refused as quantiles in %j", (text) => {
    for (const reader of [read, readEventLossTableWithReport]) {
      expect(refusal(() => reader(text, { duplicates: "add" })).message).toMatch(/"Quantile": the rows are quantiles/);
    }
  });

  it("may each carry the quantile at which they were drawn", () => {
    expect(largest("Year,Event,Quantile,Loss\n1,1,0.37,100\n1,2,0.81,300")).toEqual([300, 0]);
  });
});
