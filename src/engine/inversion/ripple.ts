// Jumps of nearly one size leave ripples in the law of their sum. The transform dies away and comes back at their
// frequency, so a series that stops short of it seems to have converged.
import { exp } from "../../wasm/elementary.js";
import { extendSeries } from "../../wasm/transform.js";
import { expOf } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { deficit } from "../measure/jumps.js";
import { STANDARD } from "./contour.js";
import type { Portion } from "./portion.js";
import { PROBABILITY, type Question } from "./question.js";
import { spectrumOf, type Fading } from "./spectrum.js";
import type { Window } from "./window.js";

/** A ripple's share of the density, and its frequency. */
export interface Ripple {
  readonly share: number;
  readonly frequency: number;
}

/** What a ripple does to the tail, next to the density. */
const effectOf = ({ share, frequency }: Ripple): number => share / frequency;

function strongestOf(ripples: readonly Ripple[], low: number, high = Infinity): Ripple {
  return ripples.reduce(
    (best, ripple) =>
      ripple.frequency > low && ripple.frequency <= high && effectOf(ripple) > effectOf(best) ? ripple : best,
    { share: 0, frequency: 1 },
  );
}

/** The strongest ripple past `seen`, unless the filters differ at a stronger one: then their disagreement covers both. */
function unwitnessed(ripples: readonly Ripple[], seen: number): Ripple[] {
  const [beyond, witness] = [strongestOf(ripples, seen), strongestOf(ripples, 0.45 * seen, seen)];
  return effectOf(beyond) > effectOf(witness) ? [beyond] : [];
}

/** The portion's own transform at each resonance. It finds the ripples of small jumps among larger ones. */
function resonantRipples(portion: Portion, frequencies: readonly number[], window: Window): Ripple[] {
  if (frequencies.length === 0) return [];
  const real = STANDARD.damping / window.span;
  const z = { re: new Float64Array(frequencies.length + 1).fill(real), im: Float64Array.from([0, ...frequencies]) };
  const { re, im } = extendSeries(undefined, {
    terms: portion.terms((jumps, ofAtoms) => deficit(jumps, z, window.cap, ofAtoms)),
    upper: false,
    shift: real * window.origin,
    shiftSpacing: 0,
    first: 0,
  });
  const mass = Math.max(re[0], 1e-300);
  // The mass at 0 is in every term, and makes no ripple.
  const zero = portion.name === "whole" && window.origin === 0 ? exp(portion.compound.logZero()) : 0;
  return frequencies.map((frequency, i) => ({
    frequency,
    share: (8 * (Math.abs(re[i + 1] - zero) + Math.abs(im[i + 1]))) / mass,
  }));
}

/** The strongest ripple at x that an inversion which sees up to the frequency `seen` would miss. */
export function hiddenRipple(portion: Portion, window: Window, x: number, seen: number): Ripple | undefined {
  const { compound, name } = portion;
  const { resonances, jump } = compound.store.get(`spectrum ${window.key}`, 400, () => spectrumOf(compound, window));
  if (resonances.length === 0 && !jump) return undefined;
  const resonant = compound.store.get(`ripples ${name} ${window.key}`, 300, () =>
    resonantRipples(portion, resonances, window),
  );
  const hidden = unwitnessed(resonant, seen);
  if (jump) {
    // The transform above speaks for the body of the law. Far out, it takes more jumps to reach x, and fewer ripples last.
    const ripplesOf = ({ frequencies, losses }: Fading): Ripple[] =>
      Array.from(expOf(losses, -x / jump.size), (share, i) => ({ frequency: frequencies[i], share: 2 * share }));
    hidden.push(...unwitnessed(ripplesOf(jump.resonant), seen));
    if (seen * jump.size < 4 * Math.PI) hidden.push(...ripplesOf(jump.scanned));
  }
  return hidden.length > 0 ? strongestOf(hidden, seen) : undefined;
}

/** What a ripple adds to the answer, where the law has this density. */
export function errorOfRipple({ share, frequency }: Ripple, { x, order, centre }: Question, density: number): number {
  const weight = order > PROBABILITY ? order * power(Math.abs(x - centre) + 1 / frequency, order - 1) : 1;
  return (weight * share * Math.abs(density)) / power(frequency, Math.min(order + 1, 2));
}
