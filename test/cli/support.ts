// Runs the built command. It needs `npm run build` first, as `npm test` does.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { afterAll, expect } from "vitest";
import type { Result } from "../../src/index.js";

export const COMMAND = resolve("dist/cli.js");
export const jobPath = (name: string): string => `examples/jobs/${name}.json`;
export const dataPath = (name: string): string => `examples/data/${name}.csv`;

/** 900 million claims on a path, which is just within the limit for one. */
export const HUGE_RATE = JSON.stringify({
  model: {
    type: "aggregateClaims",
    arrivals: { type: "poisson", rate: 9e8 },
    severity: { type: "lognormal", meanlog: 0, sdlog: 1 },
    horizon: 1,
  },
});

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export const shotnoise = (args: readonly string[], input: string | Uint8Array = ""): Run =>
  spawnSync(process.execPath, [COMMAND, ...args], { input, encoding: "utf8", maxBuffer: 1e8 });

/** A line for a POSIX shell, in which `shotnoise` is the built command. */
export const shellLine = (line: string): string => `shotnoise() { "${process.execPath}" "${COMMAND}" "$@"; }; ${line}`;

export const inShell = (line: string): Run => spawnSync("sh", ["-c", shellLine(line)], { encoding: "utf8" });

/** The output of a run that must succeed in silence. */
export function output(args: readonly string[], input?: string | Uint8Array): string {
  const { status, stdout, stderr } = shotnoise(args, input);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

export const results = (args: readonly string[], input?: string | Uint8Array): Result[] =>
  JSON.parse(output(["price", "--json", ...args], input)).results;

/** The value of the first result of a type at a point, of the total or else of a view. */
export const valueOf = (all: readonly Result[], type: string, at?: number, of?: string): number =>
  all.find((result) => result.type === type && result.at === at && result.of?.type === of)?.value ?? NaN;

export function expectClose(value: number | undefined, expected: number, tolerance: number): void {
  expect(Math.abs((value ?? NaN) / expected - 1), `${value} against ${expected}`).toBeLessThan(tolerance);
}

export const rowsOf = (csv: string): Record<string, string>[] =>
  Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true }).data;

export const exampleRows = (name: string): Record<string, string>[] => rowsOf(readFileSync(dataPath(name), "utf8"));

export const sum = (values: readonly number[]): number => values.reduce((all, value) => all + value, 0);

/** Makes paths in a folder that goes when the file's tests end. */
export function scratch(): (...names: string[]) => string {
  const folder = mkdtempSync(join(tmpdir(), "shotnoise-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (...names) => join(folder, ...names);
}
