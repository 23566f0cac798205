import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readEventLossTable, readLosses, readPeriodLossTable, tableKind } from "../../src/index.js";
import { TABLE_LIMITS } from "../../src/tables/options.js";
import { writeCsv } from "../../src/tables/write-csv.js";
import { refusal } from "./support.js";

const CLEAN = "id,rate,loss\n1,0.25,1500.5\n2,0.125,2000000\n";
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

describe("a file as people save it", () => {
  it.each(
    Object.entries({
      "a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
      "UTF-16": utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`),
      "big-endian UTF-16 with no mark": utf16(CLEAN).swap16(),
      "Windows-1252": Buffer.from("id;rate;loss\r\n1;0,25;1.500,50 \x80\r\n2;0,125;2.000.000 \x80\r\n", "latin1"),
      "an ArrayBuffer": new TextEncoder().encode(CLEAN).buffer,
      "carriage returns alone": CLEAN.replaceAll("\n", "\r"),
      "a declared delimiter": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
      "a title and empty rows": `Wind, 2024\n,,\n${CLEAN.replaceAll("\n", "\n\n")},,\n`,
      "other letter case and order": " LOSS , Event ID , Rate \n1500.5, 1, 2.5E-1\n2e6, 2, .125",
      "quoted amounts": 'id,rate,loss\n1,25%,"$1,500.50"\n2,12.5%, "$2,000,000"',
      "two files joined": "id,rate,loss\n1,0.25,1500.5\n\ufeffid,rate,loss\n2,0.125,2000000\n",
      "columns lined up by spaces": " id  rate     loss\n  1  0.25   1500.5\n\n  2 0.125  2000000\n",
      "R's write.table": '"id" "rate" "loss"\n"1" 1 0.25 1500.5\n"2" 2 0.125 2e+06\n',
    }),
  )("gives the same model with %s", (_, file) => {
    expect(readEventLossTable(file)).toEqual(readEventLossTable(CLEAN));
  });

  it("reads every plain number to the nearest double", () => {
    const cell = fc.stringMatching(/^\d{1,12}(\.\d{1,12})?$/);
    const property = fc.property(fc.array(cell, { minLength: 1 }), (cells) => {
      expect([...readLosses(`loss\n${cells.join("\n")}`, { decimal: "." }).amounts]).toEqual(cells.map(Number));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("reads amounts as any of several locales writes them", () => {
    const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "pt-BR", "sv-SE");
    const cents = fc.array(fc.integer({ min: 0, max: 2e9 }), { minLength: 1 });
    const property = fc.property(locale, cents, fc.constantFrom("EUR", "USD", "CHF"), (name, all, currency) => {
      const { format } = new Intl.NumberFormat(name, { style: "currency", currency, currencyDisplay: "code" });
      const amounts = all.map((amount) => amount / 100);
      const text = `Id;Loss\n${amounts.map((amount, i) => `${i};${format(amount)}`).join("\n")}`;
      expect([...readLosses(text).amounts]).toEqual(amounts);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  it("loses no row where the pieces of a long file meet", () => {
    const rows = Array.from({ length: 30_000 }, (_, i) => `"Storm, ""${i}""\r\nsecond line", "a, b",${i}`);
    const { amounts } = readLosses(`Name,Place,Loss\r\n${rows.join("\r\n")}`);
    expect(amounts).toEqual(Float64Array.from(rows.keys()));
  });

  it.each([
    [Buffer.from("PK\x03\x04rest"), /Excel/],
    [Buffer.from([0x1f, 0x8b, 8]), /gzip/],
    [" \n", /empty/],
    ['loss\n1\n"2\n3', /quote/],
    [`loss\n1\n${"9".repeat(TABLE_LIMITS.rowLength + 1)}\n2`, /limit/],
  ])("names what is wrong with unreadable file %#", (file, message) => {
    expect(refusal(() => readLosses(file)).message).toMatch(message);
  });

  it.each(['" $ -   "\n" $ 1,250.50 "', '"$-"\n"$1,250.50"', '" -   € "\n" 1.250,50 € "', "CHF –\nCHF 1'250.50"])(
    "reads the accounting zero in %j",
    (cells) => {
      expect([...readLosses(`Loss\n${cells}`).amounts]).toEqual([0, 1250.5]);
    },
  );

  it("does not take a dash alone for 0", () => {
    expect(refusal(() => readLosses("Loss\n5\n-"))).toMatchObject({ row: 3, option: "skipBadRows" });
  });

  it.each(["losses.csv", "my data/2024.TXT", "C:\\data\\events", "./events", "https://example.org/events"])(
    "asks for the contents in place of the name %j",
    (name) => {
      for (const read of [readLosses, readEventLossTable, readPeriodLossTable, tableKind]) {
        expect(refusal(() => read(name)).message).toMatch(/pass the file's contents/);
      }
    },
  );

  it("keeps a cell's control characters out of the message", () => {
    expect(refusal(() => readLosses("loss\n1\n\x1b[2J")).message).not.toContain("\x1b");
  });
});

it("writes CSV in which no cell is a formula, and negative numbers stay numbers", () => {
  expect(writeCsv([["=1+1", "@x", -1.5, 'a,"b"', null]])).toBe(`'=1+1,'@x,-1.5,"a,""b""",\n`);
});
