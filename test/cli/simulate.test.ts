import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import {
  COMMAND,
  dataPath,
  exampleRows,
  expectClose,
  jobPath,
  output,
  results,
  rowsOf,
  sum,
  valueOf,
} from "./support.js";

const JOB = jobPath("gumbel");

test("the years have the model's mean, and price reads them back", () => {
  const table = output(["simulate", JOB, "--paths", "20k"]);
  const rows = rowsOf(table);
  const mean = sum(rows.map(({ Loss }) => Number(Loss))) / 20_000;
  expect(rows.map(({ Year }) => Number(Year))).toEqual(Array.from({ length: 20_000 }, (_, i) => i + 1));
  // The gross premium of the paper's example, within four standard errors.
  expect(Math.abs(mean - 78.412557)).toBeLessThan((4 * 45) / Math.sqrt(20_000));
  expectClose(valueOf(results(["--elt", "-"], table), "mean"), mean, 1e-10);
});

test("an event loss table gives its own events, at its own rate", () => {
  const events = exampleRows("events");
  const losses = new Set(["0", ...events.map(({ Loss }) => Loss)]);
  const rows = rowsOf(output(["simulate", "--elt", dataPath("events")]));
  const rate = sum(events.map(({ Rate }) => Number(Rate)));
  expect(rows.filter(({ LargestClaim }) => !losses.has(LargestClaim))).toEqual([]);
  expect(Math.abs(sum(rows.map(({ Claims }) => Number(Claims))) / 1e4 - rate)).toBeLessThan(4 * Math.sqrt(rate / 1e4));
});

test("a seed gives the same years however the run is split", () => {
  const years = (flags: string): unknown[] => rowsOf(output(["simulate", JOB, ...flags.split(" ")]));
  const whole = years("--seed 7 --paths 9000");
  expect([...years("--seed 7 --paths 10"), ...years("--seed 7 --paths 8990 --first-path 10")]).toEqual(whole);
  expect(years("--seed 8 --paths 1")[0]).not.toEqual(whole[0]);
});

test("a reader that stops early ends a long run cleanly", async () => {
  const child = spawn(process.execPath, [COMMAND, "simulate", JOB, "--paths", "100m"]);
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  await once(child.stdout, "data");
  child.stdout.destroy();
  const [status] = await once(child, "close");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});
