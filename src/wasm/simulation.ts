// Runs plans: arrays of records, which src/simulate writes and assembly/simulate reads.
import { SOURCE, type Simulator } from "../../build/simulate.js";
import type { Seasonal } from "../model/types.js";
import type { Pointer } from "./heap.js";
import { instantiate, type Instance } from "./instance.js";

/** The most paths in one call. */
export const MOST_PATHS_AT_ONCE = 4096;
const COLUMNS = 5;
const REQUESTS = ["weight", "law", "claims", "shots", "mixing", "refusal"] as const;
const REFUSALS = ["tooManyPoints", "weightAboveBound", "tooManyRejections", "rareCondition", "tooDeep"] as const;

export type Refusal = (typeof REFUSALS)[number];

/** What the kernels ask of JavaScript while they run. */
export interface Host {
  weightAt(process: number, time: number, size: number): number;
  /**
   * The records of a law, written to lie at the index `origin`, and the index of the first to read.
   * It lasts until the next call at this `level` or a lower one: a law may hold others that depend on time.
   */
  lawAt(law: number, time: number, origin: number, level: number): { records: Float64Array; root: number };
  errorFor(refusal: Refusal, process: number, first: number, second: number): Error;
}

/** Is told of every point of a path. */
export interface Reporter {
  points(kind: "claims" | "shots", process: number, times: Float64Array, sizes: Float64Array): void;
  mixing(process: number, factor: number, from: number): void;
}

export interface Run {
  readonly plan: Float64Array;
  readonly root: number;
  readonly host: Host;
  readonly reporter?: Reporter;
  readonly mostPoints: number;
}

/** Arrays of one length, with an entry for each path. */
export interface PathColumns {
  readonly totals: Float64Array;
  readonly claimCounts?: Float64Array;
  readonly largestClaims?: Float64Array;
  readonly logRatios?: Float64Array;
  /** If the model is a programme, the total of its control variate. */
  readonly controls?: Float64Array;
}

/** An instance, which keeps its last plan so that a long one is not copied for each chunk of paths. */
class Machine {
  readonly instance: Instance<Simulator> = instantiate(SOURCE, this.answer.bind(this));
  readonly results: Pointer = this.instance.heap.reserve(COLUMNS * MOST_PATHS_AT_ONCE);
  private readonly batches: Pointer = this.instance.heap.reserve(this.instance.kernels.batchLength());
  run: Run | undefined;
  /** The laws of time that are in use: the depth of each, and where its records end. */
  private readonly laws: { depth: number; end: Pointer }[] = [];
  private readonly planStart: Pointer = this.instance.heap.top;
  private planEnd: Pointer = 0;
  private plan: WeakRef<Float64Array> | undefined;

  constructor() {
    this.instance.kernels.buildZiggurats();
    this.instance.kernels.setBatches(this.batches);
    this.instance.kernels.setPlan(this.planStart);
  }

  load(plan: Float64Array): void {
    const { heap } = this.instance;
    if (this.plan?.deref() !== plan) {
      this.plan = undefined;
      heap.top = this.planStart;
      heap.put(plan);
      this.planEnd = heap.top;
      // A short plan is quick to copy, and a weak reference holds its target until the current task ends.
      if (plan.length > 4096) this.plan = new WeakRef(plan);
    }
    heap.top = this.planEnd;
    this.laws.length = 0;
  }

  private answer(request: number, subject: number, a: number, b: number, c: number): number {
    const { host, reporter } = this.run as Run;
    const { heap } = this.instance;
    const kind = REQUESTS[request];
    if (kind === "weight") return host.weightAt(subject, a, b);
    if (kind === "refusal") throw host.errorFor(REFUSALS[a], subject, b, c);
    if (kind === "law") {
      const { laws } = this;
      while (laws.length > 0 && laws[laws.length - 1].depth >= b) laws.pop();
      const start = laws.at(-1)?.end ?? this.planEnd;
      const { records, root } = host.lawAt(subject, a, (start - this.planStart) / 8, laws.length);
      heap.top = start;
      heap.put(records);
      laws.push({ depth: b, end: heap.top });
      return root;
    }
    if (kind === "mixing") reporter?.mixing(subject, a, b);
    else reporter?.points(kind, subject, heap.take(a, c), heap.take(b, c));
    return 0;
  }
}

// A function inside a model may itself simulate, so each depth of calls has a machine of its own.
const idle: Machine[] = [];

function withPlan<T>(plan: Float64Array, work: (machine: Machine) => T): T {
  const machine = idle.pop() ?? new Machine();
  try {
    machine.load(plan);
    return work(machine);
  } finally {
    machine.run = undefined;
    idle.push(machine);
  }
}

/** Fills `count` entries of the columns from `offset` on, with the paths that start at `firstPath`. */
export function runPaths(
  run: Run,
  paths: { readonly seed: number; readonly firstPath: number; readonly count: number },
  columns: PathColumns,
  offset: number,
): void {
  const { seed, firstPath, count } = paths;
  withPlan(run.plan, (machine) => {
    const { kernels, heap } = machine.instance;
    machine.run = run;
    kernels.runPaths(run.root, seed, firstPath, count, run.mostPoints, run.reporter ? 1 : 0, machine.results);
    [columns.totals, columns.claimCounts, columns.largestClaims, columns.logRatios, columns.controls].forEach(
      (column, index) => {
        if (column) heap.copyTo(machine.results + 8 * index * count, column.subarray(offset, offset + count));
      },
    );
  });
}

/** G, or else g, at `time` for a shot at each origin, by the kernel whose record has the index `kernel`. */
export function responsesOf(
  plan: Float64Array,
  kernel: number,
  origins: ArrayLike<number>,
  time: number,
  cumulated: boolean,
): Float64Array {
  return withPlan(plan, ({ instance: { kernels, heap } }) => {
    const values = heap.put(origins);
    kernels.responses(kernel, values, values, origins.length, time, cumulated ? 1 : 0);
    return heap.take(values, origins.length);
  });
}

/** A seasonal curve at `time`, or its integral up to then. */
export function seasonalAt({ mean, amplitude, period, peak }: Seasonal, time: number, integrate: boolean): number {
  const { kernels } = (idle[0] ??= new Machine()).instance;
  return kernels.seasonal(mean, amplitude, period, peak, time, integrate ? 1 : 0);
}
