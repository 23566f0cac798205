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
import { describe, expect, test, vi } from "vitest";
import { writeOutput } from "../../src/node/cli/output.js";
import { COMMAND, dataPath, jobPath, output, rowsOf, scratch, shotnoise } from "./support.js";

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
  test("an interrupt leaves the old file, and no draft", async () => {
    const args = ["simulate", jobPath("gumbel"), "--paths", "100m", "--out", oldFile("interrupt")];
    const child = spawn(process.execPath, [COMMAND, ...args]);
    const closed = once(child, "close");
    try {
      await vi.waitFor(() => expect(readdirSync(path("interrupt"))).toHaveLength(2), { timeout: 60_000 });
    } finally {
      child.kill("SIGINT");
    }
    expect(await closed).toEqual([null, "SIGINT"]);
    expectUntouched("interrupt");
  });

  test("a replaced file keeps its links and its permissions", () => {
    const target = oldFile("link");
    symlinkSync(target, path("link.csv"));
    output(["price", jobPath("gumbel"), "--csv", path("link.csv")]);
    expect(lstatSync(path("link.csv")).isSymbolicLink()).toBe(true);
    expect(statSync(target).mode & 0o777).toBe(0o600);
    expect(rowsOf(readFileSync(target, "utf8"))[0].name).toBe("Net premium");
  });
});
