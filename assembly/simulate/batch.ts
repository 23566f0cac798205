// Points wait in a batch, so that their transcendentals can be taken in pairs.
import { set } from "../memory";
import { uniform, uniformAside } from "./random";
import { poisson } from "./variates";
import { exponential, exponentialSums, NEXT_SUM } from "./ziggurat";

export const CAPACITY = 512;
/** Entries after the last point that may be overwritten. */
export const PADDING = 16;
const ARRAY_BYTES = 8 * (CAPACITY + PADDING);
const HEADER_BYTES = 64;
/** Past this many points in a stretch, one Poisson draw is cheaper than their gaps, unless each needs a time. */
export const DENSE: f64 = 16;

/** A Poisson process of rate 1, which runs through stretches that are laid end to end. */
@unmanaged
export class Batch {
  /** From the start of the stretch to the next point. It carries over, since an exponential has no memory. */
  gap: f64;
  length: f64;
  /** The points of a dense stretch that are still to be placed. */
  pending: f64;
  /** The length past which a stretch is dense. */
  dense: f64;
  count: i32;
  /** Whether anything reads where the points lie. */
  placed: bool;
  /** Whether anything but a report does. */
  timed: bool;

  get times(): usize {
    return changetype<usize>(this) + HEADER_BYTES;
  }

  get sizes(): usize {
    return changetype<usize>(this) + HEADER_BYTES + ARRAY_BYTES;
  }

  /** The time of the shot that set off each claim. */
  get origins(): usize {
    return changetype<usize>(this) + HEADER_BYTES + 2 * ARRAY_BYTES;
  }

  get spare(): usize {
    return changetype<usize>(this) + HEADER_BYTES + 3 * ARRAY_BYTES;
  }

  /** A report changes no draw of the main stream, so a reported path has the same total. */
  restart(timed: bool, reporting: bool): void {
    this.gap = inline.always(exponential());
    this.count = 0;
    this.dense = timed ? Infinity : DENSE;
    this.timed = timed;
    this.placed = timed || reporting;
  }


  @inline
  enter(length: f64): void {
    this.length = length;
    this.pending = length > this.dense ? poisson(length) : 0;
  }

  /** Starts a stretch that holds exactly `count` points. It must be the last. */
  enterExactly(count: f64): void {
    this.dense = -1;
    this.length = count;
    this.pending = count;
  }

  /** Moves the first point into the first `length`, as if that were known to hold one. */
  placeFirstWithin(length: f64): void {
    this.gap = -Math.log1p(uniform() * Math.expm1(-length));
    this.dense = Infinity;
  }

  /** Replaces the batch with the stretch's next points, each at start + scale·(its place). True means that more are left. */
  @inline
  fill(start: f64, scale: f64): bool {
    const length = this.length;
    if (length > this.dense) return this.fillDense(start, scale * length);
    this.count = exponentialSums(this.times, CAPACITY, start, scale, this.gap, length);
    const gap = load<f64>(NEXT_SUM);
    this.gap = gap < length ? gap : gap - length;
    return gap < length;
  }

  private fillDense(start: f64, span: f64): bool {
    const count = <i32>min(this.pending, <f64>CAPACITY);
    for (let i = 0; this.placed && i < count; i++)
      set(this.times, i, start + span * (this.timed ? uniform() : uniformAside()));
    this.count = count;
    this.pending -= count;
    return this.pending > 0;
  }
}

/** A model has at most 64 levels of nesting, and each size inside another takes one or more. */
export const DEEPEST = 64;
const BATCH_BYTES = HEADER_BYTES + 4 * ARRAY_BYTES;

/** The Poisson points of a process: its claims, or its shots. */
export let points = changetype<Batch>(0);
/** The claims that shots set off. */
export let offspring = changetype<Batch>(0);
/** How many sizes are being drawn inside one another. Each depth has batches of its own. */
export let depth = 0;
let batches: usize = 0;

/** The number of f64 that the batches of all depths take. */
export function batchLength(): i32 {
  return ((DEEPEST + 1) * 2 * BATCH_BYTES) >> 3;
}

export function setBatches(address: usize): void {
  batches = address;
}

export function setDepth(level: i32): void {
  depth = level;
  points = changetype<Batch>(batches + <usize>(2 * level * BATCH_BYTES));
  offspring = changetype<Batch>(changetype<usize>(points) + BATCH_BYTES);
}
