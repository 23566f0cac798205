// What a law's measure says of it.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { edgesBetween, geometric, power } from "../arithmetic.js";
import { combine, type Effort, type Estimate } from "../estimate.js";
import { errorsOfJumps, jumpsOfMeasure, wholeExponent } from "../measure/jumps.js";
import { massOf, type Measure } from "../measure/measure.js";
import { sampled } from "../measure/sampled.js";
import { integrateTail } from "../measure/tail-integral.js";
import { integralOf, resolveFunction } from "../mesh.js";
import type { ComplexEstimate, Law } from "./law.js";

/** E[(min(S, to) − from)₊^order] of a measure. */
export function layerMomentOf(measure: Measure, order: number, from: number, to: number): Estimate {
  const atoms = measure.atoms.inLayer(order, from, to);
  const ofAtoms = (1e-13 + (measure.error ?? 0)) * atoms;
  const end = Math.min(to, measure.highest);
  if (measure.mass === 0 || end <= from) return { value: atoms, error: ofAtoms, method: "closedForm" };
  const { value, error, method } = integrateTail(measure, order, from, end);
  const absolute = end < Infinity ? (measure.absoluteError ?? 0) * power(end - from, order) : 0;
  return { value: value + atoms, error: error + ofAtoms + absolute, method };
}

// exp(−745) is the least double.
const LARGEST_EXPONENT = 745;

/** E[exp(−z·S)] for a law with this measure above 0. */
export function transformOf(law: Law, measure: Measure, re: number, im: number, effort: Effort): ComplexEstimate {
  const jumps = jumpsOfMeasure(measure);
  const exponent = inScratch(() => wholeExponent(jumps, Complexes.of([re], [im])).read());
  const [relative, absolute] = errorsOfJumps(jumps, re > 0 ? 45 / re : Infinity);
  const size = Math.abs(exponent.re[0]) + Math.abs(exponent.im[0]);
  const error = (1e-14 + relative) * size + 2 * absolute * massOf(measure);
  const result = { re: 1 - exponent.re[0], im: -exponent.im[0], error };
  if (im !== 0 || result.error <= effort.aim * result.re) return result;
  // A small Laplace transform keeps its digits as u·∫exp(−u·x)·F(x) dx.
  const [{ lowest }, fine] = [law, { ...effort, aim: effort.aim / 100 }];
  const cuts = [
    ...geometric(1, 2, 10),
    ...[...law.kinks, ...measure.atoms.sorted.values].map((kink) => re * (kink - lowest)),
  ];
  const integrand = sampled((t) => combine([[exp(-t), law.probability(lowest + t / re, false, fine)]]));
  const panels = resolveFunction(edgesBetween(0, LARGEST_EXPONENT, cuts), integrand.values, 1e-11, integrand.errorOn);
  const [integral, factor] = [integralOf(panels), exp(-re * lowest)];
  const inherited = panels.reduce((sum, panel) => sum + 0.25 * integrand.errorOn(panel) * panel.width, 0);
  const direct = { re: factor * integral.value, im: 0, error: factor * (integral.error + inherited) };
  return direct.error < result.error ? direct : result;
}
