// The frequencies at which a sum's transform, having died away, may come back.
import { pow } from "../../wasm/elementary.js";
import { ORDER } from "../../wasm/panels.js";
import { affine, type Complexes } from "../../wasm/vectors.js";
import { geometric } from "../arithmetic.js";
import { deficit, totalMass, type Jumps, type Term } from "../measure/jumps.js";
import { tailTable, typicalSize } from "../measure/measure.js";
import type { Compound } from "./compound.js";
import type { Window } from "./window.js";

// Density times size, next to the mass: that of a lognormal with sdlog 1/3. Wider laws lose their ripples in ten jumps.
const SHARP = 1.2;
// A peak of this much less height still leaves ripples, if it is on a narrow panel: its jumps are rare, but alike.
const [FAINT, NARROW] = [0.02, 8];
// So many atoms have no common period that the probes could find, and cost too much to probe.
const MOST_ATOMS = 2000;
const [PROBES, PROBE_RATIO] = [90, 1.08];
const [HEAVY_ATOMS, HARMONICS] = [3, 24];

function isPeaked({ measure, factor }: Term, cap: number): boolean {
  if (measure.erlangs) return false;
  if (measure.atoms.values.length > 0) return true;
  const { edges, coefficients } = tailTable(measure, cap / factor) ?? { edges: [], coefficients: [] };
  for (let panel = 0; panel + 1 < edges.length; panel++) {
    const reach = (edges[panel + 1] + edges[panel]) / (edges[panel + 1] - edges[panel]);
    const height = (Math.abs(coefficients[panel * ORDER + 1]) * reach) / measure.mass;
    if (height > (reach > NARROW ? FAINT : SHARP)) return true;
  }
  return false;
}

const countOfAtoms = (jumps: Jumps): number =>
  jumps.reduce((count, { measure }) => count + measure.atoms.values.length, 0);

/** A deficit along the imaginary axis. */
interface Scan extends Complexes {
  /** The size-biased mean of a jump. */
  readonly size: number;
  readonly frequencies: readonly number[];
}

function scan(deficitAt: (z: Complexes) => Complexes, cap: number): Scan {
  const at = (frequencies: readonly number[]): Complexes =>
    deficitAt({ re: new Float64Array(frequencies.length), im: Float64Array.from(frequencies) });
  const slow = at([0.01 / cap]);
  const size = (200 * cap * slow.re[0]) / slow.im[0];
  const frequencies = geometric(3 / size, PROBE_RATIO, PROBES);
  return { ...at(frequencies), size, frequencies };
}

/** The minima of the real part, each by a parabola through three probes. */
function dipsOf({ frequencies, re }: Scan): number[] {
  return frequencies.flatMap((frequency, i) => {
    const [fall, rise] = [re[i - 1] - re[i], re[i + 1] - re[i]];
    return fall > 0 && rise > 0 ? [frequency * pow(PROBE_RATIO, (0.5 * (fall - rise)) / (fall + rise))] : [];
  });
}

function harmonicsOf(compound: Compound, { span }: Window): number[] {
  const [{ values, masses }, unit] = [compound.atoms(), compound.unit()];
  const heaviest = [...values.keys()].filter((i) => values[i] <= span).sort((a, b) => masses[b] - masses[a]);
  const harmonics = heaviest
    .slice(0, HEAVY_ATOMS)
    .flatMap((i) => Array.from({ length: HARMONICS }, (_, k) => (2 * Math.PI * (k + 1)) / values[i]));
  return unit ? [...harmonics, (2 * Math.PI) / unit] : harmonics;
}

/** Cox shots of nearly one size make clusters of claims that are nearly one size too. */
function clusterDips(compound: Compound, { cap }: Window): number[] {
  const shots = compound.factors.flatMap(({ inner = [] }) => inner.flat());
  const peaked = (term: Term): boolean => isPeaked(term, 16 * term.factor * typicalSize(term.measure));
  if (!shots.some(peaked)) return [];
  return dipsOf(
    scan((z) => {
      // The least damping gives the shots' own transform a finite reach.
      const damped = { ...z, re: z.re.map(() => 1e-9 / cap) };
      const { re, im } = compound.logTransform((jumps) => deficit(jumps, damped, cap));
      return { re: affine(re, -1), im: affine(im, -1) };
    }, cap),
  );
}

export interface Spectrum {
  /** Where some of the jumps are in step. */
  readonly resonances: readonly number[];
  /** The modulus of one jump's characteristic function, if jumps have a peak. */
  readonly jump?: Pick<Scan, "size" | "frequencies"> & { readonly moduli: Float64Array };
}

export function spectrumOf(compound: Compound, window: Window): Spectrum {
  const [{ jumps }, { cap }] = [compound, window];
  const clusters = clusterDips(compound, window);
  if (countOfAtoms(jumps) > MOST_ATOMS || !jumps.some((term) => isPeaked(term, cap))) return { resonances: clusters };
  const [one, mass] = [scan((z) => deficit(jumps, z, cap), cap), totalMass(jumps)];
  const [re, im] = [affine(one.re, -1 / mass, 1), affine(one.im, 1 / mass)];
  return {
    resonances: [...harmonicsOf(compound, window), ...dipsOf(one), ...clusters],
    jump: { ...one, moduli: re.map((real, i) => Math.min(Math.sqrt(real * real + im[i] * im[i]), 1)) },
  };
}
