// A peer in another language. It answers each line of JSON with one, and times itself.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const ENVIRONMENT = {
  ...process.env,
  // Left to itself, glibc maps and unmaps each of numpy's arrays, which can make it four times slower.
  MALLOC_MMAP_THRESHOLD_: "1000000000",
  MALLOC_TRIM_THRESHOLD_: "1000000000",
  // One thread, as on our side.
  OPENBLAS_NUM_THREADS: "1",
};

/** @param script A file of bench/peers. */
export function startPeer(command, script) {
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  const child = spawn(command, [path], { stdio: ["pipe", "pipe", "inherit"], env: ENVIRONMENT });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(request) {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error(`${script} ended without an answer.`);
    return JSON.parse(value);
  }
  return {
    ask,
    /** The peer's side of a contest. */
    side: (request) => async () => ({ overriddenDuration: (await ask(request)).milliseconds }),
    close: () => child.stdin.end(),
  };
}
