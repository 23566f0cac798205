// Arithmetic on stacks of complex rows, for the steps of an ODE. All of it needs scratch space.
import { Complexes } from "./complex.js";
import { core, scratch } from "./core.js";
import { mapped } from "./vectors.js";

/** Rows that start with a square matrix, times its inverse. */
export const eliminated = (rows: Float64Array, count: number): Float64Array =>
  mapped(rows, (kernels, pointer) => kernels.eliminate(pointer, count, rows.length / count));

/** The levels at the nodes of a step, as weights on the level at its start and, column by column, on the feeds. */
export type StepWeights = readonly [onStart: Float64Array, onFeeds: Float64Array];

/** Puts the levels that follow from the feeds in place of the old. It returns how far each column moved, and its peak. */
export function relax(
  [onStart, onFeeds]: StepWeights,
  start: Complexes,
  feeds: Complexes,
  levels: Complexes,
): [Float64Array, Float64Array] {
  const [heap, stride] = [scratch(), start.length];
  const [first, rest, changes, peaks] = [heap.put(onStart), heap.put(onFeeds), heap.zeros(stride), heap.zeros(stride)];
  for (const part of ["re", "im"] as const)
    core().relax(first, rest, onStart.length, stride, start[part], feeds[part], levels[part], changes, peaks);
  return [heap.keep(changes, stride), heap.keep(peaks, stride)];
}

/** The greatest |re| + |im| in each column, or NaN. */
export function columnPeaks({ re, im, length }: Complexes, stride: number): Float64Array {
  const target = scratch().reserve(stride);
  core().columnPeaks(re, im, length / stride, stride, target);
  return scratch().keep(target, stride);
}

/** Raises real parts to `least`, and puts 0 in place of a number that has overflowed. */
export function confine(z: Complexes, least: number): Complexes {
  core().confine(z.re, z.im, z.length, least);
  return z;
}

/** Adds weight·a·b to the target, or weight·a/b, and returns it. */
export function addProduct(target: Complexes, a: Complexes, b: Complexes, weight: number, divides = false): Complexes {
  core().addProduct(a.re, a.im, b.re, b.im, target.length, weight, +divides, target.re, target.im);
  return target;
}

/** The Laplace exponent of Erlang laws at scale·z, with none of the passes that a sum of several measures needs. */
export function erlangExponent(triples: Float64Array, scale: number, z: Complexes): Complexes {
  const [scaled, target] = [
    scale === 1 ? triples : triples.map((value, i) => (i % 3 === 1 ? scale * value : value)),
    Complexes.zeros(z.length),
  ];
  core().addErlangExponent(scratch().put(scaled), scaled.length / 3, z.re, z.im, z.length, target.re, target.im);
  return target;
}

export function copyInto(target: Complexes, z: Complexes): Complexes {
  scratch().move(z.re, target.length, target.re);
  scratch().move(z.im, target.length, target.im);
  return target;
}

/** Multiplies each row of a stack by its own weight, into a new stack. */
export function weighRows(stack: Complexes, weights: Float64Array): Complexes {
  const [target, stride] = [Complexes.zeros(stack.length), stack.length / weights.length];
  weights.forEach((weight, i) => target.slice(i * stride, stride).add(stack.slice(i * stride, stride), weight));
  return target;
}
