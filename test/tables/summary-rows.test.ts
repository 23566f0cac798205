import { describe, expect, it } from "vitest";
import { readEventLossTableWithReport, readLosses } from "../../src/index.js";
import { example, refusal } from "./support.js";

describe("the last row of an event loss table", () => {
  const text = example("events.csv").toString();
  const rows = text.trim().split("\n").slice(1);
  const [rates, losses] = [1, 2].map((i) => rows.reduce((sum, row) => sum + Number(row.split(",")[i]), 0));

  it.each([
    `All events,${rates},${losses}`,
    `Whole book,${rates.toFixed(3)},${losses}`,
    `9999,${rates},${losses}`,
    `AAL,${rates},1027000`,
    `Average,${rates / rows.length},${losses / rows.length}`,
  ])("is set aside if it is %j", (row) => {
    const { model, report } = readEventLossTableWithReport(`${text}${row}\n`);
    expect(model).toEqual(readEventLossTableWithReport(text).model);
    expect(report.setAside).toMatchObject([{ rows: [rows.length + 2] }]);
  });

  it("is an event if it is a sum only by chance", () => {
    expect(readEventLossTableWithReport("id,rate,loss\n1,0.1,100\n2,0.1,100\n3,0.2,200").events).toBe(3);
  });
});

describe("a list of losses", () => {
  const LIST = "Peril,Loss\nFire,100\nHail,200\nStorm,700\n";

  it.each([
    `${LIST}Average,333.33\nMax,700`,
    `${LIST}Mean loss,333\nTotal,1000\nMin,100\nMedian,200\nCount,3\nStd dev,321.46`,
    `${LIST}All perils,1000`,
    "Peril,Loss\nTotal,1000\nFire,100\nHail,200\nStorm,700",
    "Peril,Loss\nFire,100\nFire,200\nFire Total,300\nHail,700\nHail Total,700\nGrand Total,1000",
    "Date,Loss\n2020-01-01,100\n2020-01-02,200\n2020-01-03,700\nAverage,333",
  ])("leaves out the summaries in %j", (text) => {
    const { amounts, report } = readLosses(text);
    expect([...amounts]).toEqual([100, 200, 700]);
    expect(report.setAside.flatMap(({ rows }) => rows)).toHaveLength(text.split("\n").length - 4);
  });

  it("refuses a last statistic that the amounts do not bear out", () => {
    expect(refusal(() => readLosses(`${LIST}Average,500`))).toMatchObject({ row: 5, option: "skipBadRows" });
  });

  it.each(["All risks,100\nAll risks,100", "Total loss,100\nTotal loss,100", "Max,100\nNora,100"])(
    "keeps the kinds and names in %j",
    (rows) => {
      expect([...readLosses(`Name,Loss\n${rows}`).amounts]).toEqual([100, 100]);
    },
  );

  it.each(["Everything,1000", "All risks,50"])("notes the doubtful last row %j", (row) => {
    expect(readLosses(LIST + row).report.notes[0]).toMatch(/^Row 5/);
  });
});
