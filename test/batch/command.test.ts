import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { evaluate, type Job } from "../../src/index.js";
import { COMMAND, output, rowsOf, scratch, shotnoise } from "../cli/support.js";
import { expectClose } from "../support/close.js";
import { claims } from "../support/models.js";
import { BOOK, bookMean } from "./support.js";

const path = scratch();
const jobAt = (rate: number): Job => ({
  model: claims(rate, BOOK.severity),
  queries: [{ type: "premium" }, { type: "quantile", at: 0.99 }],
});
const lineAt = (rate: number): string => `${JSON.stringify(jobAt(rate))}\n`;
const parsed = (lines: string): unknown[] => lines.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
const counting = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

function saved(name: string, contents: string | Uint8Array): string {
  writeFileSync(path(name), contents);
  return path(name);
}

const CSV = ["batch", "--template", saved("template.json", lineAt(4))];

describe("JSON Lines", () => {
  it("come out in order, the same from a file or a pipe, on any number of workers, and in parts", () => {
    const lines = counting(60).map(lineAt);
    const whole = output(["batch", saved("book.jsonl", lines.join("")), "--workers", "3"]);
    expect(parsed(whole)).toEqual(counting(60).map((rate) => evaluate(jobAt(rate))));
    const parts = [lines.slice(0, 25), lines.slice(25)].map((part) => output(["batch", "--workers=1"], part.join("")));
    expect(parts.join("")).toBe(whole);
  });

  it("give an error row for each bad line, price the rest, and fail", () => {
    const titled = JSON.stringify({ ...jobAt(-1), title: "Motor" });
    const { status, stdout, stderr } = shotnoise(["batch"], `${lineAt(1)}\n${titled}\r\n{"model":\nnull\n${lineAt(2)}`);
    expect(parsed(stdout)).toMatchObject([
      evaluate(jobAt(1)),
      { title: "Motor", line: 3, error: { name: "ModelError", path: "model.arrivals.rate" } },
      { line: 4, error: { name: "SyntaxError" } },
      { line: 5, error: { name: "ModelError" } },
      evaluate(jobAt(2)),
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/3 of 5 rows failed, the first at line 3/)]);
  });
});

describe("a CSV over a template", () => {
  const CLEAN = "name,rate,sdlog\nZürich,1200.5,0.5\nb,2,1.25\n";

  it("has its own columns, then the results", () => {
    const rows = rowsOf(output(CSV, CLEAN));
    expect(Object.keys(rows[0])).toEqual(["name", "rate", "sdlog", "premium", "quantile_0.99", "error"]);
    expectClose(Number(rows[0].premium), bookMean(1200.5, 0.5), 1e-13);
    expectClose(Number(rows[1].premium), bookMean(2, 1.25), 1e-13);
  });

  it("is read as spreadsheets save it", () => {
    const german = "name;rate;sdlog\r\nZürich;1.200,5;0,5\r\n;;\r\nb;2;1,25";
    const files = [Buffer.from(german, "latin1"), Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")];
    const expected = output(CSV, CLEAN);
    expect(files.map((file) => shotnoise(CSV, file))).toMatchObject([
      { status: 0, stdout: expected, stderr: expect.stringContaining("read as Windows-1252") },
      { status: 0, stdout: expected, stderr: "" },
    ]);
  });

  it("keeps many rows in order, across the pieces in which they are read", () => {
    const template = saved("mean.json", JSON.stringify({ model: BOOK, queries: [{ type: "mean" }] }));
    const lines = counting(30_000).map((rate) => `"é€\n${rate}",${rate}\r\n`);
    const rows = rowsOf(output(["batch", "-t", template, "--workers=3"], `id,rate\r\n${lines.join("")}`));
    const isRight = ({ id, mean }: Record<string, string>, i: number): boolean =>
      id === `é€\\u000a${i + 1}` && Math.abs(Number(mean) / bookMean(i + 1) - 1) < 1e-13;
    expect(rows.filter(isRight)).toHaveLength(30_000);
  });

  it("names the line and the cause of each bad row, and writes no formula", () => {
    const { status, stdout } = shotnoise(
      [...CSV, "--keep", "note"],
      'note,rate\n=1+1,1\nb,x\nc,-1\nd,\ne,1,2\n"f,1\ng,2\n',
    );
    const causes = [/^$/, /^line 3.*"x" is not a number/, /^line 4.*rate is -1/, /empty/, /3 cells/, /quote/, /^$/];
    const rows = rowsOf(stdout);
    expect(rows.map(({ error }) => error)).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect([status, rows[0].note, rows[1].premium]).toEqual([1, "'=1+1", ""]);
    expectClose(Number(rows[6].premium), bookMean(2), 1e-13);
  });
});

it.each([
  [CSV, "rate,sdlg\n1,1\n", /"sdlg".*model.severity.sdlog.*--keep/],
  [CSV, "1,2\n3,4\n", /no header/],
  [["batch"], "rate,sdlog\n1,1\n", /--template/],
  [["batch"], JSON.stringify(jobAt(1), null, 2), /a whole job on each line/],
  [["batch", path("absent.jsonl")], "", /absent.jsonl: no such file/],
  [["batch", "--workers", "0"], "", /--workers is 0/],
  [["batch", "--keep", "id"], lineAt(1), /--keep is for a CSV/],
  [["batch", "--template", "-"], lineAt(1), /standard input/],
])("refuses input of the wrong kind before any row (%#)", (args, input, message) => {
  const { status, stdout, stderr } = shotnoise(args, input);
  expect([status === 0, stdout, stderr]).toEqual([false, "", expect.stringMatching(message)]);
});

describe("a run that is cut short", () => {
  const book = saved("long.csv", `rate\n${counting(500_000).join("\n")}`);
  const start = (args: string[]): ChildProcessWithoutNullStreams => spawn(process.execPath, [COMMAND, ...args]);

  it("ends in silence when its reader goes", async () => {
    const child = start([...CSV, book]);
    const ending = Promise.all([once(child, "close"), text(child.stderr)]);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await ending).toEqual([[0, null], ""]);
  });

  it("leaves whole rows at Ctrl-C, and says how many", async () => {
    const child = start([...CSV, book]);
    let written = "";
    child.stdout.on("data", (piece: Buffer) => {
      if ((written += piece.toString()).length > 1000 && !child.killed) child.kill("SIGINT");
    });
    const [ending, stderr] = await Promise.all([once(child, "close"), text(child.stderr)]);
    const count = rowsOf(written).length.toLocaleString("en-US");
    expect([ending, written.at(-1), stderr]).toEqual([
      [null, "SIGINT"],
      "\n",
      `shotnoise: stopped after ${count} rows\n`,
    ]);
  });

  it("ends at one Ctrl-C when its reader has stopped reading", async () => {
    const child = start([...CSV, book]);
    await once(child.stdout, "readable");
    // Time for the pipe to fill.
    await setTimeout(1500);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    child.stdout.destroy();
  });

  it("answers a line while its input is still open, and stops at Ctrl-C as it waits", async () => {
    const child = start(["batch"]);
    child.stdin.write(lineAt(3));
    const [line] = (await once(child.stdout, "data")) as [Buffer];
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([null, "SIGINT"]);
    expect(parsed(line.toString())).toEqual([evaluate(jobAt(3))]);
  });
});

describe("input that is not all UTF-8", () => {
  const idsOf = (csv: string): string[] => rowsOf(csv).map(({ id }) => id);

  it.each(["", "\ufeff"])("gets one warning, and keeps its valid lines, after the mark %j", (mark) => {
    const stray = Buffer.from("Caf\xe9,2\n\x80,3\n", "latin1");
    const input = Buffer.concat([Buffer.from(`${mark}id,rate\nZürich,1\n`), stray, Buffer.from("Genève,4")]);
    const { status, stdout, stderr } = shotnoise(CSV, input);
    expect([status, idsOf(stdout)]).toEqual([0, ["Zürich", "Café", "€", "Genève"]]);
    expect(stderr).toMatch(/^shotnoise: standard input: warning: line 3 .*Windows-1252.*--encoding\n$/);
  });

  it("is read in silence once its encoding is given", () => {
    const input = Buffer.from("id,rate\n\xcf\xe8\xf0\xe8,1\n", "latin1");
    expect(idsOf(output([...CSV, "--encoding", "windows-1251"], input))).toEqual(["Пири"]);
  });
});
