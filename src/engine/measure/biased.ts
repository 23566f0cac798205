// Measures weighted by size. E[X; X ∈ dx] of a sum over Poisson points is that sum plus one jump from such a measure.
import { once } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { NO_ATOMS } from "./atoms.js";
import type { Jumps } from "./jumps.js";
import { momentOf, type Measure } from "./measure.js";
import { reweighted } from "./reweight.js";

function newBiased(measure: Measure): Measure {
  const table = once(() => reweighted(measure, (sizes) => sizes));
  const own = { tailIndex: measure.tailIndex - 1, moment: (order: number) => momentOf(measure, order + 1) };
  const { erlangs, scale, highest } = measure;
  if (!erlangs?.every((value, i) => i % 3 < 2 || value >= 1)) return { ...table(), ...own };
  // An Erlang law becomes that of the next shape.
  const next = erlangs.map((value, i) => [value * erlangs[i + 1] * erlangs[i + 2], value, value + 1][i % 3]);
  const mass = next.reduce((sum, value, i) => (i % 3 === 0 ? sum + value : sum), 0);
  const tail: Measure["tail"] = (sizes) => table().tail(sizes);
  return { ...own, mass, tail, erlangs: next, atoms: NO_ATOMS, kinks: [], scale, highest };
}

/** size·ν(d size), whose mass is the first moment of ν. */
export const biasedBySize = (measure: Measure): Measure =>
  remembered(measure, biasedBySize, () => measure.biased?.() ?? newBiased(measure));

export const biasedJumps = (jumps: Jumps): Jumps =>
  jumps.map((term) => ({ ...term, measure: biasedBySize(term.measure), weight: term.weight * term.factor }));
