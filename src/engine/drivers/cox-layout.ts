// The nodes in time, and the weights between them, of Cox claims whose worth depends on their time.
import { ModelError, pathTo } from "../../model/errors.js";
import { gatherOnNodes, gaussRule, onRule, weighNodes, type Rule } from "../../wasm/panels.js";
import { affine, concatenated } from "../../wasm/vectors.js";
import { edgesBetween, evenlySpaced, geometric, power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { typicalSize } from "../measure/measure.js";
import { edgesOf, nodesOf, resolveFunction, ruleOf } from "../mesh.js";
import { claimFactors } from "../sources/claims.js";
import { recentShots } from "../sources/shots.js";
import { probesOf } from "../sources/slices.js";
import type { Source } from "../sources/source.js";
import { timePanelsOf } from "../sources/time-panels.js";
import { constantCurve, type TimeCurve } from "../time/curves.js";
import type { CoxClaims } from "./cox.js";

// The nodes in a panel at each level. Each has about 1,000 times less error than the one before, and then panels halve.
const NODES = [6, 8, 12, 18];
// About 200 MB of weights.
const MOST_WEIGHTS = 2.5e7;

function halved(edges: readonly number[], level: number): number[] {
  const pieces = power(2, level);
  return edges.flatMap((edge, i) =>
    i + 1 < edges.length ? Array.from(evenlySpaced(edge, (edges[i + 1] - edge) / pieces, pieces)) : [edge],
  );
}

/** Panels on which a source's factor and sizes are smooth, whatever its rate. */
function smoothEdges(source: Source): number[] {
  const plain = { ...source, rate: constantCurve(1).at };
  return edgesBetween(0, source.edges[source.edges.length - 1], edgesOf(timePanelsOf(plain, probesOf(plain), 0)));
}

/** The weights at the nodes of `edges` that integrate against a curve. */
function weightsAgainst(curve: TimeCurve, edges: readonly number[]): Float64Array {
  if (curve.constant !== undefined) return weighNodes(edges, curve.at(nodesOf(edges)));
  const { nodes, weights } = ruleOf(
    resolveFunction(edgesBetween(0, edges[edges.length - 1], [...edges, ...curve.breaks]), curve.at),
  );
  return gatherOnNodes(edges, nodes, weights);
}

/** Lags that follow the kernel, closing in on 0 for as long as a shot's effect still changes its magnitude. */
function lagCuts({ shots: { response, sizes, end }, theta }: CoxClaims): number[] {
  const shot = sizes.at(0);
  // The transform of other shots may have a branch point at 0.
  const floor = Math.max((shot.erlangs ? 0.3 : 1e-3) / (theta * typicalSize(shot)), 2 * response.immediate);
  const start = Math.min(response.timescale, end, ...response.kinks);
  const near = geometric(start, 1 / 4, 20);
  const effects = response.cumulated(Float64Array.from(near), end, Infinity);
  const far = response.timescale < end ? geometric(start, 4, 24) : [];
  return [...response.kinks, ...far, ...near.slice(1).filter((_, i) => effects[i] > floor)];
}

function rowOf(
  { shots: { response, end }, theta }: CoxClaims,
  claimEdges: readonly number[],
  cuts: readonly number[],
  time: number,
): Float64Array {
  const { decay } = response;
  const known = edgesBetween(0, end - time, [
    ...cuts,
    ...[...claimEdges, ...(decay?.breaks ?? [])].map((edge) => edge - time),
  ]);
  // Where the decay changes, the intensity may start to fall steeply at any lag.
  const varies = decay !== undefined && decay.constant === undefined;
  const edges = varies ? edgesOf(resolveFunction(known, (lags) => response.intensity(time, lags))) : known;
  const lags = nodesOf(edges);
  const weights = weighNodes(edges, response.intensity(time, lags));
  const row = gatherOnNodes(
    claimEdges,
    Float64Array.of(time, ...affine(lags, 1, time)),
    Float64Array.of(response.immediate, ...weights),
  );
  return affine(row, theta);
}

export interface Layout {
  readonly rule: Rule;
  readonly claimEdges: readonly number[];
  readonly claimTimes: Float64Array;
  readonly shotTimes: Float64Array;
  readonly shotRates: Float64Array;
  /** A column for each claim time. Row 0 is the baseline, row 1 a shot at time 0, and the rest are the shot times. */
  readonly matrix: Float64Array;
}

/** A loose tolerance starts from fewer nodes. */
function firstLevel(tolerance = 0): number {
  return tolerance >= 1e-5 ? 0 : tolerance >= 1e-7 ? 1 : 2;
}

function newCuts(cox: CoxClaims): Record<"coarse" | "cuts" | "shotCuts", readonly number[]> {
  const { claims, sizes, shots } = cox;
  const [{ end, interest }, { response }] = [claims.timeline, shots];
  const factor = (times: Float64Array): Float64Array => claimFactors(claims, times);
  const coarse = smoothEdges({
    anchor: 0,
    direction: 1,
    edges: edgesBetween(0, end, [...interest.breaks, ...sizes.breaks]),
    rate: factor,
    factor,
    sizes,
    endless: false,
  });
  const cuts = lagCuts(cox);
  const steady = { ...shots, rate: constantCurve(1) };
  const shotLags = smoothEdges(recentShots(steady, constantCurve(1).at, []));
  // A shot's effect turns just before each change of the decay, as it does before the end.
  const effectOf = (lags: Float64Array): Float64Array => response.cumulated(lags, end, Infinity);
  const turns =
    response.decay && response.decay.constant === undefined ? edgesOf(resolveFunction(shotLags, effectOf, 1e-11)) : [];
  const bends = [...interest.breaks, ...sizes.breaks].flatMap((change) => response.kinks.map((lag) => change - lag));
  return { coarse, cuts, shotCuts: [...coarse, ...bends, ...affine([...cuts, ...shotLags, ...turns], -1, end)] };
}

const cutsOf = (cox: CoxClaims): ReturnType<typeof newCuts> => remembered(cox, cutsOf, () => newCuts(cox));

/** Times between which what a shot does is smooth. */
export const shotCutsOf = (cox: CoxClaims): readonly number[] => cutsOf(cox).shotCuts;

/** @param common In place of its own cuts of the shots' times, those of all the parts that share the shots. */
export function layoutOf(cox: CoxClaims, common?: readonly number[]): Layout {
  const { claims, shots, baseline, theta } = cox;
  const { end } = claims.timeline;
  const level = claims.resolution.level + firstLevel(claims.resolution.effort.tolerance);
  const [rule, halvings] = [gaussRule(NODES[Math.min(level, NODES.length - 1)]), Math.max(level + 1 - NODES.length, 0)];
  const { coarse, cuts, shotCuts } = cutsOf(cox);
  const claimEdges = halved(coarse, halvings);
  const shotEdges = halved(edgesBetween(0, end, common ?? shotCuts), halvings);
  const timesOn = (edges: readonly number[]): Float64Array =>
    concatenated(edges.slice(1).map((high, i) => affine(rule.nodes, (high - edges[i]) / 2, (high + edges[i]) / 2)));
  const [claimTimes, shotTimes] = [timesOn(claimEdges), timesOn(shotEdges)];
  if (claimTimes.length * shotTimes.length > MOST_WEIGHTS) {
    const most = Math.floor(Math.sqrt(MOST_WEIGHTS) / NODES[NODES.length - 1] / 2);
    throw new ModelError(
      pathTo(claims.path, "interest"),
      undefined,
      `interest and claim sizes that are smooth on at most ${most} stretches of time, for Cox arrivals`,
    );
  }
  const matrix = new Float64Array((shotTimes.length + 2) * claimTimes.length);
  matrix.set(onRule(affine(weightsAgainst(baseline, claimEdges), theta), rule));
  [0, ...shotTimes].forEach((time, i) =>
    matrix.set(onRule(rowOf(cox, claimEdges, cuts, time), rule), (i + 1) * claimTimes.length),
  );
  return {
    rule,
    claimEdges,
    claimTimes,
    shotTimes,
    shotRates: onRule(weightsAgainst(shots.rate, shotEdges), rule),
    matrix,
  };
}
