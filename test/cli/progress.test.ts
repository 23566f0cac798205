// On a terminal, which util-linux's script lends to a command.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { HUGE_RATE, jobPath, scratch, shellLine } from "./support.js";

const path = scratch();
const CLEAR = "\r\x1b[K";

/** Runs a line, calls `react` once when the screen shows `sign`, and gives the status and all that was drawn. */
async function onTerminal(line: string, sign: RegExp, react: (press: (keys: string) => void) => void) {
  const env = { ...process.env, TERM: "xterm", SHELL: "/bin/sh" };
  const child = spawn("script", ["-qec", shellLine(line), "/dev/null"], { env });
  let screen = "";
  child.stdout.on("data", (piece: Buffer) => {
    if (!sign.test(screen) && sign.test(screen + piece.toString())) react((keys) => child.stdin.write(keys));
    screen += piece.toString();
  });
  const [status] = (await once(child, "close")) as [number];
  return { status, screen };
}

describe.skipIf(spawnSync("script", ["--version"]).status !== 0)("progress", () => {
  test("moves on within one long call, which Ctrl-C ends", async () => {
    writeFileSync(path("huge.json"), HUGE_RATE);
    const line = `shotnoise simulate ${path("huge.json")} --paths 100 --out ${path("years.csv")}`;
    const { status, screen } = await onTerminal(line, /paths \(2 s\)/, (press) => press("\x03"));
    expect(status).toBe(130);
    expect(screen).toContain("0 of 100 paths (1 s)");
    expect(screen).not.toContain("1 of 100");
  });

  /** The command's input stays open until the sign has been seen. */
  const afterSign = (input: string, command: string, sign: RegExp) =>
    onTerminal(`{ cat ${input}; read key; } | shotnoise ${command}`, sign, (press) => press("\n"));

  test("counts the rows of a batch, and is cleared at the end", async () => {
    const { status, screen } = await afterSign(
      "examples/data/book.jsonl",
      `batch > ${path("out")}`,
      /2 rows \(\d+ s\)/,
    );
    expect([status, screen.endsWith(CLEAR)]).toEqual([0, true]);
  });

  test.each([
    [jobPath("gumbel"), "price", "Jang and Krvavych"],
    ["examples/data/losses.csv", "fit", "standard input\r\n"],
  ])("makes way for the report on %s", async (input, command, start) => {
    const { status, screen } = await afterSign(input, command, /\(\d+ s\)/);
    expect(status).toBe(0);
    expect(screen).toContain(CLEAR + start);
  });
});
