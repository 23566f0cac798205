// Seeded event tables by line, and their allocation by a plain recursion that shares no code with the product.
import * as sn from "../../src/index.js";

export const LINES = 3;
export interface Row {
  rate: number;
  /** For each line, in units. */
  losses: number[];
}

export function seededRows(count: number, rate: number, typical: number, seed: number): Row[] {
  let state = 7919 * seed + count;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const rows = Array.from({ length: count }, () => {
    const size = typical * Math.exp(3 * (uniform() - 0.5));
    const losses = Array.from({ length: LINES }, () => Math.ceil((size * uniform() ** 2) / LINES));
    return { rate: (0.2 + uniform()) / Math.sqrt(size), losses };
  });
  const sum = rows.reduce((all, row) => all + row.rate, 0);
  return rows.map((row) => ({ ...row, rate: (row.rate * rate) / sum }));
}

export function modelOf(rows: Row[], unit: number) {
  const lines = rows.flatMap(({ rate, losses }, id) => losses.map((loss, i) => `${id},${rate},L${i},${loss * unit}`));
  return sn.readEventLossTable(["EventId,Rate,Line,Loss", ...lines].join("\n"), { by: "Line" });
}

export const totalOf = ({ losses }: Row) => losses.reduce((sum, loss) => sum + loss);

/** The masses of the total, unit by unit, until they no longer matter. */
export function recursion(rows: Row[], leastTail: number): Float64Array {
  const [sizes, rates] = [Int32Array.from(rows, totalOf), Float64Array.from(rows, ({ rate }) => rate)];
  const tilts = [0.1, 0.2, 0.5, 1, 2, 3, 4, 6, 8].map((tilt) => tilt / Math.max(...sizes));
  const ends = tilts.map(
    (t) => (rates.reduce((sum, rate, e) => sum + rate * Math.expm1(t * sizes[e]), 0) - Math.log(leastTail)) / t,
  );
  const masses = new Float64Array(Math.ceil(Math.min(...ends)));
  masses[0] = Math.exp(-rates.reduce((sum, rate) => sum + rate));
  for (let x = 1; x < masses.length; x++) {
    let sum = 0;
    for (let e = 0; e < sizes.length; e++) if (sizes[e] <= x) sum += rates[e] * sizes[e] * masses[x - sizes[e]];
    masses[x] = sum / x;
  }
  return masses;
}

/** The price of what is paid on the total, and each line's share of the price of the total itself, in units. */
export function exactly(rows: Row[], masses: Float64Array, g: (tail: number) => number, paid = (x: number) => x) {
  const weights = new Float64Array(masses.length);
  let [tail, level, price] = [0, 0, 0];
  for (let x = masses.length - 1; x > 0; x--) {
    if (masses[x] === 0) continue;
    const next = g(Math.min((tail += masses[x]), 1));
    weights[x] = (next - level) / masses[x];
    price += (next - level) * paid(x);
    level = next;
  }
  const parts = new Array<number>(LINES).fill(0);
  for (const row of rows) {
    const size = totalOf(row);
    let mean = 0;
    for (let x = size; x < masses.length; x++) mean += masses[x - size] * weights[x];
    row.losses.forEach((loss, i) => (parts[i] += row.rate * loss * mean));
  }
  return { price, parts };
}
