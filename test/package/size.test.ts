// What a page pays for the pricing calls. It needs `npm run build` first, as `npm test` does.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as vite from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SOURCE as CORE } from "../../build/core.js";
import { SOURCE as FITTER } from "../../build/fit.js";
import { SOURCE as SIMULATOR } from "../../build/simulate.js";
import * as contracts from "../../src/contracts/index.js";
import * as constructors from "../../src/model/index.js";
import { installPackage, type Project } from "./install.js";

const QUERIES = `mean, variance, standardDeviation, skewness, cumulant, premium, cdf, survival, density, pmf,
  limitedMean, laplace, characteristic, quantile, tvar, distribution, evaluate`;
const PRICING = [...Object.keys(constructors), ...Object.keys(contracts), QUERIES].join(", ");

let project: Project;
let pricing: string;

/** The scripts of a page that uses these exports, as Vite builds them. */
async function bundle(names: string): Promise<string> {
  const script = `import { ${names} } from "shotnoise"; globalThis.used = [${names}];`;
  writeFileSync(join(project.folder, "src/index.js"), script);
  const { output } = (await vite.build({ root: project.folder, logLevel: "error" })) as vite.Rolldown.RolldownOutput;
  const scripts = output.filter(({ fileName }) => fileName !== "index.html");
  return scripts.map(({ fileName }) => readFileSync(join(project.folder, "dist", fileName), "utf8")).join("");
}

beforeAll(async () => {
  project = installPackage();
  pricing = await bundle(PRICING);
});
afterAll(() => project?.remove());

// The budget of 110 kB is missed, and docs/browser.md says why. This keeps the page from growing further.
test("every constructor, query and contract, with evaluate, is under 165 kB gzipped", () => {
  expect(pricing).toContain(CORE.prefix);
  expect(gzipSync(pricing).length).toBeLessThan(165_000);
});

test("the page holds no reader, simulator or fitter", async () => {
  const others = await bundle("readLosses, simulate, fitSeverity");
  for (const trace of ["MissingQuotes", "TableError", SIMULATOR.prefix, FITTER.prefix]) {
    expect(others.includes(trace), trace).toBe(true);
    expect(pricing.includes(trace), trace).toBe(false);
  }
});

test("the page holds none of the wording of reports", () => {
  expect(pricing.match(/Par coupon|Rate on line|quota share/g)).toBeNull();
});

test("a page with the readers holds no library for Excel or Parquet", async () => {
  expect((await bundle("readLosses, tableKind")).match(/thrift|invalid zip data|sharedStrings/g)).toBeNull();
});

test("the page holds no command-line code", () => {
  expect(pricing.match(/["'`]node:|process\.(argv|std|exit)|commander/g)).toBeNull();
});
