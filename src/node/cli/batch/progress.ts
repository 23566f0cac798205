import { isatty } from "node:tty";

const INTERVAL = 250;
const CLEAR_LINE = "\r\x1b[K";

export const rowCount = (count: number): string => `${count.toLocaleString("en-US")} row${count === 1 ? "" : "s"}`;

/** Counts rows, and keeps the count on one line of standard error if that is a terminal. */
export class Progress {
  rows = 0;
  failed = 0;
  private shown = false;
  private readonly started = performance.now();
  private readonly timer = isatty(2) && process.env.TERM !== "dumb" && setInterval(() => this.show(), INTERVAL).unref();

  private show(): void {
    const seconds = Math.round((performance.now() - this.started) / 1000);
    const failures = this.failed > 0 ? `, ${this.failed.toLocaleString("en-US")} failed` : "";
    process.stderr.write(`${CLEAR_LINE}${rowCount(this.rows)} in ${seconds} s${failures}`);
    this.shown = true;
  }

  /** Makes way for output that goes to the same terminal. */
  beforeOutput(): void {
    if (this.shown && isatty(1)) this.clear();
  }

  private clear(): void {
    process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }

  stop(): void {
    if (this.timer) clearInterval(this.timer);
    if (this.shown) this.clear();
  }
}
