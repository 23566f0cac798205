// Whatever a job file holds, the outcome is a report or one of our errors.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ModelError } from "../../src/index.js";
import { CommandError } from "../../src/node/cli/errors.js";
import { parseJob } from "../../src/node/cli/job-file.js";
import { jsonLine } from "../../src/node/cli/json.js";
import { priceJob } from "../../src/node/cli/pricing.js";
import { dataOf } from "../../src/report/answer.js";
import { csvRows } from "../../src/report/results.js";
import { jobPath } from "./support.js";

const NAMES = [
  "frechet",
  "gumbel",
  "cox",
  "shot-noise",
  "layer",
  "reinstatements",
  "tower",
  "cat-bond",
  "implied-loading",
  "calibration",
];
const texts = fc.constantFrom(...NAMES.map((name) => JSON.stringify(JSON.parse(readFileSync(jobPath(name), "utf8")))));

/** Whether the job was priced. */
function check(file: string | Uint8Array): boolean {
  let pricing;
  try {
    pricing = priceJob(parseJob(Buffer.from(file)), {});
  } catch (error) {
    if (error instanceof ModelError || error instanceof CommandError) return false;
    throw error;
  }
  const answers = pricing.pending.map((compute) => compute());
  for (const { result, failure } of answers) {
    if (failure) expect(failure.name, failure.message).toMatch(/^(Model|Accuracy)Error$/);
    else expect([result?.value, result?.error]).not.toContain(NaN);
  }
  // A title may hold any word.
  if (!/NaN|undefined/.test(String(file))) expect(pricing.lines(answers).join("\n")).not.toMatch(/NaN|undefined/);
  expect([...csvRows("job", answers)].flat()).not.toContain(NaN);
  expect(JSON.parse(jsonLine(answers.map(dataOf)))).toHaveLength(answers.length);
  return true;
}

/** Jobs in which one match of a pattern is replaced. */
function edits(pattern: RegExp, replacements: fc.Arbitrary<string>): fc.Arbitrary<string> {
  return fc.tuple(texts, fc.noBias(fc.nat(9999)), replacements).map(([text, pick, replacement]) => {
    const matches = [...text.matchAll(pattern)];
    const { index, 0: old } = matches[pick % matches.length];
    return text.slice(0, index) + replacement + text.slice(index + old.length);
  });
}

/** The number of files that were priced. */
function fuzz(files: fc.Arbitrary<string | Uint8Array>, numRuns: number): number {
  let priced = 0;
  fc.assert(
    fc.property(files, (file) => void (priced += Number(check(file)))),
    { seed: 1, numRuns, endOnFailure: true },
  );
  return priced;
}

test("any bytes and any JSON are refused", () => {
  const marked = fc.tuple(fc.constantFrom([], [0xff, 0xfe], [0xef, 0xbb, 0xbf], [0x7b]), fc.uint8Array());
  expect(
    fuzz(
      marked.map(([mark, bytes]) => Uint8Array.of(...mark, ...bytes)),
      1000,
    ),
  ).toBe(0);
  expect(fuzz(fc.json(), 500)).toBe(0);
});

test("a job with damaged text", () => {
  const damage = fc.oneof(
    fc.constantFrom(...'{}[]",:\\\n\0\u00a0\ufeff', "", "//"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  expect(fuzz(edits(/./g, damage), 500)).toBeGreaterThan(0);
});

test("a job with a name or a value of the wrong kind", () => {
  const words = [
    "__proto__",
    "constructor",
    "toString",
    "type",
    "model",
    "of",
    "at",
    "perpetual",
    "mean",
    "gamma",
    "stopLoss",
  ];
  const values = fc.oneof(fc.json({ maxDepth: 2 }), fc.constantFrom(...words.map((word) => `"${word}"`)));
  expect(fuzz(edits(/"\w+"|\{[^{}]*\}|\[[^[\]]*\]/g, values), 1000)).toBeGreaterThan(0);
});

test("a job with an extreme number", () => {
  const numbers = fc.constantFrom(..."0 -0 -1 1 0.5 5e-324 1e-300 1e-9 1e9 1e300 1.7e308 1e999".split(" "));
  expect(fuzz(edits(/(?<=[:,[])-?\d[\d.]*/g, numbers), 150)).toBeGreaterThan(30);
});
