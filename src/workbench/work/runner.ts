// The page's side: one task runs in a worker, and only the latest of those asked for meanwhile is kept.
import type { Fault, Order, Reply } from "./messages.js";

/** How long an overtaken task may stay inside one call of the library before its worker is ended. */
const PATIENCE_MS = 750;

export interface Listener<Update> {
  update(update: Update): void;
  fault(fault: Fault): void;
  /** Nothing runs and nothing waits. */
  idle(): void;
}

export class Runner<Request, Update> {
  private worker?: Worker;
  private waiting?: { request: Request };
  private state: "idle" | "running" | "dropped" = "idle";
  private deadline?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly spawn: () => Worker,
    private readonly listener: Listener<Update>,
  ) {}

  /** A task that is under way may still report, as the frame before this one. */
  submit(request: Request): void {
    this.waiting = { request };
    if (this.state === "idle") this.next();
    else this.overtake();
  }

  /** Nothing more is heard of the tasks asked for so far. */
  drop(): void {
    this.waiting = undefined;
    if (this.state === "idle") return;
    this.state = "dropped";
    this.overtake();
  }

  private overtake(): void {
    if (this.deadline !== undefined) return;
    this.worker?.postMessage("overtaken" satisfies Order<Request>);
    this.deadline = setTimeout(() => this.restart(), PATIENCE_MS);
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  private next(): void {
    clearTimeout(this.deadline);
    const [order, wasRunning] = [this.waiting, this.state === "running"];
    this.waiting = this.deadline = undefined;
    this.state = order ? "running" : "idle";
    if (order) (this.worker ??= this.start()).postMessage(order satisfies Order<Request>);
    else if (wasRunning) this.listener.idle();
  }

  private start(): Worker {
    const worker = this.spawn();
    worker.onmessage = ({ data }: MessageEvent<Reply<Update>>) => {
      if (worker !== this.worker) return;
      if (data === "done") this.next();
      else if (this.state === "dropped") return;
      else if ("update" in data) this.listener.update(data.update);
      else if (!this.waiting) this.listener.fault(data.fault);
    };
    worker.onerror = ({ message }) => {
      this.listener.fault({ message: `The worker stopped: ${message ?? "its script could not be loaded"}.` });
      this.restart();
    };
    return worker;
  }
}
