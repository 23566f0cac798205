// The probability of a far tail, by importance sampling.
import { finite } from "../model/fields.js";
import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { exp } from "../wasm/elementary.js";
import { shapeOfSize, type Size } from "./components.js";
import { checkTiltable, tiltedTree } from "./importance.js";
import { optionsSchema, prepareTree, treeOfModel, type PreparedSimulation, type SimulationOptions } from "./prepare.js";
import { meanAndError } from "./simulate.js";
import { isGroup, streamsOf, type Tree } from "./tree.js";
import { typicalSize } from "./typical.js";
import { checkPaths, pointsPerPath, workOf } from "./work.js";

export interface SimulatedTail {
  /** The estimate of P(total > x). It has no bias. */
  readonly probability: number;
  /** `Infinity` if fewer than two paths passed x. */
  readonly standardError: number;
  /** Paths were drawn about exp(tilt·total) times as often as under the model. */
  readonly tilt: number;
  /** The number of paths that passed x. */
  readonly hits: number;
}

// Trial paths have numbers that no caller can ask for, so the tilt depends only on the model and x.
const TRIAL = { seed: 0, firstPath: 2e15, paths: [12, 96] };
/** The share of trial paths that should pass x. */
const WANTED = { least: 0.3, most: 0.6 };
const MOST_TRIALS = 60;

export interface Sampler {
  readonly tree: Tree;
  readonly tilt: number;
  readonly prepared: PreparedSimulation;
  readonly logRatio: number;
}

function highestOf(tree: Tree): number {
  if (isGroup(tree)) {
    const sum = tree.parts.reduce((total, part) => total + highestOf(part), 0);
    return tree.payout ? tree.payout.range(0, sum)[1] : sum;
  }
  const size = tree.payout.range(0, shapeOfSize((tree.claimSizes ?? tree.points.sizes) as Size).highest)[1];
  if (tree.kind === "single") return size;
  return tree.initial > 0 || (size > 0 && tree.cells.length > 0) ? Infinity : 0;
}

/** A short trial settles the cases that are far off. */
function shareAbove({ prepared }: Sampler, x: number): number {
  let share = 0;
  for (const paths of TRIAL.paths) {
    const totals = new Float64Array(paths);
    prepared.run(TRIAL.seed, TRIAL.firstPath, { totals });
    share = totals.filter((total) => total > x).length / paths;
    if (share === 0 || share === 1) break;
  }
  return share;
}

/**
 * The tilt under which x is about the median.
 * @param mostPoints How many points a tilted path may have, from how many it had.
 */
export function samplerFor(
  tree: Tree,
  x: number,
  mostPoints = (work: number): number => Math.min(1e4 + 1e3 * work, 1e8),
): Sampler {
  const work = workOf(tree);
  const samplerAt = (tilt: number): Sampler | undefined => {
    const tilted = tiltedTree(tree, tilt, work);
    if (!tilted || (tilt > 0 && !(pointsPerPath(tilted.tree) <= mostPoints(work)))) return undefined;
    return { ...tilted, tilt, prepared: prepareTree(tilted.tree) };
  };
  let best = samplerAt(0) as Sampler;
  if (shareAbove(best, x) >= WANTED.least / 2) return best;
  const sizes = streamsOf(tree).map(({ claimSizes, points }) => typicalSize((claimSizes ?? points.sizes) as Size));
  let [low, high, tilt, hasHits] = [0, Infinity, 1 / Math.max(x, ...sizes), false];
  for (let trial = 0; trial < MOST_TRIALS && tilt < Infinity && low < high * (1 - 1e-6); trial++) {
    const sampler = samplerAt(tilt);
    const share = sampler ? shareAbove(sampler, x) : 1;
    if (sampler && share >= WANTED.least && share <= WANTED.most) return sampler;
    if (share < WANTED.least) low = tilt;
    else high = tilt;
    // Failing the wanted share, the mildest tilt that passes it is best, and failing that, the steepest that exists.
    if (sampler && (share > WANTED.most || !hasHits)) best = sampler;
    hasHits ||= sampler !== undefined && share > WANTED.most;
    tilt = high === Infinity ? 4 * low : low === 0 ? high / 4 : Math.sqrt(low) * Math.sqrt(high);
  }
  return best;
}

/**
 * Estimates P(total > x) by importance sampling under the Esscher measure of the total, whose tilt it chooses. The
 * relative error grows only slowly as the probability falls, so tails of 1e-12 and far beyond are in reach.
 * @example const { probability, standardError } = simulateTail(model, 500, { paths: 100_000, seed: 1 });
 * @throws {ModelError} If the input is wrong, or the total has no Esscher measure, as with a heavy tail and no limit.
 */
export function simulateTail(model: Model, x: number, options: SimulationOptions): SimulatedTail {
  const tree = treeOfModel(model);
  validate(finite, x, "x");
  const { paths, seed, firstPath = 0 } = validate(optionsSchema, options, "options");
  checkTiltable(tree);
  if (x >= highestOf(tree)) return { probability: 0, standardError: 0, tilt: 0, hits: 0 };
  checkPaths(workOf(tree), paths);
  const { tilt, prepared, logRatio } = samplerFor(tree, x);
  checkPaths(prepared.work, paths);
  const [totals, logRatios] = [new Float64Array(paths), new Float64Array(paths)];
  prepared.run(seed, firstPath, { totals, logRatios });
  let hits = 0;
  for (let i = 0; i < paths; i++) {
    const isHit = totals[i] > x;
    totals[i] = isHit ? exp(logRatio + logRatios[i]) : 0;
    if (isHit) hits++;
  }
  const { mean, standardError } = meanAndError(totals);
  return { probability: Math.min(mean, 1), standardError: hits < 2 ? Infinity : standardError, tilt, hits };
}
