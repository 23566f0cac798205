// The moments of an amount, on the event that a cover's use is past a threshold.
import type { Payout } from "../../model/payout.js";
import { Complexes, inScratch } from "../../wasm/complex.js";
import { rowsOfUses, transformOnEvent, type LogTransform, type Rows, type RowSpectra } from "../../wasm/joint.js";
import { factorial, power, total } from "../arithmetic.js";
import type { Jumps } from "../measure/jumps.js";
import { momentOf } from "../measure/measure.js";
import { paidMeasure } from "../measure/payout.js";
import { jointClaims, onSizesOf, type Axis } from "./claims.js";

export interface MomentTerms {
  readonly onClaim: Payout;
  readonly use: Axis;
  readonly rows: Rows;
  readonly order: number;
  /** About the size of the amount on that event. */
  readonly scale: number;
}

/** The transform is taken at this many frequencies from 0, this share of 1/scale apart. */
const [FREQUENCIES, SPACING] = [8, 0.08];
/** The real part of i^k. */
const cosineOf = (k: number): number => [1, 0, -1, 0][k % 4];

/** For each row, the moments of the amounts in it, from the order 0 up. The far tail's come from those of the whole. */
function rowMoments(group: Jumps, { onClaim, use, rows, order }: MomentTerms): Map<number, Float64Array> {
  const moments = new Map<number, Float64Array>();
  const add = (row: number, amount: number, mass: number): void => {
    let sums = moments.get(row);
    if (!sums) moments.set(row, (sums = new Float64Array(order + 1)));
    for (let k = 0; k <= order; k++, mass *= amount) sums[k] += mass;
  };
  const amount = { payout: onClaim, step: Infinity, reach: 0 };
  for (const { amounts, uses, masses, weight } of jointClaims(group, amount, use)) {
    rowsOfUses(uses, rows).forEach((place, i) => {
      const [row, mass] = [Math.floor(place), weight * masses[i]];
      add(row, amounts[i], mass * (row + 1 - place));
      if (place > row) add(row + 1, amounts[i], mass * (place - row));
    });
  }
  const [farRow] = rowsOfUses(Float64Array.of(use.payout.of(Infinity)), rows);
  add(Math.round(farRow), 0, 0);
  for (let k = 1; k <= order; k++) {
    const whole = group.map(
      (term) => term.weight * momentOf(paidMeasure(term.measure, onSizesOf(term, onClaim)), k).value,
    );
    (moments.get(Math.round(farRow)) as Float64Array)[k] +=
      total(whole) - total([...moments.values()].map((sums) => sums[k]));
  }
  return moments;
}

/** The coefficients of the polynomial through these points, by Newton's divided differences. */
function polynomialThrough(points: readonly (readonly [number, number])[]): number[] {
  const coefficients = points.map(() => 0);
  let [differences, basis] = [points.map(([, y]) => y), [1]];
  points.forEach(([x], n) => {
    basis.forEach((term, k) => (coefficients[k] += differences[0] * term));
    differences = differences.slice(1).map((y, i) => (y - differences[i]) / (points[i + n + 1][0] - points[i][0]));
    basis = [...basis, 0].map((term, k) => (basis[k - 1] ?? 0) - x * term);
  });
  return coefficients;
}

/**
 * The moments from the order 0 up, and the same from one frequency fewer. The claims' transform is replaced by its
 * Taylor polynomial, which has the same derivatives at 0, and is smooth there whatever their tail.
 */
export function momentsOnEvent(groups: readonly Jumps[], terms: MomentTerms, of: LogTransform): number[][] {
  const step = SPACING / terms.scale;
  const { re, im } = inScratch(() => {
    const spectra = groups.map((group): RowSpectra => {
      const moments = [...rowMoments(group, terms)];
      const [real, imaginary] = [0, 3].map((turn) =>
        moments.flatMap(([, sums]) =>
          Array.from({ length: FREQUENCIES }, (_, i) =>
            total(sums.map((sum, k) => (cosineOf(k + turn) * sum * power(i * step, k)) / factorial(k))),
          ),
        ),
      );
      const mass = total(moments.map(([, sums]) => sums[0]));
      return { rows: moments.map(([row]) => row), spectra: Complexes.of(real, imaginary), stride: FREQUENCIES, mass };
    });
    return transformOnEvent(spectra, FREQUENCIES, terms.rows, of).read();
  });
  // E[cos tS + sin tS] is known on both sides of 0, so its derivatives there are central differences.
  const points = Array.from(re).flatMap((cosine, i): [number, number][] =>
    i === 0
      ? [[0, cosine]]
      : [
          [i, cosine + im[i]],
          [-i, cosine - im[i]],
        ],
  );
  return [points, points.slice(0, -2)].map((some) =>
    polynomialThrough(some)
      .slice(0, terms.order + 1)
      .map((coefficient, k) => ((cosineOf(k) + cosineOf(k + 3)) * coefficient * factorial(k)) / power(step, k)),
  );
}
