// The packed package under Jest, traced for deployment, and bundled for a server. It needs `npm run build` first.
import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { nodeFileTrace } from "@vercel/nft";
import * as vite from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { installPackage, type Project } from "./install.js";

const { resolve } = createRequire(import.meta.url);

let project: Project;
beforeAll(() => {
  project = installPackage();
});
afterAll(() => project?.remove());

test.each(["node", "jsdom"])("Jest runs it in its %s environment, as an ES module and as CommonJS", (environment) => {
  const config = {
    testEnvironment: resolve(`jest-environment-${environment}`),
    testMatch: ["<rootDir>/jest/*.spec.*"],
    cacheDirectory: join(project.folder, "cache"),
    transform: {},
  };
  const flags = ["--config", JSON.stringify(config), "--runInBand", "--json"];
  const report = project.run(process.execPath, "--experimental-vm-modules", resolve("jest/bin/jest"), ...flags);
  expect(JSON.parse(report)).toMatchObject({ numPassedTestSuites: 2, numPassedTests: 6, success: true });
});

const LOADING = {
  mjs: `import { readLosses } from "shotnoise"; import { createPool } from "shotnoise/node";`,
  cjs: `const { readLosses } = require("shotnoise"); const { createPool } = require("shotnoise/node");`,
};

/** A server that prints the mean of 1, 2 and 6, or the reason for a failure, for two calls at once on one worker. */
function writeServer(extension: keyof typeof LOADING): string {
  const script = `${LOADING[extension]}
    const model = { type: "discrete", values: [...readLosses("loss\\n1\\n2\\n6\\n").amounts] };
    const pool = createPool({ workers: 1 });
    const call = () => pool.evaluate({ model, queries: [{ type: "mean" }] });
    for (const reply of [call(), call()]) {
      reply.then(({ results }) => console.log(results[0].value.toFixed(9)), (error) => console.log(error.message));
    }`;
  const path = join(project.folder, `server.${extension}`);
  writeFileSync(path, script);
  return path;
}

test.each(["mjs", "cjs"] as const)("@vercel/nft finds every file that a .%s server needs", async (extension) => {
  const { fileList } = await nodeFileTrace([writeServer(extension)], { base: project.folder });
  // Outside the project, so that Node cannot fall back on its node_modules.
  const deployed = join(project.folder, "..", `deployed-${extension}`);
  for (const file of fileList) cpSync(join(project.folder, file), join(deployed, file));
  expect(project.run(process.execPath, join(deployed, `server.${extension}`))).toBe("3.000000000\n".repeat(2));
});

test("in a bundle without the worker's file, each call on a pool is rejected with the cause", async () => {
  const build = { ssr: writeServer("mjs"), outDir: "bundle" };
  await vite.build({ root: project.folder, logLevel: "error", build, ssr: { noExternal: true } });
  expect(project.run(process.execPath, "bundle/server.js")).toMatch(
    /^(A worker thread failed: Cannot find module .*worker\.js.*mark it as external.*\n){2}$/,
  );
});
