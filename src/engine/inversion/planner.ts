// The planner: of all the ladders that are open, it takes the cheapest next rung, until the stopping rule holds.
//
// The stopping rule. Stop when the error is within the aim, or when no rung is left that is worth its cost. A rung is
// worth patience·(0.5 ms + 2 ms·error/enough), so a poorer result gets more time, and one past eight digits less. It is
// worth any cost up to the limit if the result would otherwise be refused.
import { ACCEPTED, DEFAULT_EFFORT, type Effort } from "../estimate.js";
import { belowTheLaw, type Approximation } from "./approximation.js";
import type { Compound } from "./compound.js";
import { contourAfter, STANDARD, type Contour } from "./contour.js";
import { startsFor, type Ladder } from "./ladders.js";
import { PROBABILITY, type Question, type Reading } from "./question.js";
import { windowOf, type Window } from "./window.js";

/** What is to be read from a law, whatever the approximation. */
export interface Goal {
  /** It chooses the window and the contours. */
  readonly question: Question;
  /** The tail at the question's point, where that is known beforehand. */
  readonly tail?: number;
  /** In place of the standard one. */
  readonly contour?: Contour;
  /** Whether a later reading holds all that the earlier ones did. */
  readonly accumulates?: boolean;
  /** Undefined if nothing more is to be read in this window. */
  read(approximation: Approximation, best?: Reading, window?: Window): Reading | undefined;
  /** What the error of a reading is relative to. */
  sizeOf(reading: Reading): number;
}

// The last digits of a table's staircase cost too much to wait for. Any other law is given far longer.
const [TABLE_PATIENCE, PATIENCE] = [0.35, 200];
const [LEAST_NANOSECONDS, NANOSECONDS_AT_ENOUGH, MOST_NANOSECONDS] = [5e5, 2e6, 2e9];
// However costly a sum is, it gets three doublings.
const FEWEST_MULTIPLES = 8;
// Below this a tail may be drowned by what the filters of the standard contour leak from the body of the law.
export const FAR_TAIL = 1e-4;

function worthOfRung(compound: Compound, relativeError: number, { aim, enough }: Effort): number {
  if (enough <= aim || relativeError > Math.max(enough, ACCEPTED / 2)) return MOST_NANOSECONDS;
  const patience = compound.isTable ? TABLE_PATIENCE : PATIENCE;
  const least = LEAST_NANOSECONDS * Math.min(relativeError / DEFAULT_EFFORT.aim, 1);
  return Math.min(patience * (least + (NANOSECONDS_AT_ENOUGH * relativeError) / enough), MOST_NANOSECONDS);
}

/** @param isFiner Whether the next is from a higher rung of the ladder that gave the best. */
function betterReading(best: Reading | undefined, next: Reading, isFiner: boolean): Reading {
  if (!best || !(best.error < Infinity) || next.error <= best.error) return next;
  const gap = Math.abs(best.value - next.value);
  // Two readings that contradict each other cannot both have the error that they claim.
  if (gap > best.error + next.error) return { ...next, error: gap };
  // On a staircase the estimate of the error wavers, while the value goes on improving.
  const isImproved = isFiner && next.floor < 0.01 * best.error;
  return isImproved ? { ...next, error: Math.min(next.error, best.error + gap) } : best;
}

/** Whether a finer rung on the same contour is of no use. */
function isAtFloor({ error, floor }: Reading, allowed: number): boolean {
  return !(error > (floor > 100 * allowed ? 1e3 : floor > allowed ? 2 : 1) * floor);
}

interface Climb {
  readonly ladder: Ladder;
  readonly handicap: number;
  rung: number;
  cost: number;
  floor: number;
  hasSuccessor: boolean;
}

function climbOf(ladder: Ladder, handicap: number, rung: number): Climb {
  return { ladder, handicap, rung, cost: ladder.costOf(rung), floor: 0, hasSuccessor: false };
}

/** @param goal Its point is above 0. */
export function solve(compound: Compound, goal: Goal, effort: Effort): Reading | undefined {
  const { question } = goal;
  const window = windowOf(compound, question.x, effort);
  if (typeof window === "number") return goal.read(belowTheLaw(window));
  let open = startsFor(compound, window, question.x, effort.route).map(({ ladder, handicap }) =>
    climbOf(
      goal.contour && ladder.contour === STANDARD ? ladder.on(goal.contour) : ladder,
      handicap,
      ladder.firstRungAt(question.x, effort.aim),
    ),
  );
  const least = FEWEST_MULTIPLES * Math.min(...open.map(({ cost }) => cost));
  let best: Reading | undefined;
  let leader: Climb | undefined;
  while (open.length > 0) {
    const climb = open.reduce((first, second) =>
      second.cost * second.handicap < first.cost * first.handicap ? second : first,
    );
    const { ladder } = climb;
    const reading = goal.read(ladder.at(climb.rung), best, window);
    if (!reading) return undefined;
    const before = best;
    best = goal.accumulates ? reading : betterReading(best, reading, compound.isTable && leader === climb);
    if (best !== before) leader = climb;
    const size = goal.sizeOf(best);
    const allowed = effort.aim * size;
    if (best.error <= allowed && best.error < Infinity) break;

    const isFar =
      ladder.route === "transform" &&
      ladder.contour === STANDARD &&
      question.order === PROBABILITY &&
      (goal.tail ?? reading.value) < FAR_TAIL;
    // A table stops near `enough`, so a floor well under that is not in its way.
    const harmless = compound.isTable ? Math.max(allowed / 2, (effort.enough * size) / 20) : allowed / 2;
    if (!climb.hasSuccessor && (isFar || !(reading.floor <= harmless || reading.floor < 1e-3 * reading.error))) {
      const contour = contourAfter(ladder.contour, compound, window, question);
      if (contour) open.push(climbOf(ladder.on(contour), climb.handicap, 0));
      climb.hasSuccessor = true;
    }
    [climb.floor, climb.cost] = [reading.floor, isAtFloor(reading, allowed) ? Infinity : ladder.costOf(++climb.rung)];
    const worth = Math.max(worthOfRung(compound, best.error / size || Infinity, effort), least);
    // A contour whose floor is too high gives way to one on the same route that has a lower floor.
    const isBeaten = (other: Climb): boolean =>
      other.ladder.route === ladder.route && climb.cost < Infinity && other.floor > Math.max(allowed, 4 * climb.floor);
    // A route that is unlikely to win on a table is kept only as a last resort.
    const isSparing = compound.isTable && worth < MOST_NANOSECONDS;
    open = open.filter((other) => other.cost * (isSparing ? other.handicap : 1) <= worth && !isBeaten(other));
  }
  return best;
}
