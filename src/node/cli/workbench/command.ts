import { accessSync, constants, statSync } from "node:fs";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { about, CommandError, note, systemReason, UsageError } from "../errors.js";
import { numberFlag } from "../flags.js";
import { print } from "../output.js";
import { progress } from "../progress/index.js";

interface WorkbenchFlags {
  readonly port?: number;
  readonly open: boolean;
}

/** Links that people have kept name this port. */
const USUAL_PORT = 4173;
const OPENERS: Readonly<Record<string, readonly string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

function checkFile(file: string): void {
  if (!statSync(file).isFile()) throw new CommandError("expected a file, not a folder or a pipe");
  accessSync(file, constants.R_OK);
}

async function openBrowser(url: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const [program, ...options] = OPENERS[process.platform] ?? ["xdg-open"];
  spawn(program, [...options, url], { stdio: "ignore", detached: true })
    .on("error", () => note("no browser could be started: open the address yourself"))
    .unref();
}

async function run(file: string | undefined, { port, open }: WorkbenchFlags): Promise<void> {
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= 65_535))
    throw new UsageError(`--port is ${port}: expected a whole number from 0 to 65535`);
  if (file !== undefined) await about(file, () => checkFile(file));
  progress.stop();
  // The other commands start sooner without Node's HTTP.
  const { serveWorkbench } = await import("./server.js");
  const site = fileURLToPath(new URL("./workbench", import.meta.url));
  const url = await serveWorkbench(site, port ?? USUAL_PORT, file).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== "listen") throw error;
    if (port === undefined) return serveWorkbench(site, 0, file);
    throw new CommandError(`--port ${port}: ${systemReason(error) ?? error.message}`);
  });
  await print(`${url}\n`);
  if (!isatty(1)) return;
  note("the workbench is served to this machine only. Press Ctrl+C to stop.");
  if (open) await openBrowser(url);
}

export function addWorkbench(program: Command): void {
  program
    .command("workbench")
    .summary("explore a model in the browser")
    .description(
      "Serves the workbench to this machine only, and prints its address. On a terminal it opens the browser.",
    )
    .argument("[file]", "a job, an event table, a period table or a list of losses to open")
    .option(
      "--port <number>",
      `${USUAL_PORT} by default, or a free one if that is taken; 0 for any free one`,
      numberFlag,
    )
    .option("--no-open", "do not open the browser")
    .action(run);
}
