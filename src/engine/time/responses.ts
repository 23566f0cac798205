// Kernels as functions of the lag since a shot.
import { pathTo } from "../../model/errors.js";
import type { Kernel } from "../../model/types.js";
import { expm1 } from "../../wasm/elementary.js";
import { affine, expm1Of, expOf, largestOf, tabulated } from "../../wasm/vectors.js";
import { edgesBetween, evenlySpaced, geometric } from "../arithmetic.js";
import { integralOf, nodesOf, resolveFunction } from "../mesh.js";
import { curveOf, valueAt, type TimeCurve } from "./curves.js";

export interface Response {
  /** G(0): the share of a shot that acts at once. */
  readonly immediate: number;
  /** The lag over which the kernel changes, or Infinity if it does so only at `kinks`. */
  readonly timescale: number;
  readonly kinks: readonly number[];
  /** The decay rate, for a decay kernel. */
  readonly decay?: TimeCurve;
  /** g, for a shot at `time`. */
  intensity(time: number, lags: Float64Array): Float64Array;
  /** What shots add to the cumulated intensity in the last `width` years before `end`, by their lags at `end`. */
  cumulated(lags: Float64Array, end: number, width: number): Float64Array;
}

type Shape = Pick<Response, "immediate" | "timescale" | "kinks" | "intensity" | "decay"> & {
  /** G(from + width) − G(from), with nothing cancelling. */
  increments(from: Float64Array, widths: Float64Array): Float64Array;
};

function fromShape(shape: Shape): Response {
  return {
    ...shape,
    cumulated(lags, _, width) {
      const gains = shape.increments(
        tabulated(lags.length, (i) => Math.max(lags[i] - width, 0)),
        tabulated(lags.length, (i) => Math.min(lags[i], width)),
      );
      return shape.immediate === 0 ? gains : gains.map((gain, i) => (lags[i] <= width ? gain + shape.immediate : gain));
    },
  };
}

function exponentialShape(immediate: number, height: number, rate: number): Shape {
  return {
    immediate,
    timescale: 1 / rate,
    kinks: [],
    intensity: (_, lags) => affine(expOf(lags, -rate), height),
    increments(from, widths) {
      const [left, lost] = [expOf(from, -rate), expm1Of(widths, -rate)];
      return tabulated(
        widths.length,
        (i) => height * left[i] * (rate * widths[i] < 1e-17 ? widths[i] : -lost[i] / rate),
      );
    },
  };
}

function twoLevelShape(immediate: number, duration: number, first: number, then: number): Shape {
  return {
    immediate,
    timescale: Infinity,
    kinks: [duration],
    intensity: (_, lags) => lags.map((lag) => (lag < duration ? first : then)),
    increments: (from, widths) =>
      widths.map((width, i) => {
        const early = Math.min(Math.max(duration - from[i], 0), width);
        return first * early + then * (width - early);
      }),
  };
}

function rationalShape(immediate: number, halfTime: number): Shape {
  const slope = (near: number, far: number): number =>
    ((1 - immediate) * halfTime) / (near + halfTime) / (far + halfTime);
  return {
    immediate,
    timescale: halfTime,
    kinks: [],
    intensity: (_, lags) => lags.map((lag) => slope(lag, lag)),
    increments: (from, widths) => widths.map((width, i) => width * slope(from[i], from[i] + width)),
  };
}

/** g = exp(−∫decay) from the shot on. G has no closed form. */
function varyingDecay(decay: TimeCurve, horizon: number): Response {
  const timescale =
    1 / largestOf(decay.at(nodesOf(edgesBetween(0, horizon, [...decay.breaks, ...evenlySpaced(0, horizon / 16, 16)]))));
  const intensity: Response["intensity"] = (time, lags) =>
    expOf(affine(decay.integral(affine(lags, 1, time)), -1, valueAt(decay.integral, time)));
  return {
    immediate: 0,
    timescale,
    kinks: [],
    decay,
    intensity,
    cumulated: (lags, end, width) =>
      lags.map((lag) => {
        const time = end - lag;
        const cuts = [...decay.breaks.map((change) => change - time), ...geometric(timescale, 4, 4)];
        return integralOf(
          resolveFunction(edgesBetween(Math.max(lag - width, 0), lag, cuts), (points) => intensity(time, points)),
        ).value;
      }),
  };
}

export function responseOf(kernel: Kernel, horizon: number, path: string): Response {
  switch (kernel.type) {
    case "decay": {
      const decay = curveOf(kernel.rate, horizon, pathTo(path, "rate"));
      return decay.constant === undefined
        ? varyingDecay(decay, horizon)
        : fromShape({ ...exponentialShape(0, 1, decay.constant), decay });
    }
    case "regimeSwitching":
      return fromShape(twoLevelShape(0, kernel.duration, 1, kernel.level));
    case "linearResponse":
      return fromShape(twoLevelShape(kernel.immediate, kernel.duration, (1 - kernel.immediate) / kernel.duration, 0));
    case "exponentialResponse":
      return fromShape(exponentialShape(kernel.immediate, (1 - kernel.immediate) * kernel.rate, kernel.rate));
    case "rationalResponse":
      return fromShape(rationalShape(kernel.immediate, kernel.halfTime));
  }
}

/** The response to shots that are `scale` times as large. */
export function scaledResponse(response: Response, scale: number): Response {
  if (scale === 1) return response;
  return {
    ...response,
    immediate: scale * response.immediate,
    intensity: (time, lags) => affine(response.intensity(time, lags), scale),
    cumulated: (lags, end, width) => affine(response.cumulated(lags, end, width), scale),
  };
}

/** ∫ exp(−force·s) ds from 0 to `span`. */
export function annuity(force: number, span: number): number {
  return Math.abs(force * span) < 1e-17 ? span : -expm1(-force * span) / force;
}
