// Calls that are made of many tasks of worker.ts, and that stop as a whole.
import { availableParallelism } from "node:os";
import * as v from "valibot";
import { wholeNumber } from "../../model/fields.js";
import { unpackError } from "./errors.js";
import type { Tasks } from "./worker.js";
import { Workers } from "./workers.js";

const MOST_WORKERS = 256;
export const workersSchema = v.optional(wholeNumber(1, MOST_WORKERS));

export type Run = <Name extends keyof Tasks>(
  task: Name,
  ...args: Parameters<Tasks[Name]>
) => Promise<ReturnType<Tasks[Name]>>;

export class Threads {
  private readonly workers: Workers;
  /** What stops each session that is under way. */
  private readonly sessions = new Set<(reason: unknown) => void>();
  private closing: Promise<void> | undefined;

  constructor(readonly count = Math.min(availableParallelism(), MOST_WORKERS)) {
    this.workers = new Workers(count);
  }

  /** Lends `work` the threads. When it fails, the signal aborts or the threads close, its tasks are stopped. */
  session<T>(signal: AbortSignal | undefined, work: (run: Run) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.closing) throw new Error("The pool is closed.");
      if (signal?.aborted) throw signal.reason;
      const abort = (): void => stop(signal?.reason);
      const stop = (reason?: unknown): void => {
        reject(reason);
        this.sessions.delete(stop);
        signal?.removeEventListener("abort", abort);
        this.workers.cancel(stop, reason);
      };
      const run = async (task: keyof Tasks, ...args: unknown[]): Promise<unknown> => {
        if (!this.sessions.has(stop)) throw new Error("The call has ended.");
        const reply = await this.workers.run({ task, args }, stop);
        if ("error" in reply) throw unpackError(reply.error);
        return reply.result;
      };
      this.sessions.add(stop);
      signal?.addEventListener("abort", abort);
      (async () => resolve(await work(run as Run)))().then(stop, stop);
    });
  }

  close(): Promise<void> {
    for (const stop of this.sessions) stop(new Error("The pool was closed."));
    return (this.closing ??= this.workers.close());
  }

  /**
   * Starts work on items as they come, and delivers the results in their order. Only a few are under way at once, so
   * memory stays flat. It fails as soon as one does, even while it waits for the next item.
   */
  inOrder<Item, Result>(
    items: Iterable<Item> | AsyncIterable<Item>,
    start: (item: Item) => Promise<Result>,
    deliver: (result: Result, item: Item) => void | Promise<void>,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      const underWay: Promise<void>[] = [];
      let last = Promise.resolve();
      const feed = async (): Promise<void> => {
        for await (const item of items) {
          const result = start(item);
          // Its failure is reported in its turn.
          result.catch(() => {});
          last = last.then(async () => deliver(await result, item));
          last.catch(reject);
          if (underWay.push(last) >= 4 * this.count) await underWay.shift();
        }
      };
      // What was started is delivered before a failure of the input is reported.
      feed()
        .finally(() => last)
        .then(resolve, reject);
    });
  }
}
