// Where a perpetuity can be ended.
import { ModelError, pathTo } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Loading } from "../model/resolved.js";
import type { AggregateClaims, Curve, SeverityInTime } from "../model/types.js";
import { log } from "../wasm/elementary.js";
import { timelineOf } from "./curves.js";
import { FADED } from "./limits.js";
import { severityAt } from "./measure.js";
import { typicalSize } from "./typical.js";

const OFFSETS = [0, 0.13, 0.37, 0.61, 0.83, 1];

/** The parts of the model that are functions, and so may grow for ever, as inflation does. */
function growingParts(model: AggregateClaims, loading: Loading, path: string): ((time: number) => number)[] {
  const { arrivals, severity } = model;
  const cox = arrivals.type === "cox" ? arrivals : undefined;
  const sizeAt = (law: SeverityInTime, field: string) => (time: number) =>
    typicalSize(severityAt(law, pathTo(path, field))(time));
  const [claimSize, pointSize] = [sizeAt(severity, "severity"), cox && sizeAt(cox.shots, "arrivals.shots")];
  const source = (curve?: Curve): Curve | undefined =>
    typeof curve === "object" && curve.type === "delayed" ? source(curve.rate) : curve;
  return [
    ...[source("rate" in arrivals ? arrivals.rate : 0), source(cox?.baseline)].filter(
      (curve) => typeof curve === "function",
    ),
    ...(typeof severity === "function" ? [claimSize] : []),
    ...(pointSize && typeof cox?.shots === "function" ? [pointSize] : []),
    ...loading.weights.map((weight) => {
      const size = (pointSize ?? claimSize)(0);
      return (time: number) => weight(time, size);
    }),
  ];
}

/** A time after which discounting, net of any growth, has left claims with a negligible value. */
export function perpetualEnd(model: AggregateClaims, loading: Loading, path: string): number {
  const { interest = 0 } = model;
  const parts = growingParts(model, loading, path);
  const growthBy = (time: number): number =>
    parts.reduce((sum, part) => {
      const peak = (start: number): number => Math.max(...OFFSETS.map((x) => part(start + (x * time) / FADED)));
      const growth = log(peak(time - time / FADED) / peak(0));
      return growth > 0 && peak(0) > 0 ? sum + growth : sum;
    }, 0);
  const isStepped = typeof interest === "object" && interest.type === "steps";
  // Interest below 0 gives value back, so the end must lie after it.
  const earliest = isStepped ? (interest.times[interest.values.findLastIndex((value) => value < 0)] ?? 0) : 0;
  const isTabulated = typeof interest === "function" || (typeof interest === "object" && interest.type === "delayed");
  const latest = isTabulated || parts.length > 0 ? 2 * LIMITS.horizon : 1e15;
  for (let reach = Math.max(32, 2 * earliest); reach <= Math.max(latest, 2 * earliest); reach *= 2) {
    const timeline = timelineOf(interest, reach, pathTo(path, "interest"), true);
    const hasFaded = (time: number): boolean => timeline.integral(time) - growthBy(time) >= FADED;
    if (!hasFaded(reach)) continue;
    let [low, high] = [earliest, reach];
    for (let step = 0; step < 200 && high - low > 0.01 * high; step++) {
      if (hasFaded((low + high) / 2)) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    return high;
  }
  throw new ModelError(
    pathTo(path, "interest"),
    interest,
    `interest that outruns the growth of the claims within ${LIMITS.horizon} years, for a perpetuity to be simulated`,
  );
}
