// The span of time in which claims count, and what a claim at each time is worth.
import { longRunOf } from "../../model/curves.js";
import { ModelError, pathTo } from "../../model/errors.js";
import { sizeAt as sizeAtTime } from "../../model/models.js";
import type { Process } from "../../model/resolved.js";
import { shapeOf } from "../../model/severity.js";
import type { AggregateClaims, Curve, SeverityInTime } from "../../model/types.js";
import { exp } from "../../wasm/elementary.js";
import { affine, expOf, filled } from "../../wasm/vectors.js";
import { clamp, evenlySpaced } from "../arithmetic.js";
import { typicalSize } from "../measure/measure.js";
import { sizeOfModel } from "../laws/index.js";
import { constantCurve, curveOf, valueAt, type TimeCurve } from "./curves.js";

export interface Timeline {
  readonly end: number;
  /** Whether claims go on for ever, so that `end` is only where they cease to matter. */
  readonly endless: boolean;
  readonly interest: TimeCurve;
  discount(times: Float64Array): Float64Array;
  /** The worth of a claim at time 0. That of a later claim is this times its discount. */
  readonly growth: number;
}

/** A perpetuity is cut where the discount is exp(−depth): claims beyond it add less than rounding, heavy tails too. */
export const depthFor = (tailIndex: number): number => clamp(50 / tailIndex, 50, LARGEST_DEPTH);
// exp(±LARGEST_DEPTH) leaves room for any currency.
const LARGEST_DEPTH = 600;
const LONGEST_PERPETUITY = 1e7;

/** A rough size of what arrives at each time, from the fields that are functions and so might outgrow the interest. */
function flowOf({ model, loading, path }: Process & { model: AggregateClaims }): (time: number) => number {
  const { arrivals, severity } = model;
  const rateAt = (curve: Curve | undefined, time: number): number =>
    typeof curve === "function"
      ? curve(time)
      : typeof curve === "object" && curve.type === "delayed"
        ? rateAt(curve.rate, time)
        : 1;
  const sizeAt = (sizes: SeverityInTime, time: number, field: string): number =>
    typeof sizes === "function" || loading.weights.length > 0
      ? typicalSize(sizeOfModel(sizeAtTime(sizes, time, pathTo(path, field))).measure())
      : 1;
  return (time) => {
    const size = sizeAt(severity, time, "severity");
    const cox = "shots" in arrivals ? arrivals : undefined;
    const point = cox ? sizeAt(cox.shots, time, "arrivals.shots") : size;
    const rate = loading.weights.reduce(
      (product, weight) => product * weight(time, point),
      rateAt("rate" in arrivals ? arrivals.rate : undefined, time),
    );
    return size * (cox ? rate * point + rateAt(cox.baseline, time) : rate);
  };
}

function perpetualEnd(process: Process & { model: AggregateClaims }): number {
  const { interest = 0, severity } = process.model;
  const path = pathTo(process.path, "interest");
  const depth = depthFor(typeof severity === "function" ? 1 : shapeOf(severity).tailIndex);
  const flowAt = flowOf(process);
  const known = longRunOf(interest);
  for (let end = known ? depth / known : 32; known ? end < Infinity : end < LONGEST_PERPETUITY; end *= 1.5) {
    const times = evenlySpaced(0, end / 64, 65);
    const depths = curveOf(interest, end, path, true).integral(times);
    if (depths[64] < 0.99 * depth) continue;
    const flows = times.map((time, i) => flowAt(time) * exp(-depths[i]));
    if (Math.max(...flows.subarray(62)) <= exp(10 - depth) * Math.max(...flows)) return end;
    if (depths[64] > LARGEST_DEPTH) break;
  }
  throw new ModelError(
    path,
    interest,
    "interest that outgrows the claims in the long run, or a perpetual total is infinite",
  );
}

function goesOn(curve: Curve | undefined, end: number): boolean {
  return curve !== undefined && (longRunOf(curve) ?? valueAt(curveOf(curve, end, "rate").at, end)) > 0;
}

export function timelineOf(process: Process & { model: AggregateClaims }): Timeline {
  const { horizon, arrivals, valuation, interest: written = 0 } = process.model;
  const path = pathTo(process.path, "interest");
  const end = horizon === "perpetual" ? perpetualEnd(process) : horizon;
  const interest = curveOf(written, end, path, true);
  const depth = valueAt(interest.integral, end);
  if (valuation === "accumulated" ? Math.abs(depth) > LARGEST_DEPTH : depth < -LARGEST_DEPTH) {
    throw new ModelError(path, written, `interest whose integral over the horizon is within ±${LARGEST_DEPTH}`);
  }
  return {
    end,
    endless:
      horizon === "perpetual" &&
      (("rate" in arrivals && goesOn(arrivals.rate, end)) ||
        ("baseline" in arrivals && goesOn(arrivals.baseline, end))),
    interest,
    discount: (times) => expOf(interest.integral(times), -1),
    growth: valuation === "accumulated" ? exp(depth) : 1,
  };
}

/** Up to `end`, with every claim worth its size. */
export const undiscounted = (end: number): Timeline => ({
  end,
  endless: false,
  interest: constantCurve(0),
  discount: (times) => filled(times.length, 1),
  growth: 1,
});

export const worthOf = ({ discount, growth }: Timeline, times: Float64Array): Float64Array =>
  affine(discount(times), growth);
