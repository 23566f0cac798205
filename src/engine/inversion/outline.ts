// A rough picture of a sum, which places its windows and starts its searches. No error depends on it.
import { Complexes } from "../../wasm/complex.js";
import { log, pow } from "../../wasm/elementary.js";
import { normalTailInverse } from "../../wasm/special.js";
import { geometric, total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { POISSON } from "../drivers/driver.js";
import { exponent, sketched, tailOfJumps, totalMass } from "../measure/jumps.js";
import { highestOf } from "../measure/measure.js";
import type { Compound } from "./compound.js";

/** The tail that the first window is made to hold: that of a return period of 1,000. */
export const USUAL_TAIL = 1e-3;

// Where a log transform is this small, its first two terms are the mean and the variance to a few per cent.
const SLIGHT = 0.05;
const [RATIO, OCTAVE_PAIRS] = [4, 16];

/** About the expected number of jumps. */
export const jumpCount = (compound: Compound): number =>
  remembered(compound, jumpCount, () => {
    const mass = totalMass(compound.jumps);
    if (compound.factors.every(({ driver }) => driver === POISSON)) return mass;
    let count = compound.logZero() > -Infinity ? -compound.logZero() : total(compound.groups.map(totalMass));
    for (let [round, before] = [0, 0]; round < 6 && count > 3 * before; round++) {
      const share = Math.min(SLIGHT / count, SLIGHT);
      const { re } = compound.logTransformAt(1, (jumps) => Complexes.of([share * totalMass(jumps)]));
      [before, count] = [count, -re[0] / share];
    }
    return count;
  });

interface Outline {
  /** Of the sum, with its jumps cut down to the size that one passes with the usual tail. */
  readonly mean: number;
  readonly deviation: number;
  /** The size that one of the jumps passes with this probability. */
  largestJump(tail: number): number;
}

function outlineOf(compound: Compound): Outline {
  const [count, size] = [jumpCount(compound), compound.size()];
  const sizes = geometric(size, RATIO, OCTAVE_PAIRS);
  // The tail of Erlang jumps would have to be tabulated, and is too light to matter.
  const tabulated = sketched(compound.jumps.filter(({ measure }) => !measure.erlangs));
  const highest = tabulated.reduce((most, { measure, factor }) => Math.max(most, factor * highestOf(measure)), 0);
  // A size that is itself a total is tabulated only as far as it is asked about.
  const [tails, stride] = [[] as number[], compound.jumps.some(({ measure }) => measure.table) ? 1 : 8];
  const largestJump = (tail: number): number => {
    const level = (tail * totalMass(compound.jumps)) / count;
    while (tails.length < sizes.length && !(tails[tails.length - 1] <= level))
      tails.push(...tailOfJumps(tabulated, Float64Array.from(sizes.slice(tails.length, tails.length + stride))));
    const beyond = tails.findIndex((mass) => mass <= level);
    if (beyond <= 0) return sizes[beyond === 0 ? 0 : sizes.length - 1];
    if (!(tails[beyond] > 0)) return Math.min(highest, sizes[beyond]);
    return sizes[beyond - 1] * pow(RATIO, log(tails[beyond - 1] / level) / log(tails[beyond - 1] / tails[beyond]));
  };
  const cap = largestJump(Math.min(USUAL_TAIL, 0.01 * count));
  const slope = SLIGHT / (cap + count * Math.sqrt(size) * Math.sqrt(cap));
  const [once, twice] = compound.logTransformAt(2, (jumps) =>
    exponent(sketched(jumps), Complexes.of([slope, 2 * slope]), cap),
  ).re;
  return {
    mean: (twice - 4 * once) / (2 * slope),
    deviation: Math.sqrt(Math.max(twice - 2 * once, 0)) / slope,
    largestJump,
  };
}

export function guessQuantile(compound: Compound, tail: number, upper: boolean): number {
  const { mean, deviation, largestJump } = remembered(compound, outlineOf, () => outlineOf(compound));
  const z = (upper ? 1 : -1) * normalTailInverse(tail);
  if (z <= 0) return Math.max(mean + z * deviation, 0.2 * mean) || compound.size();
  // One large jump on top of the rest, or else the normal law with the first term of Cornish and Fisher for a gamma.
  const skewed = z * deviation + (Math.max(z * z - 1, 0) * deviation * Math.min(deviation / mean, 1)) / 2.5;
  const jump = largestJump(upper ? tail : 1 - tail);
  const guess =
    mean +
    Math.max(
      1.1 * jump,
      Math.min(
        skewed,
        jump +
          z *
            Math.min(
              deviation,
              0.5 * Math.sqrt(jump) * Math.sqrt(mean) + 0.1 * deviation + Math.max(deviation - jump, 0),
            ),
      ),
    );
  return guess > 0 && guess < Infinity ? guess : compound.size();
}
