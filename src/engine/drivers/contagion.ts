// Cox claims whose intensity is Markov, as it is with a decay kernel: they may excite one another, and follow a history.
// Given the intensity z at a time, the transform of the claims from then on is exp(−total − level·z). Back from the end,
//   level′ = θ·feed − decay·level,   total′ = θ·baseline·feed + rate·shots(level),
// where feed = 1 − (1 − claim)·(1 − excitation(level)), and claim, shots and excitation are Laplace exponents.
// See Dassios and Zhao, "A dynamic contagion process". Cumulants solve the same equations in power series.
import { pathTo } from "../../model/errors.js";
import { shapeOf } from "../../model/severity.js";
import type { Cox, SeverityInTime } from "../../model/types.js";
import { weighRows } from "../../wasm/collocation.js";
import { Complexes, inScratch, mixStacked, stacked } from "../../wasm/complex.js";
import { filled } from "../../wasm/vectors.js";
import { countUpTo, edgesBetween, once, power } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { POINTWISE, seriesAlgebra, type Algebra } from "../intensity/algebras.js";
import { interpolation, march, NODES, type Columns, type Equation } from "../intensity/collocation.js";
import { excitationOf, scaleOf, type Dynamics } from "../intensity/past.js";
import { filteredStarts, knownStart, stationaryStart, type Start } from "../intensity/starts.js";
import { costOfJumps, jumpsOfMeasure, scaledJumps, type Jumps } from "../measure/jumps.js";
import { momentOf, typicalSize, type Measure } from "../measure/measure.js";
import { claimFactors } from "../sources/claims.js";
import { constantCurve, valueAt } from "../time/curves.js";
import { layoutOf } from "./cox-layout.js";
import { claimTerms } from "./cox-timed.js";
import type { CoxClaims } from "./cox.js";
import { byOrder, composed, type Sequence } from "./cumulants.js";
import type { Driver, Process } from "./driver.js";

// The columns of a block, whose stacks then stay in the cache.
const BLOCK = 256;
// A tilt that grows with the decay has no effect on shots this many decay times before time 0.
const FORGOTTEN = 36;
// What the steps leave in a cumulant, as measured against closed forms.
const STEP_ERROR = 1e-12;

/** The claims in groups: one if they are all alike, and otherwise one for each node of some panels in time. */
interface Groups {
  readonly edges: readonly number[];
  readonly count: number;
  jumps(): Jumps[];
  moments(order: number): Estimate[];
  /** From a stack with a row for each group, the one for these times, which lie in one panel. */
  at(stack: Complexes, times: Float64Array): Complexes;
}

function groupsOf(cox: CoxClaims, areAlike: boolean): Groups {
  const { claims, sizes } = cox;
  if (areAlike) {
    return {
      edges: [],
      count: 1,
      jumps: () => [jumpsOfMeasure(sizes.at(0))],
      moments: (order) => [momentOf(sizes.at(0), order)],
      at: (stack) => mixStacked(filled(NODES, 1), 1, stack),
    };
  }
  const layout = layoutOf(cox);
  const { claimEdges, claimTimes, rule } = layout;
  const [factors, count] = [claimFactors(claims, claimTimes), rule.nodes.length];
  return {
    edges: claimEdges,
    count: claimTimes.length,
    jumps: () => claimTerms(cox, layout).map((term) => [term]),
    moments: (order) =>
      Array.from(claimTimes, (time, j) => combine([[power(factors[j], order), momentOf(sizes.at(time), order)]])),
    at(stack, times) {
      const [first, stride] = [(countUpTo(claimEdges, times[NODES / 2]) - 1) * count, stack.length / claimTimes.length];
      const weights = interpolation(claimTimes.subarray(first, first + count), times);
      return mixStacked(weights, count, stack.slice(first * stride, count * stride));
    },
  };
}

const isLight = (size: SeverityInTime | undefined): boolean =>
  size === undefined || (typeof size !== "function" && shapeOf(size).decayRate > 0);

function startsOf(dynamics: Dynamics, { shots, baseline, theta }: CoxClaims, excitation?: Measure): Start[] {
  const { arrivals, resolution, path } = dynamics;
  if (arrivals.history) return filteredStarts(dynamics, arrivals.history);
  if (!shots.past) return [knownStart(scaleOf(arrivals) * shots.initial)];
  const decay = shots.response.decay?.constant ?? NaN;
  const jumps = [
    ...scaledJumps(jumpsOfMeasure(shots.sizes.at(-FORGOTTEN / decay), shots.rate.constant), scaleOf(arrivals)),
    ...(excitation ? jumpsOfMeasure(excitation, theta * (baseline.constant ?? NaN)) : []),
  ];
  return [stationaryStart({ jumps, excitation, decay, theta, level: resolution.level, path })];
}

export function contagionProcess(arrivals: Cox, cox: CoxClaims): Process {
  const { claims, sizes, shots, baseline, theta } = cox;
  const { loading, resolution, timeline, start } = claims;
  const path = pathTo(claims.path, "arrivals");
  const dynamics = { arrivals, loading, resolution, path };
  const excitation = excitationOf(dynamics, timeline.endless);
  const [end, decay, scale] = [timeline.end, shots.response.decay ?? constantCurve(0), scaleOf(arrivals)];
  const areAlike = claims.nominal && typeof claims.severity !== "function";
  const startsRough = !isLight(arrivals.shots) || !isLight(arrivals.excitation);
  const [groups, starts] = [once(() => groupsOf(cox, areAlike)), once(() => startsOf(dynamics, cox, excitation))];
  const force = valueAt(decay.integral, end) / end;
  const timescale = Math.min(
    1.5 / (force + (excitation ? theta * momentOf(excitation, 1).value : 0)),
    end - start || end,
  );
  const hasShots = valueAt(shots.rate.integral, end) > 0;
  const isTiltedPast = shots.past && !arrivals.history && shots.sizes.at(-1) !== shots.sizes.at(0);
  const first = isTiltedPast ? -FORGOTTEN / force : 0;
  const breaks = [0, start, ...[shots.rate, baseline, decay, shots.sizes].flatMap((curve) => curve.breaks)];

  const equationOf = (algebra: Algebra, stack: Complexes): Equation => ({
    edges: edgesBetween(first, end, [...breaks, ...groups().edges]),
    feedsBack: excitation !== undefined,
    timescale,
    // The transform of the shots has its pole about this far behind the start.
    firstStep:
      hasShots && algebra === POINTWISE ? 0.75 / (theta * scale * typicalSize(shots.sizes.at(end))) : undefined,
    startsRough,
    path,
    at(times) {
      const stride = stack.length / groups().count;
      const claim = times[NODES / 2] > start ? groups().at(stack, times) : Complexes.zeros(NODES * stride);
      const withClaim = algebra.joint(claim, theta);
      const ofShots = (levels: Complexes): Complexes => {
        const measures = Array.from(times, shots.sizes.at);
        if (measures.every((measure) => measure === measures[0])) return algebra.exponent(measures[0], scale, levels);
        return stacked(
          measures.map((measure, i) => algebra.exponent(measure, scale, levels.slice(i * stride, stride))),
        );
      };
      return {
        decay: decay.at(times),
        feed: (levels) => (excitation ? withClaim(algebra.exponent(excitation, 1, levels)) : claim.times(theta)),
        gain(levels, feeds) {
          const [rates, gains] = [shots.rate.at(times), weighRows(feeds, baseline.at(times))];
          return rates.some((rate) => rate > 0) ? gains.add(weighRows(ofShots(levels), rates)) : gains;
        },
      };
    },
  });

  const solve = (algebra: Algebra, stack: Complexes, stride: number): Columns => {
    const mayDiverge = algebra.mayDiverge(stack, stride);
    const least = algebra === POINTWISE && !mayDiverge.includes(true) ? 0 : -Infinity;
    const [level, total] = [Complexes.zeros(stride), Complexes.zeros(stride)];
    const columns = { level, total, least, mayDiverge, lost: mayDiverge.map(() => false) };
    march(equationOf(algebra, stack), columns, resolution.level);
    return columns;
  };

  const addBlock = (exponents: readonly Complexes[], target: Complexes): void => {
    const stack = stacked(exponents);
    const columns = solve(POINTWISE, stack, stack.length / exponents.length);
    for (const part of starts()) part.addExponent(columns);
    target.add(columns.total, -1);
    if (columns.lost.includes(true)) target.add(Complexes.of(columns.lost.map((isLost) => (isLost ? NaN : 0))));
  };

  const ofStart: Sequence = (order) => combine(starts().map((part) => [1, part.cumulant(order)]));
  const hasClaims = once(
    () =>
      end > start &&
      ((hasShots && [0, end / 2, end].some((time) => momentOf(shots.sizes.at(time), 0).value > 0)) ||
        valueAt(baseline.integral, end) > (excitation ? 0 : valueAt(baseline.integral, start)) ||
        ofStart(1).value > 0),
  );

  const cumulant = byOrder((order) => {
    if (!hasClaims()) return exact(0);
    const moments = Array.from({ length: order }, (_, i) => groups().moments(i + 1));
    const inner = [...(excitation ? [excitation] : []), ...(hasShots ? [0, end / 2, end].map(shots.sizes.at) : [])];
    if (moments[0].every(({ value }) => value === 0)) return exact(0);
    // The first cumulant needs the mean of each size, and so on.
    const needed = [...moments.flat(), ...inner.flatMap((measure) => moments.map((_, i) => momentOf(measure, i + 1)))];
    if (needed.some(({ value }) => value === Infinity)) return exact(Infinity);
    const algebra = seriesAlgebra(order);
    // In units of a claim, so that no currency overflows a term.
    const unit = Math.max(...moments[0].map(({ value }) => value));
    const [level, total] = inScratch(() => {
      const rows = moments[0].map((_, group) => algebra.ofMoments((n) => moments[n - 1][group].value / power(unit, n)));
      const columns = solve(algebra, stacked(rows), algebra.stride);
      return [algebra.derivatives(columns.level), algebra.derivatives(columns.total)];
    });
    const sum = combine([
      [power(unit, order), total(order)],
      [power(unit, order), composed(ofStart, level, order)],
    ]);
    const inherited = needed.reduce((worst, { value, error }) => Math.max(worst, error / value || 0), 0);
    const error = sum.error + (STEP_ERROR + order * inherited) * Math.abs(sum.value);
    return { value: sum.value, error: sum.value < Infinity ? error : 0, method: "quadrature" };
  });

  const driver = (): Driver => {
    const inner = [
      ...(excitation ? jumpsOfMeasure(excitation) : []),
      ...(hasShots ? jumpsOfMeasure(shots.sizes.at(end)) : []),
    ];
    const steps = 1 + Math.min((end - first) / timescale, 30) + (startsRough ? 6 : 0);
    return {
      addLogTransform(exponents, target) {
        for (let from = 0; from < target.length; from += BLOCK)
          inScratch(() =>
            addBlock(
              exponents.map((exponent) => exponent.slice(from, BLOCK)),
              target.slice(from, BLOCK),
            ),
          );
      },
      cost: steps * NODES * (excitation ? 10 : 1) * (12 + costOfJumps(inner) / 2),
      inner: scaledJumps(inner, theta * timescale),
      endless: timeline.endless,
    };
  };
  return {
    factors: once(() => (hasClaims() ? [{ driver: driver(), jumps: groups().jumps() }] : [])),
    cumulant,
    refinable: !areAlike || startsRough || arrivals.history !== undefined || sizes.refinable || shots.sizes.refinable,
    tabulated: sizes.tabulated,
  };
}
