// The packed package in a page and its worker, with no configuration. It needs `npm run build` first, as `npm test` does.
import { join } from "node:path";
import { promisify } from "node:util";
import type { Browser } from "playwright-core";
import * as index from "shotnoise";
import { gammaQ } from "shotnoise/numerics";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { lacksBrowser, launchBrowser } from "../support/browser.js";
import { serve } from "../support/serve.js";
import { installPackage, type Project } from "./install.js";
import { figures } from "./project/src/figures.js";

describe.skipIf(lacksBrowser("the pages built on the packed package"))("a page and its worker", () => {
  let project: Project;
  let browser: Browser;

  beforeAll(async () => {
    project = installPackage();
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    project?.remove();
  });

  async function expectNodesFigures(url: string): Promise<void> {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const failure = new Promise((_, reject) => page.on("pageerror", reject));
    const answered = page.goto(url).then(() => page.waitForSelector("#worker:not(:empty)", { timeout: 90_000 }));
    await Promise.race([failure, answered]);
    const expected = figures({ ...index, gammaQ });
    expect(await page.locator("p").allTextContents()).toEqual([expected, expected]);
  }

  async function served(folder: string): Promise<string> {
    const site = await serve(join(project.folder, folder));
    onTestFinished(() => site.close());
    return site.url;
  }

  test("from a plain module script", async () => {
    await expectNodesFigures(`${await served(".")}plain.html`);
  });

  test("from Vite's development server", async () => {
    const server = await vite.createServer({ root: project.folder, logLevel: "error", server: { host: "127.0.0.1" } });
    onTestFinished(() => server.close());
    await server.listen();
    await expectNodesFigures(server.resolvedUrls!.local[0]);
  });

  test("built by Vite", async () => {
    await vite.build({ root: project.folder, logLevel: "error" });
    await expectNodesFigures(await served("dist"));
  });

  test("built by webpack", async () => {
    const options = { context: project.folder, mode: "production", output: { path: join(project.folder, "dist") } };
    const { compilation } = (await promisify(webpack)(options as never)) as webpack.Stats;
    // Its advice on size counts bytes before compression, and size.test.ts covers that.
    const warnings = compilation.warnings.filter(
      ({ message }) => !/size limit|performance recommendations/.test(message),
    );
    expect([...compilation.errors, ...warnings]).toEqual([]);
    await expectNodesFigures(`${await served(".")}webpack.html`);
  });
});
