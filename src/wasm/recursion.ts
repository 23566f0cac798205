import { withCore } from "./core.js";
import type { Points } from "./points.js";

// The recursion works on whole blocks of cells.
const SPARE_CELLS = 32;

/** The first `count` masses of a Poisson sum of jumps, which are whole numbers of cells, each with its rate. */
export function poissonMasses({ values, masses }: Points, atZero: number, count: number): Float64Array {
  const flows = masses.map((rate, i) => rate * values[i]);
  return withCore((core, heap) => {
    const target = heap.zeros(count + SPARE_CELLS);
    heap.write(target, [atZero]);
    core.recursePoisson(heap.put(values), heap.put(flows), values.length, target, count);
    return heap.keep(target, count);
  });
}

/** Σ masses[i]·weights[i + shift] for each shift. Weights past the last are 0. */
export function shiftedMeans(masses: Float64Array, weights: Float64Array, shifts: ArrayLike<number>): Float64Array {
  return withCore((core, heap) => {
    const target = heap.put(shifts);
    core.shiftedMeans(heap.put(masses), heap.put(weights), masses.length, target, shifts.length);
    return heap.keep(target, shifts.length);
  });
}
