// Where the inversion's contour runs. More damping lessens what wraps round from a period later, and amplifies rounding.
import { Complexes } from "../../wasm/complex.js";
import { exp, expm1 } from "../../wasm/elementary.js";
import { affine } from "../../wasm/vectors.js";
import { geometric, power, rungAbove } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { better } from "../estimate.js";
import { exponent, sketched } from "../measure/jumps.js";
import type { Component } from "./component.js";
import type { Compound } from "./compound.js";
import { DENSITY, PROBABILITY, type Question, type Reading } from "./question.js";
import { WINDOW_RATIO, type Window } from "./window.js";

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

/** A component on one window and contour: all that a series or a lattice needs but its resolution. */
export interface Frame {
  readonly component: Component;
  readonly window: Window;
  readonly contour: Contour;
}

export const frameOf = (component: Component, window: Window, contour: Contour): Frame =>
  remembered(
    remembered(window, component, () => ({})),
    contour,
    () => ({ component, window, contour }),
  );

/** Wrap-around of exp(−20), at the price of six digits of rounding: for tables, whose lattices are long. */
export const TIGHT: Contour = { periods: 1.4, damping: 20 / 1.4, upper: true };
/** Wrap-around of exp(−29), at the price of three digits. */
export const STANDARD: Contour = { periods: 4, damping: 29 / 4, upper: true };
/** For a law with no mass near 0, whose lower tail has no jump there. */
export const STANDARD_BELOW: Contour = { periods: 4, damping: 29 / 4, upper: false };
/** Wrap-around of exp(−40), at the price of one digit. */
const GENTLE: Contour = { periods: 16, damping: 40 / 16, upper: true };

// Rounding and the filter's leak, next to the first term.
const PRECISION = 1e-14;
// Points this share of a span apart may get different contours.
const BUCKETS = 32;

interface Probe {
  readonly damping: number;
  /** log E[exp(−damping·(S − origin)/span)] */
  readonly log: number;
}

function probesOf(compound: Compound, { origin, span, cap }: Window, dampings: readonly number[]): Probe[] {
  const { re, im } = compound.logTransformAt(dampings.length, (jumps) =>
    exponent(sketched(jumps), Complexes.of(affine(dampings, 1 / span)), cap),
  );
  // Past a pole the log turns NaN or complex. That may spoil the other number of its SIMD pair, so drop one more.
  const spoilt = dampings.findIndex(
    (damping, i) => !(Number.isFinite(re[i]) && Math.abs(im[i]) < 1e-9 && damping * (re[i] - (re[i - 1] ?? 0)) <= 0),
  );
  return dampings
    .slice(0, spoilt < 0 ? undefined : Math.max(spoilt - 1, 0))
    .map((damping, i) => ({ damping, log: re[i] + (damping * origin) / span }));
}

const FALLING = (): number[] => [...geometric(0.25, 1.5, 5), ...geometric(1.6, 1.25, 27)];
const RISING = (): number[] => geometric(-0.25, 1.2, 44);

/** The best contour for the points in a bucket of the window. It lies near the saddle point. */
function nearSaddle(
  compound: Compound,
  window: Window,
  bucket: number,
  periods: number,
  upper: boolean,
): Contour | undefined {
  const [low, high] = [(bucket - 1) / BUCKETS, bucket / BUCKETS];
  const probes = (dampings: () => number[]): Probe[] =>
    remembered(window, dampings, () => probesOf(compound, window, dampings()));
  const [falling, rising] = [probes(FALLING), upper ? probes(RISING) : []];
  const logBeyond = Math.min(0, ...rising.map((probe) => probe.log + probe.damping * (low + periods)));
  const logBefore = window.origin > 0 ? window.slope * window.span * (high - periods) - window.depth : -Infinity;
  let best: (Contour & { error: number }) | undefined;
  for (const { damping, log } of [...rising, ...falling]) {
    const growth = damping * (damping > 0 ? high : low);
    const size = upper && log < 30 ? exp(growth) * Math.abs(expm1(log)) : exp(growth + log);
    const cancelled = compound.cancels && !upper && window.origin === 0 ? 4e-16 * exp(growth) : 0;
    const leak = exp(logBeyond - damping * periods) + exp(logBefore + damping * periods) + cancelled;
    const error = (PRECISION * size) / Math.abs(damping) + leak;
    if (error < Infinity) best = better(best, { periods, damping, upper, leak, error });
  }
  if (!best) return undefined;
  // The leak is rounded up, so that neighbouring buckets share a contour, and with it their series.
  const [{ damping }, leak] = [best, rungAbove(Math.max(best.leak ?? 0, 1e-3 * best.error), 1, 4)];
  return remembered(window, `${periods} ${damping} ${upper} ${leak}`, () => ({ periods, damping, upper, leak }));
}

/** The contour to try when rounding or wrap-around on this one is too large for the question. */
export function contourAfter(
  contour: Contour,
  compound: Compound,
  window: Window,
  question: Question,
): Contour | undefined {
  const { x, order, upper } = question;
  if (contour === TIGHT) return STANDARD;
  if (contour.periods === GENTLE.periods) return undefined;
  if (order > PROBABILITY) return GENTLE;
  const bucket = Math.ceil(((x - window.origin) / window.span) * BUCKETS);
  const periods = contour.leak === undefined ? STANDARD.periods : GENTLE.periods;
  return remembered(window, `${bucket} ${periods} ${upper}`, () =>
    nearSaddle(compound, window, bucket, periods, upper),
  );
}

/** What wraps round into a tail or a density of this size, or into an integral of that tail if `order` is above 0. */
export function wrapAround({ contour, window }: Frame, order: number, size: number): number {
  if (contour.leak !== undefined)
    return order === DENSITY ? (contour.leak * (4 + 2 * Math.abs(contour.damping))) / window.span : contour.leak;
  // An integral of the tail grows at most as a power of its end.
  const growth = power(1 + WINDOW_RATIO * contour.periods, order);
  return exp(-contour.damping * contour.periods) * growth * (contour.upper ? Math.abs(size) : 1);
}

/** A reading of the tail asked for, from one of the contour's tail. */
export function onSide(reading: Reading, { component, contour }: Frame, { order, upper }: Question): Reading {
  if (order !== PROBABILITY || upper === contour.upper) return reading;
  const [{ mass }, { value, error, floor, density, method }] = [component, reading];
  const rounding = 2 * Number.EPSILON * mass;
  return { value: mass - value, error: error + rounding, floor: floor + rounding, density, method };
}
