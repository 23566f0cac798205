// A law as a measure, for what only a measure can do: be tabulated, transformed and added to others.
import { NO_POINTS } from "../../wasm/points.js";
import { complexExp, expOf } from "../../wasm/vectors.js";
import { countUpTo, edgesBetween, geometric } from "../arithmetic.js";
import { DEFAULT_EFFORT, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { atomsAbove, atomsInLayer } from "../measure/atoms.js";
import { wholeDeficit } from "../measure/jumps.js";
import { tableError, type Measure } from "../measure/measure.js";
import { integrateTail } from "../measure/tail-integral.js";
import { integralOf, resolveFunction } from "../mesh.js";
import type { ComplexEstimate, Law } from "./law.js";

// A table needs values that agree with one another better than any one of them is needed.
const FINE: Effort = { ...DEFAULT_EFFORT, aim: 1e-11 };
const TABLE_ERROR = 1e-9;
const LEVELS = [0.99, 0.7, 0.3, 0.05, 1e-3, 1e-5, 1e-8];

/** The law above `from`, with what lies beyond `to` left out of its atoms. */
export function measureOf(law: Law, route: Effort["route"], from = 0, to = law.highest): Measure {
  const effort = { ...FINE, route };
  const rough = { aim: 1e-3, enough: 1, route };
  const above = law.probability(from, true, effort).value;
  const tailAt = (share: number): number =>
    share * above > 0 ? Math.min(law.quantile(Math.min(share * above, 1 - 1e-9), true, rough).value, to) : from;
  const end = to < Infinity ? to : tailAt(1e-14 * Math.min(1, Math.max(1e-6, SMALLEST_TAIL / above)));
  const all = above > 0 ? law.atoms(end, effort) : NO_POINTS;
  const count = countUpTo(all.values, end * (1 + 1e-11));
  const atoms = { values: all.values.subarray(0, count), masses: all.masses.subarray(0, count) };
  const continuous = (x: number): Estimate => {
    const total = law.probability(x, true, effort);
    const listed = atomsAbove(atoms, x);
    return { ...total, value: Math.max(total.value - listed, 0), error: total.error + 1e-13 * listed };
  };

  const points = LEVELS.map(tailAt);
  const probes = points.map(continuous);
  // What a relative error cannot cover is an absolute one.
  const noise = Math.max(1e-23, ...probes.map(({ value, error }) => (error > 0.1 * TABLE_ERROR * value ? error : 0)));
  const left = continuous(from);
  const mass = left.value > 10 * (left.error + noise) ? left.value : 0;
  return {
    mass,
    tail: (sizes) => sizes.map((size) => (size < law.highest ? continuous(Math.max(size, from)).value : 0)),
    atoms,
    kinks: [...law.kinks, ...atoms.values.subarray(0, 64)],
    scale: points.find((point, i) => i > 0 && point > from) ?? (end || 1),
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
    error: (1e-14 + tableError(measure)) * size + 2 * (measure.noise ?? 0),
  };
  if (im !== 0 || result.error <= effort.aim * result.re) return result;
  // A small Laplace transform keeps its digits as u·∫exp(−u·x)·F(x) dx.
  const { lowest } = law;
  const cuts = [...geometric(1, 2, 10), ...[...law.kinks, ...measure.atoms.values].map((kink) => re * (kink - lowest))];
  const panels = resolveFunction(
    edgesBetween(0, 745, cuts),
    (ts) => expOf(ts, -1).map((weight, i) => weight * law.probability(lowest + ts[i] / re, false, FINE).value),
    1e-11,
  );
  const [{ value, error }, factor] = [integralOf(panels), complexExp(-re * lowest, 0).re];
  return { re: factor * value, im: 0, error: factor * (error + 1e-10 * value) };
}
