// With `node --import`, writes the process's peak memory in MB to standard error as it exits.
import { existsSync, readFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const STATUS = "/proc/self/status";

/** On Linux, maxRSS starts from the size of the parent process. */
const kilobytes = () =>
  existsSync(STATUS) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]) : process.resourceUsage().maxRSS;

if (isMainThread) process.on("exit", () => console.error(kilobytes() / 1024));
