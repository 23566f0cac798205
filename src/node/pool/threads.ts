// Worker threads that run the tasks of worker.ts.
import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import * as v from "valibot";
import { wholeNumber } from "../../model/fields.js";
import { unpackError } from "./errors.js";
import type { Reply, Tasks } from "./worker.js";

const MOST_WORKERS = 256;
export const workersSchema = v.optional(wholeNumber(1, MOST_WORKERS));

export type Run = <Name extends keyof Tasks>(
  task: Name,
  ...args: Parameters<Tasks[Name]>
) => Promise<ReturnType<Tasks[Name]>>;

export class Threads {
  private readonly piscina: Piscina;
  private readonly sessions = new Set<AbortController>();
  private closing: Promise<void> | undefined;

  constructor(readonly count = Math.min(availableParallelism(), MOST_WORKERS)) {
    this.piscina = new Piscina({
      filename: new URL("./worker.js", import.meta.url).href,
      // They start as they are needed and then stay, without keeping the process alive.
      minThreads: 0,
      maxThreads: count,
      idleTimeout: Infinity,
      recordTiming: false,
      // The parent's flags, such as --input-type, may not apply to a worker's file.
      execArgv: [],
      // A row's garbage dies young, so a larger nursery only costs memory.
      resourceLimits: { maxYoungGenerationSizeMb: 16 },
    });
    // A worker that fails also fails its task, which is where the caller hears of it.
    this.piscina.on("error", () => {});
  }

  /** Lends `work` the threads. When it fails, the signal aborts or the threads close, its tasks are stopped. */
  async session<T>(signal: AbortSignal | undefined, work: (run: Run) => Promise<T>): Promise<T> {
    if (this.closing) throw new Error("The pool is closed.");
    signal?.throwIfAborted();
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    const abort = (): void => controller.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    this.sessions.add(controller);
    const run = async (task: string, ...args: unknown[]): Promise<unknown> => {
      const reply = (await this.piscina.run({ task, args }, { signal: controller.signal })) as Reply;
      if ("error" in reply) throw unpackError(reply.error);
      return reply.result;
    };
    try {
      return await new Promise<T>((resolve, reject) => {
        controller.signal.addEventListener("abort", () => reject(controller.signal.reason));
        work(run as Run).then(resolve, reject);
      });
    } finally {
      controller.abort();
      signal?.removeEventListener("abort", abort);
      this.sessions.delete(controller);
    }
  }

  close(): Promise<void> {
    for (const session of this.sessions) session.abort(new Error("The pool was closed."));
    return (this.closing ??= this.piscina.destroy());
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
