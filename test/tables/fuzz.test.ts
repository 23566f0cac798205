// Any input gives a sound result or one of our errors. TABLE_FUZZ_RUNS and TABLE_FUZZ_SEED search further.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
import { example } from "./support.js";

const { aggregateClaims, ModelError, readEventLossTableWithReport, readLosses, readPeriodLossTable } = shotnoise;
const SEARCH = { numRuns: Number(process.env.TABLE_FUZZ_RUNS ?? 600), seed: Number(process.env.TABLE_FUZZ_SEED ?? 1) };

type Options = shotnoise.TableOptions;

const READERS = [
  (file: shotnoise.FileContents, options: Options) => {
    const { model, report } = readEventLossTableWithReport(file, { ...options, duplicates: "add" });
    // The reader skips the schema, so a copy must pass it.
    expect(() => aggregateClaims(structuredClone(model))).not.toThrow();
    return report;
  },
  (file: shotnoise.FileContents, options: Options) => {
    const { mean, sampleStandardDeviation, report } = readPeriodLossTable(file, options);
    expect(mean >= 0 && Number.isFinite(mean + sampleStandardDeviation)).toBe(true);
    return report;
  },
  (file: shotnoise.FileContents, options: Options) => {
    const { amounts, dates = [], report } = readLosses(file, options);
    expect(amounts.every((amount) => amount >= 0 && amount < Infinity)).toBe(true);
    expect(dates.every((date) => new Date(date).toISOString().startsWith(date))).toBe(true);
    return report;
  },
];

/** The reports of the readers that accept the file. */
function readAll(file: shotnoise.FileContents, options: Options = {}): shotnoise.TableReport[] {
  return READERS.flatMap((read) => {
    try {
      shotnoise.tableKind(file, options);
      return [read(file, options)];
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      expect(error.message).toMatch(/^\P{Cc}{1,3000}$/u);
      return [];
    }
  });
}

const OPTIONS = fc.record(
  {
    skipBadRows: fc.boolean(),
    decimal: fc.constantFrom(".", ","),
    delimiter: fc.constantFrom(",", ",", ";", " "),
    headerRow: fc.nat(2),
  },
  { requiredKeys: [] },
);
const ODD_CELLS = ["", "NA", "Total", "-1", "1.234", "5%", "$3", "01/02/03", "2024-02-29", "see the note", "# x", "%"];
const NUMBER = fc.oneof(
  fc.nat(5).map(String),
  fc.constantFrom("0.5", "0.25", "1e308", "5e-324", "1e-200", "1e200"),
  fc.double({ min: 0, noNaN: true }).map(String),
);
const HEADERS = [
  "id,rate,loss",
  "id,rate,loss,sdevi,sdevc,exp",
  "Period,PeriodWeight,EventId,SampleId,Loss",
  "Year,SummaryId,SampleType,Loss",
  "Date,Loss",
];

describe("the readers", { timeout: 600_000 }, () => {
  it("take any bytes", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), OPTIONS, (bytes, options) => void readAll(bytes, options)),
      SEARCH,
    );
  });

  it("take damaged files", () => {
    const names = ["events.csv", "events-uncertain.csv", "years.csv", "losses.csv"];
    const start = fc.constantFrom(...names.map((name) => example(name).toString().slice(0, 300)));
    const piece = fc.oneof(fc.constantFrom(...ODD_CELLS, ...'",;\t\r\n \0.e'), fc.string({ unit: "binary" }));
    const edits = fc.array(fc.tuple(fc.nat(300), fc.nat(12), piece), { maxLength: 5 });
    const property = fc.property(start, edits, OPTIONS, (text, changes, options) => {
      for (const [at, removed, added] of changes) text = text.slice(0, at) + added + text.slice(at + removed);
      readAll(text, options);
    });
    fc.assert(property, SEARCH);
  });

  it("account for every row of odd cells and extreme numbers", () => {
    const cell = fc.oneof({ arbitrary: NUMBER, weight: 12 }, fc.constantFrom(...ODD_CELLS));
    const rows = fc.array(fc.array(cell, { minLength: 6, maxLength: 6 }), { maxLength: 8 });
    const property = fc.property(fc.constantFrom(...HEADERS), rows, fc.boolean(), (header, cells, skipBadRows) => {
      const lines = cells.map((row) => row.slice(0, header.split(",").length).join(","));
      for (const { rowsUsed, setAside } of readAll([header, ...lines].join("\n"), { skipBadRows, headerRow: 1 })) {
        const accounted = setAside.reduce((total, { count }) => total + count, rowsUsed);
        expect(accounted).toBe(lines.filter((line) => /[^,]/.test(line)).length);
      }
    });
    fc.assert(property, SEARCH);
  });

  // Work that grew with the square of these sizes would outlast the test.
  it.each([",", '"', ' "', ', "', "1 ", "\r", "(", "a,", "1.", "total\n", "a b\n"])(
    "take a long run of %j",
    { timeout: 60_000 },
    (unit) => {
      const run = unit.repeat(50_000 / unit.length);
      for (const text of [run, `id,rate,loss\n1,0.1,5\n${run}`, `${run}\n1,0.1,5`]) {
        expect(readAll(text).length).toBeLessThanOrEqual(READERS.length);
      }
    },
  );
});
