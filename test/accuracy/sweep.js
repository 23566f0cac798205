// Compares each reported error with the true one. By hand, after a build: node test/accuracy/sweep.js MODELS [SEED] [KIND]
import { fileURLToPath } from "node:url";
import { AccuracyError, evaluate } from "shotnoise";
import { KINDS } from "./cases.js";

const TAILS = [0.3, 0.1, 0.01, 1e-3, 1e-6, 1e-9, 1e-11];
const TOLERANCES = [undefined, undefined, 1e-3, 1e-4, 1e-5];

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** The least amount at which the exact tail is at most `tail`, by bisection from near a guess. */
function exactQuantile(law, tail, guess) {
  let [low, high] = [guess, guess];
  for (let gap = 1e-9; low > 0 && law.survival(low).value <= tail; gap *= 8) low = Math.max(guess * (1 - gap), 0);
  for (let gap = 1e-9; law.survival(high).value > tail; gap *= 8) high = guess * (1 + gap) + gap;
  for (let step = 0; step < 60 && high - low > 1e-13 * high; step++) {
    const middle = (low + high) / 2;
    if (law.survival(middle).value <= tail) high = middle;
    else low = middle;
  }
  return high;
}

/** For each query on one model: what was asked, and the true error over the reported one, unless it was refused. */
function* trialsOf(kind, seed) {
  const random = randomFrom(seed);
  const [model, law, tails = TAILS] = KINDS[kind](random);
  const tolerance = TOLERANCES[Math.floor(random() * TOLERANCES.length)];
  function* trial(query, truthOf) {
    const asked = { kind, seed, query, tolerance };
    try {
      const [{ value, error }] = evaluate({ model, queries: [query], tolerance }).results;
      const { value: truth, slack } = truthOf(value);
      const ratio = Math.max(Math.abs(value - truth) - slack, 0) / error || 0;
      yield { ...asked, value, truth, ratio, relative: error / value || 0 };
      return value;
    } catch (error) {
      if (!(error instanceof AccuracyError)) throw error;
      yield { ...asked, refused: true };
    }
  }
  for (const tail of tails) {
    const quantileNear = (guess) => {
      const value = exactQuantile(law, tail, guess);
      return { value, slack: 3e-12 * value + exactQuantile(law, tail - law.survival(value).slack, value) - value };
    };
    const level = yield* trial({ type: "returnPeriod", at: 1 / tail }, quantileNear);
    if (level === undefined) continue;
    // A point at the quantile is often at an atom or a kink, and one beside it is not.
    for (const at of [level, level * (1 - 0.05 * random())])
      yield* trial({ type: "survival", at }, () => law.survival(at));
    yield* trial({ type: "cdf", at: level * 0.3 }, () => law.cdf(level * 0.3));
    yield* trial({ type: "mean", of: { type: "stopLoss", retention: level } }, () => law.excess(level));
    if (tail < 1e-6) continue;
    yield* trial({ type: "tvar", at: 1 - tail }, () => {
      const beyond = 1 - (1 - tail);
      const start = exactQuantile(law, beyond, level) * (1 + 2e-12);
      return {
        value: start + law.excess(start).value / beyond,
        slack: law.excess(start).slack / beyond + 1e-11 * start,
      };
    });
  }
}

export const sweep = (kind, models, seed) =>
  Array.from({ length: models }, (_, index) => [...trialsOf(kind, 10_000 * seed + index)]).flat();

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [models = 100, seed = 1, only = ""] = process.argv.slice(2);
  console.log("| Models | Queries | Within the error | Worst, in errors | Refused |\n| --- | --: | --: | --: | --: |");
  for (const kind of Object.keys(KINDS).filter((name) => name.includes(only))) {
    const trials = sweep(kind, Number(models), Number(seed));
    const ratios = trials.filter(({ refused }) => !refused).map(({ ratio }) => ratio);
    const within = (100 * ratios.filter((ratio) => ratio <= 1).length) / ratios.length;
    const cells = [
      kind,
      trials.length,
      `${within.toFixed(2)}%`,
      Math.max(...ratios).toFixed(1),
      trials.length - ratios.length,
    ];
    console.log(`| ${cells.join(" | ")} |`);
    if (only) for (const trial of trials) if (trial.refused || trial.ratio > 1) console.error(JSON.stringify(trial));
  }
}
