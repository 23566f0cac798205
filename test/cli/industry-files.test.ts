// Made-up files in the layouts that models and insurers really use, each with a figure that follows from its rows.
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { cellsOf, parquetOf, workbookOf } from "../tables/packed.js";
import { dataPath, expectClose, jobPath, output, results, scratch, shotnoise, valueOf } from "./support.js";

const path = scratch();
const EXAMPLES = ["catalogues.csv", "curve.csv", "limited-claims.csv"];
const argsOf = (line: string): string[] =>
  line
    .split(" ")
    .map((word) =>
      /\.(csv|json)$/.test(word) ? `${EXAMPLES.includes(word) ? "examples/data" : "test/tables/files"}/${word}` : word,
    );

function saved(name: string, contents: string | Uint8Array): string {
  writeFileSync(path(name), contents);
  return path(name);
}

test.each([
  ["catalogues.csv --periods 10 --where CatalogTypeCode=STC", 1000],
  ["pltcalc.csv --periods 10 --duplicates add", 100],
  ["pltcalc.csv --periods 10 --sample-type 2", 102],
  ["wind.csv --elt quake.csv", 105],
  ["rounded-weight.csv --periods 800k", 15_000],
  ["position-value.csv", 50],
  ["no-weight.csv --periods 5", 540],
  ["two-models.csv --periods 10", 600],
  ["heavy-weights.csv", 4000 / 1.25],
  ["ragged.csv", 110],
])("--elt %s has the mean %d", (line, mean) => {
  expectClose(valueOf(results(argsOf(`--return-periods 2 --elt ${line}`)), "mean"), mean, 1e-12);
});

test.each([
  ["gross-deviation.csv", 250, undefined, 160_493.35, 5e-8],
  ["melt.csv --where SampleType=2", 250, undefined, 164_189, 4e-6],
  ["years-with-rate.csv", 4, undefined, 4000, 1e-12],
  ["loss-dates.csv", 5, "largestClaim", 1500, 1e-12],
  ["curve.csv --curve oep", 100, "largestClaim", 1600, 1e-12],
])("--elt %s has its loss at %d years", (line, years, of, loss, tolerance) => {
  expectClose(
    valueOf(results(argsOf(`--elt ${line} --return-periods ${years}`)), "returnPeriod", years, of),
    loss,
    tolerance,
  );
});

test.each([
  ["price --elt catalogues.csv --periods 10", 1, /"CatalogTypeCode".*"STC", "HIST", "RDS".*--where/],
  ["price --elt rounded-weight.csv", 1, /Set --periods/],
  ["price --elt no-weight.csv", 1, /Set --periods/],
  ["price --elt curve.csv", 1, /Set --curve to "oep"/],
  ["price --elt selt.csv", 1, /no rates: read the period loss table/],
  ["fit selt.csv --years 10", 1, /sample event loss table/],
  ["price --elt wind.csv --elt heavy-weights.csv", 1, /only tables of one kind add/],
  ["price --elt wind.csv --where id", 2, /COLUMN=VALUE/],
  ["price --elt melt.csv --return-periods 2", 0, /type 1 has no standard deviations.*type 2 gives them/],
  ["price --elt several-losses.csv --periods 10", 0, /not "RetainedLoss", "NetOfPreCATLoss": set --loss-column/],
  ["price --elt pltcalc.csv --periods 20 --periods 10", 0, /--periods takes one value[^]*of 10 periods/],
  ["price book.json --stop-loss 30%xs75%", 0, /warning: .*amounts 0.3 xs 0.75.*--premium/],
])("%s says what it must", (line, status, message) => {
  const run = shotnoise(argsOf(line));
  expect({ status: run.status, said: run.stderr + run.stdout }).toEqual({
    status,
    said: expect.stringMatching(message),
  });
});

test("a layer pays once for an event whose loss falls due on several days", () => {
  expectClose(
    valueOf(results(argsOf("--elt loss-dates.csv --layer 1000xs700")), "mean", undefined, "excessOfLoss"),
    200,
    1e-12,
  );
});

test("a stop loss in percentages is one of loss ratios", () => {
  const all = results(argsOf("book.json --stop-loss 30%xs75% --premium 700k"));
  expectClose(valueOf(all, "premium", undefined, "stopLoss"), 23_623.192, 3e-8);
});

test("batch warns of a row of totals", () => {
  const { status, stderr } = shotnoise([...argsOf("batch total-row.csv -t"), jobPath("template")]);
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringMatching(/line 5, "Total", looks like a total/),
  });
});

describe("fit", () => {
  const fitOf = (line: string) => JSON.parse(output(argsOf(`fit --json ${line}`)));

  test("keeps a loss with no day", () => {
    const { recordedRate, meanLoss } = fitOf("undated-loss.csv --skip-bad-rows");
    expectClose(recordedRate * meanLoss.observed, 325.56, 1e-12);
  });

  test("censors each claim at its own limit", () => {
    const { severity } = fitOf("limited-claims.csv --family lognormal").severityFit;
    expect(severity).toMatchObject({ meanlog: expect.closeTo(10.0096, 4), sdlog: expect.closeTo(1.5159, 4) });
    expect(fitOf("limited-claims.csv --family lognormal --no-limit-column").severityFit.severity.meanlog).toBeCloseTo(
      9.8985,
      4,
    );
  });

  test("reads years of two digits", () => {
    expect(fitOf("short-years.csv")).toMatchObject({ recordedRate: 3, rates: { start: 1985, years: 10 } });
  });
});

describe("several tables", () => {
  const largestOf = (args: string[]): number =>
    valueOf(results([...args, "--return-periods", "10"]), "returnPeriod", 10, "largestClaim");

  test.each([
    ["id,rate,loss\nA,0.5,100\n", "id,rate,loss\nA,0.5,60\nB,0.01,1\n", []],
    ["Year,Event,Loss\n1,A,100\n", "Year,Event,Loss\n2,A,70\n1,A,60\n", ["--periods", "10"]],
  ])("that share an event are asked about, as %j is", (home, motor, flags) => {
    const args = ["--elt", saved("home.csv", home), "--elt", saved("motor.csv", motor), ...flags];
    expect(shotnoise(["price", ...args]).stderr).toMatch(
      /the event "A" is in row 2 of .* and in row \d of .*Set --duplicates/,
    );
    expect(["add", "separate"].map((rule) => largestOf([...args, "--duplicates", rule]))).toEqual([160, 100]);
  });

  test("of different lengths are refused", () => {
    const { status, stderr } = shotnoise(argsOf("price --elt loss-dates.csv --elt heavy-weights.csv"));
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/has 5 periods and .* has 4/) });
  });

  test("may be sheets of one workbook", async () => {
    const sheets = ["wind", "quake"].map((name) => [name, cellsOf(readFileSync(argsOf(`${name}.csv`)[0], "utf8"))]);
    const book = saved("perils.xlsx", await workbookOf(Object.fromEntries(sheets)));
    expect(shotnoise(["price", "--elt", book]).stderr).toMatch(/"wind", "quake". Set --sheet/);
    expectClose(
      valueOf(results(["--elt", book, "--sheet", "wind", "--elt", book, "--sheet", "quake"]), "mean"),
      105,
      1e-12,
    );
  });
});

test.each([
  ["events", "price --return-periods 10 --csv - --elt -"],
  ["events", "simulate --paths 20 --elt -"],
  ["losses", "fit --family lognormal --json -"],
  ["book", `batch --workers 1 -t ${jobPath("template")} -`],
])(
  "%s give the same in gzip, Parquet and Excel to %s",
  async (name, line) => {
    const csv = readFileSync(dataPath(name), "utf8");
    const expected = output(line.split(" "), csv);
    for (const file of [gzipSync(csv), parquetOf(cellsOf(csv)), await workbookOf({ Data: cellsOf(csv) })]) {
      // The report gives the delimiter of the unpacked text.
      expect(output(line.split(" "), file).replace('"delimiter":";"', '"delimiter":","')).toBe(expected);
    }
  },
  120_000,
);

test("a table too long to hold is read from a pipe", { timeout: 120_000 }, () => {
  const file = gzipSync(`Year,Remark,Loss\n${`1,${"x".repeat(995)},2\n`.repeat(70_000)}`, { level: 1 });
  expectClose(valueOf(results(["--elt", "-", "--periods", "10"], file), "mean"), 14_000, 1e-12);
});
