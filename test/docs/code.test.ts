// Runs the code that the README and the docs show, against the built package, in a folder with a copy of examples/.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { evaluate } from "../../src/index.js";
import { blocksOf, PAGES, ROOT } from "./pages.js";

// A comment after an expression, printed or not, shows its value: whole, or its first digits and an ellipsis.
const SHOWN = /^(\s*)(?!const |let )(?:console\.log)?(.+); \/\/ (-?\d[\d.e+-]*…?|"[^"]*"|true|false|Infinity)$/gm;
const CHECK = `
function shows(value, shown) {
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  const digits = shown.replace("…", "");
  const lastPlace = 10 ** -(digits.split(".")[1] ?? "").length;
  if (shown === digits ? text !== shown : !(Math.abs(value - digits) < lastPlace)) {
    throw new Error("The page shows " + shown + ", but the value is " + text);
  }
}`;

const checked = (code: string): string =>
  code.replace(SHOWN, (_, indent, expression, shown) => `${indent}shows(${expression}, ${JSON.stringify(shown)});`) +
  CHECK;

const commandsIn = (code: string): string[] =>
  code
    .replaceAll("\\\n", " ")
    .split("\n")
    .filter((line) => line.includes("npx shotnoise"))
    .map((line) => line.replaceAll("npx shotnoise", `"${process.execPath}" node_modules/shotnoise/dist/cli.js`));

describe.each(PAGES.filter((page) => blocksOf(page).length > 0))("%s", (page) => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "shotnoise-docs-"));
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/shotnoise"));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  function expectToRun(command: string, input = ""): void {
    const { status, stderr } = spawnSync(command, { cwd: folder, input, shell: true, encoding: "utf8" });
    expect(status, `${command}\n${stderr}`).toBe(0);
  }

  const runnable = blocksOf(page).filter(
    ({ language, code }) =>
      language === "js" ||
      (language === "sh" && commandsIn(code).length > 0) ||
      (language === "json" && code.includes('"model"')),
  );
  if (runnable.length === 0) return void it.skip("shows no code of the package");
  it.each(runnable)("runs its $language block %#", ({ language, code }) => {
    if (language === "js") expectToRun(`cat > block.mjs && "${process.execPath}" block.mjs`, checked(code));
    else if (language === "sh") commandsIn(code).forEach((command) => expectToRun(command));
    else expect(evaluate(JSON.parse(code)).results.length).toBeGreaterThan(0);
  });
});
