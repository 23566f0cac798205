import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { premium } from "shotnoise";
import { assertAgree, median } from "../harness/tools.js";

const SCRIPT = fileURLToPath(new URL("../harness/first-premium.js", import.meta.url));

function timeNewProcess() {
  const { elapsed, model, value } = JSON.parse(execFileSync(process.execPath, [SCRIPT], { encoding: "utf8" }));
  assertAgree(value, premium(model).gross, { relative: 0 });
  return elapsed;
}

export const table = "Start-up";

export default {
  name: "From import to the first premium",
  unit: "ms",
  figure: ({ quick }) => median(Array.from({ length: quick ? 1 : 21 }, timeNewProcess)),
};
