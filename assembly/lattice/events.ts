// Single passes over long lists of point masses, which are in no order.
import { add, from, get, getPair, set, setPair } from "../memory";
import { mulAdd, sumOfLanes } from "../simd/pair";

// Sums are taken in blocks, so that a million equal masses keep fourteen digits.
const BLOCK = 512;

/** `target` gets the mass at 0, the mass above 0, its first and second moments, and the largest value that has mass. */
export function summarisePoints(values: usize, masses: usize, count: i32, target: usize): void {
  const none = f64x2.splat(0);
  set(values, count, 0);
  set(masses, count, 0);
  memory.fill(target, 0, 32);
  let highest = none;
  for (let start = 0; start < count; start += BLOCK) {
    let atZero = none;
    let above = none;
    let first = none;
    let second = none;
    for (let i = start, end = min(start + BLOCK, count); i < end; i += 2) {
      const mass = getPair(masses, i);
      const value = v128.and(getPair(values, i), f64x2.ne(mass, none));
      const isZero = f64x2.eq(value, none);
      const moment = f64x2.mul(mass, value);
      atZero = f64x2.add(atZero, v128.and(mass, isZero));
      above = f64x2.add(above, v128.andnot(mass, isZero));
      first = f64x2.add(first, moment);
      second = mulAdd(moment, value, second);
      highest = f64x2.pmax(highest, value);
    }
    add(target, 0, sumOfLanes(atZero));
    add(target, 1, sumOfLanes(above));
    add(target, 2, sumOfLanes(first));
    add(target, 3, sumOfLanes(second));
  }
  set(target, 4, max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1)));
}

// The top bits of a double, with three of its fraction, number eight bins in each octave.
const BIN_SHIFT = 49;

/**
 * Moves the masses to the ends of `bins` geometric bins, the last of which holds `highest`, and keeps their mean.
 * The ends and their masses go to `ends` and `target`. `work` holds 2·bins zeros.
 */
export function sketchPoints(
  values: usize,
  masses: usize,
  count: i32,
  highest: f64,
  bins: i32,
  work: usize,
  ends: usize,
  target: usize,
): void {
  const lowest = max(<i32>(reinterpret<u64>(highest) >> BIN_SHIFT) - bins + 1, 0);
  for (let i = 0; i < count; i++) {
    const bin = min(max(<i32>(load<u64>(from(values, i)) >> BIN_SHIFT) - lowest, 0), bins - 1);
    const share = f64x2.mul(v128.load64_splat(from(masses, i)), f64x2(1, get(values, i)));
    setPair(work, 2 * bin, f64x2.add(getPair(work, 2 * bin), share));
  }
  set(ends, 0, 0);
  set(target, 0, 0);
  for (let bin = 0; bin < bins; bin++) {
    const low = get(ends, bin);
    const high = reinterpret<f64>((<u64>(lowest + bin + 1)) << BIN_SHIFT);
    const upper = max((get(work, 2 * bin + 1) - low * get(work, 2 * bin)) / (high - low), 0);
    add(target, bin, max(get(work, 2 * bin) - upper, 0));
    set(ends, bin + 1, high);
    set(target, bin + 1, upper);
  }
}

// The numbers in a piece of a payout.
const enum Field {
  From,
  // The last value that the piece takes, which may be a little past its end.
  Last,
  Start,
  Slope,
  End,
  Length,
}

/**
 * Replaces the values by what a piecewise-linear map pays on them, and returns how many are left. The masses on a flat
 * piece leave the list, and are added to its entry in `flats`.
 */
export function payOnPoints(values: usize, masses: usize, count: i32, pieces: usize, flats: usize): i32 {
  let kept = 0;
  let index = 0;
  for (let i = 0; i < count; i++) {
    const value = get(values, i);
    if (value == 0) continue;
    while (index > 0 && value <= get(pieces, (index - 1) * Field.Length + Field.Last)) index--;
    while (value > get(pieces, index * Field.Length + Field.Last)) index++;
    const piece = from(pieces, index * Field.Length);
    const slope = get(piece, Field.Slope);
    if (slope == 0) add(flats, index, get(masses, i));
    else {
      const paid = get(piece, Field.Start) + slope * (value - get(piece, Field.From));
      set(values, kept, slope > 0 == paid < get(piece, Field.End) ? paid : get(piece, Field.End));
      set(masses, kept++, get(masses, i));
    }
  }
  return kept;
}
