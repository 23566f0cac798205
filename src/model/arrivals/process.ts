// What a total and a count of claims share.
import { ModelError, pathTo } from "../errors.js";
import { checkLoading } from "../loading.js";
import type { Scope } from "../nodes/definition.js";
import { checkSizes } from "../resolve.js";
import type { Process } from "../resolved.js";
import type { Shape } from "../severities/family.js";
import type { AggregateClaims, ClaimCount, SeverityInTime } from "../types.js";
import { arrivalsOf, isCountLaw } from "./index.js";

type Claims = AggregateClaims | ClaimCount;

/** Refuses sizes, changes of measure and a horizon that have no meaning for the model's arrivals. */
export function checkArrivals(model: Claims, scope: Scope, severity?: SeverityInTime): void {
  const { arrivals, horizon } = model;
  const { loading, path } = scope;
  checkSizes(model, scope);
  checkLoading(scope, model, arrivalsOf(arrivals).points?.(arrivals, severity));
  if (horizon === "perpetual" && isCountLaw(arrivals)) {
    const allowed = `a number of years: ${arrivals.type} arrivals spread their claims over the whole horizon`;
    throw new ModelError(pathTo(path, "horizon"), horizon, allowed);
  }
  arrivalsOf(arrivals).check?.(arrivals, { horizon, loading, path: pathTo(path, "arrivals") });
}

/** Of the number of claims that count. */
export function countShape({ arrivals, horizon }: Claims, { loading, path, until }: Process, start = 0): Shape {
  const shape = arrivalsOf(arrivals).shape(arrivals, { horizon, loading, path: pathTo(path, "arrivals") });
  return start > 0 || until !== undefined ? { ...shape, lowest: 0 } : shape;
}

/** A rate holds for any horizon. A count law keeps its own, and only some of its claims have come by `time`. */
export function stoppedAt(model: Claims, process: Process, time: number): Process {
  const { arrivals, horizon } = model;
  const { loading, path } = process;
  if (!isCountLaw(arrivals)) {
    arrivalsOf(arrivals).check?.(arrivals, { horizon: time, loading, path: pathTo(path, "arrivals") });
    return { ...process, model: { ...model, horizon: time } };
  }
  if (time <= Number(horizon)) return { ...process, until: time === horizon ? undefined : time };
  const allowed = `at least ${time}, the contract's term: ${arrivals.type} arrivals say nothing of the time after their horizon`;
  throw new ModelError(pathTo(path, "horizon"), horizon, allowed);
}
