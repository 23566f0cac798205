// Richardson's extrapolation over five lattices, each twice as fine as the one before.
import { getPair, setPair } from "../memory";

/** Removes the term of the error that falls by `ratio` from one lattice to the next. */
@inline
function refined(coarse: v128, fine: v128, ratio: f64): v128 {
  return f64x2.add(fine, f64x2.mul(f64x2.sub(fine, coarse), f64x2.splat(1 / (ratio - 1))));
}

/** `rows` holds five rows of `stride` numbers, the coarsest first. Their terms in h² and h⁴ are removed. */
export function extrapolateRows(rows: usize, stride: i32, values: usize, errors: usize): void {
  for (let i = 0; i < stride; i += 2) {
    const a = refined(getPair(rows, i), getPair(rows, i + stride), 4);
    const b = refined(getPair(rows, i + stride), getPair(rows, i + 2 * stride), 4);
    const c = refined(getPair(rows, i + 2 * stride), getPair(rows, i + 3 * stride), 4);
    const d = refined(getPair(rows, i + 3 * stride), getPair(rows, i + 4 * stride), 4);
    const middle = refined(b, c, 16);
    const last = refined(c, d, 16);
    const latest = f64x2.mul(f64x2.abs(f64x2.sub(last, middle)), f64x2.splat(1.5));
    // The latest change may be small by chance, so the one before it counts too, at the rate of an error in h³.
    const earlier = f64x2.mul(f64x2.abs(f64x2.sub(middle, refined(a, b, 16))), f64x2.splat(0.125));
    setPair(values, i, last);
    setPair(errors, i, f64x2.max(latest, earlier));
  }
}
