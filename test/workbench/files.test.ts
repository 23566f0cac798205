// Files into and out of the workbench, in Chromium.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import Papa from "papaparse";
import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { lacksBrowser } from "../support/browser.js";
import { cellsOf, parquetOf, workbookOf } from "../tables/packed.js";
import { hasPublicData, publicData } from "../tables/support.js";
import { box, CHARTS, choose, drop, enter, figure, save, startDrop, tile } from "./actions.js";
import { settled, startServer, startSite, type Site } from "./site.js";

const HTML = "<img src=x onerror=alert(1)>";
/** With what each leaves to be asked. */
const REAL_FILES: Record<string, Record<string, string>> = {
  "us-hurricane-elt.csv": {},
  "eltr-example.csv": {},
  "danish-fire.csv": {},
  "italian-motor.csv": {},
  "australian-catastrophes.csv": { "Amount column": "NormCost2014", "Date column": "FirstDay" },
  "us-liability.csv": { "Or years covered": "10" },
  "medical-years.csv.gz": {},
  "piwind/il_S1_mplt.parquet": {},
  "piwind/gul_S1_mplt.csv": {},
  "piwind/gul_S1_splt.csv": {},
  "piwind/il_S1_pltcalc.csv": { Periods: "1000" },
};

/** How many different heights a chart's curves or bars reach. An empty one has one. */
async function heightsOf(page: Page, chart: string): Promise<number> {
  const paths = await page
    .locator(`${chart} svg svg path`)
    .evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  return new Set(paths.join(" ").match(/(?<=,)[\d.]+/g)).size;
}

describe.skipIf(lacksBrowser("the workbench's files"))("the workbench", () => {
  let site: Site;
  let page: Page;
  beforeAll(async () => {
    site = await startSite();
    page = await site.open();
  });
  afterEach(() => expect(site.troubles.splice(0)).toEqual([]));
  afterAll(() => site?.close());

  it("prices a dropped event table, and keeps it out of the address", async () => {
    await choose(page, "bond");
    await drop(page, "events.csv", "EventId,Rate,Loss\n1,0.1,100\n2,0.02,1000\n3,0,5\n");
    await enter(page, "Frequency ψ", "1.5");
    expect([await tile(page, "net"), await tile(page, "gross")]).toEqual(["30.000000", "45.000000"]);
    expect(await page.innerText("#file-notes")).toContain("1 row set aside, from row 4");
    expect(await page.locator(CHARTS).count()).toBe(3);
    expect(page.url()).toBe(site.url);
  });

  it("fits losses, shows the fit, and keeps the user's terms when it fits again", async () => {
    await page.setInputFiles("#file", "examples/data/losses.csv");
    await settled(page);
    await enter(page, "Horizon, years", "2");
    await page.getByRole("combobox", { name: "Severity" }).selectOption("Exponential");
    await settled(page);
    expect(await page.locator("#fit-panel div > svg:visible").count()).toBe(3);
    expect(await page.innerText("#fit-doubt")).toMatch(/90% interval of [\d.,]+\w* to/);
    expect(await page.textContent("#ranking [aria-current] th")).toBe("Exponential");
    // An exponential fit keeps the mean, and the file covers ten years.
    const rows = readFileSync("examples/data/losses.csv", "utf8").trim().split("\n").slice(1);
    const twoYears = rows.reduce((sum, row) => sum + Number(row.split(",")[2]), 0) / 5;
    expect(Number((await tile(page, "net")).replaceAll(",", "")) / twoYears).toBeCloseTo(1, 6);
  });

  it("shows HTML in a file's name and headers as text, and asks for what the file leaves open", async () => {
    const [name, column] = [`${HTML}.csv`, `<b>${HTML}</b>`];
    await drop(page, name, `${column},<script>alert(2)</script>\n10,1\n20,2\n60,3\n30,5\n`);
    expect(await page.innerText("#file-name")).toBe(name);
    expect(await page.innerText("#reading-options .fault")).toContain(HTML);
    await enter(page, "Amount column", column);
    expect(await box(page, "Or years covered").getAttribute("aria-invalid")).toBe("true");
    await enter(page, "Or years covered", "2");
    expect(await page.innerText("#title")).toBe(name);
    expect(await page.innerText("#file-notes")).toContain(column);
    expect(await page.locator("body img, body b, body script").count()).toBe(0);
  });

  it("opens a workbook, and asks for its sheet and for its catalogue", async () => {
    const cells = cellsOf("Catalog,EventId,Rate,Loss\nSTC,1,0.1,100\nHIST,2,0.5,1000");
    const buffer = await workbookOf({ Wind: cells, Quake: cells });
    await page.setInputFiles("#file", { name: "perils.xlsx", mimeType: "", buffer });
    await settled(page);
    expect(await page.innerText("#reading-options .fault")).toContain('"Wind", "Quake"');
    await enter(page, "Sheet", "Wind");
    expect(await page.innerText("#reading-options .fault")).toContain("Set “Rows where”");
    await enter(page, "Rows where", "Catalog=STC");
    expect(await tile(page, "net")).toBe("10.000000");
  });

  it("splits a period table by a column, and allocates to its parts", async () => {
    await drop(page, "years.csv", `Year,Event,Line,Loss\n1,7,${HTML},100\n1,7,Motor,20\n3,8,Motor,60\n`);
    await page.locator("#reading").evaluate((details) => details.setAttribute("open", ""));
    await enter(page, "Periods", "4");
    await enter(page, "Parts by column", "Line");
    await enter(page, "Level", "0.5");
    // The worse two years of four.
    expect(await figure(page, "[data-query=allocate]", "Motor")).toEqual(["40.000000", "44.4%"]);
    expect(await page.textContent("[data-query=allocate] svg")).toContain(HTML);
    expect(await page.locator("body img").count()).toBe(0);
  });

  it("opens the file that the command names", async () => {
    const { url, stop } = await startServer(["examples/jobs/frechet.json"]);
    const other = await page.context().browser()!.newPage();
    await other.goto(url);
    await other.getByText("A job file.").waitFor().finally(stop);
    await other.close();
  });

  it("draws the law of an event table with too many atoms to list", async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => `${i},0.002,${1000 * (1 + ((i * i) % 9973))}`);
    await drop(page, "events.csv", `EventId,Rate,Loss\n${rows.join("\n")}`);
    expect(await heightsOf(page, "#density")).toBeGreaterThan(30);
  });

  it.skipIf(!hasPublicData).each(Object.entries(REAL_FILES))(
    "draws every chart of %s (skipped without ../shared/data)",
    async (name, options) => {
      await page.setInputFiles("#file", { name, mimeType: "", buffer: publicData(name) });
      await settled(page);
      await page.locator("#reading").evaluate((details) => details.setAttribute("open", ""));
      for (const [label, text] of Object.entries(options)) await enter(page, label, text);
      expect(await page.locator(".fault:not(:empty), #file-fault:not(:empty), .empty").allInnerTexts()).toEqual([]);
      for (const chart of ["#exceedance", "#density"]) expect(await heightsOf(page, chart), chart).toBeGreaterThan(5);
    },
  );

  it("opens Parquet in gzip", async () => {
    const buffer = gzipSync(parquetOf(cellsOf("EventId,Rate,Loss\n1,0.1,100\n2,0.02,1000")));
    await page.setInputFiles("#file", { name: "events", mimeType: "", buffer });
    await settled(page);
    expect(await tile(page, "net")).toBe("30.000000");
  });

  it("keeps the open model when a file cannot be read", async () => {
    await choose(page, "frechet");
    const files = { "empty.csv": "", "cut.json": '{ "model": {', "later.json": '{ "version": 2, "model": {} }' };
    for (const [name, text] of Object.entries(files)) {
      await drop(page, name, text);
      expect(await page.innerText("#file-fault"), name).toMatch(/.{10}\. The file was not read/);
      expect(await tile(page, "net")).toBe("88.663106");
    }
  });

  it("opens a wrong job so that it can be mended", async () => {
    await drop(page, "typo.json", JSON.stringify({ model: { type: "exponential", rate: 0.5, [HTML]: 1 } }));
    expect(await page.innerText("#form .fault")).toContain("unknown field");
    await enter(page, HTML, "");
    expect(await tile(page, "quantile")).toBe((2 * Math.log(200)).toPrecision(8));
  });

  it("opens every example job", async () => {
    for (const name of readdirSync("examples/jobs").filter((name) => name.endsWith(".json"))) {
      await drop(page, name, readFileSync(`examples/jobs/${name}`, "utf8"));
      expect(await page.locator(".fault:not(:empty), #file-fault:not(:empty)").allInnerTexts(), name).toEqual([]);
      expect(await page.locator(CHARTS).count(), name).toBeGreaterThanOrEqual(2);
    }
  });

  it("saves a job that the command line prices alike", async () => {
    await choose(page, "tower");
    await enter(page, "Claims a year", "3.5");
    const job = await save(page, "Job JSON");
    expect(job.name).toBe("reinsurance-tower-job.json");
    const output = execFileSync(process.execPath, ["dist/cli.js", "price", job.path, "--json"], { encoding: "utf8" });
    const { results } = JSON.parse(output);
    const { data } = Papa.parse<Record<string, string>>((await save(page, "Results CSV")).text, { header: true });
    const loaded = (of: string, figure: string): number =>
      Number(data.find((row) => row.of === of && row.figure === figure)?.loaded);
    expect(loaded("", "Premium")).toBe(results[0].value);
    expect(loaded("Tower of 3 layers", "Premium of all layers")).toBe(results.at(-1).value);
    expect(loaded("AEP curve", "1 in 200 loss") / results[1].value).toBeCloseTo(1, 2);
  });

  it("saves results in which no cell is a formula", async () => {
    const queries = ["=1+1", " @SUM(A1)", "a;-2", "\t+3", HTML].map((label) => ({ type: "mean", label }));
    await drop(page, "job.json", JSON.stringify({ title: "=2+2", model: { type: "exponential", rate: 1 }, queries }));
    const { text } = await save(page, "Results CSV");
    expect(text).toContain("'=2+2,'=1+1,Mean,1,");
    expect(text).not.toMatch(/(^|[,;\t])[\s"]*[-+=@]/m);
    expect(await page.innerText("#figures")).toContain(HTML);
  });

  it("shows the progress of long work, and drops it for newer work", async () => {
    const arrivals = { type: "poisson", rate: 50 };
    const model = { type: "aggregateClaims", arrivals, severity: { type: "pareto", shape: 2, scale: 1 }, horizon: 1 };
    const paymentTimes = Array.from({ length: 1000 }, (_, i) => (i + 1) / 100);
    const bonds = Array.from({ length: 100 }, (_, i) => ({
      type: "priceCatBond",
      trigger: 500 + i,
      coupon: 0,
      paymentTimes,
    }));
    await startDrop(page, "long.json", JSON.stringify({ model, queries: bonds }));
    await page.locator("#progress").getByText("Contracts").waitFor();
    expect(await tile(page, "net")).toBe("50.000000");
    await choose(page, "frechet");
    expect(await tile(page, "net")).toBe("88.663106");
    expect([await page.isHidden("#contract-panel"), await page.isHidden("#progress")]).toEqual([true, true]);
  });

  it("runs the benchmark, whose sides agree", async () => {
    await page.getByRole("button", { name: "Run the benchmark" }).click();
    await page.locator("#benchmark-status", { hasText: /\.$/, hasNotText: "It takes" }).waitFor();
    expect(await page.innerText("#benchmark-status")).toMatch(/same answers/);
    const ratios = await page.locator("#timings td:last-child").allInnerTexts();
    expect(ratios).toEqual(Array(4).fill(expect.stringMatching(/^[\d.,]+×$/)));
  });
});
