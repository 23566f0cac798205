// How many of a factor's jumps are atoms, when none is continuous. It is a sum in its own right, with jumps of 1.
import { exp } from "../../wasm/elementary.js";
import { remembered } from "../cache.js";
import type { Factor } from "../drivers/driver.js";
import { SMALLEST_TAIL, type Effort } from "../estimate.js";
import { Atoms } from "../measure/atoms.js";
import { trueAtoms } from "../measure/jumps.js";
import { atomsOnly, continuousOnly } from "../measure/measure.js";
import { massOfAtoms } from "./component.js";
import { Compound } from "./compound.js";
import { massAt, probability } from "./answers.js";

// The masses serve a list whose tails need eight digits.
const EFFORT: Effort = { aim: 1e-11, enough: 1e-9 };
const MOST_COUNT = 2000;
const NEGLIGIBLE = 1e-11 * SMALLEST_TAIL;

/** The probabilities of 0, 1, … atoms. The last is of that many or more, and is at most the one at `most`. */
export function countsOfAtoms(factor: Factor, most: number): number[] | undefined {
  const { driver, jumps } = factor;
  const [own, { mass }] = [new Compound([factor]), trueAtoms(jumps.flat())];
  if (mass === 0) return [exp(own.logAtomic())];
  if (driver.mostJumps === 1) return [exp(own.logZero()), massOfAtoms(own)];
  if (jumps.length > 1) return undefined;
  const compound = remembered(factor, countsOfAtoms, () => {
    const one = atomsOnly(new Atoms({ values: Float64Array.of(1), masses: Float64Array.of(mass) }));
    const others = jumps[0].map((term) => (term.atNodes ? term : { ...term, measure: continuousOnly(term.measure) }));
    return new Compound([{ driver, jumps: [[{ measure: one, factor: 1, weight: 1 }, ...others]] }]);
  });
  const counts = [exp(own.logZero())];
  let left = massOfAtoms(own);
  while (counts.length < most && counts.length <= (driver.mostJumps ?? Infinity)) {
    if (counts.length > MOST_COUNT) return undefined;
    const next = massAt(compound, counts.length, EFFORT).value;
    counts.push(next);
    left -= next;
    if (next < NEGLIGIBLE && left < 1e-9 * massOfAtoms(own)) return counts;
  }
  const beyond = own.isDiscrete() ? probability(compound, counts.length - 1, true, EFFORT).value : left;
  return [...counts, Math.max(beyond, 0)];
}
