// Where the inversion's contour runs. More damping lessens what wraps round from a period later, and amplifies rounding.
import { exp, expm1 } from "../../wasm/elementary.js";
import { affine } from "../../wasm/vectors.js";
import { geometric, power } from "../arithmetic.js";
import { better } from "../estimate.js";
import { deficit } from "../measure/jumps.js";
import { realOnly, type Compound } from "./compound.js";
import type { Portion } from "./portion.js";
import { allowedError, DENSITY, PROBABILITY, settles, type Question, type Reading } from "./question.js";
import type { Window } from "./window.js";

export interface Contour {
  /** The period, in spans. */
  readonly periods: number;
  /** The real part of the transform's argument, times the span. It is negative for a far upper tail. */
  readonly damping: number;
  /** Which tail is inverted. */
  readonly upper: boolean;
  /** A bound on the error of a probability that is not in proportion to it. */
  readonly leak?: number;
}

/** Wrap-around of exp(−29), at the price of three digits of rounding. */
export const STANDARD: Contour = { periods: 4, damping: 29 / 4, upper: true };
const GENTLE: Contour = { periods: 16, damping: 40 / 16, upper: true };

// Rounding and the filter's leak, next to the first term.
const PRECISION = 1e-14;
// Points this share of a span apart may get different contours.
const BUCKETS = 16;

interface Probe {
  readonly damping: number;
  /** log E[exp(−damping·(S − origin)/span)] */
  readonly log: number;
}

function probesOf(compound: Compound, { origin, span, cap }: Window, dampings: readonly number[]): Probe[] {
  const { re, im } = compound.logTransform((jumps) => deficit(jumps, realOnly(affine(dampings, 1 / span)), cap));
  // Past a pole the log turns NaN or complex. That may spoil the other number of its SIMD pair, so drop one more.
  const spoilt = dampings.findIndex(
    (damping, i) => !(Number.isFinite(re[i]) && Math.abs(im[i]) < 1e-9 && damping * (re[i] - (re[i - 1] ?? 0)) <= 0),
  );
  return dampings
    .slice(0, spoilt < 0 ? undefined : Math.max(spoilt - 1, 0))
    .map((damping, i) => ({ damping, log: re[i] + (damping * origin) / span }));
}

/** The best contour for the points from `low` to `high` spans above the origin. It lies near the saddle point. */
function plan(
  compound: Compound,
  window: Window,
  low: number,
  high: number,
  periods: number,
  upper: boolean,
): Contour | null {
  const probes = (name: string, dampings: () => number[]): Probe[] =>
    compound.store.get(`${name} ${window.key}`, 200, () => probesOf(compound, window, dampings()));
  const falling = probes("falling", () => [...geometric(0.25, 1.5, 5), ...geometric(1.6, 1.25, 25)]);
  const rising = upper ? probes("rising", () => geometric(-0.25, 1.2, 40)) : [];
  const logBeyond = Math.min(0, ...rising.map((probe) => probe.log + probe.damping * (low + periods)));
  const logBefore = window.origin > 0 ? window.slope * window.span * (high - periods) - window.depth : -Infinity;
  let best: (Contour & { error: number }) | undefined;
  for (const { damping, log } of [...rising, ...falling]) {
    const growth = damping * (damping > 0 ? high : low);
    const size = upper && log < 30 ? exp(growth) * Math.abs(expm1(log)) : exp(growth + log);
    // The transform of a single law is 1 less a deficit, so it has no digits where it is small.
    const lost = compound.hasSingle && !upper ? 4e-16 * exp(growth) : 0;
    const leak = exp(logBeyond - damping * periods) + exp(logBefore + damping * periods) + lost;
    const error = (PRECISION * size) / Math.abs(damping) + leak;
    if (error < Infinity) best = better(best, { periods, damping, upper, leak, error });
  }
  return best ?? null;
}

function* contoursFor(compound: Compound, window: Window, { x, order, upper }: Question): Generator<Contour> {
  yield STANDARD;
  if (order > PROBABILITY) return yield GENTLE;
  const bucket = Math.ceil(((x - window.origin) / window.span) * BUCKETS);
  for (const periods of [STANDARD.periods, GENTLE.periods]) {
    const contour = compound.store.get(`plan ${window.key} ${bucket} ${periods} ${upper}`, 0, () =>
      plan(compound, window, (bucket - 1) / BUCKETS, bucket / BUCKETS, periods, upper),
    );
    if (contour) yield contour;
  }
}

/** What wraps round into a reading of this size, in the contour's own tail. */
export function wrapAround(contour: Contour, { span }: Window, order: number, size: number): number {
  if (contour.leak !== undefined)
    return order === DENSITY ? (contour.leak * (4 + 2 * Math.abs(contour.damping))) / span : contour.leak;
  // An integral of the tail grows at most as a power of its end.
  return exp(-contour.damping * contour.periods) * power(1 + 1.5 * contour.periods, order) * Math.abs(size);
}

/** A probability of the tail asked for, from one of the contour's tail. */
export function onSide(reading: Reading, { mass }: Portion, contour: Contour, { order, upper }: Question): Reading {
  if (order !== PROBABILITY || upper === contour.upper) return reading;
  const rounding = 2 * Number.EPSILON * mass;
  return { ...reading, value: mass - reading.value, error: reading.error + rounding, floor: reading.floor + rounding };
}

// Below this a tail may be drowned by what the standard contour amplifies from the body of the law.
const FAR_TAIL = 1e-4;

/** Tries contours until one gives the accuracy, or falls short only for want of resolution. */
export function overContours(
  { compound }: Portion,
  window: Window,
  question: Question,
  aim: number,
  read: (contour: Contour) => Reading | undefined,
): Reading | undefined {
  let best: Reading | undefined;
  for (const contour of contoursFor(compound, window, question)) {
    const reading = read(contour);
    if (!reading) break;
    best = better(best, reading);
    if (settles(question, best, aim)) break;
    const far = contour === STANDARD && question.order === PROBABILITY && reading.value < FAR_TAIL;
    if (!far && reading.floor <= allowedError(question, reading.value, aim)) break;
    if (!far && reading.floor < 1e-3 * reading.error) break;
  }
  return best;
}
