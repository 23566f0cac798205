import { Bench } from "tinybench";
import { median } from "./tools.js";

/** Times in milliseconds. Each side runs for one slice in turn, so that a noisy machine slows all of them alike. */
const FULL = { warmup: 400, slice: 15, budget: 750, fewestRounds: 3 };
const QUICK = { warmup: 0, slice: 5, budget: 30, fewestRounds: 1 };

/** The median time of one call of each side, over a slice. */
async function timeRound(sides, time, reset) {
  const bench = new Bench({ time, iterations: 1, warmup: false, throws: true });
  for (const [name, side] of sides) {
    // Left to itself, tinybench would call a plain function once more to see whether it returns a promise.
    bench.add(name, side, { async: side.constructor.name === "AsyncFunction", beforeEach: reset });
  }
  return (await bench.run()).map((task) => task.result.latency.p50);
}

async function compare({ ours, peer, peers = { peer }, check, reset, per = 1, warmup, setting }, plan) {
  await check();
  const sides = [["ours", ours], ...Object.entries(peers)];
  if (plan.warmup > 0) await timeRound(sides, warmup ?? plan.warmup, reset);
  const rounds = [];
  const deadline = performance.now() + plan.budget;
  while (rounds.length < plan.fewestRounds || performance.now() < deadline) {
    rounds.push(await timeRound(sides, plan.slice, reset));
  }
  const times = sides.map((_, side) => median(rounds.map((round) => round[side])) / per);
  const fastest = times.indexOf(Math.min(...times.slice(1)), 1);
  return {
    ours: times[0],
    peer: times[fastest],
    setting: sides.length > 2 ? sides[fastest][0] : setting,
    ratio: median(rounds.map((round) => round[fastest] / round[0])),
  };
}

/** Runs one row. The result is `{ skipped }`, `{ figure }`, or the two times in milliseconds and their ratio. */
export async function measure(row, options) {
  const skipped = await row.missing?.();
  if (skipped) return { skipped };
  if (row.figure) return { figure: await row.figure(options) };
  const contest = await row.setup(options);
  try {
    return await compare(contest, options.quick ? QUICK : FULL);
  } finally {
    await contest.close?.();
  }
}
