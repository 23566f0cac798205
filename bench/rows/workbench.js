// How soon the workbench has answered a move of a slider, in Chromium.
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

const FRAME = 1000 / 60;
const load = async (path) => (await runnerImport(fileURLToPath(new URL(`../../${path}`, import.meta.url)))).module;
const { PRESETS } = await load("examples/workbench/job/presets.ts");

/**
 * Runs in the page. It steps the rate of arrivals, which leaves no result to be reused. Each time runs from the input
 * event until every figure and chart is drawn and laid out, and leaves out the browser's painting.
 */
async function timeMoves({ warmUp, moves }) {
  const slider = document.querySelector("#model-form [data-path$='.rate'] input[type=range]");
  const results = document.getElementById("results");
  const times = [];
  for (let move = 0; move < warmUp + moves; move++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 20)));
    slider.stepUp(move % 20 < 10 ? 1 : -1);
    const start = performance.now();
    slider.dispatchEvent(new Event("input"));
    await new Promise((resolve) => {
      const observer = new MutationObserver(() => results.ariaBusy === "false" && resolve(observer.disconnect()));
      observer.observe(results, { attributeFilter: ["aria-busy"] });
    });
    results.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  if (document.querySelector("#form .fault, table .fault, .stale, .empty")) throw new Error("The page shows an error.");
  return times.slice(warmUp).sort((a, b) => a - b)[moves >> 1];
}

async function timePresets(quick) {
  const { startSite, settled } = await load("test/workbench/site.ts");
  const site = await startSite();
  try {
    const [page, medians] = [await site.open(), {}];
    for (const name of Object.keys(PRESETS)) {
      await page.selectOption("#preset", name);
      await settled(page);
      medians[name] = await page.evaluate(timeMoves, quick ? { warmUp: 0, moves: 1 } : { warmUp: 30, moves: 41 });
    }
    return medians;
  } finally {
    await site.close();
  }
}

let medians;

export default Object.entries(PRESETS).map(([name, { job }]) => ({
  name: `Workbench slider: ${job.title}`,
  against: "a frame at 60 Hz",
  unit: "ms",
  atMost: FRAME,
  missing: async () => ((await load("test/support/browser.ts")).findBrowser() ? undefined : "no Chromium"),
  figure: async ({ quick }) => (await (medians ??= timePresets(quick)))[name],
}));
