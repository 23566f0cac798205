import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dataPath, jobPath, output } from "./support.js";

const { model } = JSON.parse(readFileSync(jobPath("programme"), "utf8"));
const inuring = [
  { retention: 4, limit: 4, reinstatements: [], share: 0.9 },
  { retention: 5, limit: 10, stage: 2 },
];

test("a file of covers beside a table gives both tables", () => {
  const report = output(["price", "examples/data/covers.json", "--elt", dataPath("events"), "--return-periods", "250"]);
  expect(report).toMatch(/Expected loss +Deviation +Attaches +Used up +Price +Rate on line\nCat 1 /);
  // One event of more than 20m takes 5m and 80% of 10m.
  expect(report).toMatch(/Return period +Gross +Ceded +Net\n +250 +\S+ +13,000,000 /);
  expect(report).toContain("No figure was simulated.");
});

test("the command simulates what has no exact route, and marks only that", () => {
  const job = JSON.stringify({ model: { type: "programme", model, covers: inuring } });
  const report = output(["price", "-", "--paths", "20k", "--return-periods", "10"], job);
  expect(report).toMatch(/^Cover 1 +\d[^*]*\nCover 2 +[\d.]+\*/m);
  expect(report).toContain("* Simulated");
});

test("a query on such a programme names its method", () => {
  const queries = [
    { type: "survival", at: 20, of: { type: "programme", covers: inuring, side: "retained" } },
    { type: "mean" },
  ];
  const { results } = JSON.parse(
    output(["price", "-", "--json", "--paths", "20k"], JSON.stringify({ model, queries })),
  );
  expect(results.map(({ method }: { method: string }) => method === "simulation")).toEqual([true, false]);
});
