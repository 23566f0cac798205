// Batches: how they scale over workers, and how much memory the command needs for a long book.
import { deepStrictEqual } from "node:assert";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { aggregateClaims, lognormal, poisson } from "shotnoise";
import { createPool } from "shotnoise/node";
import { assertAgree, runNode, uniforms } from "../harness/tools.js";

const severity = lognormal({ meanlog: 0, sdlog: 2 });
const model = aggregateClaims({ arrivals: poisson({ rate: 100 }), severity, horizon: 1 });

function twoWorkers({ quick }) {
  const [rows, random] = [quick ? 4 : 1000, uniforms(3)];
  const sdlog = Float64Array.from({ length: rows }, () => 1.5 + random());
  const batch = { model, queries: [{ type: "quantile", at: 0.999 }], columns: { sdlog } };
  const [two, one] = [2, 1].map((workers) => createPool({ workers }));
  const [ours, peer] = [two, one].map((pool) => async () => pool.evaluateBatch(batch));
  return {
    ours,
    peer,
    per: rows,
    // Each thread compiles its own code over some thousands of rows, so all three first price as many.
    async check() {
      const warm = async (side, rounds) => (await Promise.all(Array.from({ length: quick ? 1 : rounds }, side)))[0];
      deepStrictEqual(...(await Promise.all([warm(ours, 8), warm(peer, 4)])));
    },
    close: () => Promise.all([two.close(), one.close()]),
  };
}

/** The peak memory in MB, and the seconds, of `shotnoise batch` on a CSV of premiums. */
function priceBook(rows) {
  const folder = mkdtempSync(join(tmpdir(), "shotnoise-"));
  try {
    const [template, book] = [join(folder, "job.json"), join(folder, "book.csv")];
    writeFileSync(template, JSON.stringify({ model, queries: [{ type: "premium" }] }));
    writeFileSync(book, `rate,sdlog\n${Array.from({ length: rows }, (_, i) => `${i + 1},1.5\n`).join("")}`);
    const { output, ...cost } = runNode("dist/cli.js", "batch", book, "--template", template, "--workers", "2");
    assertAgree(Number(output.slice(-100).split(",").at(-2)), rows * Math.exp(1.5 ** 2 / 2), { relative: 1e-12 });
    return cost;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

let books;
const run = (quick) => (books ??= quick ? Array(2).fill(priceBook(100)) : [1e5, 1e6].map(priceBook));
const name = "shotnoise batch on 1,000,000 premiums, two workers";

export const table = "Throughput and memory";

export default [
  {
    name: "A batch of quantiles on two workers, per row",
    against: "one worker",
    target: 1.7,
    missing: () => availableParallelism() < 2 && "only one core",
    setup: twoWorkers,
  },
  { name, against: "time", unit: "s", figure: ({ quick }) => run(quick)[1].seconds },
  { name, against: "peak memory", unit: "MB", atMost: 300, figure: ({ quick }) => run(quick)[1].megabytes },
  {
    name,
    against: "memory for 100,000",
    unit: "×",
    atMost: 1.25,
    figure: ({ quick }) => run(quick)[1].megabytes / run(quick)[0].megabytes,
  },
];
