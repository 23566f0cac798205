// Cox claims whose worth depends on their time. With d(s) the deficit of a claim at time s, a shot at τ acts through
// z(τ) = θ·∫ d(s) dG(s − τ), and the log transform is −θ·∫ baseline·d − ∫ rate(τ)·E[1 − exp(−shot·z(τ))] dτ.
// Both d and z are taken as polynomials on panels of time, so each integral is a fixed row of weights.
import { ModelError, pathTo } from "../../model/errors.js";
import { gatherOnNodes, ORDER, weighNodes } from "../../wasm/panels.js";
import { affine, complexSum, mixRows, type Complexes } from "../../wasm/vectors.js";
import { edgesBetween, evenlySpaced, geometric, once, power } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { costOfJumps, wholeDeficit, type Jumps } from "../measure/jumps.js";
import { momentOf, typicalSize } from "../measure/measure.js";
import { edgesOf, nodesOf, resolveFunction, ruleOf } from "../mesh.js";
import { claimFactors } from "../sources/claims.js";
import { jumpsOf } from "../sources/jumps-of.js";
import { recentShots } from "../sources/shots.js";
import { probesOf } from "../sources/slices.js";
import { momentOfSource, type Source } from "../sources/source.js";
import { spellsOf } from "../sources/spells.js";
import { constantCurve, type TimeCurve } from "../time/curves.js";
import type { CoxClaims } from "./cox.js";
import { byOrder, composed, type Part } from "./part.js";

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

function layoutOf(
  cox: CoxClaims,
  level: number,
): { claimTimes: Float64Array; shotTimes: Float64Array; shotRates: Float64Array; matrix: Float64Array } {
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
  // Row 0 is the baseline, row 1 a shot at time 0, and the rest are shots at the nodes.
  const matrix = new Float64Array((shotTimes.length + 2) * claimTimes.length);
  matrix.set(affine(weightsAgainst(baseline, claimEdges), theta));
  [0, ...shotTimes].forEach((time, i) => matrix.set(rowOf(cox, claimEdges, cuts, time), (i + 1) * claimTimes.length));
  return { claimTimes, shotTimes, shotRates: weightsAgainst(shots.rate, shotEdges), matrix };
}

export function timedCoxPart(cox: CoxClaims, level: number): Part {
  const { claims, sizes, shots } = cox;
  const { past, initial } = shots;
  const { claimTimes, shotTimes, shotRates, matrix } = layoutOf(cox, level);
  const factors = claimFactors(claims, claimTimes);
  const slices = Array.from(claimTimes, (time, j) => ({ measure: sizes.at(time), factor: factors[j], weight: 1 }));
  const shotTerms = Array.from(shotTimes, (time, i) => ({
    measure: shots.sizes.at(time),
    factor: 1,
    weight: shotRates[i],
  }));
  const idle =
    matrix.subarray(0, claimTimes.length).every((weight) => weight === 0) &&
    initial === 0 &&
    shotRates.every((rate) => rate === 0);

  /** The derivatives at 0 of each row's z, as a function of the argument of the moment generating function. */
  const rowMoments = new Map<number, Estimate[]>();
  const momentsOfRows = (order: number): Estimate[] => {
    const moments = slices.map(({ measure, factor }) => combine([[power(factor, order), momentOf(measure, order)]]));
    const worst = Math.max(...moments.map(({ value, error }) => (value > 0 && value < Infinity ? error / value : 0)));
    const infinite = moments.some(({ value }) => value === Infinity);
    return mixRows(
      matrix,
      moments.map(({ value }) => Float64Array.of(infinite ? 1 : value)),
    ).map(([value]) =>
      infinite && value > 0 ? exact(Infinity) : { value, error: Math.abs(value) * worst, method: "quadrature" },
    );
  };
  const rowMoment =
    (row: number) =>
    (order: number): Estimate => {
      if (!rowMoments.has(order)) rowMoments.set(order, momentsOfRows(order));
      return rowMoments.get(order)?.[row] ?? exact(NaN);
    };
  const pastCumulant = byOrder((order) => (past ? momentOfSource(past, order) : exact(0)));
  const shotMoments = new Map(shotTerms.map(({ measure }) => [measure, byOrder((order) => momentOf(measure, order))]));

  return {
    kind: "mixed",
    transform: once(() => {
      const remembered: Jumps = past ? jumpsOf(past, level) : [];
      const logTransform = (deficits: readonly Complexes[]): Complexes => {
        const [re, im] = [
          mixRows(
            matrix,
            deficits.map(({ re }) => re),
          ),
          mixRows(
            matrix,
            deficits.map(({ im }) => im),
          ),
        ];
        const z = (row: number): Complexes => ({ re: re[row], im: im[row] });
        const fromShots = shotTerms.map((term, i): [number, Complexes] => [
          -1,
          wholeDeficit(term.weight === 0 ? [] : [term], z(i + 2)),
        ]);
        return complexSum([[-1, z(0)], [-initial, z(1)], [-1, wholeDeficit(remembered, z(1))], ...fromShots]);
      };
      return {
        jumps: slices.map((slice) => (idle ? [] : [slice])),
        logTransform,
        cost: matrix.length + costOfJumps(shotTerms),
        inner: [shotTerms, remembered],
      };
    }),
    cumulant: byOrder((order) =>
      combine([
        [1, rowMoment(0)(order)],
        [initial, rowMoment(1)(order)],
        [past ? 1 : 0, composed(pastCumulant, rowMoment(1), order)],
        ...shotTerms.map(
          ({ measure, weight }, i) =>
            [weight, composed(shotMoments.get(measure) ?? pastCumulant, rowMoment(i + 2), order)] as const,
        ),
      ]),
    ),
    zero: claims.timeline.endless && !idle ? () => 0 : undefined,
    refinable: true,
  };
}
