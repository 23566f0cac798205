// The workbench as a user meets it, in Chromium.
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { PRESETS } from "../../src/workbench/job/presets.js";
import { lacksBrowser } from "../support/browser.js";
import { box, CHARTS, choose, drop, enter, figure, save, tile } from "./actions.js";
import OLD_LINKS from "./released-links.json";
import { settled, startSite, type Site } from "./site.js";

const references: { id: string; expect: number }[] = JSON.parse(readFileSync("test/reference/papers.json", "utf8"));
const reference = (id: string): string => references.find((entry) => entry.id === id)!.expect.toPrecision(8);

const CLAIMS = {
  type: "aggregateClaims",
  arrivals: { type: "poisson", rate: 4 },
  severity: { type: "exponential", rate: 0.1 },
  horizon: 1,
};

// Kept as it was first written, like those of released-links.json: every later version must open it.
const LINK =
  "#v1=eJxlz8EKwkAMhOFXkTkHaUUvexOfJNTYhm67JQkFLfvuUvEgeJ7v8M-GVcy1zEgtITSyIOF6GGWJQ9Z5BGEqd8lIG-K57Ku4d4MYCIsrUnts_w33vUnPIbfMOjkIbKYrZ_9BS1H3MoNgHIJ0rgSXVUzj-cMeJt0gAUIuHccn9kLwjvfYtiH4wLs8VcJQTF_fOzqHmHggNcfmUmt9A4T-Tho";

describe.skipIf(lacksBrowser("the workbench's page"))("the workbench", () => {
  let site: Site;
  let page: Page;
  beforeAll(async () => {
    site = await startSite();
    page = await site.open("", { permissions: ["clipboard-read", "clipboard-write"] });
  });
  afterEach(() => expect(site.troubles.splice(0)).toEqual([]));
  afterAll(() => site?.close());

  it("is served to this machine only", () => {
    expect(new URL(site.url).hostname).toBe("127.0.0.1");
  });

  it("draws every preset in full", async () => {
    for (const name of Object.keys(PRESETS)) {
      await choose(page, name);
      expect(await page.locator(CHARTS).count(), name).toBe(3);
      expect(await page.locator(".fault:not(:empty), .empty").allInnerTexts(), name).toEqual([]);
      expect(await tile(page, "tvar"), name).toMatch(/^[\d,.]{9,}$/);
    }
  });

  it("gives the papers' premiums", async () => {
    for (const [name, table] of Object.entries({ loggamma: "5.4", frechet: "5.6", gumbel: "5.9" })) {
      await choose(page, name);
      expect(await tile(page, "net")).toBe(reference(`jang-krvavych/${table}/5/net`));
      expect(await tile(page, "gross")).toBe(reference(`jang-krvavych/${table}/5/gross`));
    }
    await choose(page, "cox");
    expect((await figure(page, "#contract-figures", "Premium"))[1]).toBe(reference("jang-cox/4.1/1.0"));
  });

  it("reads the exceedance curves at the cursor", async () => {
    await choose(page, "bond");
    // The largest of Poisson(1.5) Pareto(2.5, 150) claims is below x with probability exp(−1.5·(1 + x/150)^−2.5).
    const occurrence = 150 * ((-Math.log(0.99) / 1.5) ** (-1 / 2.5) - 1);
    expect(await page.locator("#exceedance title").allTextContents()).toContainEqual(
      expect.stringMatching(new RegExp(`^1 in 100\\n.*\\nOEP: ${occurrence.toPrecision(3)}\\n`)),
    );
  });

  it("follows a slider from the keyboard, and ends on its last position", async () => {
    await choose(page, "moments");
    await page.getByRole("slider", { name: "Claims a year" }).focus();
    for (let press = 0; press < 10; press++) await page.keyboard.press("ArrowRight");
    await settled(page);
    expect(await box(page, "Claims a year").inputValue()).toBe("60");
    expect(await tile(page, "net")).toBe(
      ((6000 * -Math.expm1(-0.05)) / 0.05).toLocaleString("en", { maximumFractionDigits: 4 }),
    );
    await enter(page, "Horizon, years", "perpetual");
    expect(await tile(page, "net")).toBe("120,000.00");
  });

  it("puts an error beside its field, and takes it away", async () => {
    await choose(page, "tower");
    const before = await tile(page, "net");
    await enter(page, "Claims a year", "1,5");
    const rate = box(page, "Claims a year");
    expect(await rate.getAttribute("aria-invalid")).toBe("true");
    expect(await page.innerText(`[id="${await rate.getAttribute("aria-describedby")}"]`)).toMatch(
      /^Expected .*2500\.5/,
    );
    expect(await page.innerText("#stale")).toMatch(/out of date/);
    expect(await page.getByRole("button", { name: "Results CSV" }).isDisabled()).toBe(true);

    await enter(page, "Claims a year", "3");
    await enter(page, "Size tilt γ", "-0.01");
    expect(await page.innerText("[data-path='model.gamma'] .fault")).toMatch(/psi/);
    await enter(page, "Size tilt γ", "");

    await page.getByRole("group", { name: "Layer 2" }).getByRole("textbox", { name: "Limit" }).fill("-5");
    await settled(page);
    expect(await page.locator("[aria-invalid]").getAttribute("id")).toBe("queries[5].layers[1].limit");
    expect([await tile(page, "net"), await page.innerText("#stale")]).toEqual([before, ""]);
  });

  it("changes the family, and adds and removes contracts, keeping the focus", async () => {
    await choose(page, "frechet");
    await page.getByRole("combobox", { name: "Claim size" }).focus();
    await page.keyboard.press("Home");
    await enter(page, "Rate", "0.1");
    await enter(page, "Force of interest", "0%");
    expect(await tile(page, "net")).toBe("40.000000");
    await page.getByRole("combobox", { name: "Arrivals" }).focus();
    await page.keyboard.press("ArrowDown");
    expect(await page.evaluate(() => document.activeElement?.id)).toBe("model.model.arrivals.type");

    await page.getByRole("button", { name: "Add: Claim layer" }).click();
    for (const [name, text] of Object.entries({ "Reinstatement rates": "", Retention: "10", Limit: "" })) {
      await enter(page, name, text);
    }
    expect(await figure(page, "#contract-figures", "Premium")).toEqual(
      [40 / Math.E, 44 / Math.E].map((x) => x.toPrecision(8)),
    );
    await page.getByRole("button", { name: "Remove Tower" }).click();
    await settled(page);
    expect(await page.isHidden("#contract-panel")).toBe(true);
    expect(await page.evaluate(() => document.activeElement?.id)).toBe("contracts-title");
  });

  it("restores an edited model from its link", async () => {
    await choose(page, "tower");
    await enter(page, "Frequency ψ", "1.5");
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.getByText("The link is copied").waitFor();
    const other = await site.open(new URL(await page.evaluate(() => navigator.clipboard.readText())).hash);
    expect(await tile(other, "gross")).toBe((4.5 * Math.exp(2 + 1.1 ** 2 / 2)).toPrecision(8));
    expect(await other.innerText("#contract-figures")).toBe(await page.innerText("#contract-figures"));
    await other.close();
  });

  it("opens a link of the first version, and says what is wrong with a cut one", async () => {
    await page.goto(site.url + LINK);
    await page.getByRole("heading", { name: "A kept link" }).waitFor();
    await settled(page);
    expect([await tile(page, "net"), await tile(page, "gross")]).toEqual(["88.663106", "97.529416"]);
    await page.goto(site.url + LINK.slice(0, -20));
    await page.getByText("The link is damaged").waitFor();
    expect(await tile(page, "net")).toBe("88.663106");
  });

  it.each(Object.entries(OLD_LINKS))("opens a released link whole: %s", async (title, link) => {
    await page.goto(site.url + link);
    await page.getByRole("heading", { name: title }).waitFor();
    await settled(page);
    expect(await page.locator(".fault:not(:empty), .empty").allInnerTexts()).toEqual([]);
    const written = inflateSync(Buffer.from(link.slice("#v1=".length), "base64url")).toString();
    expect(JSON.parse((await save(page, "Job JSON")).text)).toEqual(JSON.parse(written));
  });

  it("builds a programme, and shows gross and net side by side", async () => {
    await drop(page, "job.json", JSON.stringify({ model: CLAIMS }));
    await page.getByRole("button", { name: "Add: Programme" }).click();
    await enter(page, "Retention", "10");
    await enter(page, "Limit", "");
    await page.getByRole("button", { name: "Add: Quota share" }).click();
    const second = page.getByRole("group", { name: "Cover 2" });
    await second.getByText("More terms").click();
    await second.getByRole("textbox", { name: "Name" }).fill("<b>1</b>");
    await settled(page);
    // The layer takes 1/e of an exponential claim, and the quota share a quarter of the rest.
    const net = 0.75 * 40 * (1 - 1 / Math.E);
    const expected = [40, 40 - net, net, 40 / Math.E, net / 3].map((x) => x.toPrecision(6));
    expect(await figure(page, "[data-query=priceProgramme]", "Expected loss")).toEqual(expected);
    expect(await page.innerText("[data-query=priceProgramme]")).toContain("<b>1</b>");
  });

  it("simulates what has no exact route, and says so", async () => {
    const covers = [
      { retention: 5, limit: 5, aggregateLimit: 7 },
      { retention: 2, limit: 10, aggregateDeductible: 3, aggregateLimit: 9, stage: 2 },
    ];
    await drop(
      page,
      "job.json",
      JSON.stringify({ model: CLAIMS, paths: 20_000, queries: [{ type: "priceProgramme", covers }] }),
    );
    expect(await page.innerText("[data-query=priceProgramme]")).toMatch(/\d\*[^]*\* Simulated/);
  });

  it("loads a price, ranks the sensitivities, and gives the chance of ruin", async () => {
    await drop(page, "job.json", JSON.stringify({ model: CLAIMS }));
    for (const name of ["Loaded price", "Sensitivities", "Ruin"])
      await page.getByRole("button", { name: `Add: ${name}` }).click();
    await page.getByRole("combobox", { name: "Distortion" }).selectOption("TVaR");
    await page.getByRole("combobox", { name: "Of", exact: true }).selectOption("Premium");
    for (const [name, text] of Object.entries({ Level: "0.995", Capital: "50", "Premiums a year": "50" }))
      await enter(page, name, text);
    expect(Number((await figure(page, "#figures", "Price under TVaR 0.995"))[0])).toBeCloseTo(
      Number(await tile(page, "tvar")),
      3,
    );
    // The mean is 4/rate, and Cramér's formula gives ruin.
    expect(await figure(page, "[data-query=sensitivities]", "Exponential: Rate")).toEqual(["0.1", "-400.000"]);
    expect(Number((await figure(page, "#figures", "P(ruin), capital 50"))[0])).toBeCloseTo(0.8 / Math.E, 7);
  });

  it("prices a bond lower after a storm than after none", async () => {
    const price = async () => Number((await figure(page, "#contract-figures", "Price for a principal of 1"))[0]);
    await choose(page, "storm");
    const after = await price();
    await enter(page, "Claim times", "none");
    expect(await price()).toBeGreaterThan(after);
  });

  it("labels every control, and fits a phone", async () => {
    const phone = await site.open("", { viewport: { width: 320, height: 640 }, hasTouch: true });
    for (const name of ["bond", "schmidt", "programme", "lines", "losses.csv"]) {
      await choose(phone, name);
      expect(await phone.evaluate(() => document.documentElement.scrollWidth), name).toBe(320);
      const controls = (await phone.locator("body").ariaSnapshot()).match(
        /- (textbox|slider|combobox|button|checkbox|img).*/g,
      )!;
      expect(controls.length).toBeGreaterThan(20);
      expect(controls.filter((line) => !/^- \w+ "/.test(line))).toEqual([]);
    }
    await phone.close();
  });
});
