// Numbers that are read off a table's staircase, with errors from staircases on other lattices.
import { expm1, log } from "../../wasm/elementary.js";
import type { Points } from "../../wasm/points.js";
import { clamp, commonUnit, geometric, total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { ACCEPTED, meets, type Effort, type Estimate } from "../estimate.js";
import { likeliestOutcomes, NO_OUTCOMES } from "./outcomes.js";
import { Staircase } from "./staircase.js";

/** Past this total rate, the mass at 0 that starts the recursion is near underflow. */
const HIGHEST_RATE = 600;
/** Cells times jumps, on the finest lattice. */
const MOST_WORK = 4e8;
const [SKETCH_CELLS, FEWEST_CELLS, MOST_CELLS, MOST_EXACT_CELLS] = [1 << 12, 1 << 15, 1 << 18, 1 << 19];
/** The widths of the lattices' cells. They have no common measure, so that the lattices do not err alike. */
const WIDTHS = [1, 1.618034, 2.414214];
/** A tail that is 1 less a sum has too few digits below this. */
const LEAST_CUT_TAIL = 1e-6;
const ROUNDING = 1e-11;
/** No lattice sees which of its outcomes have equal totals. Against exact recursions, that moved up to a third of this. */
const UNSEEN_TIES = 1.5e-6;
/** Up to this many losses, the steps are too large for an inversion to smooth over. */
const SMALL_TABLE = 3000;

/** How far a staircase must go. */
export interface Reach {
  /** The tail that may be left out. */
  readonly negligible: number;
  /** Only the mass matters of the totals past this amount, or past the quantile of this tail. */
  readonly amount?: number;
  readonly tail?: number;
}

/** An amount with at most this tail, by Chernoff's bound. */
function boundAt({ values, masses }: Points, tail: number): number {
  const tilts = geometric(0.01 / values[values.length - 1], 1.3, 40);
  return Math.min(...tilts.map((t) => (total(masses.map((rate, i) => rate * expm1(t * values[i]))) - log(tail)) / t));
}

function endOf(events: Points, { negligible, amount = Infinity, tail = 0 }: Reach): { end: number; isCut: boolean } {
  let [end, isCut] = [boundAt(events, negligible), false];
  // The second sketch is finer, where the first has found a near end.
  for (let pass = 0; pass < 2 && (amount < Infinity || tail > 0); pass++) {
    const width = end / SKETCH_CELLS;
    const { totals, tails } = new Staircase(events, NO_OUTCOMES, width, SKETCH_CELLS, isCut);
    const step = totals.findIndex((x, i) => x > amount || tails[i + 1] < 0.9 * tail);
    if (step < 0 || Math.max(tails[step], tail) < LEAST_CUT_TAIL) break;
    [end, isCut] = [Math.min(1.05 * totals[step] + 16 * width, end), true];
  }
  return { end, isCut };
}

function staircasesOf(events: Points, end: number, isCut: boolean): Staircase[] {
  const { length } = events.values;
  const unit = commonUnit(events.values) ?? 0;
  const exact = Math.ceil(end / unit) + 1;
  if (exact <= MOST_EXACT_CELLS && exact * Math.min(length, exact) <= 2 * MOST_WORK)
    return [new Staircase(events, NO_OUTCOMES, unit, exact, isCut)];
  const [outcomes, cells] = [likeliestOutcomes(events, end), clamp(MOST_WORK / (2 * length), FEWEST_CELLS, MOST_CELLS)];
  // The last cells hold what is shared out of the listed outcomes.
  return WIDTHS.map(
    (width) => new Staircase(events, outcomes, (width * end) / cells, Math.ceil(cells / width) + 128, isCut),
  );
}

/** Undefined where the recursion cannot serve. */
export function readStaircase(
  events: Points,
  reach: Reach,
  read: (staircase: Staircase) => readonly number[],
): Estimate[] | undefined {
  if (total(events.masses) > HIGHEST_RATE || !(reach.negligible > 0)) return undefined;
  const staircases = remembered(
    events,
    `staircases ${reach.negligible} ${reach.amount} ${reach.tail}`,
    () => {
      const { end, isCut } = endOf(events, reach);
      return staircasesOf(events, end, isCut);
    },
    (all) => total(all.map(({ totals }) => 4 * totals.length)),
  );
  const [finest, ...others] = staircases.map(read);
  // Totals that share a cell may be in the wrong order, and weight then moves among the numbers. Any one of them may
  // chance to agree on all the lattices, so each answers for a part of the largest change.
  const changes = finest.map((value, i) => Math.max(0, ...others.map((other) => Math.abs(other[i] - value))));
  const [largest, mean] = [Math.max(...changes), total(finest) / finest.length];
  const floor = ROUNDING + (others.length > 0 ? UNSEEN_TIES * staircases[0].unlisted : 0);
  return finest.map((value, i) => ({
    value,
    error: 3 * changes[i] + largest * Math.min(value / mean || 0, 1) + floor * Math.abs(value),
    method: "lattice",
  }));
}

/** Tries the route that suits the table's size, and the other if that is not enough. */
export function byStepsOrInversion(
  events: Points | undefined,
  effort: Effort,
  bySteps: (events: Points) => Estimate[] | undefined,
  byInversion: () => Estimate[],
): Estimate[] {
  if (!events || effort.sampling || effort.route) return byInversion();
  const routes = [() => bySteps(events), byInversion];
  if (events.values.length > SMALL_TABLE) routes.reverse();
  const first = routes[0]();
  // The other route is slow at this size, so it is kept for a result that is near refusal.
  const enough = effort.tolerance === undefined ? Math.max(effort.enough, 0.8 * ACCEPTED) : effort.enough;
  if (first?.every((estimate) => meets(estimate, enough))) return first;
  const second = routes[1]();
  const errorOf = (all?: Estimate[]): number => (all ? total(all.map(({ error }) => error)) : NaN);
  return (errorOf(second) < errorOf(first) || !(errorOf(first) >= 0) ? (second ?? first) : first) as Estimate[];
}
