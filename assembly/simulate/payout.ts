// What is paid on a gross amount, as in src/model/payout.ts.
import { getPair, setPair } from "../memory";
import { pair } from "../severities/arithmetic";
import { whole } from "./plan";

/** It holds from just above `threshold` until the next piece, and pays from `least` to `most`. */
@unmanaged
class Piece {
  threshold: f64;
  from: f64;
  start: f64;
  slope: f64;
  least: f64;
  most: f64;

  /** What it pays on the amounts past its threshold, and `before` on the others. */
  @inline
  pay(amounts: v128, before: v128): v128 {
    const line = f64x2.add(pair(this.start), f64x2.mul(pair(this.slope), f64x2.sub(amounts, pair(this.from))));
    // In this order, the NaN of an infinite amount on a flat piece gives way to the bound.
    const value = f64x2.pmax(pair(this.least), f64x2.pmin(pair(this.most), line));
    return v128.bitselect(value, before, f64x2.gt(amounts, pair(this.threshold)));
  }
}

/** Its pieces follow this record, but for the flat ones that only go on from the piece before. */
@unmanaged
export class Payout {
  atZero: f64;
  count: f64;


  @inline
  pay(amounts: v128): v128 {
    let paid = pair(this.atZero);
    const first = changetype<usize>(this) + offsetof<Payout>();
    const end = first + <usize>whole(this.count) * offsetof<Piece>();
    for (let piece = first; piece < end; piece += offsetof<Piece>()) paid = changetype<Piece>(piece).pay(amounts, paid);
    return paid;
  }

  payAll(amounts: usize, count: i32): void {
    // A ceded layer or a share is one piece, which then needs no loop of its own.
    const only = changetype<Piece>(changetype<usize>(this) + offsetof<Payout>());
    const atZero = pair(this.atZero);
    if (this.count == 1) for (let i = 0; i < count; i += 2) setPair(amounts, i, only.pay(getPair(amounts, i), atZero));
    else for (let i = 0; i < count; i += 2) setPair(amounts, i, this.pay(getPair(amounts, i)));
  }
}
