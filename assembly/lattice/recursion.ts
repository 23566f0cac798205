// Panjer's recursion for a Poisson sum. All its terms are positive, so a far tail keeps its digits, as no FFT's does.

// Jumps of at least this many cells are applied to a whole block of cells at once.
const BLOCK = 32;

function at(pointer: usize, index: i32): f64 {
  return load<f64>(pointer + ((<usize>index) << 3));
}

/**
 * Fills `masses`, which holds the mass at 0 and then zeros, with room for `count` + 32 cells.
 * @param cells Each jump's length, increasing from 1 or more.
 * @param flows Each jump's rate times its length.
 */
export function recursePoisson(cells: usize, flows: usize, jumps: i32, masses: usize, count: i32): void {
  let short = 0;
  while (short < jumps && at(cells, short) < BLOCK) short++;
  for (let first = 0; first < count; first += BLOCK) {
    for (let cell = max(first, 1); cell < first + BLOCK; cell++) {
      let sum = at(masses, cell);
      for (let j = 0; j < short && <i32>at(cells, j) <= cell; j++)
        sum += at(flows, j) * at(masses, cell - <i32>at(cells, j));
      store<f64>(masses + ((<usize>cell) << 3), sum / <f64>cell);
    }
    const source = masses + ((<usize>first) << 3);
    for (let j = short; j < jumps && first + <i32>at(cells, j) < count; j++) {
      const target = source + ((<usize>at(cells, j)) << 3);
      const flow = f64x2.splat(at(flows, j));
      for (let i: usize = 0; i < <usize>(8 * BLOCK); i += 32) {
        v128.store(target + i, f64x2.add(v128.load(target + i), f64x2.mul(flow, v128.load(source + i))));
        v128.store(target + i, f64x2.add(v128.load(target + i, 16), f64x2.mul(flow, v128.load(source + i, 16))), 16);
      }
    }
  }
}

/** Replaces each of the `shifts` by Σ masses[i]·weights[i + shift], over the `count` cells that both have. */
export function shiftedMeans(masses: usize, weights: usize, count: i32, shifts: usize, length: i32): void {
  for (let j = 0; j < length; j++) {
    const shift = <i32>at(shifts, j);
    const moved = weights + ((<usize>shift) << 3);
    let even = f64x2.splat(0);
    let odd = even;
    let i = 0;
    for (; i + 4 <= count - shift; i += 4) {
      const offset = (<usize>i) << 3;
      even = f64x2.add(even, f64x2.mul(v128.load(masses + offset), v128.load(moved + offset)));
      odd = f64x2.add(odd, f64x2.mul(v128.load(masses + offset, 16), v128.load(moved + offset, 16)));
    }
    even = f64x2.add(even, odd);
    let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
    for (; i < count - shift; i++) sum += at(masses, i) * at(moved, i);
    store<f64>(shifts + ((<usize>j) << 3), sum);
  }
}
