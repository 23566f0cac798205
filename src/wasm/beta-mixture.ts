// The weighted sum of the tails of very many betas: an event table with secondary uncertainty.
//
// Panels of log size are halved, the upper half first. A beta whose density is a polynomial on a panel is added to
// that panel's one series; one that is negligible next to the tail found so far is dropped; the rest go on to the
// halves. When few are left they are kept as they are, so the ends of the laws, where no polynomial fits, stay exact.
import type { Beta } from "../model/severities/beta.js";
import { withCore, type Core, type Heap, type Pointer } from "./core.js";
import { ORDER } from "./panels.js";
import { survivalOf } from "./severity.js";

export interface CompressedBetas {
  /** Σ weight·P(component > y) at each y. */
  readonly tail: (ys: Float64Array) => Float64Array;
  /** The ends of the components that bend the tail most, in order. */
  readonly kinks: readonly number[];
  /**
   * The relative error to which the tail can be tabulated, wherever it is above 1e-60 of the total weight. `tail` itself
   * is always within 1e-9.
   */
  readonly error: number;
}

interface Leaf {
  readonly low: number;
  readonly high: number;
  /** The tail is this series, plus the tails of the components that are `rough` here. */
  readonly series: Float64Array;
  readonly rough: readonly number[];
}

// These follow assembly/beta-mixture: the numbers in a member, and the place of its index.
const MEMBER_LENGTH = 8;
const INDEX_FIELD = 4;
const MEMBER = /* @__PURE__ */ new Float64Array(MEMBER_LENGTH);

const EXACT_UP_TO = 64;
/** The rough components that a leaf may keep. */
const FEW = 8;
const ERROR = 1e-9;
// A table that chased thousands of slight bends to ERROR would run out of panels before it resolved the largest.
const ERROR_AMONG_BENDS = 1e-6;
const MANY_BENDS = 1024;
const VANISHING = 1e-60;
/** The panels start at this share of the largest scale. Below it, every component is evaluated. */
const SMALLEST_SHARE = 1e-120;
const MOST_KINKS = 256;
// The end of a law with a larger second shape is as smooth as a panel can tell.
const SMOOTH_SHAPE = 12;
const SLIGHT = 1e-7;
const LAST_TENTH = /* @__PURE__ */ Float64Array.of(0.9);
const CHUNK = 4096;

/** Whether doubles can resolve the density: it is wider than their spacing, and no ratio of sizes overflows. */
function hasDensity({ shape1, shape2, scale }: Beta): boolean {
  return shape1 < 1e15 && Math.max(shape2, scale) < 1e50 && Math.min(shape1, shape2, scale) > 1e-50;
}

/** The components at some indices. */
class Members {
  readonly total: number = 0;
  readonly highest: number = 0;

  constructor(
    readonly components: readonly Beta[],
    readonly weights: ArrayLike<number>,
    readonly all: readonly number[],
  ) {
    for (const index of all) {
      this.total += weights[index];
      this.highest = Math.max(this.highest, components[index].scale);
    }
  }

  /** Copies the chosen components into the core. */
  put(heap: Heap, indices: readonly number[]): Pointer {
    const members = heap.reserve(indices.length * MEMBER_LENGTH);
    for (let i = 0; i < indices.length; i++) {
      const { shape1, shape2, scale } = this.components[indices[i]];
      MEMBER[0] = shape1;
      MEMBER[1] = shape2;
      MEMBER[2] = scale;
      MEMBER[3] = this.weights[indices[i]];
      MEMBER[INDEX_FIELD] = indices[i];
      heap.write(members + 8 * MEMBER_LENGTH * i, MEMBER);
    }
    return members;
  }
}

/** The leaves from `lowest` to `highest`, in order. */
function leavesOf(core: Core, heap: Heap, betas: Members, lowest: number, highest: number): Leaf[] {
  const [members, size, floor] = [betas.put(heap, betas.all), betas.all.length, VANISHING * betas.total];
  for (let start = 0; start < size; start += CHUNK) {
    core.betasPrepare(members + 8 * MEMBER_LENGTH * start, Math.min(CHUNK, size - start));
  }
  const leaves: Leaf[] = [];
  const integral = heap.reserve(ORDER);
  let beyond = 0;
  const visit = (count: number, low: number, high: number, parent: [Pointer, number, number]): void =>
    withCore(() => {
      const series = heap.reserve(ORDER);
      const left = core.betasSweep(members, count, low, high, Math.max(beyond, floor) / size, series, ...parent);
      const middle = high < 2 * low ? low + (high - low) / 2 : Math.sqrt(low) * Math.sqrt(high);
      const divisible = low < middle && middle < high;
      if (left > FEW && divisible) {
        visit(left, middle, high, [series, low, high]);
        return visit(left, low, middle, [series, low, high]);
      }
      // A panel that cannot be divided holds only its lower end, so its rough components become a constant.
      const settled = divisible ? 0 : core.betasExactTail(members, left, low);
      core.betasIntegrate(series, low, high, beyond - core.betasExactTail(members, left, high) + settled, integral);
      const length = divisible ? left : 0;
      const rough = Array.from({ length }, (_, i) => heap.read(members, MEMBER_LENGTH * i + INDEX_FIELD));
      leaves.push({ low, high, series: heap.take(integral, ORDER), rough });
      beyond = core.betasSmoothTail(integral, low, high, low) + core.betasExactTail(members, length, low);
    });
  visit(size, lowest, highest, [heap.zeros(ORDER), lowest, highest]);
  return leaves.reverse();
}

/** The last leaf that starts at or below y, or the first. */
function leafIndex(leaves: readonly Leaf[], y: number): number {
  let [first, last] = [0, leaves.length];
  while (last - first > 1) {
    const middle = (first + last) >> 1;
    if (leaves[middle].low <= y) first = middle;
    else last = middle;
  }
  return first;
}

function tailOf(members: Members, leaves: readonly Leaf[], ys: Float64Array): Float64Array {
  const { total } = members;
  const tails = new Float64Array(ys.length);
  for (let i = 0; i < ys.length;) {
    const { low, high, series, rough } = leaves[leafIndex(leaves, ys[i])];
    if (ys[i] <= 0) tails[i++] = total;
    else if (!(ys[i] < high)) i++;
    else {
      withCore((core, heap) => {
        const [smooth, near] = [heap.put(series), members.put(heap, rough)];
        do {
          const fitted = series.length > 0 ? core.betasSmoothTail(smooth, low, high, ys[i]) : 0;
          const tail = fitted + core.betasExactTail(near, rough.length, ys[i]);
          tails[i++] = Math.min(Math.max(tail, 0), total);
        } while (ys[i] > low && ys[i] < high);
      });
    }
  }
  return tails;
}

/** The ends that bend the tail, the strongest first, judged by the share of the tail that stops within the last tenth of each. */
function bendsOf(members: Members, leaves: readonly Leaf[]): number[] {
  const { components, weights, all, highest } = members;
  const starts = tailOf(members, leaves, new Float64Array(leaves.map(({ low }) => low)));
  const bends = new Map([[highest, Infinity]]);
  for (const index of all) {
    const { shape1, shape2, scale } = components[index];
    if (shape2 > SMOOTH_SHAPE) continue;
    const share = weights[index] / starts[leafIndex(leaves, scale * (1 - Number.EPSILON))];
    if (share < SLIGHT) continue;
    const bend = share * survivalOf({ type: "beta", shape1, shape2, scale: 1 }, LAST_TENTH)[0];
    if (bend > SLIGHT) bends.set(scale, (bends.get(scale) ?? 0) + bend);
  }
  return [...bends].sort((first, second) => second[1] - first[1]).map(([end]) => end);
}

function exactLeaf({ all }: Members, high: number): Leaf {
  return { low: 0, high, series: new Float64Array(0), rough: all };
}

/** Takes time in proportion to n·log n at worst for n components, and then a few microseconds for each point. */
export function compressedBetas(components: readonly Beta[], weights: ArrayLike<number>): CompressedBetas {
  const [fittedIndices, exactIndices]: number[][] = [[], []];
  components.forEach((beta, index) => {
    if (weights[index] === 0) return;
    (components.length > EXACT_UP_TO && hasDensity(beta) ? fittedIndices : exactIndices).push(index);
  });
  const [fitted, exact] = [fittedIndices, exactIndices].map((indices) => new Members(components, weights, indices));
  const lowest = SMALLEST_SHARE * fitted.highest;
  const upper = lowest > 0 ? withCore((core, heap) => leavesOf(core, heap, fitted, lowest, fitted.highest)) : [];
  const leaves = [exactLeaf(fitted, lowest), ...upper];
  const tail = (ys: Float64Array): Float64Array => {
    const rest = tailOf(exact, [exactLeaf(exact, exact.highest)], ys);
    return tailOf(fitted, leaves, ys).map((part, i) => part + rest[i]);
  };
  const ends = exactIndices.slice(0, EXACT_UP_TO).map((index) => components[index].scale);
  const bends = bendsOf(fitted, leaves);
  const kinks = [...new Set([...ends, ...bends.slice(0, MOST_KINKS)])].filter(Boolean).sort((a, b) => a - b);
  return { tail, kinks, error: bends.length > MANY_BENDS ? ERROR_AMONG_BENDS : lowest > 0 ? ERROR : 0 };
}
