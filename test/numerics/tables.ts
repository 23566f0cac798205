import { readFileSync } from "node:fs";
import { expect } from "vitest";

const tables: Record<string, (number | string)[][]> = JSON.parse(
  readFileSync(new URL("reference.json", import.meta.url), "utf8"),
);

/** The cases that reference.py wrote for a function. */
export function casesOf(name: string): { args: number[]; expected: number }[] {
  return tables[name].map((row) => ({ args: row.slice(0, -1).map(Number), expected: Number(row.at(-1)) }));
}

export function expectClose(actual: number, expected: number, relative: number, label = ""): void {
  if (actual === expected) return;
  expect(Math.abs(actual / expected - 1), `${label}: ${actual} for ${expected}`).toBeLessThanOrEqual(relative);
}

/** The promise for tails: 1e-13, and 1e-12 below 1e-30. */
export const tailTolerance = (tail: number): number => (tail < 1e-30 ? 1e-12 : 1e-13);

export function expectTable(
  name: string,
  f: (...args: number[]) => number,
  tolerance: (expected: number, args: number[]) => number,
): void {
  const cases = casesOf(name);
  expect(cases.length).toBeGreaterThan(30);
  for (const { args, expected } of cases) {
    expectClose(f(...args), expected, tolerance(expected, args), `${name}(${args.join(", ")})`);
  }
}
