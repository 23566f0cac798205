// The import directions that ESLint enforces.
import { readdirSync } from "node:fs";
import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

async function refuses(filePath: string, specifier: string): Promise<boolean> {
  const [{ messages }] = await eslint.lintText(`export * from "${specifier}";`, { filePath });
  return messages.some(({ ruleId }) => ruleId === "no-restricted-imports");
}

test.each([
  ["src/model/a.ts", "../wasm/elementary.js"],
  ["src/engine/laws/a.ts", "../../contracts/index.js"],
  ["src/engine/a.ts", "../wasm/heap.js"],
  ["src/contracts/a.ts", "../fit/index.js"],
  ["src/numerics/a.ts", "../engine/mesh.js"],
  ["src/jobs/a.ts", "../batch/index.js"],
  ["src/batch/a.ts", "commander"],
  ["src/report/a.ts", "node:fs"],
  ["src/tables/a.ts", "fs"],
  ["src/index.ts", "./node/index.js"],
  ["src/workbench/a.ts", "node:fs"],
  ["examples/a.js", "../src/index.js"],
])("%s may not import %s", async (file, specifier) => {
  expect(await refuses(file, specifier)).toBe(true);
});

test.each([
  ["src/fit/a.ts", "../engine/matrix.js"],
  ["src/wasm/a.ts", "../../build/core.js"],
  ["src/node/cli/a.ts", "node:fs"],
  ["examples/a.js", "shotnoise"],
  ["src/workbench/a.ts", "../report/figures.js"],
])("%s may import %s", async (file, specifier) => {
  expect(await refuses(file, specifier)).toBe(false);
});

test("every folder of src has its place in the layout", async () => {
  for (const entry of readdirSync("src", { withFileTypes: true })) {
    if (!entry.isDirectory() || entry.name === "node") continue;
    expect(await refuses(`src/${entry.name}/a.ts`, "../node/index.js"), entry.name).toBe(true);
  }
});
