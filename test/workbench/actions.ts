// What a user does on the page.
import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { settled } from "./site.js";

/** Of the model's own three charts, those that are drawn. */
export const CHARTS = ":is(#exceedance, #density, #path):has(svg)";

export const box = (page: Page, name: string): Locator => page.getByRole("textbox", { name, exact: true });
export const tile = (page: Page, id: string): Promise<string> => page.innerText(`#${id} dt + dd`);

/** The cells of a table's row. */
export const figure = (page: Page, table: string, name: string): Promise<string[]> =>
  page.locator(`${table} tr:has(th:text-is("${name}")) td`).allInnerTexts();

export async function enter(page: Page, name: string, text: string): Promise<void> {
  await box(page, name).fill(text);
  await settled(page);
}

export async function choose(page: Page, preset: string): Promise<void> {
  await page.getByLabel("Start from").selectOption(preset);
  if (preset.endsWith(".csv")) await page.getByRole("heading", { name: preset }).waitFor();
  await settled(page);
}

/** Drops a file on the page, without waiting for it to be read. */
export async function startDrop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export async function drop(page: Page, name: string, text: string): Promise<void> {
  await startDrop(page, name, text);
  await settled(page);
}

export async function save(page: Page, name: string): Promise<{ name: string; path: string; text: string }> {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  const path = await download.path();
  return { name: download.suggestedFilename(), path, text: readFileSync(path, "utf8") };
}
