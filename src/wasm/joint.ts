// The two-dimensional lattice: an amount, on the event that a second total of the same claims is past a threshold.
import { Complexes, inScratch } from "./complex.js";
import { withCore } from "./core.js";

/** Each claim's amount, its use of a cover, and its mass, which is to be multiplied by `weight`. */
export interface JointClaims {
  readonly amounts: Float64Array;
  readonly uses: Float64Array;
  readonly masses: Float64Array;
  readonly weight: number;
}

/** The lattice of the use, with `size` rows `step` apart. A claim uses at most `lastRow` of them. */
export interface Rows {
  readonly step: number;
  readonly size: number;
  readonly lastRow: number;
  /** In steps. */
  readonly threshold: number;
  /** Whether a claim goes to the middle of a cell of two steps, and so can never tie with the threshold by itself. */
  readonly toMiddle: boolean;
}

/** The transforms of the amounts in the rows that hold a claim, `stride` apart. */
export interface RowSpectra {
  readonly rows: readonly number[];
  readonly spectra: Complexes;
  readonly stride: number;
  readonly mass: number;
}

/** From the Laplace exponent of each group of claims, at `length` points. */
export type LogTransform = (length: number, exponents: readonly Complexes[]) => Complexes;

/** Over each period. What wraps round is exp(−18) = 1.5e-8 of it, and rounding grows by at most exp(9). */
export const JOINT_DAMPING = 18;
/** Cells before 0, where cubic sharing puts some mass. */
export const LEAD = 8;
/** Points that go through a driver at once, so that they stay in cache. */
const BLOCK = 2048;

export function rowsOfUses(uses: Float64Array, { step, lastRow, toMiddle }: Rows): Float64Array {
  return withCore((core, heap) => {
    const rows = heap.put(uses);
    core.usesToRows(rows, uses.length, step, lastRow, +toMiddle);
    return heap.keep(rows, uses.length);
  });
}

/** What turns 1 less the transform, at each frequency of the use, into the mass past the threshold. */
function eventWeights({ size, threshold, toMiddle }: Rows): Complexes {
  const below = Float64Array.from({ length: size + 2 }, (_, row) =>
    Math.min(Math.max((threshold - row) / (toMiddle ? 2 : 1) + 0.5, 0), 1),
  );
  const weights = Complexes.of(below.map((share) => share / size));
  withCore((core, heap) => {
    core.scaleGeometrically(weights.re, size, JOINT_DAMPING / size);
    core.complexFft(weights.im, weights.re, size, heap.reserve(2 * size));
    heap.write(weights.re + 8 * size, [-1, 0]);
  });
  return weights;
}

/** E[exp(−z·amount); use > threshold] at the first `count` points of the spectra. It needs scratch space. */
export function transformOnEvent(
  groups: readonly RowSpectra[],
  count: number,
  rows: Rows,
  of: LogTransform,
): Complexes {
  const [result, run] = [Complexes.zeros(count), rows.size + 2];
  withCore((core, heap) => {
    const [weights, work, each] = [eventWeights(rows), heap.reserve(2 * rows.size), Math.ceil(BLOCK / run)];
    const lists = groups.map((group) => {
      const dampings = group.rows.map((row) => core.scalarExp((-JOINT_DAMPING * row) / rows.size));
      return [heap.put(group.rows), heap.put(dampings), group.rows.length] as const;
    });
    for (let done = 0; done < count; done += each) {
      const runs = Math.min(each, count - done);
      inScratch(() => {
        const exponents = groups.map(({ spectra: { re, im }, stride, mass }, i) => {
          const exponent = Complexes.unset(runs * run);
          const source = [re + 8 * done, im + 8 * done, stride] as const;
          core.exponentsAcrossRows(...source, ...lists[i], mass, runs, rows.size, exponent.re, exponent.im, work);
          return exponent;
        });
        const { re, im } = Complexes.zeros(runs * run).addOneMinusExp(of(runs * run, exponents));
        core.weighRuns(re, im, weights.re, weights.im, run, runs, result.re + 8 * done, result.im + 8 * done);
      });
    }
  });
  return result;
}

/** The lattice of the amount. Its period is twice its `cells`, to which single amounts are cut down. */
export interface Columns {
  readonly step: number;
  readonly cells: number;
  readonly cubic: boolean;
}

/** At the frequencies of the period, and then with no damping. */
function rowSpectra(group: readonly JointClaims[], { step, cells, cubic }: Columns, rows: Rows): RowSpectra {
  const [size, stride, count] = [2 * cells, cells + 10, rows.lastRow + 1];
  const [spectra, held] = [Complexes.unset(count * stride), [] as number[]];
  let mass = 0;
  withCore((core, heap) => {
    const width = cells + 2 * LEAD + 8;
    const [points, masses, period] = [heap.zeros(count * width + 8) + 8, heap.zeros(count + 1), heap.reserve(size)];
    for (const { amounts, uses, masses: own, weight } of group) {
      withCore(() => {
        const [places, { length }] = [heap.put(uses), uses];
        core.usesToRows(places, length, rows.step, rows.lastRow, +rows.toMiddle);
        const claims = [heap.put(amounts), places, heap.put(own), length, weight] as const;
        core.shareOnRows(...claims, step, cells + 2 * LEAD, +cubic, points, width, masses);
      });
    }
    const zeros = heap.zeros(size);
    for (let row = 0; row < count; row++) {
      if (heap.read(masses, row) === 0) continue;
      const [source, { re, im }] = [points + 8 * row * width, spectra.slice(stride * held.length, stride)];
      heap.move(zeros, size, period);
      heap.move(source, width - 4, period);
      core.scaleGeometrically(period, width - 4, -JOINT_DAMPING / size);
      heap.write(period + 8 * (size - 1), [heap.read(source, -1) * core.scalarExp(JOINT_DAMPING / size)]);
      core.realFft(period, size, re, im);
      heap.write(re + 8 * (cells + 1), [heap.read(masses, row)]);
      heap.write(im + 8 * (cells + 1), [0]);
      mass += heap.read(masses, row);
      held.push(row);
    }
  });
  return { rows: held, spectra, stride, mass };
}

/** P(amount > j·step, use > threshold) for j from −LEAD to cells + LEAD, and the probability of that use. */
export function tailsOnEvent(
  groups: readonly (readonly JointClaims[])[],
  columns: Columns,
  rows: Rows,
  of: LogTransform,
): { tails: Float64Array; mass: number } {
  return withCore((core, heap) => {
    const [{ cells }, size] = [columns, 2 * columns.cells];
    const { re, im } = transformOnEvent(
      groups.map((group) => rowSpectra(group, columns, rows)),
      cells + 2,
      rows,
      of,
    );
    const [mass, points, count] = [heap.read(re, cells + 1), heap.reserve(size + LEAD), cells + 2 * LEAD];
    core.inverseRealFft(re, im, size, points + 8 * LEAD);
    heap.move(points + 8 * size, LEAD, points);
    core.scaleGeometrically(points, count, JOINT_DAMPING / size);
    core.affine(points, count, core.scalarExp((-LEAD * JOINT_DAMPING) / size), 0);
    core.massesToTails(points, count, mass);
    return { tails: heap.keep(points, count), mass };
  });
}
