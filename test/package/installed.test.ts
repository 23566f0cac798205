// The packed package in a user's Node project. It needs `npm run build` first, as `npm test` does.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startServer } from "../workbench/site.js";
import { installPackage, type Project } from "./install.js";

// The 0.999 quantile of Poisson(100)–lognormal(0, 2), and Q(1001, 1001).
const [QUANTILE, GAMMA_Q] = [5853.0601, 0.4957969];

let project: Project;
beforeAll(() => {
  project = installPackage();
});
afterAll(() => project?.remove());

describe.each(["import", "require"])("by %s", (load) => {
  const evaluate = (body: string) =>
    JSON.parse(
      project.run(process.execPath, "-e", `(async () => { ${body} })().then(JSON.stringify).then(console.log)`),
    );

  test("the entries work", () => {
    const [quantile, , , gammaQ] = evaluate(`
      const { figures } = await import("./src/figures.js");
      return JSON.parse(figures({ ...await ${load}("shotnoise"), ...await ${load}("shotnoise/numerics") }));`);
    expect(quantile).toBeCloseTo(QUANTILE, 3);
    expect(gammaQ).toBeCloseTo(GAMMA_Q, 6);
  });

  test("the pool finds its worker, and throws the main entry's errors", () => {
    const [quantile, isModelError] = evaluate(`
      const [{ ModelError }, { createPool }] = [await ${load}("shotnoise"), await ${load}("shotnoise/node")];
      const pool = createPool({ workers: 1 });
      const { results } = await pool.evaluate(require("./job.json"));
      return [results[0].value, await pool.evaluate({}).catch((error) => error instanceof ModelError)];`);
    expect(quantile).toBeCloseTo(QUANTILE, 3);
    expect(isModelError).toBe(true);
  });
});

test("the command works", () => {
  const { results } = JSON.parse(project.run("npx", "shotnoise", "price", "job.json", "--json"));
  expect(results[0].value).toBeCloseTo(QUANTILE, 3);
});

test("the command finds its worker", () => {
  const job = JSON.parse(readFileSync(join(project.folder, "job.json"), "utf8"));
  writeFileSync(join(project.folder, "book.jsonl"), `${JSON.stringify(job)}\n`);
  const { results } = JSON.parse(project.run("npx", "shotnoise", "batch", "book.jsonl"));
  expect(results[0].value).toBeCloseTo(QUANTILE, 3);
});

test("the command serves the workbench", async () => {
  const { url, stop } = await startServer([], join(project.folder, "node_modules/shotnoise/dist/cli.js"));
  try {
    const names = ["", "main.js", "styles.css", "pricing-worker.js", "files-worker.js", "benchmark-worker.js"];
    for (const name of names) expect((await fetch(url + name)).status, name).toBe(200);
  } finally {
    stop();
  }
});

test("the schema and the WebAssembly file are exported", () => {
  const find = (name: string) => project.run(process.execPath, "-p", `require.resolve("shotnoise/${name}")`).trim();
  const { $schema } = JSON.parse(readFileSync(join(project.folder, "job.json"), "utf8"));
  expect(find("job.schema.json")).toBe(join(project.folder, $schema));
  expect(WebAssembly.validate(readFileSync(find("shotnoise.wasm")))).toBe(true);
});

test("it holds the licence, and no sources or tests", () => {
  const files = readdirSync(join(project.folder, "node_modules/shotnoise"));
  expect(files).toContain("LICENSE");
  for (const folder of ["src", "assembly", "build", "test", "bench"]) expect(files).not.toContain(folder);
});

test("publint finds nothing", async () => {
  const tarball = new Uint8Array(readFileSync(project.tarball)).buffer;
  expect((await publint({ pack: { tarball } })).messages).toEqual([]);
});

test("its types are right under every module resolution", () => {
  const attw = resolve("node_modules/.bin/attw");
  const report = project.run(attw, project.tarball, "--config-path", resolve(".attw.json"), "--no-definitely-typed");
  expect(report).toContain("No problems found");
});
