// What users may rely on. The two fixtures only ever grow. It needs `npm run build` first, as `npm test` does.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { evaluate } from "shotnoise";
import { expect, test } from "vitest";
import released from "./released.json";

const jobs = readFileSync(new URL("released-jobs.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

test.each(Object.entries(released.exports))("%s exports what was released, and no name by accident", (entry, names) => {
  expect(Object.keys(createRequire(import.meta.url)(entry)).sort()).toEqual(names.split(" "));
});

test.each(Object.entries(released.flags))("shotnoise %s keeps its flags", (command, flags) => {
  const help = execFileSync(process.execPath, ["dist/cli.js", command, "--help"], { encoding: "utf8" });
  expect(help.split(/[\s,]+/)).toEqual(expect.arrayContaining(flags.split(" ")));
});

test.each(jobs.map((line) => JSON.parse(line)))("a job of version $version opens whole: $title", (job) => {
  const { results } = evaluate(job);
  expect(results.length).toBeGreaterThanOrEqual(job.queries?.length ?? 1);
  for (const { value } of results) expect(value).not.toBeNaN();
});
