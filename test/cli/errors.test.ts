import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dataPath, HUGE_RATE, inShell, jobPath, output, shotnoise } from "./support.js";

const JOB = jobPath("frechet");
const edited = (from: string, to: string): string => readFileSync(JOB, "utf8").replace(from, to);

test.each([
  ["a missing file", ["price", "none.json"], "", "none.json: no such file"],
  ["a folder", ["price", "examples"], "", "a folder"],
  ["an empty file", ["price"], " \n", "the file is empty"],
  ["a table as a job", ["price", dataPath("events")], "", "give it after --elt"],
  ["a job as a table", ["fit", JOB], "", "looks like JSON"],
  ["observed losses as an event table", ["price", "--elt", dataPath("losses")], "", "shotnoise fit"],
  ["a bare model", ["price"], '{"type":"exponential","rate":1}', "a model, not a job"],
  ["a negative rate", ["price"], edited('"rate": 4', '"rate": -4'), "model.model.arrivals.rate is -4"],
  ["NaN", ["price"], edited('"rate": 4', '"rate": NaN'), 'line 8, column 48: not valid JSON: unexpected "NaN"'],
  ["a misspelt field", ["simulate"], edited("horizon", "horizn"), 'Did you mean "horizon"'],
  ["a field given twice", ["price"], edited('"psi": 1.1', '"psi": 1.1, "psi": 2'), '"psi" is given twice'],
  ["a later format", ["price"], edited("{", '{"version":2,'), "a later shotnoise"],
  ["endless nesting", ["price"], "[".repeat(1e6), "levels of nesting"],
  ["a bad cell", ["price", "--elt", "-"], "id,rate,loss\n1,0.1,5\n2,x,7\n", 'row 3, column "rate"'],
  ["more work than the library allows", ["simulate"], HUGE_RATE, "--paths is 10000: expected at most 111"],
  ["an output with no folder", ["price", JOB, "--csv", "none/a.csv"], "", "no such folder"],
])("%s is refused in one line, with status 1", (_, args, input, cause) => {
  const { status, stdout, stderr } = shotnoise(args, input);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^shotnoise: .*\n$/);
  expect(stderr).toContain(cause);
});

test.each([
  [["prise"], "Did you mean price"],
  [["price", JOB, "--layer", "5"], "LIMIT xs RETENTION"],
  [["price", JOB, "--exceedance", "1,000"], "not 1,000"],
  [["price", JOB, "--attachment", "3"], "both --attachment and --exhaustion"],
  [["price", JOB, "--trigger", "3", "--exhaustion", "5"], "either --trigger"],
  [["price", JOB, "--trigger", "3", "--payment-times", "2,1"], "--payment-times is [2, 1]"],
  [["price", JOB, "--reinstatements", "1"], "needs a --layer"],
  [["price", JOB, "--layer", "5xs5", "--reinstatements", "2"], "not a count"],
  [["price", JOB, "--layer", "5xs5", "--reinstatements", "100,50"], "such as 100%"],
  [["price", JOB, "--trigger", "3", "--coupon", "4"], "That is 400%"],
  [["price", JOB, "--loss-column", "2"], "given after --elt"],
  [["price", "-", "--elt", "-"], "only once"],
  [["simulate", JOB, "--paths", "0"], "--paths is 0"],
])("%j is wrong usage, with status 2", (args, cause) => {
  const { status, stdout, stderr } = shotnoise(args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(cause);
});

test("the job in the help can be priced", () => {
  const job = /\{ "model"[^]*/.exec(output(["--help"]))?.[0];
  // The published quantile of Poisson(100)–lognormal(0, 2) is 5853.0601.
  expect(output(["price"], job)).toMatch(/VaR 99.9% +5853\.060/);
});

test.skipIf(process.platform !== "linux" || !process.allowedNodeEnvironmentFlags.has("--disable-wasm-trap-handler"))(
  "a limit on address space is met with the flag that the message names",
  () => {
    const { status, stdout, stderr } = inShell(`ulimit -v 8000000; shotnoise price ${JOB}`);
    expect([status, stdout]).toEqual([1, ""]);
    const [, setting] = /^shotnoise: .*cannot start.*ulimit -v.* (NODE_OPTIONS=\S+) .*\n$/.exec(stderr) ?? [];
    expect(setting).toBe("NODE_OPTIONS=--disable-wasm-trap-handler");
    expect(inShell(`ulimit -v 8000000; export ${setting}; shotnoise price ${JOB}`).stdout).toContain("97.529416");
  },
);
