// The frequencies at which a sum's transform, having died away, may come back.
import { Complexes, inScratch, type ComplexArrays } from "../../wasm/complex.js";
import { pow } from "../../wasm/elementary.js";
import { evaluateTable, ORDER } from "../../wasm/panels.js";
import { affine, filled, logOf } from "../../wasm/vectors.js";
import { geometric, rungAbove } from "../arithmetic.js";
import { exponent, totalMass, type Term } from "../measure/jumps.js";
import { tailTable, typicalSize } from "../measure/measure.js";
import type { Compound } from "./compound.js";
import type { Window } from "./window.js";

// Density times size, next to the mass: that of a lognormal with sdlog 1/3. Wider laws lose their oscillation in ten jumps.
const SHARP = 1.2;
// A lower peak counts if it stands out from the sizes around it: its jumps are rare, but alike.
const FAINT = 0.02;
// Such a peak's panel is at most a quarter as wide as its size.
const NARROW = 8;
// It is twice as dense as the sizes within a quarter of it.
const [PROMINENT, AROUND] = [2, 1.25];
// Three decades, in steps that cannot pass over the dip of a lognormal with sdlog 0.03.
const [PROBES, PROBE_RATIO] = [90, 1.08];
// Sizes of 1 and 8.49 are next in step at the 17th harmonic of the larger.
const [HEAVY_PEAKS, HARMONICS] = [3, 24];

/** Mass that lies at nearly one size. */
interface Peak {
  readonly size: number;
  readonly mass: number;
}

function peaksOf({ measure, factor, weight }: Term, cap: number): Peak[] {
  if (measure.erlangs) return [];
  const { values, masses } = measure.atoms.sorted;
  const peaks = Array.from(values, (value, i) => ({ size: factor * value, mass: weight * masses[i] }));
  const table = tailTable(measure, cap / factor);
  if (!table) return peaks;
  const { edges, coefficients } = table;
  for (let panel = 0; panel + 1 < edges.length && factor * edges[panel] < cap; panel++) {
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

/** A Laplace exponent along the imaginary axis. */
interface Scan extends ComplexArrays {
  /** The size-biased mean of a jump. */
  readonly size: number;
  readonly frequencies: readonly number[];
}

type ExponentAt = (frequencies: readonly number[]) => ComplexArrays;

function scan(exponentAt: ExponentAt, cap: number): Scan {
  const slow = exponentAt([0.01 / cap]);
  const size = (200 * cap * slow.re[0]) / slow.im[0];
  const frequencies = geometric(3 / size, PROBE_RATIO, PROBES);
  return { ...exponentAt(frequencies), size, frequencies };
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
  const shots = compound.factors.flatMap(({ driver }) => driver.inner ?? []);
  const peaked = (term: Term): boolean =>
    term.measure.atoms.count > 0 || peaksOf(term, 16 * term.factor * typicalSize(term.measure)).length > 0;
  if (!shots.some(peaked)) return [];
  const exponentAt: ExponentAt = (frequencies) => {
    // The least damping gives the shots' own transform a finite reach.
    const { re, im } = compound.logTransformAt(frequencies.length, (jumps) =>
      exponent(jumps, Complexes.of(filled(frequencies.length, 1e-9 / cap), frequencies), cap),
    );
    return { re: affine(re, -1), im: affine(im, -1) };
  };
  return dipsOf(scan(exponentAt, cap));
}

// A tenth of all amounts lie this near to a multiple of a period by chance.
const IN_STEP = 0.05;

/** A table is too long to scan. Its losses are in step if they are rounded, or if most are nearly one amount. */
function periodsOfTable(compound: Compound): number[] {
  const sample = compound.sample().toSorted((first, second) => first - second);
  if (sample.length === 0) return [];
  const decimals = geometric(rungAbove(1e-5 * sample[sample.length >> 1], 1, 10), 10, 8);
  const candidates = [...decimals, ...decimals.map((period) => 5 * period), sample[sample.length >> 1]];
  const isPeriod = (period: number): boolean => {
    let [larger, inStep] = [0, 0];
    for (const value of sample) {
      const ratio = value / period;
      if (ratio < 0.5) continue;
      larger++;
      if (Math.abs(ratio - Math.round(ratio)) < IN_STEP) inStep++;
    }
    return 4 * inStep >= sample.length && 2 * inStep >= larger;
  };
  const unit = compound.unitOfSample() ?? 0;
  return [...(unit ? [unit] : []), ...candidates.filter((period) => period > 1.5 * unit && isPeriod(period))];
}

/** After n jumps, exp(−n·loss) is left of an oscillation at each frequency. */
export interface Fading {
  readonly frequencies: readonly number[];
  readonly losses: Float64Array;
}

export interface Resonances {
  /** Where some of the jumps are in step. */
  readonly frequencies: readonly number[];
  /** If jumps have a peak: a bound that holds between the probes of the scan too, and the fading at the resonances. */
  readonly jump?: { readonly size: number; readonly scanned: Fading; readonly resonant: Fading };
}

export function resonancesOf(compound: Compound, window: Window): Resonances {
  const [{ jumps }, { cap }] = [compound, window];
  const clusters = clusterDips(compound, window);
  if (compound.isTable)
    return { frequencies: [...periodsOfTable(compound).map((period) => (2 * Math.PI) / period), ...clusters] };
  const peaks = jumps.flatMap((term) => peaksOf(term, cap));
  if (peaks.length === 0) return { frequencies: clusters };
  const unit = compound.unit();
  const exponentAt: ExponentAt = (frequencies) =>
    inScratch(() => exponent(jumps, Complexes.of(filled(frequencies.length, 0), frequencies), cap).read());
  const [one, mass] = [scan(exponentAt, cap), totalMass(jumps)];
  const own = [...harmonicsOf(peaks, window), ...(unit ? [(2 * Math.PI) / unit] : []), ...dipsOf(one)];
  const [re, im] = [affine(one.re, -1 / mass, 1), affine(one.im, 1 / mass)];
  const moduli = re.map((real, i) => Math.min(Math.sqrt(real * real + im[i] * im[i]), 1));
  // Far out, a sum is made of its large jumps. If these are smooth, they hide what the peaks do.
  if (peaks.every(({ size }) => 3 * size < one.size)) return { frequencies: [...own, ...clusters] };
  return {
    frequencies: [...own, ...clusters],
    jump: {
      size: one.size,
      scanned: { frequencies: one.frequencies, losses: affine(logOf(moduli), -1) },
      resonant: { frequencies: own, losses: affine(exponentAt(own).re, 1 / mass) },
    },
  };
}
