// A large event table, from its file to its prices. Each case runs in a process of its own, to show its peak memory.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assertAgree, uniforms } from "../harness/tools.js";

const PRICE = `
  import { readFileSync } from "node:fs";
  import { excessOfLoss, largestClaim, mean, quantile, readEventLossTable, tvar } from "shotnoise";
  const started = performance.now();
  const model = readEventLossTable(readFileSync(process.argv[1]));
  const levels = [0.9, 0.98, 0.99, 0.995, 0.996, 0.999];
  quantile(model, levels);
  tvar(model, 0.99);
  quantile(largestClaim({ model }), levels);
  mean(excessOfLoss({ model, retention: 5e6, limit: 5e6 }));
  const result = { mean: mean(model), seconds: (performance.now() - started) / 1000 };
  console.log(JSON.stringify({ ...result, megabytes: process.resourceUsage().maxRSS / 1024 }));`;

/** Five events a year. Exposures start at 4 times the mean, so some densities are infinite there, which is the hard case. */
function madeUpTable(events, uncertain) {
  const random = uniforms(events);
  const lines = [uncertain ? "EVENTID,RATE,PERSPVALUE,STDDEVI,STDDEVC,EXPVALUE" : "EVENTID,RATE,PERSPVALUE"];
  let mean = 0;
  for (let id = 1; id <= events; id++) {
    const rate = ((10 * random()) / events).toPrecision(7);
    const loss = Math.exp(13 + 1.8 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
    const deviation = loss * (0.3 + 1.2 * random());
    const spread = uncertain ? [0.4 * deviation, 0.6 * deviation, loss * 4 * 100 ** random()] : [];
    const amounts = [loss, ...spread].map((amount) => amount.toFixed(2));
    lines.push([id, rate, ...amounts].join());
    mean += Number(rate) * Number(amounts[0]);
  }
  return { text: lines.join("\n"), mean };
}

function price(events, uncertain) {
  const folder = mkdtempSync(join(tmpdir(), "shotnoise-"));
  try {
    const [file, { text, mean }] = [join(folder, "events.csv"), madeUpTable(events, uncertain)];
    writeFileSync(file, text);
    const options = { cwd: new URL("../../", import.meta.url), encoding: "utf8" };
    const result = JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", PRICE, file], options));
    assertAgree(result.mean, mean, { relative: 1e-9 });
    return result;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default [false, true].flatMap((uncertain) => {
  const name = `Read and price 1,000,000 events${uncertain ? " with secondary uncertainty" : ""}`;
  let results;
  const run = (quick) =>
    (results ??= (quick ? [200, 2000] : [100_000, 1_000_000]).map((size) => price(size, uncertain)));
  return [
    { name, against: "time", unit: "s", figure: ({ quick }) => run(quick)[1].seconds },
    { name, against: "peak memory", unit: "MB", atMost: 1000, figure: ({ quick }) => run(quick)[1].megabytes },
    {
      name,
      against: "100,000 events",
      unit: "×",
      atMost: 13,
      figure: ({ quick }) => run(quick)[1].seconds / run(quick)[0].seconds,
    },
  ];
});
