// Covers that are used up in the order of the claims. The claims of a path are noted in a ledger, and then paid.
import { first } from "../simd/pair";
import { Refusal, refuse } from "./host";
import { Payout } from "./payout";
import { addressOf, item, record, whole } from "./plan";

/** A claim, and the factor that takes it to the time of valuation. */
@unmanaged
class Entry {
  time: f64;
  size: f64;
  factor: f64;
}

/** As in src/model/covers.ts. */
@unmanaged
class Treaty {
  isOnTotal: f64;
  endsStage: f64;
  franchise: f64;
  retention: f64;
  limit: f64;
  deductible: f64;
  cap: f64;
  share: f64;
  /** What its recoveries count for in the result. */
  weight: f64;
  /** On the path so far: the losses in its layer, or the subject total; and what it has paid. */
  used: f64;
  paid: f64;


  @inline
  layer(loss: f64): f64 {
    return loss > this.franchise ? lesser(loss - this.retention, this.limit) : 0;
  }

  /** What it pays on one more claim, before discounting. */
  @inline
  recover(loss: f64, factor: f64): f64 {
    const isOnTotal = this.isOnTotal != 0;
    if (!isOnTotal && !(loss > this.franchise)) return 0;
    this.used += isOnTotal ? loss * factor : this.layer(loss);
    const excess = (isOnTotal ? this.layer(this.used) : this.used) - this.deductible;
    const paid = excess > 0 ? this.share * lesser(excess, this.cap) : 0;
    const added = paid - this.paid;
    this.paid = paid;
    return isOnTotal && factor > 0 ? added / factor : added;
  }
}


@inline
function lesser(one: f64, other: f64): f64 {
  return one < other ? one : other;
}

/** Less than this share of the gross is what rounding leaves of a net of 0. */
const ROUNDING = 1e-14;


@unmanaged
export class Programme {
  kind: f64;
  part: f64;
  /** What the gross claims count for in the result. */
  weight: f64;
  treaties: f64;
  treatyCount: f64;
  /** What the control variate takes of each claim. */
  control: f64;
  /** Whether the claims need their times, because they are not drawn in order. */
  timed: f64;
  entries: f64;
  capacity: f64;
  /** Its number for the host. */
  subject: f64;
  count: f64;


  @inline
  note(time: f64, size: f64, factor: f64): void {
    if (this.count >= this.capacity) refuse(Refusal.TooManyPoints, this.subject, this.count, 0);
    const entry = item<Entry>(this.entries, whole(this.count));
    entry.time = time;
    entry.size = size;
    entry.factor = factor;
    this.count += 1;
  }

  discountLast(factor: f64): void {
    item<Entry>(this.entries, whole(this.count) - 1).factor = factor;
  }

  /** Shell's method, which needs no room and is quick on the few claims that most paths have. */
  private sort(count: i32): void {
    const bytes = offsetof<Entry>();
    const entries = addressOf(this.entries);
    for (let gap = count / 5 + 1; gap > 0; gap = gap == 1 ? 0 : gap / 3 + (gap < 3 ? 1 : 0)) {
      const stride = <usize>gap * bytes;
      for (let i = gap; i < count; i++) {
        let place = entries + <usize>i * bytes;
        const timeAndSize = v128.load(place);
        const factor = changetype<Entry>(place).factor;
        for (; place >= entries + stride && load<f64>(place - stride) > first(timeAndSize); place -= stride) {
          v128.store(place, v128.load(place - stride));
          changetype<Entry>(place).factor = changetype<Entry>(place - stride).factor;
        }
        v128.store(place, timeAndSize);
        changetype<Entry>(place).factor = factor;
      }
    }
  }

  /** The result for the claims in the ledger. It leaves the control variate in `controlValue`. */
  settle(): f64 {
    const count = whole(this.count);
    const treatyCount = whole(this.treatyCount);
    if (this.timed != 0) this.sort(count);
    for (let j = 0; j < treatyCount; j++) {
      item<Treaty>(this.treaties, j).used = 0;
      item<Treaty>(this.treaties, j).paid = 0;
    }
    let value = 0.0;
    let gross = 0.0;
    let control = 0.0;
    for (let i = 0; i < count; i++) {
      const entry = item<Entry>(this.entries, i);
      const factor = entry.factor;
      let loss = entry.size;
      let counted = this.weight * loss;
      let taken = 0.0;
      gross += loss * factor;
      control += factor * (this.control != 0 ? first(record<Payout>(this.control).pay(f64x2.splat(loss))) : loss);
      for (let j = 0; j < treatyCount; j++) {
        const treaty = item<Treaty>(this.treaties, j);
        const recovery = treaty.recover(loss, factor);
        counted += treaty.weight * recovery;
        taken += recovery;
        if (treaty.endsStage == 0) continue;
        loss -= taken;
        taken = 0;
      }
      value += counted * factor;
    }
    controlValue = control;
    return value > ROUNDING * gross * this.weight ? value : 0;
  }
}

export let controlValue = 0.0;
/** The programme whose claims are being drawn, or 0. */
export let ledger = changetype<Programme>(0);

export function setLedger(programme: Programme): void {
  ledger = programme;
}


@inline
export function isNoting(): bool {
  return changetype<usize>(ledger) != 0;
}
