// Jumps of nearly one size make the law of their sum oscillate. The transform dies away and comes back at their
// frequency, so an inversion that stops short of it seems to have converged.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { expOf, filled } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { exponent } from "../measure/jumps.js";
import { numeratorsOf, type Component } from "./component.js";
import { STANDARD } from "./contour.js";
import { PROBABILITY, type Question } from "./question.js";
import { resonancesOf, type Fading } from "./resonances.js";
import type { Window } from "./window.js";

/** An oscillation's share of the density, and its frequency. */
export interface Oscillation {
  readonly share: number;
  readonly frequency: number;
}

const NONE: Oscillation = { share: 0, frequency: 1 };
// A staircase is up to half a step from the line through it, which is π over its frequency.
const STAIRCASE = Math.PI;
// A smooth oscillation has twice the modulus of the transform, and may be four times as strong in places.
const SMOOTH = 8;
// An oscillation this many times quicker than the inversion is too slight to be worth a pass over a table.
const FAR_BEYOND = 1000;

/** What an oscillation does to the tail, next to the density. */
const effectOf = ({ share, frequency }: Oscillation): number => share / frequency;

function strongestOf(all: readonly Oscillation[], low: number, high = Infinity): Oscillation {
  return all.reduce(
    (best, next) => (next.frequency > low && next.frequency <= high && effectOf(next) > effectOf(best) ? next : best),
    NONE,
  );
}

/** The strongest past the bandwidth, unless the filters differ at a stronger one: then their disagreement covers both. */
function unwitnessed(all: readonly Oscillation[], bandwidth: number): Oscillation {
  const [beyond, witness] = [strongestOf(all, bandwidth), strongestOf(all, 0.45 * bandwidth, bandwidth)];
  return effectOf(beyond) > effectOf(witness) ? beyond : NONE;
}

/** The component's own transform at each resonance. It finds the oscillation of small jumps among larger ones. */
function measured(component: Component, frequencies: readonly number[], window: Window): Oscillation[] {
  const real = STANDARD.damping / window.span;
  const { re, im } = inScratch(() => {
    const z = Complexes.of(filled(frequencies.length + 1, real), [0, ...frequencies]);
    const frame = { upper: false, shift: real * window.origin, shiftSpacing: 0, first: 0 };
    return numeratorsOf(component, z.length, frame, (jumps, part) => exponent(jumps, z, window.cap, part)).terms.read();
  });
  const mass = Math.max(re[0], 1e-300);
  // The mass at 0 is in every term, and does not oscillate.
  const zero = window.origin === 0 ? component.zero : 0;
  return frequencies.map((frequency, i) => {
    const [x, y] = [(re[i + 1] - zero) / mass, im[i + 1] / mass];
    return { frequency, share: (component.rough ? STAIRCASE : SMOOTH) * Math.min(Math.sqrt(x * x + y * y), 1) };
  });
}

/** The strongest oscillation from x on that an inversion of this bandwidth would miss. */
export function unresolvedOscillation(component: Component, window: Window, x: number, bandwidth: number): Oscillation {
  const { frequencies, jump } = remembered(window, resonancesOf, () => resonancesOf(component.compound, window));
  if (frequencies.length === 0 && !jump) return NONE;
  const slowest = frequencies.reduce((least, next) => (next > bandwidth ? Math.min(least, next) : least), Infinity);
  if (!jump && slowest > FAR_BEYOND * bandwidth)
    return slowest < Infinity ? { share: STAIRCASE, frequency: slowest } : NONE;
  const own = remembered(
    remembered(window, component, () => ({})),
    measured,
    () => measured(component, frequencies, window),
  );
  // A lattice has no filters to witness anything, and it reads the roughness of a law with atoms off its own cells.
  if (component.rough) return strongestOf(own, bandwidth);
  const hidden = [unwitnessed(own, bandwidth)];
  if (jump) {
    // The transform above speaks for the body of the law. Far out, it takes more jumps to reach x, and less is left.
    const left = ({ frequencies, losses }: Fading): Oscillation[] =>
      Array.from(expOf(losses, -x / jump.size), (share, i) => ({ frequency: frequencies[i], share: 2 * share }));
    hidden.push(unwitnessed(left(jump.resonant), bandwidth));
    if (bandwidth * jump.size < 4 * Math.PI) hidden.push(...left(jump.scanned));
  }
  return strongestOf(hidden, bandwidth);
}

/** What an oscillation adds to the answer, where the law has this density. */
export function errorOfOscillation(
  { share, frequency }: Oscillation,
  { x, order, centre }: Question,
  density: number,
): number {
  const weight = order > PROBABILITY ? order * power(Math.abs(x - centre) + 1 / frequency, order - 1) : 1;
  return (weight * share * Math.abs(density)) / power(frequency, Math.min(order + 1, 2));
}
