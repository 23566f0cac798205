// Claims that set off claims, and claims that a history leaves pending. What descends from one shot is a Markov chain
// of its own, so it is followed in order of time with no list of its claims.
import { get, set } from "../memory";
import { Batch, offspring } from "./batch";
import { Terms } from "./claims";
import { report, reportMixing } from "./host";
import { Kernel } from "./kernels";
import { drawOne, drawSizes } from "./laws";
import { record } from "./plan";
import { SLOPE } from "./solve";
import { tally } from "./tally";
import { spend } from "./work";
import { exponential } from "./ziggurat";

/** Claims are settled this many at a time. */
const FULL = 256;
const JUMP = memory.data(16, 8);


@unmanaged
export class Contagion {
  terms: f64;
  kernel: f64;
  /** Claims after `start` count. Their sizes are drawn from `law`. */
  start: f64;
  horizon: f64;
  law: f64;
  /** What multiplies the intensity, and what multiplies that of a catastrophe. */
  theta: f64;
  scale: f64;
  /** The law of the shot that each claim adds, if any. */
  excitation: f64;
  /** The host's number for reports of those shots. */
  echoes: f64;
  /** The law of the number of claims pending at time 0, if any, and the rate at which each comes. */
  pending: f64;
  decay: f64;
  /** Whether the shots before time 0 were watched, so that only those that showed no claim are kept. */
  watched: f64;

  /** The claims that were pending. */
  begin(): void {
    offspring.restart(true, tally.reporting);
    if (tally.reporting) reportMixing(this.echoes, 1, 0);
    if (this.pending == 0) return;
    const count = drawOne(this.pending);
    this.echo(0, (count * this.decay) / this.theta);
    for (let left = count; left > 0; left--) {
      const time = exponential() / this.decay;
      if (time <= this.horizon) this.follow(time, this.claim(time));
    }
  }

  takeClaims(claims: Batch): void {
    for (let i = 0; i < claims.count; i++) this.follow(get(claims.times, i), this.claim(get(claims.times, i)));
  }

  takeShots(shots: Batch): void {
    const kernel = record<Kernel>(this.kernel);
    for (let i = 0; i < shots.count; i++) {
      let time = get(shots.times, i);
      let level = this.scale * get(shots.sizes, i);
      if (this.watched != 0) {
        if (exponential() < this.theta * level * kernel.cumulated(time, 0)) continue;
        level *= load<f64>(SLOPE);
        time = 0;
        this.echo(0, level);
      } else if (time < 0) {
        kernel.cumulated(time, 0);
        this.echo(0, level * load<f64>(SLOPE));
      } else if (tally.reporting) {
        set(JUMP, 0, time);
        set(JUMP, 1, get(shots.sizes, i));
        report(record<Terms>(this.terms).process, true, JUMP, JUMP + 8, 1);
      }
      this.follow(time, level);
    }
  }

  settle(): void {
    const claims = offspring;
    if (claims.count == 0) return;
    drawSizes(this.law, claims);
    record<Terms>(this.terms).settle(claims);
    claims.count = 0;
  }

  /** The claims that descend from an intensity of `level` at `time`. */
  private follow(time: f64, level: f64): void {
    const kernel = record<Kernel>(this.kernel);
    while (level > 0) {
      const wait = exponential() / (this.theta * level);
      if (!(wait < kernel.cumulated(time, this.horizon))) return;
      const next = min(kernel.timeAt(time, wait, this.horizon), this.horizon);
      kernel.cumulated(time, next);
      level *= load<f64>(SLOPE);
      level += this.claim(next);
      time = next;
    }
  }

  /** Notes a claim, and returns the shot that it adds. */
  private claim(time: f64): f64 {
    spend(1, record<Terms>(this.terms).process);
    if (time >= this.start) {
      set(offspring.times, offspring.count++, time);
      if (offspring.count == FULL) this.settle();
    }
    if (this.excitation == 0) return 0;
    const size = drawOne(this.excitation);
    this.echo(time, size);
    return size;
  }

  private echo(time: f64, size: f64): void {
    if (!tally.reporting) return;
    set(JUMP, 0, time);
    set(JUMP, 1, size);
    report(this.echoes, true, JUMP, JUMP + 8, 1);
  }
}
