// The nodes in time, and the weights between them, of Cox claims whose worth depends on their time.
import { ModelError, pathTo } from "../../model/errors.js";
import { gatherOnNodes, ORDER, weighNodes } from "../../wasm/panels.js";
import { affine } from "../../wasm/vectors.js";
import { edgesBetween, evenlySpaced, geometric, power } from "../arithmetic.js";
import { typicalSize } from "../measure/measure.js";
import { edgesOf, nodesOf, resolveFunction, ruleOf } from "../mesh.js";
import { claimFactors } from "../sources/claims.js";
import { recentShots } from "../sources/shots.js";
import { probesOf } from "../sources/slices.js";
import type { Source } from "../sources/source.js";
import { spellsOf } from "../sources/spells.js";
import { constantCurve, type TimeCurve } from "../time/curves.js";
import type { CoxClaims } from "./cox.js";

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
  return edgesBetween(0, source.edges[source.edges.length - 1], edgesOf(spellsOf(plain, probesOf(plain), 0)));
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
  const edges = edgesBetween(0, end - time, [
    ...cuts,
    ...[...claimEdges, ...(response.decay?.breaks ?? [])].map((edge) => edge - time),
  ]);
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
  readonly claimEdges: readonly number[];
  readonly claimTimes: Float64Array;
  readonly shotTimes: Float64Array;
  readonly shotRates: Float64Array;
  /** A column for each claim time. Row 0 is the baseline, row 1 a shot at time 0, and the rest are the shot times. */
  readonly matrix: Float64Array;
}

export function layoutOf(cox: CoxClaims, level: number): Layout {
  const { claims, sizes, shots, baseline, theta } = cox;
  const { end, interest } = claims.timeline;
  const factor = (times: Float64Array): Float64Array => claimFactors(claims, times);
  const coarse = smoothEdges({
    anchor: 0,
    direction: 1,
    edges: edgesBetween(0, end, interest.breaks),
    rate: factor,
    factor,
    sizes,
    endless: false,
  });
  const cuts = lagCuts(cox);
  const shotLags = smoothEdges(recentShots({ ...shots, rate: constantCurve(1) }, constantCurve(1).at, []));
  const bends = interest.breaks.flatMap((change) => shots.response.kinks.map((lag) => change - lag));
  const claimEdges = halved(coarse, level);
  const shotEdges = halved(
    edgesBetween(0, end, [...coarse, ...bends, ...affine([...cuts, ...shotLags], -1, end)]),
    level,
  );
  const [claimTimes, shotTimes] = [nodesOf(claimEdges), nodesOf(shotEdges)];
  if (claimTimes.length * shotTimes.length > MOST_WEIGHTS) {
    const most = Math.floor(Math.sqrt(MOST_WEIGHTS) / ORDER / 2);
    throw new ModelError(
      pathTo(cox.path, "interest"),
      undefined,
      `interest and claim sizes that are smooth on at most ${most} stretches of time, for Cox arrivals`,
    );
  }
  const matrix = new Float64Array((shotTimes.length + 2) * claimTimes.length);
  matrix.set(affine(weightsAgainst(baseline, claimEdges), theta));
  [0, ...shotTimes].forEach((time, i) => matrix.set(rowOf(cox, claimEdges, cuts, time), (i + 1) * claimTimes.length));
  return { claimEdges, claimTimes, shotTimes, shotRates: weightsAgainst(shots.rate, shotEdges), matrix };
}
