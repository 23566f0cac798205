// The fast path must give what the careful one gives, to the bit. A quote inside a cell keeps a row on the careful one.
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { readEventLossTableWithReport, readLosses, readPeriodLossTable, TableError } from "../../src/index.js";
import { TABLE_LIMITS } from "../../src/tables/options.js";
import { RowCursor } from "../../src/tables/row-cursor.js";
import { refusal } from "./support.js";

const CAREFUL_ROWS = 200;
afterEach(() => void vi.restoreAllMocks());

function outcomeOf(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof TableError) return error.message;
    throw error;
  }
}

const DIGITS = fc.stringMatching(/^\d{1,10}(\.\d{1,12})?([eE][-+]?\d)?$/);
const AMOUNT = fc.oneof(
  { arbitrary: fc.oneof(DIGITS, fc.double({ min: 1e-6, max: 1e12, noNaN: true }).map(String)), weight: 30 },
  fc.constantFrom("", "0", "1.234", '"12.5"', " 7 ", "5.", ".5", "1e", "1e400", "-3", "NA", "$4", "1.2.3", "Total"),
);
const ID = fc.oneof(
  { arbitrary: fc.nat(3000).map(String), weight: 4 },
  { arbitrary: fc.nat(3000).map((number) => `EQ-${number}`), weight: 4 },
  fc.constantFrom(
    "007",
    "7.0",
    "1E3",
    " 12",
    '"EQ-1"',
    "12345678901234567",
    "Ünal 1",
    "Total",
    "All 2020",
    "# 5",
    "Id",
  ),
);
const LABEL = fc.constantFrom("Home", "home", '"Home"', "Home ", "Motor", "Öl", "");

it("agrees with the careful path on plain and odd cells, in every reader", () => {
  const row = fc.tuple(ID, fc.constantFrom("1", "2", "3", "4", "03", "2.0", "-1"), LABEL, AMOUNT);
  const options = fc.record({ skipBadRows: fc.boolean(), where: fc.constantFrom(undefined, { Line: "home" }) });
  const format = fc.tuple(fc.constantFrom(",", ";", "\t"), fc.constantFrom("\n", "\r\n", "\n\n"));
  const rows = fc.array(row, { maxLength: 120, size: "max" });
  const property = fc.property(rows, options, format, (drawn, common, [delimiter, end]) => {
    const first = Array.from({ length: CAREFUL_ROWS }, (_, i) => [`F${i}`, "1", "Home", "2.5"]);
    const fileWith = (remark: string): string =>
      [
        ["Id", "Year", "Line", "Loss", "Rate", "Remark"],
        ...[...first, ...drawn].map((cells) => [...cells, "0.25", remark]),
      ]
        .map((cells) => (delimiter === ";" ? cells.join(";").replaceAll(".", ",") : cells.join(delimiter)) + end)
        .join("");
    const readAll = (text: string): unknown[] =>
      [
        () => readPeriodLossTable(text, { ...common, periods: 10, duplicates: "add" }),
        () => readEventLossTableWithReport(text, { ...common, duplicates: "add" }),
        () => readLosses(text, { ...common, dateColumn: false }),
      ].map(outcomeOf);
    expect(readAll(fileWith("x"))).toEqual(readAll(fileWith('"x""y"')));
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.TABLE_FUZZ_RUNS ?? 60) });
}, 600_000);

it("takes nearly all the rows of a plain file, and rounds each number as Number does", () => {
  const long = fc.stringMatching(/^[1-9]\d{0,8}\.\d{7,10}$/);
  const cells = fc.sample(fc.oneof(DIGITS, long, fc.double({ min: 1e-3, max: 1e15, noNaN: true }).map(String)), {
    seed: 2,
    numRuns: 30_000,
  });
  // Halfway between two doubles, and just either side.
  cells.push(
    "9007199254740993",
    "4503599627370497.5",
    "4503599627370496.5",
    "4503599627370496.51",
    "9007199254740993.01",
  );
  const careful = vi.spyOn(RowCursor.prototype, "cells");
  const { amounts } = readLosses(`Line,Loss\r\n${cells.map((cell) => `"Home",${cell}`).join("\r\n")}`, {
    decimal: ".",
  });
  expect([...amounts]).toEqual(cells.map(Number));
  expect(careful.mock.calls.length).toBeLessThan(cells.length / 10);
});

it.each(["utf8", "utf16le", "latin1"] as const)("reads a file in %s a block at a time", (encoding) => {
  const rows = Array.from({ length: 60_000 }, (_, i) => `${i % 3 ? "Köln" : "Bonn"};${i},5`);
  const bytes = Buffer.from(`Ort;Schaden\r\n${rows.join("\r\n")}`, encoding);
  let longest = 0;
  const read = (start: number, end: number): Uint8Array => (
    (longest = Math.max(longest, end - start)),
    bytes.subarray(start, end)
  );
  const { amounts } = readLosses({ size: bytes.length, read }, { where: { Ort: "köln" } });
  expect([...amounts]).toEqual(rows.flatMap((_, i) => (i % 3 ? i + 0.5 : [])));
  expect(longest).toBeLessThan(bytes.length / 2);
});

it("takes exactly as many rows as the limit says, and refuses one more", { timeout: 120_000 }, () => {
  const text = `Year,Loss\n${"1,2\n".repeat(TABLE_LIMITS.rows)}`;
  expect(readPeriodLossTable(`${text}\n`, { periods: 4 }).mean).toBe(5_000_000);
  expect(refusal(() => readPeriodLossTable(`${text}1,2`, { periods: 4 })).message).toContain("limit of 10000000 rows");
});

it("takes a row exactly as long as the limit says", () => {
  const fileWith = (length: number): string => `Loss,Remark\n${"5,x\n".repeat(300)}5,${"é".repeat(length - 2)}\n`;
  expect(readLosses(fileWith(TABLE_LIMITS.rowLength)).amounts).toHaveLength(301);
  expect(refusal(() => readLosses(fileWith(TABLE_LIMITS.rowLength + 1)))).toMatchObject({ row: 302 });
});
