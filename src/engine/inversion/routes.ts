// Chooses between the two routes: each is tried at growing resolutions, the cheapest first.
import { power } from "../arithmetic.js";
import { eased, type Effort, type Estimate, type Route } from "../estimate.js";
import { byTransform, FEWEST_TERMS } from "./bromwich.js";
import { byLattice, isAtKink } from "./lattice.js";
import type { Portion } from "./portion.js";
import { PROBABILITY, settles, type Question, type Reading } from "./question.js";
import { windowOf, type Window } from "./window.js";

export interface Answer extends Estimate {
  readonly density: number;
}

interface Pass {
  readonly route: Route;
  /** Terms of the series, or points of the lattice. */
  readonly most: number;
  /** Roughly. Costs are counted, not timed, so that every machine gives the same bits. */
  readonly nanoseconds: number;
  /** For a slow pass: how many times worse than good enough a result must be for the pass to be worth its time. */
  readonly slow?: number;
  /** A longer series does little for a law that still holds atoms. */
  readonly smoothOnly?: boolean;
}

const PASSES: readonly Pass[] = [
  { route: "transform", most: 512, nanoseconds: 2e7 },
  { route: "lattice", most: 1 << 14, nanoseconds: 5e6 },
  { route: "transform", most: 4096, nanoseconds: 3e7 },
  { route: "lattice", most: 1 << 18, nanoseconds: 3e7 },
  // Only a costly transform gets further here than it did above.
  { route: "transform", most: 4096, nanoseconds: 4e8, smoothOnly: true },
  { route: "lattice", most: 1 << 20, nanoseconds: 2e8, slow: 1 },
  { route: "transform", most: 1 << 15, nanoseconds: 3e8, slow: 3 },
  { route: "lattice", most: 1 << 22, nanoseconds: 5e8, slow: 3 },
  { route: "transform", most: 1 << 17, nanoseconds: 2e9, slow: 30 },
];
const LATTICE_FIRST = [PASSES[1], PASSES[0], ...PASSES.slice(2)];
// Enough for the first reading on every contour, whatever it costs.
const LAST_RESORT: readonly Pass[] = [
  { route: "transform", most: 4 * FEWEST_TERMS, nanoseconds: Infinity },
  { route: "lattice", most: 1 << 13, nanoseconds: Infinity },
];

function run(
  { route, most, nanoseconds }: Pass,
  portion: Portion,
  window: Window,
  question: Question,
  aim: number,
): Reading | undefined {
  const { term, point } = portion.compound.cost();
  return route === "transform"
    ? byTransform(portion, window, question, aim, Math.min(most, nanoseconds / term))
    : byLattice(portion, window, question, aim, Math.min(most, nanoseconds / point));
}

/** The answer where all but `bound` of the mass lies above x. */
export function belowTheLaw(mass: number, { x, order, centre, upper }: Question, bound: number): Answer {
  const value = order > PROBABILITY ? mass * power(x - centre, order) : order === PROBABILITY && upper ? mass : 0;
  return {
    value,
    error: bound * (order > PROBABILITY ? power(x + centre, order) : 1),
    density: 0,
    method: "closedForm",
  };
}

export function invert(portion: Portion, question: Question, effort: Effort): Answer {
  const window = windowOf(portion.compound, question.x);
  if (typeof window === "number") return belowTheLaw(portion.mass, question, window);
  let best: Answer | undefined;
  for (const passes of [isAtKink(portion, window, question.x) ? LATTICE_FIRST : PASSES, LAST_RESORT]) {
    for (const pass of passes) {
      if (best && settles(question, best, pass.slow ? eased(effort, pass.slow).enough : effort.aim)) return best;
      if ((effort.route && effort.route !== pass.route) || (pass.smoothOnly && portion.rough)) continue;
      const reading = run(pass, portion, window, question, effort.aim);
      if (!reading || !(reading.error < Infinity)) continue;
      const answer = { value: reading.value, error: reading.error, density: reading.density, method: pass.route };
      const [winner, loser] = !best || answer.error < best.error ? [answer, best] : [best, answer];
      // Two answers that contradict each other cannot both have the error that they claim.
      const gap = loser ? Math.abs(winner.value - loser.value) - 3 * loser.error : 0;
      best = gap > winner.error && winner !== answer ? { ...winner, error: gap } : winner;
      if (passes === LAST_RESORT || (pass.slow && reading.error <= 2 * reading.floor)) return best;
    }
    if (best) return best;
  }
  return { value: 0, error: Infinity, density: 0, method: effort.route ?? "transform" };
}
