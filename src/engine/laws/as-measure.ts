// A law as a measure, for what only a measure can do: be tabulated, transformed and added to others.
import { exp } from "../../wasm/elementary.js";
import { NO_POINTS, type Points } from "../../wasm/points.js";
import { clamp, countUpTo, edgesBetween, geometric } from "../arithmetic.js";
import { combine, DEFAULT_EFFORT, exact, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { atomsAbove, atomsInLayer } from "../measure/atoms.js";
import { wholeDeficit } from "../measure/jumps.js";
import { tableError, type Measure } from "../measure/measure.js";
import { sampled } from "../measure/sampled.js";
import { integrateTail } from "../measure/tail-integral.js";
import { integralOf, resolveFunction } from "../mesh.js";
import type { ComplexEstimate, Law } from "./law.js";

// A table needs values that agree with one another better than any one of them is needed.
const FINE: Effort = { ...DEFAULT_EFFORT, aim: 1e-11 };
const TABLE_ERROR = 1e-9;
const LEVELS = [0.99, 0.7, 0.3, 0.05, 1e-3, 1e-5, 1e-8];

/** Roughly where the upper tail is `tail`. */
export const levelAbove = (law: Law, tail: number, { route }: Effort): number =>
  law.quantile(Math.min(tail, 1 - 1e-9), true, { aim: 1e-3, enough: 1, route }).value;

/** The atoms up to `to`, or as far as they count next to the mass `above`. */
export function atomsUpToEnd(law: Law, above: number, to: number, effort: Effort): Points {
  if (above === 0) return NO_POINTS;
  const end = to < Infinity ? to : levelAbove(law, 1e-14 * above * clamp(SMALLEST_TAIL / above, 1e-6, 1), effort);
  const { values, masses } = law.atoms(end, effort);
  const count = countUpTo(values, end * (1 + 1e-11));
  return { values: values.subarray(0, count), masses: masses.subarray(0, count) };
}

/** The law above 0. */
export function measureOf(law: Law, route: Effort["route"]): Measure {
  const effort = { ...FINE, route };
  const above = law.probability(0, true, effort).value;
  const tailAt = (share: number): number =>
    share * above > 0 ? Math.min(levelAbove(law, share * above, effort), law.highest) : 0;
  const atoms = atomsUpToEnd(law, above, law.highest, effort);
  const continuous = (x: number): Estimate => {
    const total = law.probability(x, true, effort);
    const listed = atomsAbove(atoms, x);
    return { ...total, value: Math.max(total.value - listed, 0), error: total.error + 1e-13 * listed };
  };

  const points = LEVELS.map(tailAt);
  const probes = points.map(continuous);
  // What a relative error cannot cover is an absolute one. Below an atom at the end, the tail is a difference.
  const covered = law.highest < Infinity ? 0 : 0.1 * TABLE_ERROR;
  const noise = Math.max(1e-23, ...probes.map(({ value, error }) => (error > covered * value ? error : 0)));
  const left = continuous(0);
  const mass = left.value > 10 * (left.error + noise) ? left.value : 0;
  const { values: tail, doubtOn } = sampled((size) => (size < law.highest ? continuous(size) : exact(0)));
  return {
    mass,
    tail,
    doubtOn,
    atoms,
    kinks: [...law.kinks, ...atoms.values.subarray(0, 64)],
    scale: points.find((point, i) => i > 0 && point > 0) ?? (atoms.values.at(-1) || 1),
    highest: law.highest,
    tailIndex: Infinity,
    error: mass > 0 ? TABLE_ERROR : 0,
    noise: mass > 0 ? noise : 0,
  };
}

/** E[(min(S, to) − from)₊^order] of a measure. */
export function layerMomentOf(measure: Measure, order: number, from: number, to: number): Estimate {
  const atoms = atomsInLayer(measure.atoms, order, from, to);
  const end = Math.min(to, measure.highest);
  if (measure.mass === 0 || end <= from) return { value: atoms, error: 1e-13 * atoms, method: "closedForm" };
  const { value, error, method } = integrateTail(measure, order, from, end);
  return { value: value + atoms, error: error + 1e-13 * atoms, method };
}

/** E[exp(−z·S)] for a law with this measure above 0. */
export function transformOf(law: Law, measure: Measure, re: number, im: number, effort: Effort): ComplexEstimate {
  const deficit = wholeDeficit([{ measure, factor: 1, weight: 1 }], {
    re: Float64Array.of(re),
    im: Float64Array.of(im),
  });
  const size = Math.abs(deficit.re[0]) + Math.abs(deficit.im[0]);
  const result = {
    re: 1 - deficit.re[0],
    im: -deficit.im[0],
    error: (1e-14 + tableError(measure)) * size + 2 * tableError(measure, "noise"),
  };
  if (im !== 0 || result.error <= effort.aim * result.re) return result;
  // A small Laplace transform keeps its digits as u·∫exp(−u·x)·F(x) dx.
  const { lowest } = law;
  const cuts = [...geometric(1, 2, 10), ...[...law.kinks, ...measure.atoms.values].map((kink) => re * (kink - lowest))];
  const integrand = sampled((t) => combine([[exp(-t), law.probability(lowest + t / re, false, FINE)]]));
  const panels = resolveFunction(edgesBetween(0, 745, cuts), integrand.values, 1e-11, integrand.doubtOn);
  const [{ value, error }, factor] = [integralOf(panels), exp(-re * lowest)];
  return { re: factor * value, im: 0, error: factor * (error + 1e-10 * value) };
}
