import { describe, expect, it } from "vitest";
import { readLosses, tableKind } from "../../src/index.js";
import { example, refusal } from "./support.js";

describe("a list of losses", () => {
  it.each([
    "1250.5\n20",
    "Claim no,Year,Paid\n1,2020,1250.5\n2,2021,20",
    '"","x"\n"1",1250.5\n"2",20',
    "Claim,Paid to date\n17,1250.5\n18,20",
    "Schaden\n1.250,50 €\n20 €",
    "Loss amount\n1 250,5\n20",
    "Loss\nCHF 1'250.50\nCHF 20",
    "Claim,Loss\na,1250.5\nb,20\nTotal,1270.5",
  ])("finds the amounts in %j", (text) => {
    expect([...readLosses(text).amounts]).toEqual([1250.5, 20]);
  });

  it.each([
    "2024-01-31",
    "2024-01-31T23:30:00-05:00",
    "31/01/2024",
    "1/31/24 4:00 PM",
    "31.1.2024",
    "31-Jan-24",
    "Wednesday, January 31st, 2024",
    "31 janvier 2024",
    "2024年1月31日",
    "20240131",
    "31JAN2024",
    "31jan24",
    "31JAN2024:13:45:00.000",
    "45322",
  ])("reads the date %j", (date) => {
    expect(readLosses(`Date;Loss\n${date};5`).dates).toEqual(["2024-01-31"]);
  });

  it.each(["Indemnity", "Total", "Ultimate", "Size", "Settlement", "Net"])(
    "takes %j, not the claim numbers",
    (name) => {
      for (const text of [
        `Claim,${name}\n1001,100\n1002,200\n`,
        `Claim,Date,${name}\n1001,2020-01-31,100\n1002,2020-02-28,200\n`,
        `Claim #,Claimant age,${name}\n907,31,100\n15,58,200\n`,
        `ClaimID,Loss Ratio,${name}\n1,0.5,100\n2,0.7,200\n`,
      ]) {
        expect([...readLosses(text).amounts], text).toEqual([100, 200]);
      }
    },
  );

  it.each(["Claim\n100\n250", "Peril,Claim\nFire,100\nHail,250", "Claim,Floors\n100.00,3\n250.00,9"])(
    "takes the claims in %j for amounts",
    (text) => {
      expect([...readLosses(text).amounts]).toEqual([100, 250]);
    },
  );

  it.each(["Paid,Reserve", "Loss,Total"])("names the amounts that it passed over in %j", (header) => {
    expect(readLosses(`${header}\n100,150`).report.notes[0]).toContain(`not "${header.split(",")[1]}"`);
  });

  it.each([
    ["Year,Loss\n2018,5\n2020,7", {}],
    ["Policy Year,Accident Year,Loss\n2017,2018,5\n2019,2020,7", {}],
    ["Date,Loss\n2018,5\n2020,7", {}],
    ["Season,Loss\n2018,5\n2020,7", { dateColumn: "Season" }],
  ])("takes the years in %j for dates", (text, options) => {
    expect(readLosses(text, options).dates).toEqual(["2018", "2020"]);
  });

  it("settles day and month by another row, or by the option", () => {
    const text = "Date,Loss\n01/02/2024,5\n";
    expect(readLosses(`${text}01/13/2024,6`).dates).toEqual(["2024-01-02", "2024-01-13"]);
    expect(readLosses(text, { dateOrder: "dmy" }).dates).toEqual(["2024-02-01"]);
    expect(refusal(() => readLosses(text))).toMatchObject({ row: 2, column: "Date", option: "dateOrder" });
  });

  it("reads the amounts, and says so, when the dates are only months", () => {
    const { amounts, dates, report } = readLosses("Date,Loss\n2020-01,5\n2020-02,7");
    expect([[...amounts], dates, report.notes.length]).toEqual([[5, 7], undefined, 1]);
  });

  it("does not take the end of OCT for the T before a time", () => {
    expect(readLosses("Date,Loss\n05OCT18:13:45,5").dates).toEqual(["2018-10-05"]);
  });

  it("notes rows in different currencies", () => {
    expect(readLosses("Loss,Currency\n5,USD\n7,EUR").report.notes[0]).toMatch(/"USD" and "EUR"/);
  });

  it.each([
    ["Paid,Incurred\n1,2", { option: "column" }],
    ["Paid,Reserve,Total\n10,5,15", { option: "column" }],
    ["Paid,OS,Ultimate\n10,5,15", { option: "column" }],
    ["Claim,Floors\n1200,3\n3400,9", { option: "column" }],
    ["Claim,Net\n1200,900\n350,300", { option: "column" }],
    ["Claim,Peril\n1001,Fire\n1002,Hail", { column: "Claim", option: "column" }],
    ["Year,Loss\n2018,1\n2019,1\n19,1", { row: 4, column: "Year" }],
    ["1,5\n2,5", { option: "column" }],
    ["1O0\n100\n200", { row: 1 }],
    ["Loss\n100\n(5)", { row: 3, column: "Loss" }],
    ["Date,Loss\n2023-02-28,1\n2023-02-29,1", { row: 3, column: "Date" }],
    ["Date,Loss\n13/01/2024,1\n01/13/2024,1", { row: 3, option: "dateOrder" }],
  ])("refuses %j", (text, place) => {
    expect(refusal(() => readLosses(text))).toMatchObject(place);
  });
});

it.each([
  ["events.csv", "events"],
  ["events-uncertain.csv", "events"],
  ["years.csv", "periods"],
  ["losses.csv", "losses"],
])("knows that %s holds %s", (name, kind) => {
  expect(tableKind(example(name))).toBe(kind);
});
