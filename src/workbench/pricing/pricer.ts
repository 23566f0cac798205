// The page's side of pricing: two workers, heard as one.
import type { OpenJob } from "../job/queries.js";
import type { Progress } from "../work/messages.js";
import { Runner, type Listener } from "../work/runner.js";
import type { Part, PriceRequest, PriceUpdate } from "./price.js";

const PARTS: readonly Part[] = ["figures", "charts"];
const spawn = (): Worker => new Worker(new URL("./pricing-worker.js", import.meta.url), { type: "module" });

export class Pricer {
  /** Of the parts that have not ended. */
  private readonly progress = new Map<Part, Progress>();
  private readonly runners = PARTS.map(
    (part) =>
      new Runner<PriceRequest, PriceUpdate>(spawn, {
        update: (update) => {
          if (update.progress) this.progress.set(part, update.progress);
          this.listener.update({ ...update, progress: this.overall() });
        },
        fault: (fault) => this.listener.fault(fault),
        idle: () => {
          this.progress.delete(part);
          if (this.progress.size === 0) this.listener.idle();
          else this.listener.update({ progress: this.overall() });
        },
      }),
  );

  constructor(private readonly listener: Listener<PriceUpdate>) {}

  submit(job: OpenJob, seed: number): void {
    PARTS.forEach((part, i) => {
      this.progress.set(part, { doing: "Checking the model", share: 0 });
      this.runners[i].submit({ part, job, seed });
    });
    this.listener.update({ progress: this.overall() });
  }

  drop(): void {
    for (const runner of this.runners) runner.drop();
  }

  private overall(): Progress {
    const parts = PARTS.map((part) => this.progress.get(part));
    const share = parts.reduce((sum, part) => sum + (part?.share ?? 1), 0) / parts.length;
    return { doing: parts.find(Boolean)?.doing ?? "", share };
  }
}
