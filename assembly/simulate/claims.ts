// What a claim is worth: its payout, then its discount factor.
import { get, getPair, set } from "../memory";
import { pair } from "../severities/arithmetic";
import { expPair } from "../simd";
import { first, mulSub, second } from "../simd/pair";
import { Batch } from "./batch";
import { Curve } from "./curves";
import { report } from "./host";
import { Payout } from "./payout";
import { record } from "./plan";
import { isNoting, ledger } from "./programme";
import { tally } from "./tally";


@unmanaged
export class Terms {
  /** The process's number, for the host. */
  process: f64;
  payout: f64;
  /** A claim at s is worth exp(logGrowth − ∫interest up to s) times its size. */
  interest: f64;
  logGrowth: f64;
  /** Claims up to this time do not count. */
  droppedBefore: f64;


  @inline
  pay(sizes: usize, count: i32): void {
    if (this.payout != 0) record<Payout>(this.payout).payAll(sizes, count);
  }

  private dropEarly(batch: Batch): void {
    let kept = 0;
    for (let i = 0; i < batch.count; i++) {
      set(batch.times, kept, get(batch.times, i));
      set(batch.sizes, kept, get(batch.sizes, i));
      if (get(batch.times, i) > this.droppedBefore) kept++;
    }
    batch.count = kept;
  }

  /** Adds a batch of claims to the tally. */
  settle(batch: Batch): void {
    tally.arrivals += batch.count;
    if (this.droppedBefore > 0) this.dropEarly(batch);
    const count = batch.count;
    const sizes = batch.sizes;
    this.pay(sizes, count);
    if (tally.reporting) report(this.process, false, batch.times, sizes, count);
    // A claim of 0 makes up an odd count, and the mask lets 0 beat a factor that has overflowed.
    set(sizes, count, 0);
    const discounted = this.interest != 0;
    const interest = record<Curve>(this.interest);
    const varies = discounted && !interest.isConstant;
    if (varies) for (let i = 0; i < count; i++) set(batch.spare, i, interest.integral(get(batch.times, i)));
    const spans = varies ? batch.spare : batch.times;
    const rate = pair(varies ? 1 : interest.mean);
    const logGrowth = pair(this.logGrowth);
    if (isNoting()) {
      for (let i = 0; i < count; i++) {
        const factor = discounted ? first(expPair(mulSub(rate, pair(get(spans, i)), logGrowth))) : 1;
        ledger.note(get(batch.times, i), get(sizes, i), factor);
      }
    }
    let totals = pair(0);
    let nominal = pair(0);
    let largest = pair(tally.largest);
    for (let i = 0; i < count; i += 2) {
      let values = getPair(sizes, i);
      largest = f64x2.pmax(largest, values);
      if (discounted) {
        nominal = f64x2.add(nominal, values);
        values = f64x2.mul(values, inline.always(expPair(mulSub(rate, getPair(spans, i), logGrowth))));
        values = v128.and(values, f64x2.eq(values, values));
      }
      totals = f64x2.add(totals, values);
    }
    tally.total += first(totals) + second(totals);
    if (discounted) tally.interest += first(totals) + second(totals) - first(nominal) - second(nominal);
    tally.largest = first(largest) > second(largest) ? first(largest) : second(largest);
    tally.claims += count;
  }
}

/** size·factor, where 0 beats a number that has overflowed. */
@inline
export function worth(size: f64, factor: f64): f64 {
  const product = size * factor;
  return product == product ? product : 0;
}
