// Rare ruin comes at one of many times, and no one tilt suits them all. So time is cut into strata, and the paths of each
// are tilted until their claims about use up the surplus at its end.
import { power } from "../engine/arithmetic.js";
import type { RuinProblem } from "../engine/ruin/simulated.js";
import { onEachClaim, refusalOf } from "../model/each-claim.js";
import { ModelError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { layerPayout } from "../model/payout.js";
import { exp, log, pow } from "../wasm/elementary.js";
import type { Account, Stratum } from "./deepest-loss.js";
import { samplerFor, type Sampler } from "./far-tail.js";
import { checkTiltable } from "./importance.js";
import { prepareTree } from "./prepare.js";
import { treeOf, type Tree } from "./tree.js";
import { workOf } from "./work.js";

// Trial paths have numbers of their own, so the strata depend only on the problem.
export const TRIAL = { seed: 0, firstPath: 3e15, paths: 64 };
// A time at which the surplus is negative this much less often than at the worst time adds nothing that would show.
const SLIGHT = 1e-3;
// From this discount on, what is left of ruin falls so fast that one more octave shows it.
const FAINT = 0.1;
// Ruin for ever is followed until a path has this many claims.
const LONGEST_PATH = 8000;
const [MOST_OCTAVES, MOST_PIECES] = [12, 8];

// Ruin that takes more claims than this is far below any probability that matters.
const mostTilted = (work: number): number => 500 + 4 * work;

export const plainSampler = (tree: Tree): Sampler => ({ tree, tilt: 0, prepared: prepareTree(tree), logRatio: 0 });

function isTiltable(tree: Tree): boolean {
  try {
    checkTiltable(tree);
    return true;
  } catch (error) {
    if (error instanceof ModelError) return false;
    throw error;
  }
}

/** About the probability that the total is above x. */
function tailOf({ prepared, logRatio }: Sampler, x: number): number {
  const [totals, logRatios] = [new Float64Array(TRIAL.paths), new Float64Array(TRIAL.paths)];
  prepared.run(TRIAL.seed, TRIAL.firstPath, { totals, logRatios });
  return totals.reduce((sum, total, i) => (total > x ? sum + exp(logRatio + logRatios[i]) : sum), 0) / TRIAL.paths;
}

const discountAt = ({ discounts }: Account, time: number): number => discounts?.(Float64Array.of(time))[0] ?? 1;

export interface Probe {
  readonly time: number;
  readonly sampler: Sampler;
  readonly isLight: boolean;
  /** The probability that the surplus is negative at this time. */
  readonly tail: number;
}

function probeAt({ claimsBy }: RuinProblem, account: Account, capital: number, time: number): Probe {
  const [model, times] = [claimsBy(time), Float64Array.of(time / 4, time / 2, (3 * time) / 4, time)];
  const funds = capital + account.premiums(times)[3];
  let tree = treeOf(model);
  const isLight = isTiltable(tree);
  if (!isLight) {
    // A claim that takes all the funds ruins whatever its size, and with that limit a heavy tail can be tilted.
    const limit = (1.05 * funds) / Math.min(1, ...(account.discounts?.(times) ?? []));
    const limited = treeOf(onEachClaim(model, layerPayout({ retention: 0, limit }), refusalOf("model", model, "")));
    if (account.isMonotone && limit > 0 && isTiltable(limited)) tree = limited;
  }
  const sampler = isTiltable(tree) && funds > 0 ? samplerFor(tree, funds, mostTilted) : plainSampler(tree);
  return { time, sampler, isLight, tail: tailOf(sampler, funds) };
}

/** Times that double, from when a path has about one claim to the horizon, or to when ruin has died away. */
export function probesOf(problem: RuinProblem, account: Account, capital: number): Probe[] {
  const { claimsBy, horizon } = problem;
  const end = horizon ?? LIMITS.horizon;
  const workBy = (time: number): number => workOf(treeOf(claimsBy(time)));
  let time = horizon ?? 1;
  for (let octave = 0; octave < MOST_OCTAVES && workBy(time) > 1 + workBy(time / 64); octave++) time /= 2;
  const probes: Probe[] = [];
  for (let peak = 0; time <= end; time *= 2) {
    const probe = probeAt(problem, account, capital, time);
    probes.push(probe);
    peak = Math.max(peak, probe.tail);
    if (horizon !== undefined || probes.length < 3) continue;
    const hasDied = probes.slice(-2).every(({ tail }) => tail < SLIGHT * peak);
    if (hasDied || discountAt(account, time / 2) < FAINT || 2 * workBy(time) > LONGEST_PATH) break;
  }
  return probes;
}

/** A horizon by which nearly all ruin has come, unless ruin is too rare for plain paths to show. */
export function plainHorizon(probes: readonly Probe[], rare: number): number | undefined {
  const peak = Math.max(...probes.map(({ tail }) => tail));
  if (!(peak >= rare) && probes.some(({ sampler }) => sampler.tilt > 0)) return undefined;
  return probes[Math.min(probes.findLastIndex(({ tail }) => tail >= 10 * SLIGHT * peak) + 1, probes.length - 1)].time;
}

/** The strata from time 0 on, grouped by the octaves of time. */
export function strataOf(
  problem: RuinProblem,
  account: Account,
  capital: number,
  probes: readonly Probe[],
): Stratum[][] {
  const peak = Math.max(...probes.map(({ tail }) => tail));
  return probes.map(({ time, sampler, isLight, tail }, index) => {
    if (index === 0) return [{ from: 0, to: time, sampler }];
    // The tilt goes on after ruin, and adds to the log weight a variance of about −2·log(tail) for each doubling.
    const likeliest = Math.max(tail, probes[index - 1].tail);
    const variance = -2 * log(likeliest) * Math.min(power(discountAt(account, time / 2), 2), 1);
    const matters = isLight && sampler.tilt > 0 && likeliest > 10 * SLIGHT * peak;
    const pieces = matters ? Math.min(Math.ceil(variance / 6) || 1, MOST_PIECES) : 1;
    const edgeOf = (piece: number): number => (piece === pieces ? time : (time / 2) * pow(2, piece / pieces));
    return Array.from({ length: pieces }, (_, piece) => {
      const [from, to] = [edgeOf(piece), edgeOf(piece + 1)];
      return { from, to, sampler: to === time ? sampler : probeAt(problem, account, capital, to).sampler };
    });
  });
}
