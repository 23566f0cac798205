import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it } from "vitest";
import { readEventLossTable, readLosses, readPeriodLossTable, TableError } from "../../src/index.js";
import { unpackTable } from "../../src/tables/formats/index.js";
import { cellsOf, parquetOf, workbookOf } from "./packed.js";
import { example, hasPublicData, publicData, refusal } from "./support.js";

const contentsOf = async (file: Uint8Array, sheet?: string | number): Promise<Uint8Array> =>
  (await unpackTable(file, { sheet })).contents;

const EVENTS = example("events-uncertain.csv");
const PACKINGS: Record<string, () => Uint8Array | Promise<Uint8Array>> = {
  gzip: () => gzipSync(EVENTS),
  "gzip in two members": () => Buffer.concat([gzipSync(EVENTS.subarray(0, 999)), gzipSync(EVENTS.subarray(999))]),
  zip: () => zipSync({ "README.txt": strToU8("Wind"), "run/events.csv": EVENTS }),
  Parquet: () => parquetOf(cellsOf(EVENTS.toString())),
  "Parquet in gzip": () => gzipSync(parquetOf(cellsOf(EVENTS.toString()))),
  Excel: () => workbookOf({ Cover: [["Made up"]], Wind: [["Wind losses, 2024"], [], ...cellsOf(EVENTS.toString())] }),
};

describe.each(Object.entries(PACKINGS))("a table in %s", (_, pack) => {
  it("gives the model of its CSV", async () => {
    expect(readEventLossTable(await contentsOf(await pack()))).toEqual(readEventLossTable(EVENTS));
  });

  it("is refused by the synchronous readers, which say what to call", async () => {
    const file = await pack();
    expect(refusal(() => readEventLossTable(file)).message).toContain("unpackTable");
  });

  it("is refused if it is cut short", async () => {
    const file = await pack();
    await expect(unpackTable(file.subarray(0, file.length - 30))).rejects.toThrow(/damaged or cut short/);
  });

  it("gives bytes or one of our errors, wherever it is damaged", async () => {
    const file = await pack();
    const property = fc.asyncProperty(fc.nat(file.length - 1), fc.nat(255), async (at, byte) => {
      const outcome = await contentsOf(Uint8Array.from(file).fill(byte, at, at + 1)).catch((error: unknown) => error);
      expect(outcome instanceof Uint8Array || outcome instanceof TableError).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

it("keeps any number and any text through Excel and Parquet", async () => {
  const amount = fc.oneof(
    fc.double({ min: 1e-9, max: 1e15, noNaN: true }),
    fc.nat(99_999).map((digits) => digits / 1000),
  );
  const label = fc.stringMatching(/^x[a-z ,;"<&é=]{0,8}x$/);
  const property = fc.asyncProperty(fc.array(fc.tuple(label, amount), { minLength: 1 }), async (rows) => {
    const cells = [["Name", "Loss"], ...rows];
    for (const file of [parquetOf(cells), await workbookOf({ Claims: cells })]) {
      const { amounts } = readLosses(await contentsOf(file), { where: { Name: rows.map(([name]) => name) } });
      expect([...amounts]).toEqual(rows.map(([, value]) => value));
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 20 });
});

describe("a workbook", () => {
  it("asks which of several sheets with numbers is meant", async () => {
    const file = await workbookOf({ Notes: [["See below"]], 2023: [["Loss"], [5]], Quake: [["Loss"], [7]] });
    await expect(unpackTable(file)).rejects.toMatchObject({
      option: "sheet",
      message: expect.stringMatching(/"2023", "Quake"/),
    });
    await expect(unpackTable(file, { sheet: "Hail" })).rejects.toThrow(/no sheet "Hail"/);
    for (const [sheet, amount] of [
      ["quake", 7],
      [2023, 5],
      [3, 7],
    ] as const) {
      expect([...readLosses(await contentsOf(file, sheet)).amounts]).toEqual([amount]);
    }
  });

  it("names a bad cell by the row that Excel shows", async () => {
    const contents = await contentsOf(
      await workbookOf({ A: [["Claims"], [], [null, "Id", "Loss"], [null, 1, 5], [], [null, 2, "?"]] }),
    );
    expect(refusal(() => readLosses(contents))).toMatchObject({ row: 6, column: "Loss" });
  });

  it("reads dates and percentages as they are shown", async () => {
    const date = { value: new Date(Date.UTC(2024, 1, 3)), format: "mm/dd/yyyy" };
    const contents = await contentsOf(
      await workbookOf({
        A: [
          ["Date", "Rate (%)", "Loss"],
          [date, { value: 0.025, format: "0.0%" }, 8],
        ],
      }),
    );
    expect(readLosses(contents).dates).toEqual(["2024-02-03"]);
    expect(readEventLossTable(contents).arrivals).toMatchObject({ rate: 0.025 });
  });

  it("asks what a text such as 1.500 means", async () => {
    const contents = await contentsOf(
      await workbookOf({
        A: [
          ["Id", "Loss"],
          [1, "1.500"],
        ],
      }),
    );
    expect(refusal(() => readLosses(contents)).option).toBe("decimal");
  });

  it("takes little memory for a cell in the far corner", async () => {
    const parts = unzipSync(await workbookOf({ A: [[1]] }));
    const rows = '<row r="1"><c r="A1"><v>5</v></c></row><row r="1048576"><c r="XFD1048576"><v>7</v></c></row>';
    parts["xl/worksheets/sheet1.xml"] = strToU8(`<worksheet><sheetData>${rows}</sheetData></worksheet>`);
    expect((await contentsOf(zipSync(parts))).length).toBeLessThan(1_100_000);
  });
});

it("reads Parquet's dates, long integers, gaps and single precision", async () => {
  const columnData = [
    { name: "Period", data: [1n, 9n], type: "INT64" as const },
    { name: "Weight", data: [0.001, 0.001], type: "FLOAT" as const },
    { name: "Date", data: [new Date(Date.UTC(2020, 0, 31)), null], type: "TIMESTAMP" as const },
    { name: "Loss", data: [1500.5, 499.5], type: "FLOAT" as const },
  ];
  const contents = await contentsOf(new Uint8Array(parquetWriteBuffer({ columnData })));
  expect(readPeriodLossTable(contents)).toMatchObject({ periods: 1000, mean: 2 });
  expect(readLosses(contents).dates).toEqual(["2020-01-31", ""]);
});

it("applies the limit on size after unpacking", { timeout: 120_000 }, async () => {
  const members = Array<Buffer>(51).fill(gzipSync(Buffer.alloc(10_000_000, "1\n")));
  await expect(unpackTable(Buffer.concat(members))).rejects.toThrow(/limit of 500 MB when it is unpacked/);
  await expect(unpackTable(gzipSync(gzipSync(gzipSync(gzipSync(EVENTS)))))).rejects.toThrow(/more than 3 times/);
});

it.each([
  ["\xfd7zXZ\0\0\x04", /xz/],
  ["\x28\xb5\x2f\xfd\x24", /zstd/],
  ["BZh91AY&SY", /bzip2/],
  ["ARROW1\0\0", /Feather/],
  ["\xd0\xcf\x11\xe0\xa1\xb1", /\.xls format/],
  ["\x89HDF\r\n\x1a\n", /HDF5/],
  ["SQLite format 3\0", /SQLite/],
  ['<?xml version="1.0"?>', /XML/],
])("names the format that starts %j", async (start, name) => {
  const contents = await contentsOf(Buffer.from(start, "latin1"));
  expect(refusal(() => readLosses(contents)).message).toMatch(name);
});

describe.skipIf(!hasPublicData)("public data, where it lies beside the project", () => {
  it("PiWind's Parquet and ktools files give Oasis's means", async () => {
    const files = [await contentsOf(publicData("piwind/il_S1_mplt.parquet")), publicData("piwind/il_S1_pltcalc.csv")];
    const means = files.flatMap((file) =>
      [undefined, 2 as const].map((sampleType) => readPeriodLossTable(file, { sampleType, periods: 1000 }).mean),
    );
    expect(means.map((value) => value.toFixed(2))).toEqual(["28989.96", "35850.13", "28989.96", "36836.49"]);
  });

  it("the medical years give the mean of the whole and of one line", async () => {
    const file = await contentsOf(publicData("medical-years.csv.gz"));
    expect(readPeriodLossTable(file).mean).toBeCloseTo(102_235_224.61, 2);
    expect(readPeriodLossTable(file, { where: { LOB: "CHC" }, periods: 500 }).mean).toBeCloseTo(4_872_433.82, 2);
  });
});
