// The frequencies at which a sum's transform, having died away, may come back.
import { pow } from "../../wasm/elementary.js";
import { evaluateTable, ORDER } from "../../wasm/panels.js";
import { affine, logOf, type Complexes } from "../../wasm/vectors.js";
import { geometric } from "../arithmetic.js";
import { deficit, totalMass, type Jumps, type Term } from "../measure/jumps.js";
import { tailTable, typicalSize } from "../measure/measure.js";
import type { Compound } from "./compound.js";
import type { Window } from "./window.js";

// Density times size, next to the mass: that of a lognormal with sdlog 1/3. Wider laws lose their ripples in ten jumps.
const SHARP = 1.2;
// A lower peak counts if it stands out from the sizes around it: its jumps are rare, but alike.
const [FAINT, NARROW, PROMINENT, AROUND] = [0.02, 8, 2, 1.25];
// So many atoms have no common period that the probes could find, and cost too much to probe.
const MOST_ATOMS = 2000;
const [PROBES, PROBE_RATIO] = [90, 1.08];
const [HEAVY_PEAKS, HARMONICS] = [3, 24];

/** Mass that lies at nearly one size. */
interface Peak {
  readonly size: number;
  readonly mass: number;
}

function peaksOf({ measure, factor, weight }: Term, cap: number): Peak[] {
  if (measure.erlangs) return [];
  const { values, masses } = measure.atoms;
  const peaks = Array.from(values, (value, i) => ({ size: factor * value, mass: weight * masses[i] }));
  const table = tailTable(measure, cap / factor);
  if (!table) return peaks;
  const { edges, coefficients } = table;
  for (let panel = 0; panel + 1 < edges.length; panel++) {
    const middle = 0.5 * (edges[panel] + edges[panel + 1]);
    const [reach, drop] = [middle / (middle - edges[panel]), Math.abs(coefficients[panel * ORDER + 1])];
    const height = (drop * reach) / measure.mass;
    if (height <= SHARP) {
      if (height <= FAINT || reach < NARROW) continue;
      const [below, above] = evaluateTable(table, [middle / AROUND, middle * AROUND]);
      if (drop * reach * (AROUND - 1 / AROUND) <= PROMINENT * (below - above)) continue;
    }
    peaks.push({ size: factor * middle, mass: 2 * weight * drop });
  }
  return peaks;
}

const countOfAtoms = (jumps: Jumps): number =>
  jumps.reduce((count, { measure }) => count + measure.atoms.values.length, 0);

/** A deficit along the imaginary axis. */
interface Scan extends Complexes {
  /** The size-biased mean of a jump. */
  readonly size: number;
  readonly frequencies: readonly number[];
}

const imaginary = (frequencies: readonly number[]): Complexes => ({
  re: new Float64Array(frequencies.length),
  im: Float64Array.from(frequencies),
});

function scan(deficitAt: (z: Complexes) => Complexes, cap: number): Scan {
  const slow = deficitAt(imaginary([0.01 / cap]));
  const size = (200 * cap * slow.re[0]) / slow.im[0];
  const frequencies = geometric(3 / size, PROBE_RATIO, PROBES);
  return { ...deficitAt(imaginary(frequencies)), size, frequencies };
}

/** The minima of the real part, each by a parabola through three probes. */
function dipsOf({ frequencies, re }: Scan): number[] {
  return frequencies.flatMap((frequency, i) => {
    const [fall, rise] = [re[i - 1] - re[i], re[i + 1] - re[i]];
    return fall > 0 && rise > 0 ? [frequency * pow(PROBE_RATIO, (0.5 * (fall - rise)) / (fall + rise))] : [];
  });
}

/** Of the heaviest peaks. The scan is too coarse to find a harmonic of a high order. */
function harmonicsOf(peaks: readonly Peak[], { span }: Window): number[] {
  const sizes: number[] = [];
  for (const { size } of peaks.toSorted((first, second) => second.mass - first.mass)) {
    if (size <= span && sizes.every((other) => Math.abs(size - other) > 0.005 * size)) sizes.push(size);
    if (sizes.length === HEAVY_PEAKS) break;
  }
  return sizes.flatMap((size) => Array.from({ length: HARMONICS }, (_, k) => (2 * Math.PI * (k + 1)) / size));
}

/** Cox shots of nearly one size make clusters of claims that are nearly one size too. */
function clusterDips(compound: Compound, { cap }: Window): number[] {
  const shots = compound.factors.flatMap(({ inner = [] }) => inner.flat());
  const peaked = (term: Term): boolean =>
    term.measure.atoms.values.length > 0 || peaksOf(term, 16 * term.factor * typicalSize(term.measure)).length > 0;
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

/** After n jumps, exp(−n·loss) is left of a ripple at each frequency. */
export interface Fading {
  readonly frequencies: readonly number[];
  readonly losses: Float64Array;
}

export interface Spectrum {
  /** Where some of the jumps are in step. */
  readonly resonances: readonly number[];
  /** If jumps have a peak: a bound that holds between the probes of the scan too, and the fading at the resonances. */
  readonly jump?: { readonly size: number; readonly scanned: Fading; readonly resonant: Fading };
}

export function spectrumOf(compound: Compound, window: Window): Spectrum {
  const [{ jumps }, { cap }] = [compound, window];
  const clusters = clusterDips(compound, window);
  const peaks = countOfAtoms(jumps) > MOST_ATOMS ? [] : jumps.flatMap((term) => peaksOf(term, cap));
  if (peaks.length === 0) return { resonances: clusters };
  const unit = compound.unit();
  const deficitAt = (z: Complexes): Complexes => deficit(jumps, z, cap);
  const [one, mass] = [scan(deficitAt, cap), totalMass(jumps)];
  const own = [...harmonicsOf(peaks, window), ...(unit ? [(2 * Math.PI) / unit] : []), ...dipsOf(one)];
  const [re, im] = [affine(one.re, -1 / mass, 1), affine(one.im, 1 / mass)];
  const moduli = re.map((real, i) => Math.min(Math.sqrt(real * real + im[i] * im[i]), 1));
  return {
    resonances: [...own, ...clusters],
    jump: {
      size: one.size,
      scanned: { frequencies: one.frequencies, losses: affine(logOf(moduli), -1) },
      resonant: { frequencies: own, losses: affine(deficitAt(imaginary(own)).re, 1 / mass) },
    },
  };
}
