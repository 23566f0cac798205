// Chooses the lattices for the switches of a tower: the one with the largest error is refined, until their sum will do.
import { total } from "../arithmetic.js";
import { ACCEPTED, better, type Effort } from "../estimate.js";
import type { Asked } from "./readings.js";
import { FEWEST_CELLS, type Correction, type Layout, type SwitchInversion } from "./switch.js";

// The points of a level that are worth their time, at about 20 ns each: to reach the aim, to reach what is enough, and
// to have a result at all.
const [FOR_AIM, FOR_ENOUGH, FOR_ANY] = [6e4, 3e6, 2e7];
const FOR_NODE = 3e5;
const FIRST_LEVEL = 2;
/** An aligned lattice is tried first if it costs no more than this many of the coarsest. */
const WORTH_ALIGNING = 8;

/** The layouts that are still open to one switch, each with the last level that it has tried. */
class Climb {
  best: Correction;
  private readonly tries: { layout: Layout; level: number; last?: Correction }[];

  constructor(
    private readonly inversion: SwitchInversion,
    private readonly asked: Asked,
  ) {
    const layouts: Layout[] = [FEWEST_CELLS, "aligned", 16 * FEWEST_CELLS, 256 * FEWEST_CELLS];
    this.tries = layouts.map((layout) => ({ layout, level: FIRST_LEVEL - 1 }));
    const [plain, aligned] = this.tries.map((attempt) => this.costOf(attempt));
    const first = this.tries[+(aligned <= WORTH_ALIGNING * plain)];
    const unknown = { value: 0, error: Infinity, floor: 0, roughness: 0, density: 0 };
    this.best = this.costOf(first) <= FOR_ANY ? this.run(first) : unknown;
  }

  private costOf({ layout, level }: Climb["tries"][number]): number {
    return this.inversion.cost(this.asked, layout, level + 1);
  }

  private run(attempt: Climb["tries"][number]): Correction {
    return (attempt.last = this.inversion.correction(this.asked, attempt.layout, ++attempt.level));
  }

  /** Takes the cheapest next step within the budget. A lattice that blurs a corner gains little, so it counts as dearer. */
  refine(budget: number): boolean {
    if (this.best.error <= 2 * this.best.floor) return false;
    const isRough = this.best.roughness > 0.2 * this.best.error;
    const handicap = ({ layout, last }: Climb["tries"][number]): number =>
      last === this.best ? (isRough ? 4 : 1) : isRough && !last ? (layout === "aligned" ? 0.25 : 1) : 16;
    const open = this.tries.filter((attempt) => this.costOf(attempt) * Math.max(handicap(attempt) / 4, 1) <= budget);
    const [next] = open.sort((a, b) => this.costOf(a) * handicap(a) - this.costOf(b) * handicap(b));
    if (!next) return false;
    // A finer lattice of the same layout has the last word, since coarse ones may agree by chance.
    const isSame = next.last === this.best;
    const result = this.run(next);
    this.best = isSame ? result : better(this.best, result);
    return true;
  }
}

function budgetFor(error: number, { enough, tolerance }: Effort, isOneOfMany: boolean): number {
  if (isOneOfMany) return (tolerance ?? 1) < 1e-5 ? FOR_ENOUGH : FOR_NODE;
  if (error <= enough) return FOR_AIM;
  return tolerance || error > ACCEPTED / 2 ? FOR_ANY : FOR_ENOUGH;
}

/**
 * What all the switches add to a result.
 * @param isOneOfMany Whether it is a node of an integral, which one poor point beside an atom does not spoil.
 * @param sizeOf The size against which the error is judged, for a sum of corrections.
 */
export function corrected(
  inversions: readonly SwitchInversion[],
  asked: Asked,
  sizeOf: (correction: number) => number,
  effort: Effort,
  isOneOfMany = false,
): { value: number; error: number; density: number } {
  const climbs = inversions.filter(({ least }) => asked.x >= least).map((inversion) => new Climb(inversion, asked));
  const sumOf = (key: keyof Correction): number => total(climbs.map(({ best }) => best[key]));
  for (;;) {
    const [error, size] = [sumOf("error"), sizeOf(sumOf("value"))];
    if (error <= effort.aim * size) break;
    const budget = budgetFor(error / size, effort, isOneOfMany);
    const worst = climbs
      .filter(({ best }) => best.error >= (0.3 * error) / climbs.length)
      .sort((a, b) => b.best.error - a.best.error);
    if (!worst.some((climb) => climb.refine(budget))) break;
  }
  return { value: sumOf("value"), error: sumOf("error"), density: sumOf("density") };
}
