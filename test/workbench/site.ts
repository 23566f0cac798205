// Runs `shotnoise workbench`, and opens it in Chromium. It needs `npm run build` first, as `npm test` does.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { BrowserContextOptions, Page } from "playwright-core";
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

/** Starts the command on a free port, and waits for the address that it prints. */
export async function startServer(args: string[] = [], cli = "dist/cli.js"): Promise<{ url: string; stop(): void }> {
  const child = spawn(process.execPath, [cli, "workbench", "--port", "0", ...args], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  for await (const url of createInterface(child.stdout)) return { url, stop: () => void child.kill() };
  throw new Error("The command printed no address.");
}

export async function startSite(...args: string[]): Promise<Site> {
  const [{ url, stop }, browser] = await Promise.all([startServer(args), launchBrowser()]);
  const { origin } = new URL(url);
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
      page.on("request", (request) => request.url().includes(origin) || troubles.push(`A request: ${request.url()}`));
      await page.goto(url + fragment);
      await settled(page);
      return page;
    },
    async close() {
      stop();
      await browser.close();
    },
  };
}
