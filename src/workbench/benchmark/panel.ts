import { brief } from "../view/digits.js";
import { byId, element, row, tableHead } from "../view/dom.js";
import { Runner } from "../work/runner.js";
import type { BenchmarkUpdate } from "./worker.js";

export function startBenchmarkPanel(): void {
  const [start, status, body] = [byId("run-benchmark"), byId("benchmark-status"), element("tbody")];
  let outcome = "";
  const runner = new Runner<void, BenchmarkUpdate>(
    () => new Worker(new URL("./benchmark-worker.js", import.meta.url), { type: "module" }),
    {
      update({ progress, timing }) {
        if (progress) status.textContent = `Timing: ${progress.doing}…`;
        if (!timing) return;
        const { name, against, wasm, plain } = timing;
        body.append(
          row(
            `${name}, against ${against}`,
            `${brief(wasm, 2)} ms`,
            `${brief(plain, 2)} ms`,
            `${brief(plain / wasm, 2)}×`,
          ),
        );
      },
      fault: ({ message }) => (outcome = message),
      idle: () => (status.textContent = outcome),
    },
  );
  start.onclick = () => {
    outcome = "Done. The two sides gave the same answers.";
    body.replaceChildren();
    byId("timings").replaceChildren(tableHead("Work", "shotnoise", "Plain JS", "Speed-up"), body);
    runner.drop();
    runner.submit();
  };
}
