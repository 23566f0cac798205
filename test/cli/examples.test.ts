import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { output } from "./support.js";

test("every example job gives a full report", () => {
  const files = readdirSync("examples/jobs").map((name) => `examples/jobs/${name}`);
  const reports = output(["price", ...files]);
  for (const file of files) expect(reports).toContain(`\n${file}\n`);
  expect(reports).not.toMatch(/failed|undefined|unknown|NaN|did not converge/);
});

test("npm start prices Jang and Krvavych's three examples", () => {
  const [, , ...args] = JSON.parse(readFileSync("package.json", "utf8")).scripts.start.split(" ");
  const premiums = Array.from(output(args).matchAll(/Gross premium +(\S+)/g), ([, figure]) => figure);
  expect(premiums).toEqual(["137.33794", "97.529416", "78.412557"]);
});

test("the papers' tables hold every reference figure beside its print, and mark the misprints", () => {
  const text = execFileSync(process.execPath, ["examples/papers.js"], { encoding: "utf8" });
  const lines = text.split("\n").map((line) => line.trim().split(/ +/));
  const rows: { id: string; expect: number; printed: string }[] = JSON.parse(
    readFileSync("test/reference/papers.json", "utf8"),
  );
  const missing = rows.filter(
    (row) => !lines.some((cells) => cells.includes(row.expect.toPrecision(8)) && cells.includes(row.printed)),
  );
  expect(missing.map(({ id }) => id)).toEqual([]);
  expect(Array.from(text.matchAll(/(\S+) +erratum/g), ([, printed]) => printed)).toEqual([
    "1977.6",
    "3955.3",
    "985.0",
    "14.81",
  ]);
});
