// An output file is either as it was or complete.
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { writeOutput } from "../../src/node/cli/output.js";
import { COMMAND, dataPath, HUGE_RATE, inShell, jobPath, output, rowsOf, scratch, shotnoise } from "./support.js";

const path = scratch();

/** A file that holds "old", alone in a new folder. */
function oldFile(folder: string): string {
  mkdirSync(path(folder));
  writeFileSync(path(folder, "out.csv"), "old", { mode: 0o600 });
  return path(folder, "out.csv");
}

function expectUntouched(folder: string): void {
  expect(readdirSync(path(folder))).toEqual(["out.csv"]);
  expect(readFileSync(path(folder, "out.csv"), "utf8")).toBe("old");
}

test("a failure part of the way leaves the old file", async () => {
  function* failing(): Generator<string> {
    yield "new";
    throw new Error("stopped");
  }
  await expect(writeOutput(oldFile("failure"), failing())).rejects.toThrow("stopped");
  expectUntouched("failure");
});

test("a bad job leaves the old file", () => {
  expect(shotnoise(["price", "--csv", oldFile("bad")], "{}").status).toBe(1);
  expectUntouched("bad");
});

test("an input is never replaced", () => {
  copyFileSync(dataPath("events"), path("events.csv"));
  const { status, stderr } = shotnoise(["price", "--elt", path("events.csv"), "--csv", `${path()}/./events.csv`]);
  expect(status).toBe(2);
  expect(stderr).toContain("is an input");
  expect(readFileSync(path("events.csv"))).toEqual(readFileSync(dataPath("events")));
});

describe.skipIf(process.platform === "win32")("with signals and links", () => {
  // One path of this model is a single call that lasts for many seconds.
  test.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)(
    "%s within a long call leaves the old file, and no draft",
    async (signal) => {
      const child = spawn(process.execPath, [COMMAND, "simulate", "--paths", "100", "--out", oldFile(signal)]);
      const closed = once(child, "close");
      const changedAt = (): number => statSync(path(signal)).mtimeMs;
      const before = changedAt();
      child.stdin.end(HUGE_RATE);
      try {
        await vi.waitFor(() => expect(changedAt()).toBeGreaterThan(before), { timeout: 60_000 });
        await setTimeout(500);
      } finally {
        child.kill(signal);
      }
      expect(await closed).toEqual([null, signal]);
      expectUntouched(signal);
    },
  );

  test("a replaced file keeps its links and its permissions", () => {
    const target = oldFile("link");
    symlinkSync(target, path("link.csv"));
    output(["price", jobPath("gumbel"), "--csv", path("link.csv")]);
    expect(lstatSync(path("link.csv")).isSymbolicLink()).toBe(true);
    expect(statSync(target).mode & 0o777).toBe(0o600);
    expect(rowsOf(readFileSync(target, "utf8"))[0].name).toBe("Net premium");
  });
});

describe.skipIf(process.platform !== "linux")("through a shell", () => {
  const JOB = jobPath("gumbel");
  const LEVELS = Array.from({ length: 300 }, (_, i) => i + 1).join();

  test.each([
    `simulate ${JOB} --paths 100`,
    `price ${JOB} --exceedance ${LEVELS}`,
    `price ${JOB} --exceedance ${LEVELS} --json`,
    `price ${JOB} --exceedance ${LEVELS} --csv -`,
    `fit ${dataPath("losses")} --json`,
    `batch ${path("book.jsonl")}`,
    "price --help",
  ])("a write that is cut short exits 1 with its cause: case %#", (command) => {
    const queries = [{ type: "survival", at: LEVELS.split(",").map(Number) }];
    writeFileSync(path("book.jsonl"), JSON.stringify({ model: { type: "exponential", rate: 1 }, queries }));
    expect(inShell(`ulimit -f 1; shotnoise ${command} > ${path("cut")}`)).toMatchObject({
      status: 1,
      stderr: "shotnoise: cannot write standard output: file too large\n",
    });
  });

  test("so does a full device", () => {
    const { status, stderr } = inShell(`shotnoise --version > /dev/full`);
    expect([status, stderr]).toEqual([1, "shotnoise: cannot write standard output: no space left on device\n"]);
  });

  test("a named output that is cut short leaves the old file", () => {
    const { status, stderr } = inShell(`ulimit -f 1; shotnoise simulate ${JOB} --out ${oldFile("limit")}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write .*out.csv: file too large/)]);
    expectUntouched("limit");
  });

  test.each([
    [dataPath("events"), "price --elt - --csv FILE < FILE"],
    [dataPath("events"), "price --elt /dev/stdin --csv FILE < FILE"],
    [dataPath("events"), "price --elt - --csv /dev/stdin < FILE"],
    [dataPath("events"), "price --elt FILE --csv /dev/fd/3 3>> FILE"],
    [dataPath("events"), "price --elt FILE >> FILE"],
    [dataPath("losses"), "fit --out FILE < FILE"],
    [JOB, "simulate --out FILE < FILE"],
    ["examples/data/book.jsonl", "batch FILE >> FILE"],
  ])("%s is kept from: %s", (source, command) => {
    copyFileSync(source, path("input"));
    const { status, stderr } = inShell(`shotnoise ${command.replaceAll("FILE", path("input"))}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining("is an input")]);
    expect(readFileSync(path("input"))).toEqual(readFileSync(source));
  });

  test.each([
    "/dev/stdout >> LOG",
    "/dev/stderr 2>> LOG",
    "/dev/fd/3 3>> LOG",
    "/proc/self/fd/3 3>> LOG",
    "LOG >> LOG",
  ])("--csv %s adds to the log", (target) => {
    writeFileSync(path("log"), "earlier\n");
    expect(inShell(`shotnoise price ${JOB} --csv ${target.replaceAll("LOG", path("log"))}`).status).toBe(0);
    const log = readFileSync(path("log"), "utf8");
    expect(log).toMatch(/^earlier\n/);
    expect(log).toContain("Net premium,net,");
  });
});
