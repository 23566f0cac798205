// Jumps of nearly one size leave ripples in the law of their sum. The transform dies away and comes back at their
// frequency, so a series that stops short of it seems to have converged.
import { exp, pow } from "../../wasm/elementary.js";
import { extendSeries } from "../../wasm/transform.js";
import { deficit } from "../measure/jumps.js";
import { STANDARD } from "./contour.js";
import type { Portion } from "./portion.js";
import { spectrumOf } from "./spectrum.js";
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

/** The strongest ripple at x that a series which sees up to the frequency `seen` would miss. */
export function hiddenRipple(portion: Portion, window: Window, x: number, seen: number): Ripple | undefined {
  const { compound, name } = portion;
  const { resonances, jump } = compound.store.get(`spectrum ${window.key}`, 400, () => spectrumOf(compound, window));
  if (resonances.length === 0 && !jump) return undefined;
  const resonant = compound.store.get(`ripples ${name} ${window.key}`, 300, () =>
    resonantRipples(portion, resonances, window),
  );
  // Where the filters differ at a stronger ripple, their disagreement shows by itself whether the series has converged.
  const [beyond, passed] = [strongestOf(resonant, seen), strongestOf(resonant, 0.45 * seen, seen)];
  const ripples = effectOf(beyond) > effectOf(passed) ? [beyond] : [];
  if (jump && seen * jump.size < 4 * Math.PI) {
    jump.frequencies.forEach((frequency, i) =>
      ripples.push({ frequency, share: 2 * pow(jump.moduli[i], x / jump.size) }),
    );
  }
  return ripples.length > 0 ? strongestOf(ripples, seen) : undefined;
}
