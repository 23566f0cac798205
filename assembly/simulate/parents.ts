// Which shot set off each claim. A walk from shot to shot would mispredict a branch at each, so this is a search by
// conditional moves, on the bits of numbers that are not negative.
import { from, get, set, setPair } from "../memory";
import { Batch, PADDING } from "./batch";

/** Moves on by `step` entries, if the entry there is at most `place`. */
@inline
function advance(entry: usize, step: usize, place: u64): usize {
  return select<usize>(entry + (step << 3), entry, load<u64>(entry + (step << 3)) <= place);
}

/**
 * Turns each claim's place in the cumulated intensity into its shot's time, and the level of G at which it comes.
 * For each shot, `spare` holds where its share starts, and `origins` the level of G at that start.
 */
export function findParents(points: Batch, offspring: Batch): void {
  const shots = points.count;
  const claims = offspring.count;
  for (let i = 0; i < PADDING; i += 2) setPair(from(points.spare, shots), i, f64x2.splat(Infinity));
  for (let i = 0; i < claims; i++) {
    const place = get(offspring.times, i);
    const bits = reinterpret<u64>(place);
    let entry = points.spare;
    for (let left = shots; left > PADDING; left -= left >> 1) entry = advance(entry, left >> 1, bits);
    entry = advance(advance(advance(advance(entry, 8, bits), 4, bits), 2, bits), 1, bits);
    const shot = <i32>((entry - points.spare) >> 3);
    set(offspring.origins, i, get(points.times, shot));
    set(offspring.times, i, get(points.origins, shot) + (place - load<f64>(entry)) / get(points.sizes, shot));
  }
}
