// The command writes each result as it comes, so its memory should not follow their number.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assertAgree, runNode } from "../harness/tools.js";

const model = {
  type: "aggregateClaims",
  arrivals: { type: "poisson", rate: 100 },
  severity: { type: "lognormal", meanlog: 0, sdlog: 1 },
  horizon: 1,
};

function megabytesFor(length, points) {
  const folder = mkdtempSync(join(tmpdir(), "shotnoise-"));
  try {
    const file = join(folder, "job.json");
    writeFileSync(file, JSON.stringify({ model, queries: Array(length).fill({ type: "distribution", points }) }));
    const { output, megabytes } = runNode("dist/cli.js", "price", file);
    assertAgree(output.match(/^Distribution/gm).length, length, {});
    return megabytes;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const table = "Throughput and memory";

export default {
  name: "shotnoise price on 100 distributions of 2^20 points",
  against: "memory for 10",
  unit: "×",
  figure({ quick }) {
    const points = quick ? 64 : 2 ** 20;
    return megabytesFor(100, points) / megabytesFor(10, points);
  },
};
