// A sum's tail at many points at once: each window's points are read off one grid.
import { clamp, countUpTo } from "../arithmetic.js";
import { ACCEPTED, roughest, type Effort, type Method } from "../estimate.js";
import { probability } from "./answers.js";
import type { Approximation } from "./approximation.js";
import type { Compound } from "./compound.js";
import { STANDARD_BELOW } from "./contour.js";
import { fillFromGrid, worstOnGrid } from "./grid.js";
import { errorOfOscillation } from "./oscillation.js";
import { guessQuantile } from "./outline.js";
import { solve, type Goal } from "./planner.js";
import { tailAt, type Reading } from "./question.js";
import { WINDOW_RATIO, windowOf, type Window } from "./window.js";

export interface Curve {
  /** The mass above each point. */
  readonly survival: Float64Array;
  readonly density: Float64Array;
  /** The largest absolute error of `survival`. */
  readonly error: number;
  /** The error at each point, if a relative one was aimed at. */
  readonly errors?: Float64Array;
  readonly method: Method;
}

/** A curve with such an error is left unfinished. */
export const isRefused = (error: number, { aim }: Effort): boolean => !(error <= Math.max(ACCEPTED, 4 * aim));

// The series sees the mass at 0 as a jump in the lower tail, and the rest as a jump in the upper.
const LOG_OF_SMALL_JUMP = -3;
// Below this a tail may need a contour of its own to keep a relative error, and its points are then taken one by one.
const smallTailFor = ({ aim }: Effort): number => clamp(3e-14 / aim, 1e-7, 1e-3);
// A relative error counts against at least this tail, but against no more than this many times the tail itself.
const [BODY, FAR_SLACK] = [0.1, 100];

/** What the error of a tail is judged against, where it is relative. The body of a law needs the most digits. */
export const scaleOfTail = (tail: number): number => Math.max(tail, Math.min(BODY, FAR_SLACK * tail));

// A block is at most this share of a span wide, and this share of its distance from the origin.
const [WIDEST_BLOCK, LARGEST_SHARE] = [1 / 8, 1 / 3];

/** Neighbouring points that are read off one approximation, the best that there has been for them. */
class Block {
  law?: Approximation;
  reading?: Reading;
  /** How many approximations it has been read off. */
  readings = 0;
  private tries = 0;

  constructor(
    readonly start: number,
    readonly xs: Float64Array,
  ) {}

  /** The reading is the tail at the block's top, with the largest error in the block. */
  consider(law: Approximation, isGood: (reading: Reading) => boolean): Reading {
    const { xs } = this;
    this.readings++;
    const top = law.read(tailAt(xs[xs.length - 1], true));
    let { error } = top;
    if (law.rest && xs.length > 1) {
      const [bottom, oscillation] = [law.read(tailAt(xs[0], true)), law.oscillationAt(xs[0])];
      const density = Math.max(top.density, bottom.density);
      const hidden = oscillation ? errorOfOscillation(oscillation, tailAt(xs[0], true), density) : 0;
      error = Math.max(error, bottom.error);
      // A series is summed on a grid only when the ends of the block give it a chance.
      const isHopeless =
        top.method === "transform" &&
        error > 8 * top.floor &&
        !isGood({ ...top, error: error / 30 }) &&
        law.rest.bandwidth !== undefined &&
        this.tries++ < 2;
      error = isHopeless ? Infinity : Math.max(error, worstOnGrid(law.rest.grid(), xs) + top.floor + hidden);
    }
    if (!this.reading || !(this.reading.error <= error)) [this.law, this.reading] = [law, { ...top, error }];
    return this.reading;
  }
}

// A kink that no lattice runs through spoils the cells beside it, however fine they are, and with them its whole block.
const READINGS_AT_KINK = 4;
const holdsKink = (compound: Compound, xs: Float64Array): boolean =>
  !compound.isTable && compound.kinks().some((kink) => kink >= 0.99 * xs[0] && kink <= 1.01 * xs[xs.length - 1]);

function blockEndingAt(xs: Float64Array, end: number, { origin, span, low }: Window): Block {
  const top = xs[end - 1];
  const bottom = Math.max(top - Math.min(WIDEST_BLOCK * span, LARGEST_SHARE * (top - origin)), low);
  const start = Math.min(countUpTo(xs, bottom), end - 1);
  return new Block(start, xs.subarray(start, end));
}

function fill({ atoms, rest }: Approximation, xs: Float64Array, survival: Float64Array, density: Float64Array): void {
  if (rest && xs.length === 1) ({ value: survival[0], density: density[0] } = rest.read(tailAt(xs[0], true)));
  else if (rest) {
    const { contour, component } = rest.frame;
    fillFromGrid(rest.grid(), xs, contour.upper ? [0, 1] : [component.mass, -1], survival, density);
  }
  if (atoms) xs.forEach((x, i) => (survival[i] += atoms.read(tailAt(x, true)).value));
}

/** The blocks from the point before `end` down, as far as the approximations of its window serve. */
function blocksOfWindow(compound: Compound, xs: Float64Array, end: number, relative: boolean, effort: Effort): Block[] {
  const question = tailAt(xs[end - 1], true);
  const window = windowOf(compound, question.x, effort);
  const isInBody = !relative || question.x < guessQuantile(compound, 0.01, true);
  const isSmoothAtZero = isInBody && !compound.cancels && compound.logZero() < LOG_OF_SMALL_JUMP;
  const blocks = [typeof window === "number" ? new Block(0, xs.subarray(0, end)) : blockEndingAt(xs, end, window)];
  const nextAbove = (share: number): Block | undefined => {
    const { start } = blocks[blocks.length - 1];
    if (typeof window === "number" || !(xs[start - 1] > Math.max(window.origin + share * window.span, window.low)))
      return undefined;
    return blockEndingAt(xs, start, window);
  };
  for (let block; (block = nextAbove(1 / WINDOW_RATIO));) blocks.push(block);

  const shareOf = ({ value, error }: Reading): number =>
    !relative ? error : value > smallTailFor(effort) ? error / scaleOfTail(value) : 0;
  const isGood = (reading: Reading): boolean =>
    reading.error <= effort.aim * (relative ? scaleOfTail(reading.value) : 1);
  const isSettled = (block: Block): boolean =>
    block.reading !== undefined &&
    (shareOf(block.reading) <= effort.aim ||
      (relative && block.readings >= READINGS_AT_KINK && holdsKink(compound, block.xs)));
  let finest: Approximation | undefined;
  const read: Goal["read"] = (law) => {
    finest = law;
    const readings = blocks.filter((block) => !isSettled(block)).map((block) => block.consider(law, isGood));
    const worst = readings.reduce((first, second) => (shareOf(second) <= shareOf(first) ? first : second));
    return blocks.every(isSettled) ? undefined : worst;
  };
  const sizeOf = (reading: Reading): number =>
    !relative ? 1 : reading.value > smallTailFor(effort) ? scaleOfTail(reading.value) : Infinity;
  const contour = isSmoothAtZero ? STANDARD_BELOW : undefined;
  solve(compound, { question, tail: 1, contour, accumulates: true, read, sizeOf }, effort);
  // The same approximation may serve further down, at no cost.
  for (let block; finest && (block = nextAbove(isSmoothAtZero ? 0 : 1 / 64));) {
    if (!isGood(block.consider(finest, isGood))) break;
    blocks.push(block);
  }
  return blocks;
}

/**
 * Fills in a curve at increasing points above 0.
 * @param errors Asks for a relative error at each point in place of an absolute one, and gets the errors.
 */
export function fillCurve(
  compound: Compound,
  xs: Float64Array,
  { survival, density, errors }: Pick<Curve, "survival" | "density" | "errors">,
  effort: Effort,
): Pick<Curve, "error" | "method"> {
  let [error, method]: [number, Method] = [0, "transform"];
  const far = { ...effort, aim: FAR_SLACK * effort.aim, enough: Math.max(effort.enough, 2 * FAR_SLACK * effort.aim) };
  for (let end = xs.length; end > 0;) {
    for (const { start, xs: points, law, reading } of blocksOfWindow(compound, xs, end, errors !== undefined, effort)) {
      const [stop, own] = [start + points.length, reading as Reading];
      [error, method, end] = [Math.max(error, own.error), roughest(method, own.method), start];
      // The curve will be refused, so the other points are not worth their time.
      if (!errors && isRefused(own.error, effort)) return { error: own.error, method };
      const isFar = own.value <= smallTailFor(effort);
      if (errors && !(own.error <= effort.aim * scaleOfTail(own.value)) && (isFar || holdsKink(compound, points))) {
        for (let i = start; i < stop; i++)
          ({ value: survival[i], error: errors[i] } = probability(compound, xs[i], true, isFar ? far : effort));
        continue;
      }
      fill(law as Approximation, points, survival.subarray(start, stop), density.subarray(start, stop));
      errors?.fill(own.error, start, stop);
    }
  }
  return { error, method };
}
