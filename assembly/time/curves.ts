import { get, getPair, set, setPair } from "../memory";
import { lastCosPair, sinCosPair } from "../simd";

/** Replaces each time by the seasonal curve there, or by its integral from 0. */
export function seasonalCurve(
  mean: f64,
  amplitude: f64,
  period: f64,
  peak: f64,
  integral: bool,
  times: usize,
  count: i32,
): void {
  const frequency = f64x2.splat((2 * Math.PI) / period);
  for (let i = 0; i < count; i += 2) {
    const time = getPair(times, i);
    // The integral of the cosine is a product of half angles, which keeps a short time's digits.
    const angle = f64x2.mul(frequency, f64x2.mul(time, f64x2.splat(integral ? 0.5 : 1.0)));
    sinCosPair(f64x2.sub(angle, f64x2.mul(frequency, f64x2.splat(peak))));
    let wave = f64x2.mul(f64x2.splat(amplitude), lastCosPair());
    if (integral) wave = f64x2.div(f64x2.mul(f64x2.add(wave, wave), sinCosPair(angle)), frequency);
    setPair(times, i, f64x2.mul(f64x2.splat(mean), f64x2.add(integral ? time : f64x2.splat(1), wave)));
  }
}

/** Replaces each point by the value there of the polynomial that is 1 at node `chosen` and 0 at the other nodes. */
export function lagrangeBasis(nodes: usize, count: i32, chosen: i32, points: usize, length: i32): void {
  for (let i = 0; i < length; i++) {
    let product = 1.0;
    for (let j = 0; j < count; j++) {
      if (j != chosen) product *= (get(points, i) - get(nodes, j)) / (get(nodes, chosen) - get(nodes, j));
    }
    set(points, i, product);
  }
}

export function chebyshevNodes(count: i32, nodes: usize): void {
  for (let j = 0; j < count; j++) set(nodes, j, -Math.cos((Math.PI * (0.5 + j)) / count));
}

/** The roots of the Legendre polynomial of degree `count`, in order, by Newton's method. */
export function gaussNodes(count: i32, target: usize): void {
  for (let j = 0; j < count; j++) {
    let x = -Math.cos((Math.PI * (<f64>j + 0.75)) / (<f64>count + 0.5));
    for (let step = 0; step < 6; step++) {
      let previous = 0.0;
      let current = 1.0;
      for (let n = 0; n < count; n++) {
        const next = (<f64>(2 * n + 1) * x * current - n * previous) / (n + 1);
        previous = current;
        current = next;
      }
      x -= (current * (x * x - 1)) / (count * (x * current - previous));
    }
    set(target, j, x);
  }
}
