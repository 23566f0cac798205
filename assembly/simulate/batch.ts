// Points wait in a batch, so that their transcendentals can be taken in pairs.
import { set } from "../memory";
import { uniformAside } from "./random";
import { poisson } from "./variates";
import { exponential } from "./ziggurat";

const CAPACITY = 512;
const ARRAY_BYTES = 8 * CAPACITY + 64;
const HEADER_BYTES = 64;
/** Past this many points in a stretch, one Poisson draw is cheaper than their gaps. */
const DENSE: f64 = 48;

/** A Poisson process of rate 1, which runs through stretches that are laid end to end. */
@unmanaged
export class Batch {
  /** From the start of the stretch to the next point. It carries over, since an exponential has no memory. */
  gap: f64;
  length: f64;
  /** The points of a dense stretch that are still to be placed. */
  pending: f64;
  count: i32;
  /** Whether anything reads where the points lie. */
  placed: bool;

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

  restart(placed: bool): void {
    this.gap = exponential();
    this.count = 0;
    this.placed = placed;
  }


  @inline
  enter(length: f64): void {
    this.length = length;
    this.pending = length > DENSE ? poisson(length) : 0;
  }

  /** Adds the stretch's points, each at start + scale·(its place). True means: empty the batch, and call again. */
  @inline
  fill(origin: f64, start: f64, scale: f64): bool {
    const length = this.length;
    if (length > DENSE) return this.fillDense(origin, start, scale * length);
    let gap = this.gap;
    let count = this.count;
    for (; gap < length && count < CAPACITY; count++) {
      set(this.origins, count, origin);
      set(this.times, count, start + scale * gap);
      gap += inline.always(exponential());
    }
    this.count = count;
    this.gap = gap < length ? gap : gap - length;
    return gap < length;
  }

  private fillDense(origin: f64, start: f64, span: f64): bool {
    const added = <i32>min(this.pending, <f64>(CAPACITY - this.count));
    const end = this.count + added;
    for (let i = this.count; this.placed && i < end; i++) {
      set(this.origins, i, origin);
      set(this.times, i, start + span * uniformAside());
    }
    this.count = end;
    this.pending -= added;
    return this.pending > 0;
  }
}

/** The Poisson points of a process: its claims, or its shots. */
@inline
export const points = changetype<Batch>(memory.data(HEADER_BYTES + 4 * ARRAY_BYTES, 16));
/** The claims that shots set off. */
@inline
export const offspring = changetype<Batch>(memory.data(HEADER_BYTES + 4 * ARRAY_BYTES, 16));
