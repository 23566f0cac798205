// The effect of past catastrophes through one spell, in which no other occurs. Lags run from the spell's start.
import { get, getPair, set } from "../memory";
import { first, second } from "../simd/pair";

/** In the order of KERNELS in src/wasm/fit-arrivals.ts. */
export const enum Kind {
  Decay,
  RegimeSwitching,
  LinearResponse,
  ExponentialResponse,
  RationalResponse,
}

/** A row of the table of spells. The catastrophes from `oldest` up to `next` have occurred when it starts. */
@unmanaged
export class Spell {
  start: f64;
  length: f64;
  oldest: f64;
  next: f64;
  /** The size of the catastrophe that starts it, or 0. */
  jump: f64;
  /** Where it starts on the clock on which spells are summed. */
  clock: f64;
  /** The index after that of its last claim. */
  claimsEnd: f64;
}

const UNDERFLOW: f64 = 745;


@unmanaged
export class Shots {
  kind: Kind;
  /** The kernel's duration, its half time or the inverse of its rate. */
  time: f64;
  times: usize;
  sizes: usize;
  /** Two arrays of scratch space, each with room for every catastrophe. */
  poles: usize;
  residues: usize;

  /** The results of `moveTo`: Σ size·G or Σ size·g, apart from any jump; `late` is the second regime at a level of 1. */
  early: f64;
  late: f64;
  /** The sizes still at work. An exponential kernel's results are in proportion to it. */
  live: f64;

  private spell: Spell;
  private spent: f64;
  private oldestLive: i32;
  private lag: f64;
  private liveArea: f64;
  private spentArea: f64;

  isExponential(): bool {
    return this.kind == Kind.Decay || this.kind == Kind.ExponentialResponse;
  }

  enter(spell: Spell): void {
    this.spell = spell;
    this.live = this.spent = this.lag = this.liveArea = this.spentArea = this.late = 0;
    const oldest = <i32>spell.oldest;
    const next = <i32>spell.next;
    this.oldestLive = next;
    for (let i = next - 1; i >= oldest; i--) {
      const age = spell.start - get(this.times, i);
      const size = get(this.sizes, i);
      if (this.isExponential()) {
        if (age > UNDERFLOW * this.time) break;
        this.live += size * Math.exp(-age / this.time);
      } else if (this.kind == Kind.RationalResponse) {
        set(this.poles, i - oldest, age + this.time);
        set(this.residues, i - oldest, size * this.time);
      } else if (age <= this.time) {
        this.live += size;
        this.oldestLive = i;
      } else this.spent += size;
    }
    set(this.poles, next - oldest, 1);
    set(this.residues, next - oldest, 0);
  }

  /** Lags may not fall within a spell. If `cumulated`, the results count from its start. */
  moveTo(lag: f64, cumulated: bool): void {
    if (this.kind == Kind.RationalResponse) {
      this.early = this.sumOfFractions(lag, cumulated);
      return;
    }
    if (this.isExponential()) {
      this.early = this.live * (cumulated ? -this.time * Math.expm1(-lag / this.time) : Math.exp(-lag / this.time));
    } else {
      this.expireBefore(lag);
      this.early = cumulated ? this.liveArea : this.live;
      if (this.kind == Kind.RegimeSwitching) this.late = cumulated ? this.spentArea : this.spent;
    }
    if (this.kind >= Kind.LinearResponse) this.early /= this.time;
  }

  private sumOfFractions(lag: f64, cumulated: bool): f64 {
    let sums = f64x2.splat(0);
    const count = <i32>(this.spell.next - this.spell.oldest);
    for (let i = 0; i < count; i += 2) {
      const pole = getPair(this.poles, i);
      const moved = f64x2.add(pole, f64x2.splat(lag));
      sums = f64x2.add(sums, f64x2.div(getPair(this.residues, i), f64x2.mul(moved, cumulated ? pole : moved)));
    }
    return (first(sums) + second(sums)) * (cumulated ? lag : 1);
  }

  private expireBefore(lag: f64): void {
    const next = <i32>this.spell.next;
    while (this.oldestLive < next) {
      const expiry = this.time - (this.spell.start - get(this.times, this.oldestLive));
      if (expiry >= lag) break;
      this.accrueTo(expiry);
      const size = get(this.sizes, this.oldestLive++);
      // Rounding must not leave an intensity where there is none.
      this.live = this.oldestLive < next ? max(this.live - size, 0) : 0;
      this.spent += size;
    }
    this.accrueTo(lag);
  }

  private accrueTo(lag: f64): void {
    this.liveArea += this.live * (lag - this.lag);
    this.spentArea += this.spent * (lag - this.lag);
    this.lag = lag;
  }
}
