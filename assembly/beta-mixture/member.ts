import { logPair } from "../simd";
import { first, one, second } from "../simd/pair";
import { betaP } from "../special";
import { gammaFactor } from "../special/gamma";

/** One weighted beta, as eight numbers. Its height is its mass per unit of log size. */
@unmanaged
export class Member {
  shape1: f64;
  shape2: f64;
  scale: f64;
  weight: f64;
  /** Its place in the caller's list. */
  index: f64;
  /** The mean, near which the log height is known to full precision, however large the shapes. */
  anchor: f64;
  logAnchorHeight: f64;
  /** Where the height is greatest. */
  mode: f64;

  prepare(): void {
    const a = this.shape1;
    const b = this.shape2;
    const n = a + b;
    const rest = this.scale * (b / n);
    const height = a * (gammaFactor(a, a, 0) / gammaFactor(n, n, 0)) * gammaFactor(b, b, 0);
    this.logAnchorHeight = Math.log(this.weight * height);
    // A mode that rounded to the end itself would have a height of 0.
    this.mode = b > 1 ? this.scale * min(a / (a + (b - 1)), 1 - 4e-16) : this.scale;
    this.anchor = a > b ? this.scale - max(rest, 4e-16 * this.scale) : this.scale * (a / n);
    if (a <= b) return;
    // Rounding the anchor may have changed its distance from the end by much.
    const rounded = this.scale - this.anchor;
    this.logAnchorHeight += a * Math.log1p((rest - rounded) / (this.scale - rest)) + (b - 1) * Math.log(rounded / rest);
  }

  /** For y up to the scale. */
  logHeight(y: f64): f64 {
    const from = f64x2(this.anchor, this.scale - this.anchor);
    const ratios = f64x2.div(f64x2(y, this.scale - y), from);
    const steps = f64x2.div(f64x2(y - this.anchor, this.anchor - y), from);
    // Near 1, a ratio has lost digits that the step still holds.
    const lost = f64x2.div(f64x2.sub(steps, f64x2.sub(ratios, one())), ratios);
    const logs = f64x2.add(logPair(ratios), v128.and(lost, f64x2.lt(f64x2.abs(steps), f64x2.splat(0.5))));
    return this.logAnchorHeight + this.shape1 * first(logs) + (this.shape2 - 1) * second(logs);
  }

  tail(y: f64): f64 {
    return this.weight * betaP(this.shape2, this.shape1, (this.scale - y) / this.scale, y / this.scale);
  }
}


@inline
export function memberAt(members: usize, index: i32): Member {
  return changetype<Member>(members + <usize>index * offsetof<Member>());
}

export function swap(members: usize, i: i32, j: i32): void {
  const here = changetype<usize>(memberAt(members, i));
  const there = changetype<usize>(memberAt(members, j));
  for (let offset: usize = 0; offset < offsetof<Member>(); offset += 16) {
    const held = v128.load(here + offset);
    v128.store(here + offset, v128.load(there + offset));
    v128.store(there + offset, held);
  }
}
