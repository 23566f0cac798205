// What is paid on a gross amount, as in src/model/payout.ts.
import { getPair, setPair } from "../memory";
import { pair } from "../severities/arithmetic";

/** It holds from just above `threshold` until the next piece, and pays from `least` to `most`. */
@unmanaged
class Piece {
  threshold: f64;
  from: f64;
  start: f64;
  slope: f64;
  least: f64;
  most: f64;
}

/** Its pieces follow this record, but for the flat ones that only go on from the piece before. */
@unmanaged
export class Payout {
  atZero: f64;
  count: f64;


  @inline
  pay(amounts: v128): v128 {
    let paid = pair(this.atZero);
    let address = changetype<usize>(this) + offsetof<Payout>();
    for (let left = this.count; left > 0; left--, address += offsetof<Piece>()) {
      const piece = changetype<Piece>(address);
      const line = f64x2.add(pair(piece.start), f64x2.mul(pair(piece.slope), f64x2.sub(amounts, pair(piece.from))));
      // In this order, the NaN of an infinite amount on a flat piece gives way to the bound.
      const value = f64x2.pmax(pair(piece.least), f64x2.pmin(pair(piece.most), line));
      paid = v128.bitselect(value, paid, f64x2.gt(amounts, pair(piece.threshold)));
    }
    return paid;
  }

  payAll(amounts: usize, count: i32): void {
    for (let i = 0; i < count; i += 2) setPair(amounts, i, this.pay(getPair(amounts, i)));
  }
}
