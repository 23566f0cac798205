// The intensity of claims after catastrophes, as a linear function of three coefficients: see assembly/fit/arrivals.ts.
import type { Kernel } from "../model/types.js";
import type { Weighted } from "./fit-severity.js";
import { withFitter, type Fitter, type Heap, type Pointer } from "./fitter.js";

type Vector = readonly number[];

const KERNELS = ["decay", "regimeSwitching", "linearResponse", "exponentialResponse", "rationalResponse"];

/** A stretch of a record in which no further catastrophe occurs. */
export interface Spell {
  readonly start: number;
  readonly length: number;
  /** The catastrophes from the index `oldest` up to `next` have occurred when it starts. */
  readonly oldest: number;
  readonly next: number;
  /** The size of the catastrophe that starts it, or 0. */
  readonly jump: number;
  /** Where it starts on the clock on which spells are summed. */
  readonly clock: number;
  /** The index after that of its last lag. */
  readonly claimsEnd: number;
}
const SPELL_FIELDS = ["start", "length", "oldest", "next", "jump", "clock", "claimsEnd"] as const;

export interface Timeline {
  readonly times: Vector;
  readonly sizes: Vector;
  readonly spells: readonly Spell[];
  /** The times of claims from the start of their spells, spell by spell. */
  readonly lags: Weighted;
}

/** Times on the common clock, with the number of claims up to each. */
export interface Nodes extends Weighted {
  readonly counts: Float64Array;
}

export interface Loss {
  readonly value: number;
  readonly gradient: Vector;
  readonly hessian: readonly Vector[];
}

/** What an estimator minimises: half the squared distance at the nodes or, without nodes, minus the log-likelihood. */
export class Design {
  /** The expected number of claims in all, for a unit of each coefficient. */
  totals: Vector = [];
  private time = NaN;
  private readonly count: number;
  private readonly at: Record<"spells" | "points" | "weights" | "targets" | "rows" | "spare" | "out" | "end", Pointer>;
  private readonly shots: readonly [Pointer, Pointer, Pointer, Pointer];

  constructor(
    private readonly fitter: Fitter,
    private readonly heap: Heap,
    private readonly timeline: Timeline,
    private readonly terms: { readonly kernel: Kernel["type"]; readonly atoms: boolean; readonly nodes?: Nodes },
  ) {
    const { times, sizes, spells, lags } = timeline;
    const { values, weights } = terms.nodes ?? lags;
    this.count = values.length;
    this.shots = [heap.put(times), heap.put(sizes), heap.reserve(times.length), heap.reserve(times.length)];
    this.at = {
      spells: heap.put(spells.flatMap((spell) => SPELL_FIELDS.map((field) => spell[field]))),
      points: heap.put(values),
      weights: heap.put(weights),
      targets: terms.nodes ? heap.put(terms.nodes.counts) : 0,
      rows: heap.reserve(3 * this.count),
      spare: heap.reserve(3 * this.count),
      out: heap.reserve(12),
      end: heap.put([Infinity]),
    };
  }

  /** Sets the kernel's duration, its half time or the inverse of its rate. */
  setTime(time: number): void {
    if (time === this.time) return;
    this.time = time;
    const { fitter, at, terms } = this;
    const { length } = this.timeline.spells;
    fitter.useShots(KERNELS.indexOf(terms.kernel), time, ...this.shots);
    if (terms.nodes) fitter.cumulatedDesign(at.spells, length, at.points, this.count, at.rows, at.spare);
    else fitter.intensityDesign(at.spells, length, at.points, Number(terms.atoms), at.rows);
    this.totals = this.totalsOf(0, length);
  }

  /** Like `totals`, over `count` spells from the index `first`. */
  totalsOf(first: number, count: number): Vector {
    const { spells, end, out, spare } = this.at;
    this.fitter.cumulatedDesign(spells + 8 * SPELL_FIELDS.length * first, count, end, 1, out, spare);
    return this.triple(0);
  }

  private triple(offset: number): Vector {
    return [0, 1, 2].map((i) => this.heap.read(this.at.out, offset + i));
  }

  loss([a, b, c]: Vector): Loss {
    const { rows, weights, targets, out } = this.at;
    const value = this.fitter.designLoss(rows, weights, targets, this.count, a, b, c, out);
    const [p, q, r] = targets ? [0, 0, 0] : this.totals;
    const [x, y, z] = this.triple(0);
    const hessian = [3, 6, 9].map((offset) => this.triple(offset));
    return { value: value + a * p + b * q + c * r, gradient: [x + p, y + q, z + r], hessian };
  }

  /** The cumulated intensity at each node or, without nodes, the intensity at each claim. */
  fitted([a, b, c]: Vector): Float64Array {
    this.fitter.fittedValues(this.at.rows, this.count, a, b, c, this.at.spare);
    return this.heap.take(this.at.spare, this.count);
  }
}

/** Only one design may be in use at a time. */
export function withDesign<T>(timeline: Timeline, terms: Design["terms"], work: (design: Design) => T): T {
  return withFitter((fitter, heap) => work(new Design(fitter, heap, timeline, terms)));
}

/** The matrix of Σ weights·columns[i]·columns[j]. */
export function gramOf(columns: readonly Float64Array[], weights: Float64Array): number[][] {
  return withFitter((fitter, heap) => {
    const ws = heap.put(weights);
    const pointers = columns.map((column) => heap.put(column));
    return pointers.map((left) => pointers.map((right) => fitter.innerProduct(left, right, ws, weights.length)));
  });
}
