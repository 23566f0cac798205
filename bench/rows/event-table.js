// A large event table, from its file to its prices. Each case runs in a process of its own, to show its peak memory.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assertAgree, runNode, uniforms } from "../harness/tools.js";

const PRICE = `
  import { readFileSync } from "node:fs";
  import { excessOfLoss, largestClaim, mean, quantile, readEventLossTable, tvar } from "shotnoise";
  const model = readEventLossTable(readFileSync(process.argv[1]));
  const levels = [0.9, 0.98, 0.99, 0.995, 0.996, 0.999];
  quantile(model, levels);
  tvar(model, 0.99);
  quantile(largestClaim({ model }), levels);
  mean(excessOfLoss({ model, retention: 5e6, limit: 5e6 }));
  console.log(mean(model));`;

/** Five events a year. Exposures start at 4 times the mean, so some densities are infinite there, which is the hard case. */
function madeUpTable(events, uncertain) {
  const random = uniforms(events);
  const lines = [uncertain ? "EVENTID,RATE,PERSPVALUE,STDDEVI,STDDEVC,EXPVALUE" : "EVENTID,RATE,PERSPVALUE"];
  let mean = 0;
  for (let id = 1; id <= events; id++) {
    const rate = `${Math.ceil(1e7 * random())}e-${6 + Math.log10(events)}`;
    const loss = Math.exp(13 + 1.8 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
    const deviation = loss * (0.3 + 1.2 * random());
    const spread = uncertain ? [0.4 * deviation, 0.6 * deviation, loss * 4 * 100 ** random()] : [];
    const amounts = [loss, ...spread].map((amount) => Math.ceil(amount));
    lines.push([id, rate, ...amounts].join());
    mean += Number(rate) * amounts[0];
  }
  return { text: lines.join("\n"), mean };
}

function price(events, uncertain) {
  const folder = mkdtempSync(join(tmpdir(), "shotnoise-"));
  try {
    const [file, { text, mean }] = [join(folder, "events.csv"), madeUpTable(events, uncertain)];
    writeFileSync(file, text);
    const { output, ...cost } = runNode("--input-type=module", "-e", PRICE, file);
    assertAgree(Number(output), mean, { relative: 1e-9 });
    return cost;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const table = "Throughput and memory";

export default [false, true].flatMap((uncertain) => {
  const name = `Read and price 1,000,000 events${uncertain ? " with secondary uncertainty" : ""}`;
  let results;
  const run = (quick) =>
    (results ??= quick
      ? Array(2).fill(price(uncertain ? 100 : 10_000, uncertain))
      : [1e5, 1e6].map((size) => price(size, uncertain)));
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
