// Builds the workbench, serves it as `npm run workbench` does, and opens it in Chromium.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { build, preview } from "vite";
import { launchBrowser } from "../support/browser.js";

export interface Site {
  readonly url: string;
  /** Uncaught errors, errors in the console, dialogs, and requests to any other site. */
  readonly troubles: string[];
  open(fragment?: string, options?: BrowserContextOptions): Promise<Page>;
  close(): Promise<void>;
}

/** Waits until no file is being read and nothing is being priced. */
export async function settled(page: Page): Promise<void> {
  await page.locator("[aria-busy=true]").first().waitFor({ state: "detached" });
}

export async function startSite(): Promise<Site> {
  const root = fileURLToPath(new URL("../../examples/workbench", import.meta.url));
  const outDir = mkdtempSync(join(tmpdir(), "workbench-"));
  const config = { root, logLevel: "error", build: { outDir }, preview: { port: 0 } } as const;
  await build(config);
  const [server, browser] = await Promise.all([preview(config), launchBrowser()]);
  const url = server.resolvedUrls!.local[0];
  const troubles: string[] = [];
  return {
    url,
    troubles,
    async open(fragment = "", options = {}) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => troubles.push(error.message));
      page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
      page.on("dialog", (dialog) => (troubles.push(`A dialog: ${dialog.message()}`), dialog.dismiss()));
      page.on("request", (request) => request.url().includes(url) || troubles.push(`A request: ${request.url()}`));
      await page.goto(url + fragment);
      await settled(page);
      return page;
    },
    async close() {
      await Promise.all([browser.close(), server.close()]);
      rmSync(outDir, { recursive: true });
    },
  };
}
