// A sum's quantile. It is solved for on each approximation, and the planner then judges it as it would any other reading.
import { clamp, isMultiple } from "../arithmetic.js";
import { DEFAULT_EFFORT, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { LARGEST, searchQuantile, type Search, type Tail } from "../search.js";
import type { Approximation } from "./approximation.js";
import type { Compound } from "./compound.js";
import { guessQuantile } from "./outline.js";
import { FAR_TAIL, solve, type Goal } from "./planner.js";
import { tailAt, type Reading } from "./question.js";
import { WINDOW_RATIO, type Window } from "./window.js";

export type Level = Pick<Search, "tail" | "upper" | "low" | "high">;

// The aims of the searches for the right window. The later ones are for a tail that is nearly flat at the level.
const LOCATING = [0.3, 1e-5];
// An error this many times what would do is not worth checking: a finer rung follows.
const WORTH_CHECKING = 30;

const tailOf = (law: Approximation, upper: boolean): Tail => ({
  at: (x) => law.read(tailAt(x, upper)),
  massAt: law.atoms?.massAt.bind(law.atoms),
  atomNear: law.atoms?.near.bind(law.atoms),
  rough: law.rough,
});

/** On the window of `guess`, of which only the top `share` is searched. Undefined if the quantile lies outside that. */
function solveNear(
  compound: Compound,
  level: Level,
  guess: number,
  share: number,
  effort: Effort,
): Reading | undefined {
  const { tail, upper } = level;
  const read = (law: Approximation, best?: Reading, window?: Window): Reading | undefined =>
    window &&
    searchQuantile(tailOf(law, upper), {
      tail,
      upper,
      aim: effort.aim,
      guess: best && best.error < 0.1 * best.value ? best.value : guess,
      low: Math.max(window.low, window.high - share * window.span),
      high: window.high,
      open: true,
      verifiedBelow: Math.min(WORTH_CHECKING * Math.max(effort.aim, Math.min(effort.enough, DEFAULT_EFFORT.enough)), 1),
    });
  const sizeOf = ({ value }: Reading): number => Math.max(value, effort.scale ?? 0);
  return solve(compound, { question: tailAt(guess, upper), tail, read, sizeOf }, effort);
}

/** A search in which each point is read on its own window, as well as the search needs. */
function locate(
  compound: Compound,
  level: Level,
  guess: number,
  aim: number,
  effort: Effort,
  verifiedBelow = 0,
): Reading {
  const { tail, upper } = level;
  const at = (x: number): Reading => {
    const question = tailAt(Math.min(x, LARGEST), upper);
    // A point that is clearly on one side needs no digits.
    const sizeOf = ({ value, density }: Reading): number =>
      Math.max(
        Math.max(tail, SMALLEST_TAIL),
        (3 * Math.abs(value - tail)) / aim,
        Math.min(x * density, 0.1 / aim) * 1e-2,
      );
    const goal: Goal = { question, read: (law) => law.read(question), sizeOf };
    return solve(compound, goal, { ...effort, aim: 0.1 * aim, enough: Math.max(effort.enough, aim) }) as Reading;
  };
  return searchQuantile({ at }, { ...level, aim, guess, verifiedBelow }) as Reading;
}

function unsnapped(compound: Compound, level: Level, effort: Effort): Reading {
  const { tail, upper, low, high } = level;
  let guess = clamp(guessQuantile(compound, tail, upper), low * (1 + 1e-3), high);
  const isFound = (result?: Reading): result is Reading => result !== undefined && result.error < Infinity;
  // The guess is mostly on the right window, but too far out to choose a contour for a far tail.
  const quick = tail >= FAR_TAIL ? solveNear(compound, level, guess, 1 - 0.9 / WINDOW_RATIO, effort) : undefined;
  if (isFound(quick)) return quick;
  for (const aim of LOCATING) {
    const located = locate(compound, level, guess, aim, effort);
    if (located.value === 0 || located.value === Infinity) return located;
    guess = located.value;
    const margin = located.density > 0 ? Math.min((0.1 * tail) / located.density, 0.02 * guess) : 1e-3 * guess;
    const result = solveNear(compound, level, guess + margin, 0.99, effort);
    if (isFound(result)) return result;
  }
  return locate(compound, level, guess, effort.aim, effort, 1);
}

/** @param level The quantile is above its `low`, and at most its `high`. */
export function quantileOfSum(compound: Compound, level: Level, effort: Effort): Estimate & { density: number } {
  const { value, error, method, density } = unsnapped(compound, level, effort);
  const within = clamp(value, level.low, level.high);
  // Steps too fine for a lattice are smoothed over, but the quantile is still one of them.
  const matters = compound.isDiscrete() && 4 * (compound.unitOfSample() ?? 0) > error && value < Infinity;
  const unit = matters ? compound.unit() : undefined;
  if (!unit || isMultiple(within, unit)) return { value: within, error, method, density };
  const step = unit * Math.round(within / unit);
  const moved = error + Math.abs(step - within);
  const breaksPromise = effort.enough <= effort.aim && moved > effort.aim * step;
  return breaksPromise ? { value: within, error, method, density } : { value: step, error: moved, method, density };
}
