// Richardson's extrapolation over five lattices, each twice as fine as the one before.
import { getPair, setPair } from "../memory";

/** Removes the term of the error that falls by `ratio` from one lattice to the next. */
@inline
function refined(coarse: v128, fine: v128, ratio: f64): v128 {
  return f64x2.add(fine, f64x2.mul(f64x2.sub(fine, coarse), f64x2.splat(1 / (ratio - 1))));
}

/**
 * `rows` holds five rows of `stride` numbers, the coarsest first. A smooth law loses its terms in h² and h⁴. A rough one
 * loses only the first, and its error is not trusted to fall fast.
 */
export function extrapolateRows(rows: usize, stride: i32, rough: bool, values: usize, errors: usize): void {
  for (let i = 0; i < stride; i += 2) {
    const lowest = refined(getPair(rows, i), getPair(rows, i + stride), 4);
    let first = refined(getPair(rows, i + stride), getPair(rows, i + 2 * stride), 4);
    let second = refined(getPair(rows, i + 2 * stride), getPair(rows, i + 3 * stride), 4);
    let third = refined(getPair(rows, i + 3 * stride), getPair(rows, i + 4 * stride), 4);
    if (!rough) {
      third = refined(second, third, 16);
      second = refined(first, second, 16);
      first = refined(lowest, first, 16);
    }
    const latest = f64x2.mul(f64x2.abs(f64x2.sub(third, second)), f64x2.splat(1.5));
    const earlier = f64x2.mul(f64x2.abs(f64x2.sub(second, first)), f64x2.splat(rough ? 0.75 : 0.125));
    setPair(values, i, third);
    setPair(errors, i, f64x2.max(latest, earlier));
  }
}
