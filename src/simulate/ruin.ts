// Ruin by simulation, with importance sampling where it is rare. An error is three standard errors.
import { cached, edgesBetween, total } from "../engine/arithmetic.js";
import type { Estimate, Sampling } from "../engine/estimate.js";
import { resolveFunction, tableOf } from "../engine/mesh.js";
import { STEERING } from "../engine/ruin/capital.js";
import type { RuinProblem } from "../engine/ruin/simulated.js";
import type { RuinCurve } from "../engine/ruin/surplus.js";
import { curveOf } from "../engine/time/curves.js";
import { ModelError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { exp, log } from "../wasm/elementary.js";
import { evaluateTable, integralToEnd } from "../wasm/panels.js";
import { affine, expm1Of, expOf, tabulated } from "../wasm/vectors.js";
import { depthsOf, type Account, type Depths, type Stratum } from "./deepest-loss.js";
import { plainHorizon, plainSampler, probesOf, strataOf, TRIAL } from "./ruin-strata.js";
import { treeOf } from "./tree.js";
import { checkPaths } from "./work.js";

// Every claim is put in order of time, so the default is fewer paths than a total gets: about a second's worth.
const [USUAL_PATHS, USUAL_POINTS, FEWEST_PATHS] = [100_000, 5_000_000, 2000];
// With fewer ruined paths than this share, importance sampling does better.
const RARE = 0.005;
const FEWEST_IN_STRATUM = 100;
// Strata draw on separate runs of path numbers.
const STRIDE = 1e10;

function accountOf({ premiumRate, interest, horizon = LIMITS.horizon }: RuinProblem): Account {
  if (interest === 0) return { isMonotone: true, premiums: (times) => affine(times, premiumRate) };
  const curve = curveOf(interest, horizon, "model.interest", true);
  const discounts = (times: Float64Array): Float64Array => expOf(curve.integral(times), -1);
  if (!(discounts(Float64Array.of(horizon))[0] < 1e250))
    throw new ModelError("model.interest", interest, "interest whose integral is above −500: give a nearer horizon");
  if (typeof interest === "number")
    return {
      isMonotone: true,
      discounts,
      premiums: (times) => affine(expm1Of(times, -interest), -premiumRate / interest),
    };
  const toCome = integralToEnd(tableOf(resolveFunction(edgesBetween(0, horizon, curve.breaks), discounts, 1e-9)));
  const all = premiumRate * evaluateTable(toCome, [0])[0];
  return { isMonotone: false, discounts, premiums: (times) => affine(evaluateTable(toCome, times), -premiumRate, all) };
}

interface Share {
  readonly value: number;
  readonly variance: number;
}

/** Of the paths that are first ruined within their stratum. */
function shareOf({ before, after, weights }: Depths, capital: number): Share {
  const count = weights.length;
  let [sum, squares, ruined, logWeights] = [0, 0, 0, 0];
  for (let i = 0; i < count; i++) {
    if (!(after[i] > capital)) continue;
    ruined++;
    logWeights += log(weights[i]);
    if (before[i] > capital) continue;
    sum += weights[i];
    squares += weights[i] * weights[i];
  }
  // One more ruined path is allowed for, so that a stratum with none does not pass for certain.
  const unseen = ruined > 0 ? exp(logWeights / ruined) : weights.reduce((least, weight) => Math.min(least, weight), 1);
  return { value: sum / count, variance: (squares - (sum * sum) / count + unseen * unseen) / (count * count) };
}

const sumOf = (shares: readonly Share[]): Share => ({
  value: total(shares.map(({ value }) => value)),
  variance: total(shares.map(({ variance }) => variance)),
});

/** Ruin after the last octave of time, if it goes on falling as it did. It is infinite if it has not begun to fall. */
function remainderOf([earlier, last]: readonly Share[]): number {
  if (last.value * last.value < 25 * last.variance) return last.value;
  const ratio = last.value / earlier.value;
  return ratio < 0.95 ? (last.value * ratio) / (1 - ratio) : Infinity;
}

function estimateOf(octaves: readonly (readonly Depths[])[], capital: number, isEndless: boolean): Estimate {
  const shares = octaves.map((strata) => sumOf(strata.map((depths) => shareOf(depths, capital))));
  const { value: seen, variance } = sumOf(shares);
  const remainder = isEndless ? Math.min(remainderOf(shares.slice(-2)), Math.max(1 - seen, 0) / 2) : 0;
  return { value: Math.min(seen + remainder, 1), error: 3 * Math.sqrt(variance) + remainder, method: "simulation" };
}

const workIn = ({ sampler }: Stratum): number => sampler.prepared.work;

function pathsFor(work: number, paths: number | undefined): number {
  const count = paths ?? Math.max(Math.min(Math.ceil(USUAL_POINTS / work), USUAL_PATHS), FEWEST_PATHS);
  checkPaths(work, count);
  return count;
}

/** Neyman's allocation, from trial paths: each stratum's share goes as its deviation over the root of its cost. */
function stratified(
  octaves: readonly Stratum[][],
  account: Account,
  capital: number,
  { paths, seed }: Sampling,
  effort: number,
): Depths[][] {
  const strata = octaves.flat();
  const needs = strata.map((stratum) => {
    const [trial] = depthsOf(stratum, account, TRIAL);
    return Math.sqrt(shareOf(trial, capital).variance / (workIn(stratum) + 20)) + Number.MIN_VALUE;
  });
  const shares = needs.map((need) => need / total(needs));
  const count = effort * pathsFor(total(strata.map((stratum, i) => shares[i] * workIn(stratum))), paths);
  return octaves.map((own) =>
    own.map((stratum) => {
      const index = strata.indexOf(stratum);
      const share = Math.max(Math.round(count * shares[index]), Math.ceil(effort * FEWEST_IN_STRATUM), TRIAL.paths / 2);
      return depthsOf(stratum, account, { seed, firstPath: index * STRIDE, paths: share })[0];
    }),
  );
}

export function ruinBySimulation(problem: RuinProblem, sampling: Sampling): RuinCurve {
  const { claimsBy, horizon } = problem;
  const account = accountOf(problem);
  const isEndless = horizon === undefined;
  const plainSamples = new Map<number, Depths[][]>();
  const plainTo = (to: number): Depths[][] =>
    cached(plainSamples, to, () => {
      const stratum = { from: 0, to, sampler: plainSampler(treeOf(claimsBy(to))) };
      const paths = { seed: sampling.seed, firstPath: 0, paths: pathsFor(workIn(stratum), sampling.paths) };
      return depthsOf(stratum, account, paths, isEndless ? [to / 4, to / 2] : []).map((depths) => [depths]);
    });
  const sampleFor = (capital: number, effort: number): Depths[][] => {
    const probes = probesOf(problem, account, capital);
    const end = isEndless ? plainHorizon(probes, RARE) : undefined;
    if (end) return plainTo(Math.max(end, ...plainSamples.keys()));
    return stratified(strataOf(problem, account, capital, probes), account, capital, sampling, effort);
  };
  let last: { capital: number; effort: number; value: number; octaves: Depths[][] } | undefined;
  const ruinAt = (capital: number, effort: number): Estimate => {
    const direct = isEndless ? undefined : estimateOf(plainTo(horizon), capital, false);
    if (direct && direct.value >= RARE) return direct;
    // Paths that were drawn for one capital also serve those a little below it.
    const near =
      last && capital <= last.capital && effort <= last.effort && estimateOf(last.octaves, capital, isEndless);
    if (last && near && near.value > 0 && near.value <= 10 * last.value) return near;
    const octaves = sampleFor(capital, effort);
    const estimate = estimateOf(octaves, capital, isEndless);
    last = { capital, effort, value: estimate.value, octaves };
    return direct && direct.error < estimate.error ? direct : estimate;
  };
  return (capitals, { aim }) => {
    const downwards = tabulated(capitals.length, (i) => capitals[capitals.length - 1 - i]);
    return Array.from(downwards, (capital) => ruinAt(capital, aim >= STEERING.aim ? 0.05 : 1)).reverse();
  };
}
