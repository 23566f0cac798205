// Poisson claims as a source.
import { pathTo } from "../../model/errors.js";
import type { Process } from "../../model/resolved.js";
import type { Curve, Discrete, SeverityInTime } from "../../model/types.js";
import { affine } from "../../wasm/vectors.js";
import { edgesBetween } from "../arithmetic.js";
import { constantCurve, curveOf } from "../time/curves.js";
import { timelineOf, worthOf, type Timeline } from "../time/timeline.js";
import { sizesOf } from "./sizes.js";
import type { Source } from "./source.js";

/** The claims of a total or of a count, apart from how they arrive. */
export interface Claims {
  readonly severity: SeverityInTime;
  readonly start: number;
  readonly timeline: Timeline;
  /** Whether every claim is worth its size. */
  readonly nominal: boolean;
}

const ONE: Discrete = { type: "discrete", values: [1] };
const ones = (times: Float64Array): Float64Array => new Float64Array(times.length).fill(1);

/** @param nominal Whether to leave claims undiscounted. A tilt still follows the discount. */
export function claimsOf(process: Process, nominal: boolean): Claims {
  const { model } = process;
  if (model.type === "aggregateClaims") {
    const timeline = timelineOf({ ...process, model });
    return { severity: model.severity, start: 0, timeline, nominal: nominal || timeline.interest.constant === 0 };
  }
  const timeline = {
    end: Number(model.horizon),
    endless: false,
    interest: constantCurve(0),
    discount: ones,
    growth: 1,
  };
  return { severity: ONE, start: ("start" in model && model.start) || 0, timeline, nominal: true };
}

export const claimFactors = ({ nominal, timeline }: Claims, times: Float64Array): Float64Array =>
  nominal ? ones(times) : worthOf(timeline, times);

export function claimSource({ loading, payout, path }: Process, claims: Claims, written: Curve): Source {
  const { severity, start, timeline, nominal } = claims;
  const { end, interest, growth } = timeline;
  const rate = curveOf(written, end, pathTo(path, "arrivals.rate"));
  const timeScale = interest.constant === 0 ? undefined : timeline.discount;
  const sizes = sizesOf({ severity, loading, payout, timeScale, rate, path: pathTo(path, "severity") });
  const force = nominal ? (sizes.tilt ? undefined : 0) : interest.constant;
  const first = nominal ? 1 : growth;
  return {
    anchor: start,
    direction: 1,
    edges: edgesBetween(0, end - start, affine([...rate.breaks, ...interest.breaks], 1, -start)),
    rate: (offsets) => affine(rate.at(affine(offsets, 1, start)), loading.psi),
    factor: (offsets) => claimFactors(claims, offsets),
    sizes,
    regular:
      rate.constant === undefined || force === undefined
        ? undefined
        : { rate: loading.psi * rate.constant, force, first, tilt: loading.gamma / first },
    endless: timeline.endless,
  };
}
