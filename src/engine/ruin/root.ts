type Point = readonly [x: number, value: number];

// A logarithm this far from 0 is too curved for a chord to help.
const FAR = 8;

/** Where a rising function is within `enough` of 0, by the Illinois method, from a point on either side. */
export function rootBetween(f: (x: number) => number, start: Point, end: Point, enough: number): number {
  let [[low, below], [high, above], side] = [start, end, 0];
  for (;;) {
    const x = above < FAR ? low + ((high - low) * below) / (below - above) : (low + high) / 2;
    if (!(x > low && x < high && high - low > 1e-14 * x)) return x;
    const value = f(x);
    if (Math.abs(value) <= enough) return x;
    if (value < 0) [low, below, above, side] = [x, value, side < 0 ? above / 2 : above, -1];
    else [high, above, below, side] = [x, value, side > 0 ? below / 2 : below, 1];
  }
}
