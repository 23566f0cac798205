// The twiddles of length n are w, w² and w³ for w = exp(−2πi·p/n) and p < n/4, each straight from its own angle.
// Two neighbouring p share a record of six vectors: the real parts of w, its imaginary parts, and so on.
import { lastCosPair, sinCosOfTurnsPair } from "../simd";

export const RECORD_BYTES: usize = 96;
/** Lengths up to this keep their twiddles between calls. Longer ones make them as they go, a block at a time. */
const LONGEST_KEPT = 1 << 18;
/** The most values of p that one call of `twiddles` covers. */
export const TWIDDLE_BLOCK = LONGEST_KEPT / 4;
/** Length n has the 12n bytes from 12n on. Pages that no transform has used cost no memory. */
const KEPT = memory.data(24 * LONGEST_KEPT, 64);
/** The sum of the lengths whose twiddles are ready. */
let ready = 0;

function fill(records: usize, n: i32, start: i32, count: i32): void {
  const turn = -1.0 / n;
  for (let p = start; p < start + count; p += 2) {
    const base = f64x2(turn * p, turn * (p + 1));
    let turns = base;
    for (let power = 0; power < 3; power++, records += 32) {
      v128.store(records, sinCosOfTurnsPair(turns), 16);
      v128.store(records, lastCosPair());
      turns = f64x2.add(turns, base);
    }
  }
}

/** The records of length n from p = start on, for a `start` that is a multiple of the block. Valid until the next call. */
export function twiddles(n: i32, start: i32): usize {
  const length = min(n, LONGEST_KEPT);
  const records = KEPT + 12 * length;
  if (!(ready & n)) {
    fill(records, n, start, length >> 2);
    // A longer transform borrows the room of the longest kept one.
    ready = n == length ? ready | n : ready & ~length;
  }
  return records;
}
