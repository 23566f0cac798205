// A large year loss table, from its file to its exceedance curves. Each side is a whole process.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assertAgree, pythonWith, runNode, uniforms } from "../harness/tools.js";

const PEER = fileURLToPath(new URL("../peers/year-table.py", import.meta.url));
const COMMAND = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const [EVENTS_A_YEAR, RETURN_PERIOD] = [20, 100];

/** Event ids do not rise down the file, so the search for an event on several rows is part of the time. */
function withTable(rows, isSorted) {
  const folder = mkdtempSync(join(tmpdir(), "shotnoise-"));
  const [file, random, years] = [join(folder, "years.csv"), uniforms(rows), rows / EVENTS_A_YEAR];
  writeFileSync(file, "Year,EventId,Loss\n");
  for (let start = 0; start < rows; start += 100_000) {
    const lines = Array.from({ length: Math.min(100_000, rows - start) }, (_, offset) => {
      const row = start + offset;
      const year = 1 + Math.floor(isSorted ? row / EVENTS_A_YEAR : years * random());
      return `${year},${(row * 7919) % 10_000_019},${Math.exp(8 + 9 * random()).toFixed(2)}\n`;
    });
    appendFileSync(file, lines.join(""));
  }
  const args = [COMMAND, "price", "--elt", file, "--periods", String(years), "--json"];
  return { file, years, args, close: () => rmSync(folder, { recursive: true }) };
}

function againstPandas(rows, isSorted) {
  const { file, years, args, close } = withTable(rows, isSorted);
  const python = pythonWith("pandas");
  const ours = () => execFileSync(process.execPath, args, { encoding: "utf8" });
  const peer = () => execFileSync(python, [PEER, file, String(years), String(RETURN_PERIOD)], { encoding: "utf8" });
  function check() {
    const { results } = JSON.parse(ours());
    const onCurves = results.filter(({ type, at }) => type === "returnPeriod" && at === RETURN_PERIOD);
    const figures = [results[0], ...onCurves].map(({ value }) => value);
    assertAgree(figures, peer().split(" ").map(Number), { relative: 1e-12 });
  }
  return { ours, peer, check, close };
}

function peakMemory(rows) {
  const { args, close } = withTable(rows, false);
  try {
    return runNode(...args).megabytes;
  } finally {
    close();
  }
}

export const table = "Throughput and memory";

export default [
  ...[true, false].map((isSorted) => ({
    name: `Price a year table of 2,000,000 rows, ${isSorted ? "sorted by year" : "in random order"}`,
    against: "pandas",
    target: 1,
    missing: () => !pythonWith("pandas") && "python3 with pandas is not installed",
    setup: ({ quick }) => againstPandas(quick ? 20_000 : 2e6, isSorted),
  })),
  {
    name: "Price a year table of 10,000,000 rows",
    against: "peak memory",
    unit: "MB",
    atMost: 1000,
    figure: ({ quick }) => peakMemory(quick ? 20_000 : 1e7),
  },
];
