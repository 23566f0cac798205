// Progress on standard error, if that is a terminal. Another thread draws it, so it moves on during one long call.
import { isatty } from "node:tty";
import { Worker } from "node:worker_threads";
import { printable } from "../../../model/errors.js";
import { newState, release, take, type Drawing } from "./line.js";

class Progress {
  private running?: { readonly thread: Worker; readonly state: Int32Array };
  private hidden = 0;

  start(): void {
    if (!isatty(2) || process.env.TERM === "dumb") return;
    const workerData: Drawing = { state: newState(), columns: process.stderr.columns || 80, startedAt: Date.now() };
    const thread = new Worker(new URL("./progress.js", import.meta.url), { workerData, execArgv: [] });
    // The work is worth more than its progress.
    thread.on("error", () => {}).unref();
    this.running = { thread, state: workerData.state };
  }

  /** What has been done, such as "3 of 12 results". The time follows it. */
  say(status: string): void {
    this.running?.thread.postMessage(printable(status));
  }

  /** Makes way for other text on the terminal, until as many calls of `allow`. */
  hide(): void {
    if (this.hidden++ === 0 && this.running) take(this.running.state);
  }

  allow(): void {
    if (--this.hidden === 0 && this.running) release(this.running.state);
  }

  stop(): void {
    this.hide();
  }
}

export const progress = new Progress();
