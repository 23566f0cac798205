// The built package in Chromium against Node. It needs `npm run build` first, as `npm test` does.
import type { Browser, Page } from "playwright-core";
import * as index from "shotnoise";
import * as numerics from "shotnoise/numerics";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { lacksBrowser, launchBrowser } from "../support/browser.js";
import { serve, type Site } from "../support/serve.js";
import { run } from "./cases.js";
import { SUITES } from "./suites.js";

const POLICY = "content-security-policy";

describe.skipIf(lacksBrowser("the comparison of Chromium with Node"))("in Chromium", () => {
  let browser: Browser;
  let strict: Site;
  let allowing: Site;

  beforeAll(async () => {
    browser = await launchBrowser();
    strict = await serve(".", { [POLICY]: "default-src 'none'; script-src 'self'" });
    allowing = await serve(".", { [POLICY]: "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'" });
  });
  afterAll(() => Promise.all([browser?.close(), strict?.close(), allowing?.close()]));

  async function open(site: Site): Promise<Page> {
    const page = await browser.newPage();
    await page.goto(`${site.url}test/browser/`);
    return page;
  }

  describe("under the documented policy", () => {
    let page: Page;
    beforeAll(async () => {
      page = await open(allowing);
    });

    test.each(SUITES)("the bits are Node's for %s", async (_, suite, input) => {
      const expected = run({ ...index, ...numerics }, suite, input);
      expect(expected.length).toBeGreaterThan(0);
      expect(await page.evaluate(`run(${JSON.stringify(suite)}, ${JSON.stringify(input)})`)).toEqual(expected);
    });
  });

  test("a policy without 'wasm-unsafe-eval' gets a message that says what to add", async () => {
    const page = await open(strict);
    expect(await page.textContent("body")).toMatch(
      /^shotnoise cannot start: this host forbids compiling WebAssembly.*add 'wasm-unsafe-eval' to script-src/,
    );
  });
});
