// A constant rate and an exponential factor need no integral over time. In units of the largest factor, the jumps'
// tail is N(w) = (rate/force)·∫ exp(−tilt·v)·(T(v) − T(v·exp(depth))) dv/v from w on, which is tabulated in log v.
import { exp, log } from "../../wasm/elementary.js";
import { evaluateTable, integralToEnd, ORDER } from "../../wasm/panels.js";
import { affine, expOf, logOf, tabulated } from "../../wasm/vectors.js";
import { edgesBetween } from "../arithmetic.js";
import type { Jumps } from "../measure/jumps.js";
import { NO_ATOMS } from "../measure/atoms.js";
import {
  highestOf,
  LARGEST_SIZE,
  massOf,
  typicalSize,
  untilVanished,
  VANISHING,
  type Measure,
} from "../measure/measure.js";
import { shiftError, shiftOfLogSizes, subdivide, tableOf, type Panel } from "../mesh.js";
import { FOLLOWED_ATOMS, momentOfSource, spanOf, timesOf, type Source } from "./source.js";

const [DIFFERENCE, TAIL] = [0, 1];
// Below this depth the difference of the two tails loses more than two digits.
const SHALLOWEST = 0.004;
const FIRST_CUTS = [-128, -40, -16, -8, -4, -2, 0, 2, 4, 8, 16, 32, 128];
const SMALLEST_SIZE = 1e-300;

/** Atoms are counted from the middle of each panel, since an edge in log size may round to either side of one. */
function tailAtNodes(base: Measure, sizes: Float64Array): Float64Array {
  const tails = base.mass > 0 ? base.tail(sizes) : new Float64Array(sizes.length);
  if (base.atoms.count === 0) return tails;
  return tails.map((tail, i) => tail + base.atoms.above(sizes[i - (i % ORDER) + ORDER / 2]));
}

function tabulate(base: Measure, unit: number, depth: number, tilt: number): Panel[] {
  const marks = [...logOf([...base.kinks, ...base.atoms.sorted.values], 1 / unit)];
  const cuts = [...FIRST_CUTS, ...marks, ...[...(depth > 8 ? FIRST_CUTS : []), ...marks].map((cut) => cut - depth)];
  const ends = [
    Math.max(SMALLEST_SIZE / unit, SMALLEST_SIZE),
    Math.min(Math.min(highestOf(base), LARGEST_SIZE) / unit, LARGEST_SIZE),
  ];
  const [stretch, tolerance] = [exp(depth), Math.max(1e-13, (base.error ?? 0) / 10)];
  let largest = massOf(base);
  const panels = subdivide(
    edgesBetween(log(ends[0]), log(ends[1]), cuts),
    (points) => {
      const sizes = affine(expOf(points), unit);
      const [near, far] = [tailAtNodes(base, sizes), tailAtNodes(base, affine(sizes, stretch))];
      const weights = tilt === 0 ? undefined : expOf(sizes, -tilt);
      const weighted = (tail: number, i: number): number => (weights && tail > 0 ? tail * weights[i] : tail);
      return [
        tabulated(near.length, (i) => weighted(near[i] - far[i], i)),
        tabulated(near.length, (i) => weighted(near[i], i)),
      ];
    },
    (panel) => {
      largest = Math.max(largest, panel.least(TAIL));
      const peak = panel.peak(TAIL);
      if (peak <= VANISHING * largest) return undefined;
      const loose = peak < 1e-25 * largest ? 1e3 : 1;
      const resolved =
        panel.resolves(DIFFERENCE, loose * tolerance) ||
        panel.residual() <= Math.max(0.1 * loose * tolerance * peak, base.absoluteError ?? 0);
      return resolved && (peak < 1e4 * loose * panel.least(TAIL) || panel.width < 0.02) ? undefined : panel.halves();
    },
    shiftOfLogSizes,
  );
  return untilVanished(panels, TAIL, VANISHING * largest);
}

/** Undefined where the source is not of this kind. */
export function exponentialJumps(source: Source): Jumps | undefined {
  const { regular, sizes, edges } = source;
  const { base, decayRate = Infinity } = sizes;
  if (!regular || !base || base.atoms.count > FOLLOWED_ATOMS) return undefined;
  const depth = Math.abs(regular.force * spanOf(source));
  const top = regular.force > 0 ? regular.first : regular.first * exp(depth);
  const tilt = sizes.tilt ? regular.tilt * top : 0;
  sizes.tilt?.(timesOf(source, Float64Array.from(edges)));
  // Near the limit of γ, the tilted mass lies where the plain tail has underflowed.
  if (depth < SHALLOWEST || tilt < -0.7 * decayRate) return undefined;

  const unit = typicalSize(base);
  const panels = tabulate(base, unit, depth, tilt);
  if (panels.length === 0) return [];
  const table = integralToEnd(tableOf(panels));
  const [end, reachesZero] = [panels[panels.length - 1].high, panels[0].peak(TAIL) >= (1 - 1e-15) * massOf(base)];
  const weight = regular.rate / Math.abs(regular.force);
  const tiltedMass = (): number =>
    reachesZero ? evaluateTable(table, [-Infinity])[0] : momentOfSource(source, 0).value / weight;
  const marks = [...base.kinks, ...base.atoms.sorted.values];
  const measure: Measure = {
    mass: tilt === 0 ? depth * massOf(base) : tiltedMass(),
    tail: (points) => {
      const logs = logOf(points, 1 / unit);
      const tails = evaluateTable(table, logs);
      return tabulated(logs.length, (i) => (logs[i] < end && tails[i] > 0 ? tails[i] : 0));
    },
    atoms: NO_ATOMS,
    kinks: [...marks, ...(source.endless ? [] : affine(marks, exp(-depth)))],
    scale: unit,
    highest: highestOf(base),
    tailIndex: tilt > 0 ? Infinity : base.tailIndex,
    error: Math.max(base.error ?? 0, shiftError(panels, shiftOfLogSizes)),
    absoluteError: base.absoluteError,
  };
  return [{ measure, factor: top, weight }];
}
