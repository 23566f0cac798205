import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  mean,
  readEventLossTableWithReport as events,
  readLosses,
  readPeriodLossTable,
  tableKind,
} from "../../src/index.js";
import type { PeriodLossTable, PeriodLossTableOptions } from "../../src/index.js";
import { refusal } from "./support.js";

const periods = (text: string, options: PeriodLossTableOptions = {}): PeriodLossTable =>
  readPeriodLossTable(text, { periods: 10, ...options });
const notesOf = ({ report }: { report: { notes: readonly string[] } }): string => report.notes.join("\n");

describe("a column that marks alternatives", () => {
  it.each([
    ["CatalogTypeCode", "STC", "HIST"],
    ["analysisId", "4", "5"],
    ["ANLSID", "4", "5"],
    ["Analysis Name", "Base", "Demand surge"],
    ["loss_type", "structural", "structural_ins"],
    ["rlz_id", "0", "1"],
    ["View of Risk", "Own", "Vendor"],
    ["Event Set", "10K", "50K"],
    ["Climate scenario", "2030", "2050"],
    ["Scenario", "Base", "Warm"],
    ["Source", "RMS", "Verisk"],
    ["Kind", "Stochastic", "Historical"],
  ])("is refused under the name %j, whatever the rule for duplicates, and picked with where", (name, a, b) => {
    const rows = (middle: string): string => `1,${middle},${a},100\n2,${middle},${a},300\n3,${middle},${b},5000`;
    const [byYear, byRate] = [`EventId,Year,${name},Loss\n${rows("1")}`, `EventId,Rate,${name},Loss\n${rows("0.1")}`];
    for (const duplicates of [undefined, "add", "separate"] as const) {
      for (const read of [() => periods(byYear, { duplicates }), () => events(byRate, { duplicates })]) {
        const error = refusal(read);
        expect(error).toMatchObject({ row: 4, column: name, option: "where" });
        expect(error.message).toContain(`"${a}", "${b}"`);
      }
    }
    expect(periods(byYear, { where: { [name]: a } }).mean).toBe(40);
    expect(mean(events(byRate, { where: { [name.toUpperCase()]: b.toLowerCase() } }).model)).toBeCloseTo(500, 10);
    expect(periods(byYear, { where: { [name]: [a, b] } }).mean).toBe(540);
  });

  it("is found however far down its second value is", () => {
    const rows = Array.from({ length: 3000 }, (_, i) => `${i < 2999 ? "STC" : "RDS"},${i},1,5`);
    const error = refusal(() => periods(`CatalogTypeCode,EventID,YearID,GrossLoss\n${rows.join("\n")}`));
    expect(error).toMatchObject({ row: 3001, option: "where" });
  });

  it("is not one that names each scenario", () => {
    expect(events("Scenario,Rate,Loss\nTokyo,0.1,5\nMiami,0.1,7").events).toBe(2);
    expect(events(`ResultId,Rate,Loss\n${Array.from({ length: 300 }, (_, i) => `${i},0.1,5`).join("\n")}`).events).toBe(
      300,
    );
  });

  it("holds the samples of an event table", () => {
    const text = "EventId,Rate,SampleId,Loss\n1,0.1,1,100\n1,0.1,2,120";
    expect(refusal(() => events(text, { duplicates: "add" }))).toMatchObject({ column: "SampleId", option: "where" });
  });

  it("is still sample type 1 by default when type 2 comes first", () => {
    const rows = Array.from({ length: 600 }, (_, i) => `1,${i % 300},${i < 300 ? "2,7" : "1,5"}`);
    expect(periods(`Period,EventId,SampleType,MeanLoss\n${rows.join("\n")}`).mean).toBe(150);
  });
});

describe("events that recur under each value of a column", () => {
  const text = "Year,EventID,Rate,Book,Loss\n1,1,0.1,A,100\n1,1,0.1,B,60\n2,2,0.1,A,200\n2,2,0.1,B,120";

  it.each([periods, events])("are asked about, and settled by either option", (read) => {
    const meanOf = (options: object): number => {
      const table = read(text, options);
      return "mean" in table ? table.mean : mean(table.model);
    };
    expect(refusal(() => read(text)).message).toMatch(/"Book" \("A", "B"\).*duplicates.*set where to .*"Book=A"/);
    expect(meanOf({ where: { Book: "B" } })).toBeCloseTo(18, 10);
    expect(meanOf({ duplicates: "add" })).toBeCloseTo(48, 10);
  });

  it("are not offered for adding when their rates differ", () => {
    expect(refusal(() => events("id,Book,rate,loss\n1,A,0.1,5\n1,B,0.2,5")).message).not.toContain('"add"');
  });

  it("are asked about in a table of yearly totals", () => {
    const totals = "Year,Book,Loss\n1,A,100\n1,B,60\n2,A,200\n2,B,120";
    expect(refusal(() => periods(totals)).message).toContain("Book=A");
    expect(periods(totals, { where: { Book: "A" } }).mean).toBe(30);
  });

  it("are never added to their total, with or without ids", () => {
    const withTotal = "Year,LOB,Loss\n1,Home,100\n1,Motor,60\n1,All,160";
    expect(refusal(() => periods(withTotal, { duplicates: "add" }))).toMatchObject({ column: "LOB", option: "where" });
    expect(periods(withTotal, { where: { LOB: ["Home", "Motor"] } }).mean).toBe(16);
  });

  it("are asked about in a list of claims", () => {
    const claims = "Claim No,Valuation,Loss\nC1,first,10\nC2,first,20\nC1,latest,15\nC2,latest,22";
    expect(refusal(() => readLosses(claims)).option).toBe("duplicates");
    expect([...readLosses(claims, { where: { Valuation: "latest" } }).amounts]).toEqual([15, 22]);
    expect([...readLosses(claims, { duplicates: "add" }).amounts]).toEqual([25, 42]);
  });
});

describe("where", () => {
  it("gives what a file of only those rows gives", () => {
    const row = fc.tuple(fc.integer({ min: 1, max: 10 }), fc.constantFrom("WS", "ws", "EQ"), fc.nat(2), fc.nat(1e6));
    const textOf = (rows: unknown[][]): string =>
      `Year,Peril,Zone,Loss\n${rows.map((cells) => cells.join()).join("\n")}`;
    const property = fc.property(fc.array(row, { maxLength: 500, size: "max" }), (drawn) => {
      const rows = [[1, "WS", 1, 5], ...drawn];
      const kept = rows.filter(([, peril, zone]) => peril !== "EQ" && zone === 1);
      const picked = periods(textOf(rows), { where: { peril: "Ws", Zone: 1 } });
      expect(picked.events).toEqual(periods(textOf(kept)).events);
      expect(picked.report.setAside.reduce((sum, { count }) => sum + count, kept.length)).toBe(rows.length);
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  it("names the values that there are, for one that no row has", () => {
    const error = refusal(() => readLosses("Line,Loss\nHome,5\nMotor,7", { where: { Line: ["Home", "Moter"] } }));
    expect(error.message).toMatch(/"Moter".*"Home", "Motor"/);
  });

  it("takes other forms of the same letters, and notes a value that is nearly the one", () => {
    const losses = readLosses("Line,Loss\nHome,5\nＨｏｍｅ,6\nHome\0,7\nHome.,8", { where: { Line: "Home" } });
    expect([[...losses.amounts], notesOf(losses)]).toEqual([[5, 6, 7], expect.stringContaining('"Home."')]);
  });

  it("passes over bad cells in the other rows", () => {
    expect([...readLosses("Line,Loss\nHome,5\nMotor,n/a", { where: { Line: "Home" } }).amounts]).toEqual([5]);
  });

  it("does not shorten the simulation to the last period that it picked", () => {
    const text = "Year,EventId,LOB,Loss\n1,1,A,5\n2,2,A,5\n3,3,B,5";
    expect(refusal(() => readPeriodLossTable(text, { where: { LOB: "A" } })).option).toBe("periods");
  });

  it("counts only the samples that it picked", () => {
    const text = "Period,EventId,SampleId,Loss\n1,1,-1,99\n1,1,1,40\n1,1,2,80";
    expect([2, -1].map((SampleId) => periods(text, { where: { SampleId } }).mean)).toEqual([8, 9.9]);
  });

  it.each([[], "Line=Home", { Line: [] }, { Line: null }])("refuses the value %j", (where) => {
    expect(() => readLosses("Line,Loss\nHome,5", { where } as object)).toThrow(/options\.where/);
  });
});

describe("a column that is not read", () => {
  it("gets a note if it has a few values, in every reader", () => {
    const text = "id,Year,rate,Branch,loss\n1,2001,0.1,7,5\n2,2001,0.1,7,6\n3,2002,0.1,9,8";
    for (const read of [events, periods, readLosses])
      expect(notesOf(read(text))).toMatch(/"Branch" \("7", "9"\).*"Branch=7"/);
  });

  it.each(["Net", "NetOfPreCATLoss", "Ceded Loss", "CV", "Loss variance", "NetSD"])(
    "gets a note if it is %j",
    (name) => {
      const text = `id,Period,rate,GrossLoss,${name}\n1,1,0.1,500,0.3`;
      for (const read of [events, periods]) expect(notesOf(read(text))).toContain(`"${name}"`);
    },
  );

  it("is not the deviation of the loss that was chosen", () => {
    const text =
      "EventID,Rate,GroundUpLoss,GroundUpSD,GroundUpMaxLoss,GrossLoss,GrossSD,GrossMaxLoss\n1,0.1,9,3,90,5,2,50";
    expect(events(text, { lossColumn: "GrossLoss" }).report.columns).toMatchObject({
      deviation: "GrossSD",
      exposure: "GrossMaxLoss",
    });
  });
});

describe("the number of periods", () => {
  const read = (weight: string, last = 7): PeriodLossTable =>
    readPeriodLossTable(`Period,Weight,Loss\n${last},${weight},5`);

  it.each([
    ["0.000100", 7, 10_000],
    ["0.000010", 7, 100_000],
    ["0.00000125", 7, 800_000],
    ["0.00000100", 7, 1_000_000],
    ["0.000001", 999_998, 1_000_000],
  ])("is shown by the weight %s beside the period %d", (weight, last, count) => {
    expect(read(weight, last).periods).toBe(count);
  });

  it.each(["0.000001", "1e-06", "0.000002", "0.000003", "0.000000"])("is not shown by the weight %s", (weight) => {
    expect(refusal(() => read(weight)).option).toBe("periods");
  });

  it("is that of a complete list whose equal weights sum to more than 1", () => {
    expect(readPeriodLossTable("Period,Weight,Loss\n1,1,30\n2,1,60\n3,1,0")).toMatchObject({ periods: 3, mean: 30 });
  });

  it("is asked for in OpenQuake's table, and beside rates that differ", () => {
    const quake =
      '#,,,,"investigation_time=2.0"\nevent_id,loss,loss_type,rup_id,year\n0,2.5E+02,structural,7,1\n1,5E+01,structural,8,2';
    for (const text of [quake, "Year,EventId,Rate,Loss\n1,1,0.1,5\n2,2,0.2,5"]) {
      expect(tableKind(text)).toBe("periods");
      expect(refusal(() => readPeriodLossTable(text)).option).toBe("periods");
    }
    expect(periods(quake).mean).toBe(30);
  });
});

it.each([
  ["EventID,YearID,GrossLoss\n1,1950,5", "periods"],
  ["Year,EventId,Loss\n1950,1,5\n7321,2,5", "periods"],
  ["Year,EventId,Rate,Loss\n1992,1,0.1,5", "events"],
  ["Event,Date,Year,Loss\nAndrew,1992-08-24,1992,5", "losses"],
  ["Year,Loss\n98,5\n03,7", "losses"],
])("knows that %j holds %s", (text, kind) => {
  expect(tableKind(text)).toBe(kind);
});

it("refuses rates that CLIMADA gives by the month", () => {
  const text = "event_id,event_frequency,frequency_unit,at_event\n1,0.1,1/month,200";
  expect(refusal(() => events(text))).toMatchObject({ column: "frequency_unit" });
});
