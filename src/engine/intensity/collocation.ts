// Solves level′ = feed(level) − decay·level and total′ = gain(level) back in time, for many columns at once, by Gauss
// collocation. The decay is implicit, so a quick kernel costs no steps, and the feed is iterated to its fixed point.
import { ModelError } from "../../model/errors.js";
import { columnPeaks, confine, copyInto, eliminated, relax, type StepWeights } from "../../wasm/collocation.js";
import { Complexes, inScratch, mixStacked } from "../../wasm/complex.js";
import { gaussRule } from "../../wasm/panels.js";
import { affine, tabulated } from "../../wasm/vectors.js";
import { once, power, total } from "../arithmetic.js";

/** The equation at the nodes of one step. Its arguments and results are stacks, with a row for each node. */
export interface Slopes {
  readonly decay: Float64Array;
  feed?(levels: Complexes): Complexes;
  gain(levels: Complexes, feeds: Complexes): Complexes;
}

export interface Equation {
  /** It is smooth between these times, which increase. It starts at the last. */
  readonly edges: readonly number[];
  at(times: Float64Array): Slopes;
  /** Whether the feed depends on the level. */
  readonly feedsBack: boolean;
  /** About the time in which the solution changes. */
  readonly timescale: number;
  /** The length of the first step to try, if that is less. */
  readonly firstStep?: number;
  /** Whether it may have a branch point at the level 0, where it starts. */
  readonly startsRough?: boolean;
  /** What to call the model in an error. */
  readonly path: string;
}

/** Each has an even length. A march changes them. */
export interface Columns {
  readonly level: Complexes;
  readonly total: Complexes;
  /** What no real part of a level can be below. */
  readonly least: number;
  /** Columns that may have no solution, as a transform has none past its pole. */
  readonly mayDiverge: readonly boolean[];
  /** Those found to have none. */
  readonly lost: boolean[];
}

export const NODES = 12;
// The end of a Gauss step has twice the order of its polynomial, so its error is about the square of the last terms.
const RESIDUALS = [2e-6, 2e-7, 2e-8];
const SETTLED = 5e-14;
const MOST_ROUNDS = 30;
const MOST_STEPS = 50_000;
// Well below the size at which `confine` takes a number to have overflowed.
const LARGEST_LEVEL = 1e140;
// A column that may diverge is given up rather than followed with steps below this share of the timescale.
const DIVERGENT = 1 / 16;

/** The Lagrange polynomials of `nodes` at each point, with a row for each point. */
export function interpolation(nodes: Float64Array, points: Float64Array): Float64Array {
  const { length } = nodes;
  return tabulated(points.length * length, (index) => {
    const [point, own] = [points[Math.floor(index / length)], index % length];
    let product = 1;
    for (let k = 0; k < length; k++) if (k !== own) product *= (point - nodes[k]) / (nodes[own] - nodes[k]);
    return product;
  });
}

/** Gauss's rule on [0, 1], the integrals of its polynomials up to each node, and its two highest Legendre terms. */
const tableau = once(() => {
  const rule = gaussRule(NODES);
  const [nodes, weights] = [affine(rule.nodes, 0.5, 0.5).slice(), affine(rule.weights, 0.5).slice()];
  const integrals = Array.from(nodes).flatMap((end) => {
    const bases = interpolation(nodes, affine(nodes, end));
    return Array.from(nodes, (_, j) => end * total(weights.map((weight, k) => weight * bases[k * NODES + j])));
  });
  const legendre = (degree: number, x: number): number => {
    let [before, value] = [1, x];
    for (let n = 1; n < degree; n++) [before, value] = [value, ((2 * n + 1) * x * value - n * before) / (n + 1)];
    return value;
  };
  const highest = [NODES - 2, NODES - 1].flatMap((degree) =>
    Array.from(rule.nodes, (x, k) => (2 * degree + 1) * weights[k] * legendre(degree, x)),
  );
  return { nodes, weights, integrals, highest: Float64Array.from(highest) };
});

function stepWeights(step: number, decay: Float64Array): StepWeights {
  const [{ integrals }, width] = [tableau(), 2 * NODES + 1];
  const rows = tabulated(NODES * width, () => 1);
  for (let i = 0; i < NODES; i++) {
    for (let j = 0; j < NODES; j++) {
      const weight = step * integrals[i * NODES + j];
      rows[i * width + j] = +(i === j) + weight * decay[j];
      rows[i * width + NODES + j] = weight;
    }
  }
  const solved = eliminated(rows, NODES);
  return [
    tabulated(NODES, (i) => solved[i * width + 2 * NODES]),
    tabulated(NODES * NODES, (k) => solved[(k % NODES) * width + NODES + Math.floor(k / NODES)]),
  ];
}

class March {
  private readonly stride: number;
  /** The greatest levels and gains so far. */
  private readonly peaks: readonly [Float64Array, Float64Array];

  constructor(
    private readonly equation: Equation,
    private readonly columns: Columns,
    private readonly residual: number,
  ) {
    this.stride = columns.level.length;
    this.peaks = [new Float64Array(this.stride), new Float64Array(this.stride)];
  }

  /** The worst of the columns' errors, each in units of its scale. With `givesUp`, those past `most` that may diverge are lost. */
  private worst(errors: Float64Array, scales: Float64Array, most: number, givesUp: boolean): number {
    const { lost, mayDiverge } = this.columns;
    let worst = 0;
    for (let j = 0; j < errors.length; j++) {
      const ratio = errors[j] / (scales[j] + 1e-290);
      if (lost[j] || ratio <= worst) continue;
      if (givesUp && mayDiverge[j] && !(ratio <= most)) lost[j] = true;
      else worst = ratio < Infinity ? ratio : Infinity;
    }
    return worst;
  }

  /** Iterates the levels and feeds at the nodes in place, and returns the rounds that it took, or Infinity. */
  private settle(slopes: Slopes, step: number, levels: Complexes, feeds: Complexes, givesUp: boolean): number {
    const { level, least } = this.columns;
    const weights = stepWeights(step, slopes.decay);
    for (let node = 0; node < NODES; node++) copyInto(levels.slice(node * this.stride, this.stride), level);
    for (let round = 1, before = 0; round <= MOST_ROUNDS; round++) {
      const { change, isLast } = inScratch(() => {
        const latest = slopes.feed?.(levels) ?? feeds;
        const most = round < MOST_ROUNDS ? 1e3 : SETTLED;
        const moved = this.worst(...relax(weights, level, latest, levels), most, givesUp);
        confine(levels, least);
        // The moves shrink ever faster, so the next would be no more than this.
        const isSettled = moved * Math.min(moved / before, 1) <= SETTLED || moved === 0 || !this.equation.feedsBack;
        if (isSettled) copyInto(feeds, latest);
        return { change: moved, isLast: isSettled };
      });
      if (change === Infinity) break;
      if (isLast) return round;
      before = change;
    }
    return Infinity;
  }

  /** Takes a step back from `time` if it is accurate, or `forced`. It returns what to multiply the step by. */
  attempt(time: number, step: number, forced: boolean): { taken: boolean; growth: number } {
    const { nodes, weights, highest } = tableau();
    const { equation, columns, stride, residual } = this;
    const givesUp = step <= DIVERGENT * equation.timescale;
    const slopes = equation.at(affine(nodes, -step, time));
    const [levels, feeds] = [Complexes.zeros(NODES * stride), Complexes.zeros(NODES * stride)];
    const rounds = this.settle(slopes, step, levels, feeds, givesUp);
    if (rounds === Infinity) return { taken: false, growth: 0.25 };
    const stacks = [levels, slopes.gain(levels, feeds)];
    const peaks = stacks.map((stack) => columnPeaks(stack, stride));
    // A short step adds little to the whole, whatever its own error.
    const allowed = forced ? 1e3 : residual / Math.sqrt(Math.min(step / equation.timescale, 1));
    // The level multiplies a start that may be large, so it keeps its own digits as it fades.
    const errors = stacks.map((stack, k) => {
      const scales = tabulated(stride, (j) => Math.max(peaks[k][j], (k === 0 ? 1e-20 : 1) * this.peaks[k][j]));
      return this.worst(columnPeaks(mixStacked(highest, NODES, stack), stride), scales, allowed, givesUp);
    });
    const excess = Math.max(...errors) / allowed;
    // The residual goes as about the eighth power of the step.
    const growth = Math.min(0.85 / Math.sqrt(Math.sqrt(Math.sqrt(excess))), rounds > 20 ? 1 : 4);
    if (excess > 1) return { taken: false, growth: Math.max(growth, 0.2) };
    if (peaks[0].some((peak, j) => peak > LARGEST_LEVEL && !columns.mayDiverge[j]))
      throw new ModelError(
        equation.path,
        "too explosive",
        "a shorter horizon or a smaller excitation: the claims grow past 1e140",
      );
    this.peaks.forEach((known, k) => peaks[k].forEach((peak, j) => (known[j] = Math.max(known[j], peak))));
    const spans = affine(weights, step);
    const losses = tabulated(NODES, (node) => spans[node] * slopes.decay[node]);
    columns.level.add(mixStacked(spans, NODES, feeds)).add(mixStacked(losses, NODES, levels), -1);
    confine(columns.level, columns.least);
    columns.total.add(mixStacked(spans, NODES, stacks[1]));
    return { taken: true, growth };
  }
}

/** @param level Of the resolution. Each has shorter steps than the one before. */
export function march(equation: Equation, columns: Columns, level: number): void {
  const { edges, timescale, firstStep = timescale, startsRough = false, path } = equation;
  const marching = new March(equation, columns, RESIDUALS[Math.min(level, RESIDUALS.length - 1)]);
  let [step, count] = [Math.min(timescale, firstStep) / (startsRough ? power(4, 5 + 2 * level) : 1), 0];
  let isOpening = true;
  for (let edge = edges.length - 1; edge > 0; edge--) {
    // The time left is kept apart from the edge, so that it ends at 0 exactly.
    for (let left = edges[edge] - edges[edge - 1]; left > 0; count++) {
      const length = left / Math.max(Math.ceil(left / step - 0.1), 1);
      const { taken, growth } = inScratch(() =>
        marching.attempt(edges[edge - 1] + left, length, startsRough && count === 0),
      );
      step = taken && growth >= 1 ? Math.max(step, length * growth) : length * growth;
      // What holds the first steps back is a singularity just behind the start, which each leaves further behind.
      isOpening &&= taken && 3 * length < 2 * timescale;
      if (isOpening) step = Math.max(step, 3 * length);
      if (taken) left -= length;
      if (count < MOST_STEPS + edges.length && left - step < left) continue;
      const allowed = `an intensity that ${MOST_STEPS} steps can follow. Try a shorter horizon, or a smaller excitation`;
      throw new ModelError(path, "too quick for its horizon", allowed);
    }
  }
}
