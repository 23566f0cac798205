// The entry of the thread that draws progress.
import { parentPort, workerData } from "node:worker_threads";
import { draw, type Drawing } from "./line.js";

const [QUIET_MILLISECONDS, INTERVAL] = [1000, 250];

const { state, columns, startedAt } = workerData as Drawing;
let status = "Working";

parentPort?.on("message", (text: string) => (status = text));

setInterval(() => {
  const elapsed = Date.now() - startedAt;
  if (elapsed < QUIET_MILLISECONDS) return;
  const text = `${status} (${Math.floor(elapsed / 1000)} s)`;
  // A long path gives way to the counts that follow it.
  draw(state, text.length < columns ? text : `…${text.slice(text.length + 2 - columns)}`);
}, INTERVAL);
