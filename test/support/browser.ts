// Finds the system's Chromium for the tests and benchmarks that need a real browser.
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ADVICE = "No Chromium was found on PATH. On Debian: apt-get install chromium.";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findBrowser(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

/**
 * For `describe.skipIf(lacksBrowser("the page's tests"))`. It says so when it skips.
 * @throws If there is no browser and the environment variable REQUIRE_BROWSER is set.
 */
export function lacksBrowser(what: string): boolean {
  if (findBrowser()) return false;
  if (process.env.REQUIRE_BROWSER) throw new Error(`REQUIRE_BROWSER is set. ${ADVICE}`);
  // Vitest drops the console output of a file whose tests are all skipped.
  process.stderr.write(`Skipped ${what}. ${ADVICE}\n`);
  return true;
}

export async function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error(ADVICE);
  return chromium.launch({ executablePath, args: ["--disable-background-networking"] });
}
