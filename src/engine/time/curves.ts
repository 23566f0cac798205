// Curves, evaluated at many times at once.
import { constantOf } from "../../model/curves.js";
import { ModelError, pathTo } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Curve, Delayed, InTime, Seasonal, Steps } from "../../model/types.js";
import { evaluateTable, integralToEnd } from "../../wasm/panels.js";
import { affine, filled, seasonalCurve } from "../../wasm/vectors.js";
import { countUpTo, edgesBetween, evenlySpaced } from "../arithmetic.js";
import { resolveFunction, tableOf, unresolvedError, type Panel } from "../mesh.js";
import { changesOf, namedBreaks } from "./changes.js";
import { delayedRate } from "./delays.js";

/** A curve from time 0 to some end. */
export interface TimeCurve {
  readonly constant?: number;
  at(times: Float64Array): Float64Array;
  /** From time 0. */
  integral(times: Float64Array): Float64Array;
  /** Times that a quadrature must not step over. */
  readonly breaks: readonly number[];
}

export function constantCurve(constant: number): TimeCurve {
  return {
    constant,
    at: (times) => filled(times.length, constant),
    integral: (times) => affine(times, constant),
    breaks: [],
  };
}

function stepCurve({ times, values }: Steps, end: number): TimeCurve {
  const starts = [0, ...times];
  const before = [0];
  times.forEach((time, i) => before.push(before[i] + values[i] * (time - starts[i])));
  return {
    at: (points) => points.map((time) => values[countUpTo(times, time)]),
    integral: (points) =>
      points.map((time) => {
        const step = countUpTo(times, time);
        return before[step] + values[step] * (time - starts[step]);
      }),
    breaks: times.filter((time) => time < end),
  };
}

function waveCurve(curve: Seasonal, end: number, path: string): TimeCurve {
  if (end > LIMITS.periods * curve.period) {
    throw new ModelError(
      pathTo(path, "period"),
      curve.period,
      `at least ${end / LIMITS.periods}: at most ${LIMITS.periods} periods are integrated`,
    );
  }
  // Only the phase of the peak matters, and a far peak would cost the cosine its digits.
  const wave = { ...curve, peak: curve.peak % curve.period };
  return {
    at: (times) => seasonalCurve(wave, times, false),
    integral: (times) => seasonalCurve(wave, times, true),
    breaks: Array.from(evenlySpaced(curve.period, curve.period, Math.max(Math.ceil(end / curve.period) - 1, 0))),
  };
}

function integralOver(panels: readonly Panel[]): TimeCurve["integral"] {
  const toEnd = integralToEnd(tableOf(panels));
  const [whole] = evaluateTable(toEnd, [0]);
  return (times) => affine(evaluateTable(toEnd, times), -1, whole);
}

function functionCurve(curve: InTime<number>, end: number, path: string, signed: boolean): TimeCurve {
  const at = (times: Float64Array): Float64Array =>
    times.map((time) => {
      const value = curve(time);
      if (Number.isFinite(value) && (signed || value >= 0)) return value;
      throw new ModelError(`${path}(${time})`, value, signed ? "a finite number" : "a finite number, 0 or more");
    });
  const { panels, breaks } = changesOf(at, end, namedBreaks(curve, path));
  if (unresolvedError(panels) > 1e-9) {
    throw new ModelError(
      path,
      curve,
      "a function that is smooth but for about a hundred jumps or kinks: name their times in its `breaks`, or use steps for more",
    );
  }
  return { at, integral: integralOver(panels), breaks };
}

function delayedCurve({ rate, delay }: Delayed, end: number, path: string): TimeCurve {
  const { at, kinks } = delayedRate(curveOf(rate, end, pathTo(path, "rate")), delay, end, pathTo(path, "delay"));
  const panels = resolveFunction(edgesBetween(0, end, kinks), at, 1e-12);
  const table = tableOf(panels);
  return {
    at: (times) => evaluateTable(table, times).map((value) => Math.max(value, 0)),
    integral: integralOver(panels),
    breaks: Array.from(table.edges),
  };
}

/**
 * @param path What to call the curve in an error.
 * @param signed Whether a function may return a negative number.
 */
export function curveOf(curve: Curve, end: number, path: string, signed = false): TimeCurve {
  if (typeof curve === "function") return functionCurve(curve, end, path, signed);
  if (typeof curve === "number") return constantCurve(curve);
  if (curve.type === "delayed") return delayedCurve(curve, end, path);
  const constant = constantOf(curve);
  if (constant !== undefined) return constantCurve(constant);
  return curve.type === "steps" ? stepCurve(curve, end) : waveCurve(curve, end, path);
}

export const valueAt = (f: (points: Float64Array) => Float64Array, point: number): number =>
  f(Float64Array.of(point))[0];
