// Poisson points with times and sizes. Under a change of measure, points are drawn from an intensity that is at
// least the true one, and then thinned.
import { get, set } from "../memory";
import { Batch } from "./batch";
import { Curve } from "./curves";
import { Refusal, refuse, weightAt } from "./host";
import { drawSizes } from "./laws";
import { record } from "./plan";
import { uniform } from "./random";

/** A stretch of time over which one law of sizes is drawn. */
@unmanaged
export class Cell {
  from: f64;
  to: f64;
  /** The expected number of points drawn. */
  mass: f64;
  law: f64;
  /** The rate's multiplier is drawn afresh where this changes. */
  period: f64;
}


@unmanaged
export class Source {
  rate: f64;
  cells: f64;
  cellCount: f64;
  /** The law of the delay after which a point is seen, if any. Points seen outside the window are dropped. */
  delay: f64;
  seenFrom: f64;
  /** Whether anything but a report needs the times. */
  timed: f64;
  thinned: f64;
  /** A point's weight is exp(−γ(s)·y), with γ(s) = gamma·exp(sign·∫scale) + constantGamma, times the host's. */
  gamma: f64;
  sign: f64;
  scale: f64;
  constantGamma: f64;
  /** Whether the host has a weight. */
  weighted: f64;

  /** Replaces the batch with the next points that are kept, of the stretch that it has entered. True if more are left. */
  @inline
  next(cell: Cell, batch: Batch, process: f64): bool {
    const rate = record<Curve>(this.rate);
    const isEven = rate.isConstant;
    const more = batch.fill(isEven ? cell.from : 0, (isEven ? cell.to - cell.from : 1) / batch.length);
    if (batch.count == 0) return more;
    if (batch.placed && !isEven) rate.invert(batch.times, batch.count, cell.from, cell.to);
    if (this.delay != 0) this.postpone(batch, cell.to);
    drawSizes(cell.law, batch);
    if (this.thinned != 0) this.thin(batch, process);
    return more;
  }

  private postpone(batch: Batch, to: f64): void {
    drawSizes(this.delay, batch);
    let kept = 0;
    for (let i = 0; i < batch.count; i++) {
      const time = get(batch.times, i) + get(batch.sizes, i);
      set(batch.times, kept, time);
      if (time > this.seenFrom && time <= to) kept++;
    }
    batch.count = kept;
  }

  thin(batch: Batch, process: f64): void {
    let kept = 0;
    for (let i = 0; i < batch.count; i++) {
      const time = get(batch.times, i);
      const size = get(batch.sizes, i);
      let tilt = this.constantGamma;
      if (this.gamma != 0)
        tilt += this.gamma * Math.exp(min(this.sign * record<Curve>(this.scale).integral(time), 600));
      let chance = Math.exp((tilt == 0 ? 0 : -tilt * size) - get(batch.spare, i));
      if (this.weighted != 0 && size == size) {
        chance *= weightAt(process, time, size);
        if (chance > 1 + 1e-9) refuse(Refusal.WeightAboveBound, process, time, size);
      }
      set(batch.times, kept, time);
      set(batch.sizes, kept, size);
      if (uniform() < chance) kept++;
    }
    batch.count = kept;
  }
}
