// How soon the workbench has answered a move of a slider, in Chromium.
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

const FRAME = 1000 / 60;
const load = async (path) => (await runnerImport(fileURLToPath(new URL(`../../${path}`, import.meta.url)))).module;
const { PRESETS } = await load("src/workbench/job/presets.ts");

/**
 * Runs in the page. It steps the rate of arrivals, which leaves no result to be reused. Each time runs from the input
 * event until the tiles, or all the figures and charts, are drawn and laid out. It leaves out the painting.
 */
async function timeMoves({ warmUp, moves }) {
  const slider = document.querySelector("#model-form [data-path$='.rate'] input[type=range]");
  const results = document.getElementById("results");
  const changeOf = (node, options) =>
    new Promise((resolve) =>
      new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(node, options),
    );
  const times = [];
  for (let move = 0; move < warmUp + moves; move++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20)));
    slider.stepUp(move % 20 < 10 ? 1 : -1);
    const start = performance.now();
    slider.dispatchEvent(new Event("input"));
    const [tiles, all] = [
      changeOf(document.getElementById("quantile"), { subtree: true, characterData: true, childList: true }),
      changeOf(results, { attributeFilter: ["aria-busy"] }),
    ].map((change) => change.then(() => (results.getBoundingClientRect(), performance.now() - start)));
    times.push({ tiles: await tiles, all: await all });
  }
  if (document.querySelector("#form .fault, table .fault, .stale, .empty")) throw new Error("The page shows an error.");
  const median = (part) =>
    times
      .slice(warmUp)
      .map((time) => time[part])
      .sort((a, b) => a - b)[moves >> 1];
  return { tiles: median("tiles"), all: median("all") };
}

async function timePresets(quick) {
  const { startSite, settled } = await load("test/workbench/site.ts");
  const site = await startSite();
  try {
    const [page, medians] = [await site.open(), {}];
    for (const name of Object.keys(PRESETS)) {
      await page.selectOption("#preset", name);
      await settled(page);
      medians[name] = await page.evaluate(timeMoves, quick ? { warmUp: 0, moves: 1 } : { warmUp: 20, moves: 31 });
    }
    return medians;
  } finally {
    await site.close();
  }
}

let medians;

const row = (name, pick) => ({
  name: `Slider: ${name}`,
  against: "a frame at 60 Hz",
  unit: "ms",
  atMost: FRAME,
  missing: async () => ((await load("test/support/browser.ts")).findBrowser() ? undefined : "no Chromium"),
  figure: async ({ quick }) => pick(await (medians ??= timePresets(quick))),
});

export const table = "The workbench";

export default [
  row("premiums, VaR and TVaR, slowest preset", (times) => Math.max(...Object.values(times).map(({ tiles }) => tiles))),
  ...Object.entries(PRESETS).map(([name, { job }]) => row(job.title, (times) => times[name].all)),
];
