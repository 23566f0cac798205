import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { ModelError, type ClaimsRecord, type Kernel, type RateFamily, type SeverityFamily } from "../../src/index.js";

export type Values = Record<string, number>;

interface Solved {
  parameters: Values;
  standardErrors: Values;
  logLikelihood: number;
}

interface SeverityCase extends Solved {
  options: { threshold?: number; limit?: number };
  kolmogorovSmirnov: number;
  andersonDarling: number;
}

interface Reference {
  severities: { family: SeverityFamily; amounts: number[]; fits: SeverityCase[] }[];
  rates: { times: number[]; start: number; end: number; fits: Record<RateFamily, Solved> };
  arrivals: {
    kernel: Kernel["type"];
    records: ClaimsRecord[];
    distance: { parameters: Values; value: number };
    likelihood: { parameters: Values; value: number } | null;
  }[];
}

/** Written by reference.py, with scipy. */
export const reference = JSON.parse(readFileSync(new URL("reference.json", import.meta.url), "utf8")) as Reference;

/** The numeric fields of a severity, a curve or a kernel. */
export const numbersOf = (node: object): Values =>
  Object.fromEntries(Object.entries(node).filter(([, value]) => typeof value === "number"));

export function expectNear(actual: number, expected: number, relative: number, label = ""): void {
  const message = `${label} ${actual} against ${expected}`;
  expect(Math.abs(actual - expected), message).toBeLessThanOrEqual(relative * Math.abs(expected));
}

export function expectAllNear(actual: Readonly<Values>, expected: Values, relative: number): void {
  for (const [name, value] of Object.entries(expected)) expectNear(actual[name], value, relative, name);
}

/** The path of the field that `call` refuses. */
export function refusedField(call: () => unknown): string {
  try {
    call();
  } catch (error) {
    if (error instanceof ModelError) return error.path;
    throw error;
  }
  throw new Error("The input was accepted, but should have been refused.");
}
