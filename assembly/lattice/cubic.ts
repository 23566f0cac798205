// The tail at the middles of the cells of a lattice with cubic sharing, and its error.
import { add, from, get, set } from "../memory";

/** The masses are the density at the lattice points, so their sum is a midpoint rule, and this is its correction. */
@inline
function atMiddle(levels: usize, j: i32): f64 {
  return get(levels, j) + (get(levels, j - 1) - 2 * get(levels, j) + get(levels, j + 1)) * (1.0 / 24);
}

// An atom within a cell is missed by up to half its mass, and makes a fourth difference of 1.25 times its mass or more.
const ROUGHNESS = 0.4;

/**
 * For `count` cells of `fine` from an even one, where `coarse` starts with the cell of twice the width that holds the
 * first two. Both are read four cells further each way.
 * @param change The share of the difference between the two that counts as error.
 */
export function readCubicCells(
  fine: usize,
  coarse: usize,
  count: i32,
  change: f64,
  values: usize,
  errors: usize,
): void {
  for (let j = 0; j < count; j++) {
    const near = from(fine, j);
    const fourth = get(near, -2) + get(near, 2) - 4 * (get(near, -1) + get(near, 1)) + 6 * get(near, 0);
    set(values, j, atMiddle(fine, j));
    set(errors, j, ROUGHNESS * abs(fourth));
  }
  let a: f64;
  let b = atMiddle(coarse, -2);
  let c = atMiddle(coarse, -1);
  let d = atMiddle(coarse, 0);
  let e = atMiddle(coarse, 1);
  for (let j = 0; j < count; j += 2) {
    a = b;
    b = c;
    c = d;
    d = e;
    e = atMiddle(coarse, (j >> 1) + 2);
    // The even and odd parts of the quartic through five coarse cells, a quarter of a cell from the middle one.
    const even = (1890 * c + 84 * (b + d) - 5 * (a + e)) * (1.0 / 2048);
    const odd = (336 * (d - b) - 40 * (e - a)) * (1.0 / 2048);
    add(errors, j, change * abs(get(values, j) - (even - odd)));
    add(errors, j + 1, change * abs(get(values, j + 1) - (even + odd)));
  }
}
