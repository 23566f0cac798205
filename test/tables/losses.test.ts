import { describe, expect, it } from "vitest";
import { readLosses, tableKind } from "../../src/index.js";
import { example, refusal } from "./support.js";

describe("a list of losses", () => {
  it.each([
    "1250.5\n20",
    "Claim no,Year,Paid\n1,2020,1250.5\n2,2021,20",
    '"","x"\n"1",1250.5\n"2",20',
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
