import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose, jobPath, output, results, rowsOf, scratch, shotnoise, valueOf } from "./support.js";

const path = scratch();
const FRECHET = readFileSync(jobPath("frechet"), "utf8");
const UNIT = { type: "exponential", rate: 1 };
const jobOf = (fields: object): string => JSON.stringify({ model: UNIT, ...fields });

describe("the report", () => {
  test("has the premiums of Jang and Krvavych's Table 5.6, and the tail measures", () => {
    const report = output(["price", jobPath("frechet")]);
    // 4·(5 + 10·√π)·(1 − exp(−0.05))/0.05, and 1.1 times that.
    expect(report).toMatch(/Net premium +88\.663106 /);
    expect(report).toMatch(/Gross premium +97\.529416 /);
    expect(report).toMatch(/Standard deviation +infinite/);
    for (const name of ["VaR 99.5%", "TVaR 99.5%", "Return period 250"]) expect(report).toContain(`\n${name} `);
  });

  test("shows a user's control characters, and does not send them", () => {
    const job = jobOf({ title: "\x1b[2J\u202e", queries: [{ type: "mean", label: "a\x07\x9b" }] });
    for (const flags of [[], ["--json"], ["--csv", "-"]]) {
      const text = output(["price", ...flags], job);
      expect(text).toContain("a\\u0007\\u009b");
      expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });

  test("takes layers, return periods and amounts from flags", () => {
    const all = results(["--layer", "2 xs 1", "--return-periods", "1k", "--exceedance", "3"], jobOf({}));
    expectClose(valueOf(all, "premium", undefined, "excessOfLoss"), Math.exp(-1) - Math.exp(-3), 1e-9);
    expectClose(valueOf(all, "returnPeriod", 1000), Math.log(1000), 1e-9);
    expectClose(valueOf(all, "survival", 3), Math.exp(-3), 1e-9);
  });
});

describe("output for programs", () => {
  const job = JSON.stringify({
    model: { type: "pareto", shape: 1.5, scale: 1 },
    queries: [{ type: "variance" }, { type: "quantile", at: 2 }, { type: "mean", label: "=1+1" }],
  });

  test("JSON keeps an infinite moment apart from a missing result, and goes on after that", () => {
    const { status, stdout, stderr } = shotnoise(["price", "--json"], job);
    const [variance, missing, mean] = JSON.parse(stdout).results;
    expect(variance.value).toBe("Infinity");
    expect(missing).toMatchObject({ value: null, failure: { name: "ModelError" } });
    expectClose(mean.value, 2, 1e-12);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^shotnoise: standard input: queries\[1\]\.at.* is 2: /);
  });

  test("CSV does so too, and holds no formula", () => {
    const [variance, missing, mean] = rowsOf(shotnoise(["price", "--csv", "-"], job).stdout);
    expect([variance.value, missing.value, mean.label]).toEqual(["Infinity", "", "'=1+1"]);
    expect(missing.failure).toContain("expected a probability");
  });

  test("a result short of its tolerance has no value, but keeps the best one found", () => {
    const { status, stdout } = shotnoise(
      ["price", "--json", "--tolerance", "1e-16"],
      JSON.stringify({ ...JSON.parse(FRECHET), queries: [{ type: "premium" }] }),
    );
    const { value, failure } = JSON.parse(stdout).results[0];
    expect([status, value, failure.name]).toEqual([1, null, "AccuracyError"]);
    expectClose(failure.best.value, 97.52941625172, 1e-10);
  });
});

describe("input", () => {
  const utf16 = Buffer.from(`\ufeff${FRECHET}`, "utf16le");

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${FRECHET.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", utf16],
    ["UTF-16 with no mark", utf16.subarray(2)],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
  ])("may be in %s", (_, bytes) => {
    expect(output(["price", "-"], bytes)).toMatch(/Fréchet claims[^]*97\.529416/);
  });

  test("in a code page is priced with a warning", () => {
    const { status, stdout, stderr } = shotnoise(["price"], Buffer.from(FRECHET, "latin1"));
    expect(status).toBe(0);
    expect(stdout).toContain("Fréchet");
    expect(stderr).toContain("warning: read as Windows-1252");
  });

  test("may be several files, of which a bad one does not stop the rest", () => {
    writeFileSync(path("bad.json"), "{");
    const { status, stdout, stderr } = shotnoise(
      ["price", "--json", jobPath("loggamma"), path("bad.json"), "-"],
      FRECHET,
    );
    const files = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).file);
    expect([status, files]).toEqual([1, [jobPath("loggamma"), "-"]]);
    expect(stderr).toContain("bad.json: line 1, column 2: not valid JSON: the file ends too soon");
  });
});

test("distributions that are written in pieces arrive whole, in JSON and in CSV", () => {
  const queries = [10_001, 3].map((points) => ({ type: "distribution", points, to: 10 }));
  const job = JSON.stringify({ model: { type: "exponential", rate: 1 }, queries });
  const [long, short] = results([], job);
  expect([long.x?.length, long.cdf?.length, short.x]).toEqual([10_001, 10_001, [0, 5, 10]]);
  long.survival?.forEach((value, i) => expectClose(value, Math.exp(-i / 1000), 1e-9));
  const rows = rowsOf(output(["price", "--csv", "-"], job));
  expect(rows.map(({ value }) => Number(value))).toEqual([...long.survival!, ...short.survival!]);
});
