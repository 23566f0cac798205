// --html and --xlsx, read back by a browser's parser and as a workbook.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { lacksBrowser, launchBrowser } from "../support/browser.js";
import {
  dataPath,
  exampleRows,
  expectClose,
  inShell,
  jobPath,
  output,
  results,
  scratch,
  shotnoise,
  sum,
} from "./support.js";

const inScratch = scratch();
const HOSTILE = '</script><img src=x onerror="alert(1)"><!-- & _x0041_';
const FORMULA = "=1+1";

function written(name: string, contents: string | object): string {
  writeFileSync(inScratch(name), typeof contents === "string" ? contents : JSON.stringify(contents));
  return inScratch(name);
}

type Sheet = (string | number)[][];

interface Report {
  readonly path: string;
  readonly html: string;
  readonly headings: string[];
  readonly parts: string[];
  readonly sheets: Record<string, Sheet>;
}

const ENTITIES: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&", _x005F_: "_" };
const found = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, part]) => part);

function cellOf(xml: string): string | number {
  const [text] = found(xml, /<t [^>]*>([^<]*)/g);
  return text?.replace(/&\w+;|_x005F_/g, (entity) => ENTITIES[entity]) ?? Number(found(xml, /<v>([^<]*)/g)[0]);
}

function report(name: string, args: readonly string[], status = 0): Report {
  const [path, book] = [inScratch(`${name}.html`), inScratch(`${name}.xlsx`)];
  const run = shotnoise([...args, "--html", path, "--xlsx", book]);
  expect(run.status, run.stderr).toBe(status);
  const [html, files] = [readFileSync(path, "utf8"), unzipSync(readFileSync(book))];
  const sheets = found(strFromU8(files["xl/workbook.xml"]), /<sheet name="([^"]*)"/g).map((sheet, i) => {
    const rows = found(strFromU8(files[`xl/worksheets/sheet${i + 1}.xml`]), /<row[^>]*>(.*?)<\/row>/gs);
    return [sheet, rows.map((row) => found(row, /<c (.*?)<\/c>/gs).map(cellOf))];
  });
  const parts = Object.values(files).map((bytes) => strFromU8(bytes));
  return { path, html, headings: found(html, /<h2>([^<]*)/g), parts, sheets: Object.fromEntries(sheets) };
}

const rowOf = (sheet: Sheet, first: string | number): number[] =>
  sheet.find(([name]) => name === first || String(name).trim() === first)?.slice(1) as number[];

describe("a programme with hostile names", () => {
  const job = {
    title: HOSTILE,
    model: { type: "exponential", rate: 0.1 },
    queries: [
      { type: "mean", label: FORMULA },
      { type: "priceProgramme", label: HOSTILE, covers: [{ name: HOSTILE, retention: 10, limit: 20 }] },
    ],
  };
  let made: Report;
  beforeAll(() => void (made = report("hostile", ["price", written("hostile.json", job)])));

  test("the curves and the covers are those of the closed forms", () => {
    const [gross, net] = rowOf(made.sheets.Exceedance, 100);
    expectClose(gross, 10 * Math.log(100), 1e-4);
    expectClose(net, 10 * Math.log(100) - 20, 1e-4);
    expectClose(rowOf(made.sheets.Covers, HOSTILE)[0], 10 * (Math.exp(-1) - Math.exp(-3)), 1e-9);
    expect(made.headings).toEqual(expect.arrayContaining(["Covers", "Gross and net", "Inputs and assumptions"]));
  });

  test("names stay text", () => {
    expect(made.html).not.toMatch(/<img|<!--/);
    expect(made.html.match(/<\/script/g)).toHaveLength(1);
    expect(made.sheets.Results).toContainEqual([FORMULA]);
    expect(made.parts.join("")).not.toMatch(/<f[ >]|<img|(?<!_x005F)_x0041_/);
    expect(made.parts.join("")).toContain('quotePrefix="1"');
  });

  test("the page prices as its job did, and names its input", () => {
    expect(results([made.path])).toEqual(results([inScratch("hostile.json")]));
    expect(made.html).toContain(createHash("sha256").update(JSON.stringify(job)).digest("hex"));
  });

  test.skipIf(lacksBrowser("the report in a browser"))(
    "a browser shows it and asks for nothing else",
    async () => {
      const browser = await launchBrowser();
      try {
        const [page, requests] = [await browser.newPage({ viewport: { width: 400, height: 800 } }), [] as string[]];
        page.on("request", (request) => requests.push(request.url()));
        await page.goto(pathToFileURL(made.path).href);
        expect(await page.textContent("h1")).toBe(HOSTILE);
        expect(JSON.parse((await page.textContent("script.job"))!)).toMatchObject(job);
        expect(await page.locator("figure > svg").textContent()).toContain("Net AEP");
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
        expect(requests).toHaveLength(1);
      } finally {
        await browser.close();
      }
    },
    60_000,
  );
});

test("a table by a column has its allocation, and the rows that were set aside", () => {
  const table = written(
    "lines.csv",
    `EventId,Rate,Loss,<b>Line\n1,0.1,100,${FORMULA}\n1,0.1,50,<i>\n2,0.02,900,<i>\nTotal,0.22,1050,\n`,
  );
  const { html, sheets } = report("lines", ["price", "--elt", table, "--by", "<b>Line"]);
  expectClose(rowOf(sheets.Allocation, FORMULA)[0], 0.1 * 100, 1e-6);
  expectClose(rowOf(sheets.Allocation, "<i>")[1], 23 / 33, 1e-6);
  expect(html).not.toMatch(/<[bi]>/);
  expect(html).toMatch(/<h2>Warnings<\/h2><ul><li>Set aside 1 row/);
});

test("a period table's curve is that of its return periods, and stops where the table does", () => {
  const { sheets } = report("years", ["price", "--elt", dataPath("years"), "--resamples", "20"]);
  expect(rowOf(sheets.Exceedance, 100)[0]).toBe(rowOf(sheets["Return periods"], 100)[0]);
  expect(rowOf(sheets.Exceedance, 250)).toBeUndefined();
  expect(rowOf(sheets["Sampling error"], "Mean")).toHaveLength(3);
});

test("the net of a period table is read at the same ranks as its gross", () => {
  const table = written(
    "ranks.csv",
    `Period,EventId,Loss\n${[1, 2, 3, 4].map((i) => `${i},${i},${100 * i}\n`).join("")}`,
  );
  const { sheets } = report("ranks", [
    "price",
    "--elt",
    table,
    "--periods",
    "4",
    "--layer",
    "50 xs 330",
    "--resamples",
    "0",
  ]);
  expect([2, 4].map((period) => rowOf(sheets.Exceedance, period))).toEqual([
    [300, 300, 300],
    [400, 350, 400],
  ]);
});

test("a fit has its three plots, and burning costs that are those of the list", () => {
  const { html, headings, sheets } = report("fit", [
    "fit",
    dataPath("losses"),
    "--years",
    "10",
    "--layer",
    "123k xs 100k",
    "--resamples",
    "20",
  ]);
  expect(headings).toEqual(expect.arrayContaining(["Exceedance", "Fitted and burning cost", "Tail", "Mean excess"]));
  expect(html.match(/<figure>/g)).toHaveLength(4);
  const paid = exampleRows("losses").map(({ Loss }) => Math.min(Math.max(Number(Loss) - 1e5, 0), 123e3));
  const [claims, , burningCost] = rowOf(sheets["Fitted and burning cost"], "123,000 xs 100,000");
  expect(claims).toBe(paid.filter(Boolean).length);
  expectClose(burningCost, sum(paid) / 10, 1e-9);
});

test("several jobs share a report, which says what failed", () => {
  const heavy = { model: { type: "pareto", shape: 0.5, scale: 1 }, queries: [{ type: "mean" }] };
  const files = [written("heavy.json", heavy), written("broken.json", "{"), jobPath("loggamma")];
  const { path, html, sheets } = report("several", ["price", ...files], 1);
  expect(rowOf(sheets["1 Results"], "Mean")[0]).toBe("infinite");
  expect(sheets).toHaveProperty("2 Exceedance");
  expect(html).toMatch(/<li>[^<]*broken.json: line 1/);
  expect(shotnoise(["price", path]).stderr).toContain("this page holds 2 jobs");
});

describe("the files", () => {
  const job = (): string => written("kept.json", { model: { type: "exponential", rate: 1 } });

  test("a report replaces no input and no other output", () => {
    const [input, other, link] = [job(), inScratch("other"), inScratch("link")];
    const before = readFileSync(input, "utf8");
    symlinkSync(input, link);
    for (const [args, message] of [
      [["price", input, "--html", link], "is an input"],
      [["fit", input, "--xlsx", input], "is an input"],
      [["price", input, "--html", other, "--xlsx", other], "--html and --xlsx name the same file"],
      [["fit", input, "--out", other, "--html", other], "--out and --html name the same file"],
      [["price", input, "--xlsx", "-"], "--xlsx needs a file of its own"],
    ] as const) {
      expect(shotnoise(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    }
    expect([readFileSync(input, "utf8"), existsSync(other)]).toEqual([before, false]);
  });

  test("a job that is not valid leaves the last report as it was", () => {
    const last = written("last.html", "kept");
    expect(shotnoise(["price", written("bad.json", {}), "--html", last]).status).toBe(1);
    expect(readFileSync(last, "utf8")).toBe("kept");
  });

  test("the usual output is the same, and a reader that leaves early does not cost the report", () => {
    expect(output(["price", job(), "--html", inScratch("same.html")])).toBe(output(["price", job()]));
    inShell(`shotnoise price "${job()}" --html "${inScratch("piped.html")}" | true`);
    expect(readFileSync(inScratch("piped.html"), "utf8")).toContain("</html>");
  });
});
