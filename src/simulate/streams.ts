// Streams of points: the claims or the shots of one process.
import { constantOf } from "../model/curves.js";
import { ModelError, pathTo } from "../model/errors.js";
import type { Payout } from "../model/payout.js";
import { NO_LOADING, type Process, type Table } from "../model/resolved.js";
import type { Cox, Curve, Model, SeverityInTime, ShotNoise } from "../model/types.js";
import { cellsOf, type Cell, type Points } from "./cells.js";
import type { Size } from "./components.js";
import type { Contagion } from "./contagion.js";
import { timelineOf, type Timeline } from "./curves.js";
import { perpetualEnd } from "./horizon.js";
import { responseOf, type Response } from "./kernels.js";
import type { Law } from "./laws.js";
import { FADED } from "./limits.js";
import { measureOf } from "./measure.js";

/** A stretch of time in which catastrophes set off claims. */
export interface Window {
  readonly from: number;
  readonly to: number;
  readonly law: Law;
  /** Claims drawn for each unit of cumulated intensity, and how many of those importance sampling has added. */
  readonly claims: number;
  readonly added: number;
}

/** A draw that multiplies the mass of the cells: a mixing variable, or else the number of claims itself. */
export interface Count {
  readonly sampler: "poisson" | "gammaMixing" | "mixing" | "binomial" | "table";
  /** What the sampler takes: a law to draw, or else numbers. */
  readonly law?: Model;
  readonly parameters?: readonly number[];
  /** About the mean of the draw. */
  readonly mean: number;
  /** If above 0, the expected number of points, of which the sampler then gives at least one. */
  readonly given?: number;
  /** Whether the parts of the group around it make the same draws. */
  readonly isShared?: boolean;
}

export interface Stream {
  /** One claim; Poisson claims; shots that set off claims; or shots that are summed, weighted by g or by G. */
  readonly kind: "single" | "claims" | "catastrophes" | "intensity" | "cumulatedIntensity";
  readonly path: string;
  readonly points: Points;
  readonly cells: readonly Cell[];
  /** If set, the cells hold points at the times they occur, at `rate`, and each is seen after a delay. */
  readonly delayed?: { readonly rate: Timeline; readonly delay: Model };
  readonly start: number;
  readonly horizon: number;
  readonly payout: Payout;
  readonly interest?: Timeline;
  /** The log of the factor that takes a value at time 0 to the time of valuation. */
  readonly logGrowth: number;
  /** Whether claims are only counted. */
  readonly counted: boolean;
  readonly count?: Count;
  /** Claims before this time are drawn, since a count law takes them in, but do not count. */
  readonly droppedBefore?: number;
  readonly response?: Response;
  /** Set if claims set off claims, or follow a history. */
  readonly contagion?: Contagion;
  /** Whether it only stands for the shots that claims add, in the report of a path. */
  readonly isEcho?: boolean;
  readonly initial: number;
  readonly windows: readonly Window[];
  /** The sizes of the claims that catastrophes set off. */
  readonly claimSizes?: SeverityInTime;
  /** If set, the claims are the rows of its outcomes, and the cells only tell how many to expect. */
  readonly table?: Table;
  /** What each point brings to the parts that share it. Their sum is then the claim of this stream. */
  readonly lines?: readonly Stream[];
  /** Whether those parts keep their own claims, for the count and the largest. */
  readonly keepsClaims?: boolean;
  /** For one claim, the factor by which importance sampling has raised the mass of its law. */
  readonly boostedBy?: number;
}

export type Terms = Omit<Stream, "kind" | "points" | "cells">;
const PLAIN = { start: 0, horizon: 0, logGrowth: 0, counted: false, initial: 0, windows: [] };
/** Past this many points, visiting each to delay it costs more than the table of the delayed rate. */
const MOST_DELAYED = 10_000;

/** Where it can, it draws the delays themselves, which checks the arithmetic of a delayed curve. */
export function streamOf(kind: Stream["kind"], terms: Terms, points: Points, curve: Curve, ratePath: string): Stream {
  const { horizon } = terms;
  if (typeof curve === "object" && curve.type === "delayed" && !points.measure) {
    const rate = timelineOf(curve.rate, horizon, pathTo(ratePath, "rate"));
    const cells = cellsOf({ ...points, rate }, 0, horizon);
    if ((cells[0]?.mass ?? 0) <= MOST_DELAYED)
      return { ...terms, kind, points, cells, delayed: { rate, delay: curve.delay } };
  }
  return { ...terms, kind, points, cells: cellsOf(points, kind === "claims" ? terms.start : 0, horizon) };
}

export function shotStream(
  kind: Stream["kind"],
  shots: Cox | ShotNoise,
  process: Process,
  terms: Terms,
  path: string,
): Stream {
  const { initial = 0 } = shots;
  const ratePath = pathTo(path, "rate");
  const response = responseOf(shots.kernel, terms.horizon, pathTo(path, "kernel"));
  const points: Points = {
    rate: timelineOf(shots.rate, terms.horizon, ratePath),
    factor: process.loading.psi,
    sizes: shots.shots,
    sizesPath: pathTo(path, "shots"),
    measure: measureOf(process.loading, response.decay, 1),
  };
  const stream = streamOf(kind, { ...terms, response }, points, shots.rate, ratePath);
  if (initial !== "stationary") return { ...stream, initial };
  const past = cellsOf(points, -FADED / (response.decay as Timeline).at(0), 0);
  return { ...stream, cells: [...past, ...stream.cells] };
}

export function termsOf({ model, loading, payout, path }: Process, inLargest: boolean): Terms {
  if (model.type !== "aggregateClaims") {
    const start = model.type === "claimCount" ? (model.start ?? 0) : 0;
    return {
      ...PLAIN,
      path,
      payout,
      start,
      horizon: model.horizon as number,
      counted: model.type === "claimCount" && payout.isIdentity,
    };
  }
  if (model.horizon === "perpetual" && inLargest) {
    const allowed = "a number of years: the largest of endless claims cannot be simulated";
    throw new ModelError(pathTo(path, "horizon"), model.horizon, allowed);
  }
  const horizon = model.horizon === "perpetual" ? perpetualEnd(model, loading, path) : model.horizon;
  const curve = model.interest ?? 0;
  const interest = constantOf(curve) === 0 ? undefined : timelineOf(curve, horizon, pathTo(path, "interest"), true);
  const logGrowth = model.valuation === "accumulated" ? (interest?.integral(horizon) ?? 0) : 0;
  return { ...PLAIN, path, payout, horizon, interest, logGrowth };
}

/** One claim, with its law tilted by exp(−gamma·y). */
export function singleStream(sizes: Size, gamma: number, payout: Payout): Stream {
  const measure = measureOf({ ...NO_LOADING, constantGamma: gamma, paths: { gamma: "gamma" } });
  const points = { rate: timelineOf(1, 1, ""), factor: 1, sizes, sizesPath: "model", measure };
  const cells = cellsOf(points, 0, 1);
  if (cells.length === 0) throw new ModelError("gamma", gamma, "a tilt that leaves sizes with some mass to simulate");
  return { ...PLAIN, kind: "single", path: "model", payout, points, cells };
}
