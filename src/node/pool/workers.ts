// Threads that each run one task at a time. Every task settles: with a reply, or with the reason that none will come.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import type { Message, Reply } from "./worker.js";

/** Set by the build. */
declare const TSUP_FORMAT: "cjs" | "esm";

interface Request {
  readonly message: Message;
  readonly owner: object;
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

const BUNDLE_ADVICE = "If shotnoise is part of a bundle, mark it as external, so that it finds its dist/worker.js.";

function startWorker(): Worker {
  // Deployment tracers know these two forms, and so ship the file.
  const file =
    TSUP_FORMAT === "cjs" ? join(__dirname, "worker.js") : fileURLToPath(new URL("./worker.js", import.meta.url).href);
  return new Worker(file, {
    // The parent's flags, such as --input-type, may not apply to a worker's file.
    execArgv: [],
    // A row's garbage dies young, so a larger nursery only costs memory.
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
}

/** A thread that could not start, or that died. */
export class WorkerError extends Error {
  constructor(cause: Error, isMissing = /MODULE_NOT_FOUND/.test((cause as NodeJS.ErrnoException).code ?? "")) {
    super(`A worker thread failed: ${cause.message}${isMissing ? `. ${BUNDLE_ADVICE}` : ""}`, { cause });
  }
}

export class Workers {
  private readonly waiting = new Set<Request>();
  /** Each thread, with what it is doing. They start as they are needed and then stay. */
  private readonly threads = new Map<Worker, Request | undefined>();

  constructor(private readonly most: number) {}

  /** @param owner What `cancel` knows the task by. */
  run(message: Message, owner: object): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.waiting.add({ message, owner, resolve, reject });
      this.dispatch();
    });
  }

  /** Rejects an owner's tasks, and ends the threads that are running them. */
  cancel(owner: object, reason: unknown): void {
    for (const request of this.waiting) {
      if (request.owner === owner && this.waiting.delete(request)) request.reject(reason);
    }
    for (const [thread, request] of this.threads) if (request?.owner === owner) this.retire(thread, reason);
  }

  /** Ends the threads. Cancel their tasks first. */
  async close(): Promise<void> {
    const threads = [...this.threads.keys()];
    this.threads.clear();
    await Promise.all(threads.map((thread) => thread.terminate()));
  }

  private dispatch(): void {
    for (const request of this.waiting) {
      const [idle] = [...this.threads].find(([, current]) => !current) ?? [];
      if (!idle && this.threads.size >= this.most) return;
      this.waiting.delete(request);
      try {
        const thread = idle ?? this.start();
        thread.postMessage(request.message);
        this.threads.set(thread, request);
        thread.ref();
      } catch (error) {
        request.reject(error);
      }
    }
  }

  private start(): Worker {
    let thread: Worker;
    try {
      thread = startWorker();
    } catch (error) {
      // In some bundles, a module has no address at all.
      throw new WorkerError(error as Error, (error as Error).name === "TypeError");
    }
    const fail = (error: Error): void => this.retire(thread, new WorkerError(error));
    thread.on("error", fail).on("messageerror", fail);
    thread.on("exit", (code) => fail(new Error(`it exited with code ${code}`)));
    thread.on("message", (reply: Reply) => {
      const request = this.threads.get(thread);
      if (!request) return;
      this.rest(thread);
      request.resolve(reply);
      this.dispatch();
    });
    this.rest(thread);
    return thread;
  }

  /** An idle thread does not keep the process alive. */
  private rest(thread: Worker): void {
    this.threads.set(thread, undefined);
    thread.unref();
  }

  private retire(thread: Worker, reason: unknown): void {
    this.threads.get(thread)?.reject(reason);
    if (!this.threads.delete(thread)) return;
    void thread.terminate();
    // Not at once: the tasks that wait may be cancelled in the same turn.
    queueMicrotask(() => this.dispatch());
  }
}
