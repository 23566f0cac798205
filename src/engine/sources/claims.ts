// Poisson claims as a source.
import { pathTo } from "../../model/errors.js";
import { IDENTITY, type Payout } from "../../model/payout.js";
import type { Loading, Process } from "../../model/resolved.js";
import type { AggregateClaims, ClaimCount, Curve, Discrete, SeverityInTime } from "../../model/types.js";
import { exp } from "../../wasm/elementary.js";
import { affine } from "../../wasm/vectors.js";
import { edgesBetween } from "../arithmetic.js";
import type { Resolution } from "../drivers/driver.js";
import { curveOf } from "../time/curves.js";
import { timelineOf, undiscounted, worthOf, type Timeline } from "../time/timeline.js";
import { sizesOf } from "./sizes.js";
import type { Source } from "./source.js";

/** The claims of a total or of a count, apart from how they arrive. */
export interface Claims {
  readonly severity: SeverityInTime;
  readonly payout: Payout;
  readonly loading: Loading;
  /** The claims from `start` to the timeline's end count. That may be before the `horizon`, over which a count law spreads them. */
  readonly start: number;
  readonly timeline: Timeline;
  readonly horizon: number;
  /** Whether every claim is worth its size. */
  readonly nominal: boolean;
  readonly resolution: Resolution;
  readonly path: string;
}

const ONE: Discrete = { type: "discrete", values: [1] };

/** @param nominal Whether to leave claims undiscounted. A tilt still follows the discount. */
export function claimsOf(process: Process, resolution: Resolution, nominal: boolean): Claims {
  const { loading, payout, until, path } = process;
  const model = process.model as AggregateClaims | ClaimCount;
  const common = { loading, payout, resolution, path, horizon: Number(model.horizon) };
  if (!("severity" in model)) {
    const timeline = undiscounted(until ?? common.horizon);
    return { ...common, severity: ONE, start: model.start ?? 0, timeline, nominal: true };
  }
  const timeline = timelineOf({ ...process, model: until === undefined ? model : { ...model, horizon: until } });
  return {
    ...common,
    severity: model.severity,
    start: 0,
    timeline,
    nominal: nominal || timeline.interest.constant === 0,
  };
}

/** The same claims, each worth 1. */
export const counted = (claims: Claims): Claims => ({ ...claims, severity: ONE, payout: IDENTITY, nominal: true });

/** All the claims of a count, whatever part of the horizon was asked about. */
export const wholeHorizon = (claims: Claims): Claims => ({
  ...claims,
  start: 0,
  timeline: undiscounted(claims.horizon),
});

export const claimFactors = ({ nominal, timeline }: Claims, times: Float64Array): Float64Array =>
  nominal ? undiscounted(0).discount(times) : worthOf(timeline, times);

export function claimSource(claims: Claims, written: Curve): Source {
  const { severity, payout, loading, start, timeline, nominal, resolution, path } = claims;
  const { end, interest, growth } = timeline;
  const rate = curveOf(written, end, pathTo(path, "arrivals.rate"));
  const timeScale = interest.constant === 0 ? undefined : timeline.discount;
  const sizes = sizesOf({
    severity,
    loading,
    payout,
    timeScale,
    rate,
    end,
    resolution,
    path: pathTo(path, "severity"),
  });
  const force = nominal ? (sizes.tilt ? undefined : 0) : interest.constant;
  const first = nominal ? 1 : growth;
  return {
    anchor: start,
    direction: 1,
    edges: edgesBetween(0, end - start, affine([...rate.breaks, ...interest.breaks, ...sizes.breaks], 1, -start)),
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

/** The claims of a source between two times. */
export function during(source: Source, from: number, to: number): Source {
  const { anchor, edges, regular } = source;
  const [shift, isLast] = [from - anchor, to - anchor >= edges[edges.length - 1]];
  if (shift === 0 && isLast) return source;
  return {
    ...source,
    anchor: from,
    edges: edgesBetween(0, to - from, affine(edges, 1, -shift)),
    rate: (offsets) => source.rate(affine(offsets, 1, shift)),
    factor: (offsets) => source.factor(affine(offsets, 1, shift)),
    regular: regular && { ...regular, first: regular.first * exp(-regular.force * shift) },
    endless: source.endless && isLast,
  };
}
