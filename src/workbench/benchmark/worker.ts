// Times each contest. The sides take turns, so that a busy machine slows both alike.
import type { Progress } from "../work/messages.js";
import { serve } from "../work/serve.js";
import { CONTESTS, type Contest } from "./contests.js";

export interface Timing {
  readonly name: string;
  readonly against: string;
  /** In milliseconds. */
  readonly wasm: number;
  readonly plain: number;
}

export interface BenchmarkUpdate {
  readonly progress?: Progress;
  readonly timing?: Timing;
}

/** Browsers coarsen their clocks, so a turn lasts many ticks. */
const TURN_MS = 25;
const WARM_UP_ROUNDS = 4;
const ROUNDS = 11;

function timeTurn(side: () => unknown): number {
  const start = performance.now();
  for (let calls = 1; ; calls++) {
    side();
    const elapsed = performance.now() - start;
    if (elapsed >= TURN_MS) return elapsed / calls;
  }
}

function time({ name, against, tolerance, sides }: Contest): Timing {
  const { wasm, plain } = sides();
  const [ours, theirs] = [Array.from(wasm()), Array.from(plain())];
  const allowed = tolerance * Math.max(...theirs.map(Math.abs));
  if (ours.length !== theirs.length || !ours.every((value, i) => Math.abs(value - theirs[i]) <= allowed)) {
    throw new Error(`${name}: the two sides disagree.`);
  }
  const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () => [timeTurn(wasm), timeTurn(plain)]);
  const median = (side: number): number =>
    rounds
      .slice(WARM_UP_ROUNDS)
      .map((round) => round[side])
      .sort((a, b) => a - b)[ROUNDS >> 1];
  return { name, against, wasm: median(0), plain: median(1) };
}

serve(function* (): Generator<BenchmarkUpdate> {
  for (const [i, contest] of CONTESTS.entries()) {
    yield { progress: { doing: contest.name, share: i / CONTESTS.length } };
    yield { timing: time(contest) };
  }
});
