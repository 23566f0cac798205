// A resolved model as the things that the simulator runs: streams of Poisson points, and groups of them.
import { constantOf } from "../model/curves.js";
import { ModelError, pathTo } from "../model/errors.js";
import type { Payout } from "../model/payout.js";
import { NO_LOADING, type Process, type Resolved, type SingleClaim } from "../model/resolved.js";
import type { Cox, Curve, Model, SeverityInTime, ShotNoise } from "../model/types.js";
import { cellsOf, type Cell, type Points } from "./cells.js";
import { timelineOf, type Timeline } from "./curves.js";
import { perpetualEnd } from "./horizon.js";
import { responseOf, type Response } from "./kernels.js";
import { UNIT, type Law } from "./laws.js";
import { FADED } from "./limits.js";
import { martingaleWeight, measureOf, severityAt } from "./measure.js";

/** A stretch of time in which catastrophes set off claims. */
export interface Window {
  readonly from: number;
  readonly to: number;
  readonly law: Law;
  /** Claims drawn for each unit of cumulated intensity, and how many of those importance sampling has added. */
  readonly claims: number;
  readonly added: number;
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
  readonly mixing?: { readonly shape: number; readonly rate: number };
  readonly response?: Response;
  readonly initial: number;
  readonly windows: readonly Window[];
  /** The sizes of the claims that catastrophes set off. */
  readonly claimSizes?: SeverityInTime;
  /** For one claim, the factor by which importance sampling has raised the mass of its law. */
  readonly boostedBy?: number;
}

export interface Group {
  readonly kind: "sum" | "largest";
  readonly parts: readonly Tree[];
  readonly payout?: Payout;
}

export type Tree = Stream | Group;
export const isGroup = (tree: Tree): tree is Group => "parts" in tree;
export const streamsOf = (tree: Tree): Stream[] => (isGroup(tree) ? tree.parts.flatMap(streamsOf) : [tree]);

type Terms = Omit<Stream, "kind" | "points" | "cells">;
const PLAIN = { start: 0, horizon: 0, logGrowth: 0, counted: false, initial: 0, windows: [] };
/** Past this many points, visiting each to delay it costs more than the table of the delayed rate. */
const MOST_DELAYED = 10_000;

/** Where it can, it draws the delays themselves, which checks the arithmetic of a delayed curve. */
function streamOf(kind: Stream["kind"], terms: Terms, points: Points, curve: Curve, ratePath: string): Stream {
  const { horizon } = terms;
  if (typeof curve === "object" && curve.type === "delayed" && !points.measure) {
    const rate = timelineOf(curve.rate, horizon, pathTo(ratePath, "rate"));
    const cells = cellsOf({ ...points, rate }, 0, horizon);
    if ((cells[0]?.mass ?? 0) <= MOST_DELAYED)
      return { ...terms, kind, points, cells, delayed: { rate, delay: curve.delay } };
  }
  return { ...terms, kind, points, cells: cellsOf(points, kind === "claims" ? terms.start : 0, horizon) };
}

function shotStream(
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

function termsOf({ model, loading, payout, path }: Process, inLargest: boolean): Terms {
  if (model.type !== "aggregateClaims") {
    const start = model.type === "claimCount" ? (model.start ?? 0) : 0;
    return { ...PLAIN, path, payout, start, horizon: model.horizon as number, counted: model.type === "claimCount" };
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

function processTree(process: Process, inLargest: boolean): Tree {
  const { model, loading, path } = process;
  const terms = termsOf(process, inLargest);
  if (model.type === "shotNoise") {
    const isLevel = model.kernel.type === "decay" || model.kernel.type === "regimeSwitching";
    return shotStream(isLevel ? "intensity" : "cumulatedIntensity", model, process, terms, path);
  }
  const { arrivals } = model;
  const { start, horizon } = terms;
  const arrivalsPath = pathTo(path, "arrivals");
  const claims = { sizes: model.type === "claimCount" ? UNIT : model.severity, sizesPath: pathTo(path, "severity") };
  if (!("rate" in arrivals)) throw new Error(`${arrivals.type} arrivals cannot be simulated.`);
  if (arrivals.type === "cox") {
    const law = typeof claims.sizes === "function" ? severityAt(claims.sizes, claims.sizesPath) : claims.sizes;
    const windows = [{ from: start, to: horizon, law, claims: loading.theta, added: 0 }];
    const shots = shotStream(
      "catastrophes",
      arrivals,
      process,
      { ...terms, windows, claimSizes: claims.sizes },
      arrivalsPath,
    );
    const { baseline = 0 } = arrivals;
    if (baseline === 0) return shots;
    const baselinePath = pathTo(arrivalsPath, "baseline");
    const points = { ...claims, rate: timelineOf(baseline, horizon, baselinePath), factor: loading.theta };
    return { kind: "sum", parts: [streamOf("claims", terms, points, baseline, baselinePath), shots] };
  }
  const ratePath = pathTo(arrivalsPath, "rate");
  const rate = timelineOf(arrivals.rate, horizon, ratePath);
  const martingale =
    loading.premiumRate === undefined ? undefined : martingaleWeight(loading, rate, claims.sizes, path);
  const points: Points = {
    ...claims,
    rate: martingale ? timelineOf(1, horizon, ratePath) : rate,
    breaks: martingale && rate.edges(),
    factor: loading.psi,
    measure: measureOf(loading, terms.interest, -1, martingale),
  };
  const mixing =
    arrivals.type === "mixedPoisson" && arrivals.shape ? { shape: arrivals.shape, rate: arrivals.shape } : undefined;
  return streamOf("claims", { ...terms, mixing }, points, arrivals.rate, ratePath);
}

function singleStream({ severity, gamma, payout }: SingleClaim): Stream {
  const measure = measureOf({ ...NO_LOADING, constantGamma: gamma, paths: { gamma: "gamma" } });
  const points = { rate: timelineOf(1, 1, ""), factor: 1, sizes: severity, sizesPath: "model", measure };
  const cells = cellsOf(points, 0, 1);
  if (cells.length === 0) throw new ModelError("gamma", gamma, "a tilt that leaves sizes with some mass to simulate");
  return { ...PLAIN, kind: "single", path: "model", payout, points, cells };
}

export function treeOf(resolved: Resolved, inLargest = false): Tree {
  switch (resolved.kind) {
    case "process":
      return processTree(resolved, inLargest);
    case "claim":
      return singleStream(resolved);
    case "largest":
      return { kind: "largest", parts: resolved.parts.map((part) => treeOf(part, true)) };
    case "portfolio":
      return { kind: "sum", parts: resolved.parts.map((part) => treeOf(part)) };
    case "mapped":
      return { kind: "sum", parts: [treeOf(resolved.inner)], payout: resolved.payout };
    default:
      throw new Error(`A ${resolved.kind} cannot be simulated.`);
  }
}
