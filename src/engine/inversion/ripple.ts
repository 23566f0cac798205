// Jumps of nearly one size leave ripples in the law of their sum. The transform dies away and comes back at their
// frequency, so a series that stops short of it seems to have converged.
import { pow } from "../../wasm/elementary.js";
import { ORDER } from "../../wasm/panels.js";
import { geometric } from "../arithmetic.js";
import { deficit, totalMass, type Term } from "../measure/jumps.js";
import { tailTable } from "../measure/measure.js";
import type { Compound } from "./compound.js";
import type { Window } from "./window.js";

// Density times size, next to the mass: that of a lognormal with sdlog 1/3. Wider laws lose their ripples in ten jumps.
const SHARP = 1.2;
// So many atoms have no common period that the probes could find, and cost too much to probe.
const MOST_ATOMS = 2000;

function isPeaked({ measure, factor }: Term, cap: number): boolean {
  if (measure.erlangs) return false;
  if (measure.atoms.values.length > 0) return true;
  const { edges, coefficients } = tailTable(measure, cap / factor) ?? { edges: [], coefficients: [] };
  for (let panel = 0; panel + 1 < edges.length; panel++) {
    const reach = (edges[panel + 1] + edges[panel]) / (edges[panel + 1] - edges[panel]);
    if (Math.abs(coefficients[panel * ORDER + 1]) * reach > SHARP * measure.mass) return true;
  }
  return false;
}

interface Spectrum {
  /** The size-biased mean of a jump. */
  readonly size: number;
  readonly frequencies: readonly number[];
  /** Of one jump's characteristic function. */
  readonly moduli: readonly number[];
}

function spectrumOf({ jumps }: Compound, { cap }: Window): Spectrum | null {
  const atoms = jumps.reduce((count, { measure }) => count + measure.atoms.values.length, 0);
  if (atoms > MOST_ATOMS || !jumps.some((term) => isPeaked(term, cap))) return null;
  const at = (frequencies: readonly number[]): ReturnType<typeof deficit> =>
    deficit(jumps, { re: new Float64Array(frequencies.length), im: Float64Array.from(frequencies) }, cap);
  const slow = at([0.01 / cap]);
  const size = (200 * cap * slow.re[0]) / slow.im[0];
  const frequencies = geometric(3 / size, 1.08, 90);
  const [{ re, im }, mass] = [at(frequencies), totalMass(jumps)];
  const moduli = frequencies.map((_, i) =>
    Math.sqrt((1 - re[i] / mass) * (1 - re[i] / mass) + (im[i] / mass) * (im[i] / mass)),
  );
  return { size, frequencies, moduli };
}

/** The strongest ripple at x above the frequency `seen`: its share of the density, and its frequency. */
export function hiddenRipple(
  compound: Compound,
  window: Window,
  x: number,
  seen: number,
): { share: number; frequency: number } | undefined {
  const spectrum = compound.store.get(`spectrum ${window.key}`, 200, () => spectrumOf(compound, window));
  // A series that has passed the first harmonic shows by itself whether it has converged.
  if (!spectrum || !(seen * spectrum.size < 4 * Math.PI)) return undefined;
  let strongest = { share: 0, frequency: 1 };
  spectrum.frequencies.forEach((frequency, i) => {
    const share = frequency > seen ? 2 * pow(Math.min(spectrum.moduli[i], 1), x / spectrum.size) : 0;
    if (share / frequency > strongest.share / strongest.frequency) strongest = { share, frequency };
  });
  return strongest;
}
