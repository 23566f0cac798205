// The transform route: a filtered Fourier series of the damped tail (Abate and Whitt, "The Fourier-series method for
// inverting transforms of probability distributions").
import { exp } from "../../wasm/elementary.js";
import { extendSeries, sumBromwich, type Series } from "../../wasm/transform.js";
import { filled, tabulated } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { better } from "../estimate.js";
import { deficit } from "../measure/jumps.js";
import { onSide, overContours, wrapAround, type Contour } from "./contour.js";
import type { Portion } from "./portion.js";
import { DENSITY, isAtFloor, PROBABILITY, settles, type Question, type Reading } from "./question.js";
import { errorOfRipple, hiddenRipple } from "./ripple.js";
import type { Window } from "./window.js";

/** For the standard period. */
export const FEWEST_TERMS = 128;

export interface Frame {
  readonly portion: Portion;
  readonly window: Window;
  readonly contour: Contour;
}

const fewestTerms = ({ periods }: Contour): number => (FEWEST_TERMS * periods) / 4;

export function seriesOf(frame: Frame, length: number): Series {
  const { portion, window, contour } = frame;
  const { periods, damping, upper } = contour;
  return portion.compound.store.get(
    `series ${portion.name} ${window.key} ${periods} ${damping} ${upper} ${length}`,
    3 * length,
    () => {
      const first = length > fewestTerms(contour) ? length / 2 : 0;
      const [real, spacing] = [damping / window.span, (2 * Math.PI) / (periods * window.span)];
      const z = {
        re: filled(length - first, real),
        im: tabulated(length - first, (k) => (first + k) * spacing),
      };
      return extendSeries(first > 0 ? seriesOf(frame, first) : undefined, {
        terms: portion.terms((jumps, ofAtoms) => deficit(jumps, z, window.cap, ofAtoms)),
        upper,
        shift: real * window.origin,
        shiftSpacing: spacing * window.origin,
        first,
      });
    },
  );
}

interface Sum {
  readonly value: number;
  readonly slope: number;
  readonly truncation: number;
  readonly rounding: number;
}

/** The tail's `integrals`-fold integral from the origin, or its slope for −1. */
export function sumAt(series: Series, { window, contour }: Frame, x: number, integrals: number): Sum {
  const period = contour.periods * window.span;
  const position = (x - window.origin) / period;
  const damping = contour.damping * contour.periods;
  const [fine, middle, coarse, slope, noise] = sumBromwich(series, damping, 2 * Math.PI * position, integrals + 1);
  const factor = 2 * exp(damping * position) * (integrals < 0 ? 1 / period : power(period, integrals));
  const [near, far] = [Math.abs(fine - middle), Math.abs(fine - coarse)];
  return {
    value: factor * fine,
    slope: (factor * slope) / period,
    // Near a kink the error falls only as 1/terms, so the other filters differ by a fifth and by three fifths of it.
    // Where the middle one is far nearer than that, the series converges fast, and needs no such margin.
    truncation: factor * Math.max(7 * near, Math.min(2.5 * far, far + 10 * near)),
    rounding: factor * 4 * Number.EPSILON * noise,
  };
}

type Parts = Record<"value" | "truncation" | "rounding" | "wrapped" | "density", number>;

function tailOrDensity(series: Series, frame: Frame, { x, order, scale }: Question): Parts {
  const { window, contour } = frame;
  const { value, slope, truncation, rounding } = sumAt(series, frame, x, order);
  const [sign, isDensity] = [contour.upper ? -1 : 1, order === DENSITY];
  const wrapped = wrapAround(contour, window, order, isDensity ? Math.abs(value) + scale : value);
  return {
    value: isDensity ? sign * value : value,
    truncation,
    rounding,
    wrapped,
    density: isDensity ? 0 : sign * slope,
  };
}

/** ∫ k·(t − centre)^(k − 1)·tail(t) dt, by parts. */
function limitedMoment(series: Series, frame: Frame, { x, order, centre }: Question): Parts {
  const { portion, window, contour } = frame;
  const value = portion.mass * power(window.origin - centre, order);
  const parts = { value, truncation: 0, rounding: Number.EPSILON * Math.abs(value), wrapped: 0, density: 0 };
  for (let j = 1, factor = order; j <= order; factor *= j - order, j++) {
    const weight = factor * power(x - centre, order - j);
    if (weight === 0) continue;
    const sum = sumAt(series, frame, x, j);
    parts.value += weight * sum.value;
    parts.truncation += Math.abs(weight) * sum.truncation;
    parts.rounding += Math.abs(weight) * sum.rounding;
    parts.wrapped += wrapAround(contour, window, j, weight * sum.value);
  }
  return parts;
}

function read(series: Series, frame: Frame, question: Question): Reading {
  const partsOf = question.order > PROBABILITY ? limitedMoment : tailOrDensity;
  const { value, truncation, rounding, wrapped, density } = partsOf(series, frame, question);
  const reading = { value, error: truncation + rounding + wrapped, floor: 8 * rounding + wrapped, density };
  return onSide(reading, frame.portion, frame.contour, question);
}

/** The error that the filters' agreement cannot show. */
function hiddenError(series: Series, frame: Frame, question: Question, reading: Reading): number {
  const { x, order } = question;
  const { portion, window, contour } = frame;
  const resolution = (contour.periods * window.span) / series.re.length;
  // At the very middle of a steep rise all filters agree, but their slopes do not.
  const steepness = order === PROBABILITY ? 0.1 * resolution * sumAt(series, frame, x, DENSITY).truncation : 0;
  const ripple = hiddenRipple(portion, window, x, (1.2 * Math.PI) / resolution);
  if (!ripple) return steepness;
  const density = order === PROBABILITY ? reading.density : sumAt(series, frame, x, DENSITY).value;
  return steepness + errorOfRipple(ripple, question, density);
}

export function byTransform(
  portion: Portion,
  window: Window,
  question: Question,
  aim: number,
  mostTerms: number,
): Reading | undefined {
  return overContours(portion, window, question, aim, (contour) => {
    const frame = { portion, window, contour };
    let best: Reading | undefined;
    for (let length = fewestTerms(contour); length <= mostTerms; length *= 2) {
      const series = seriesOf(frame, length);
      const plain = read(series, frame, question);
      const reading = { ...plain, error: plain.error + hiddenError(series, frame, question, plain) };
      // A longer series outweighs a shorter one that it contradicts.
      best =
        best && Math.abs(best.value - reading.value) > best.error + reading.error ? reading : better(best, reading);
      if (settles(question, best, aim) || isAtFloor(question, reading, aim)) break;
    }
    return best;
  });
}
