// A ladder is one route on one window and contour, at resolutions that double. Costs are counted in rough nanoseconds,
// never timed, so that every machine gives the same bits.
import { commonUnit, power, rungAbove } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Route } from "../estimate.js";
import { AlignedLattices, firstAlignedStep } from "./aligned-lattices.js";
import { Approximation } from "./approximation.js";
import { hasAtoms, whole } from "./component.js";
import type { Compound } from "./compound.js";
import { frameOf, STANDARD, TIGHT, type Contour, type Frame } from "./contour.js";
import { CubicLattice } from "./cubic-lattice.js";
import type { Inverse } from "./grid.js";
import { LARGEST_LATTICE, splitOf } from "./known-atoms.js";
import { latticeSize } from "./lattice.js";
import { fewestTerms, FilteredSeries } from "./series.js";
import type { Window } from "./window.js";

const MOST_TERMS = 1 << 17;
// Cells in a span on the first lattice.
const FEWEST_CELLS = 256;
// A pass over a table costs this for each event, and is wasted on a lattice that costs much less.
const EVENT_COST = 3;
// Lattices through every kink are the first rung if they are no larger than this.
const QUICK_ALIGNED = 8192;
// The log of the mass at 0. With more than about six jumps, the others smooth over the kinks of any one.
const SHARP_KINKS = -6;
// With more kinks than this in a window each is slight, and it is better to align a lattice with the point asked for.
export const MOST_UNITS = 1024;
// The finest lattice has only a few cells in this share of an amount.
const NEAR_KINK = 2e-3;
// The time that is always there for exact atoms, and the multiple of a rung's own cost. A law with few atoms stays
// exact, while a table's exact lattice is taken only when a smoothing one would be nearly as fine.
const [ATOMS_ALLOWANCE, ATOMS_MULTIPLE, TABLE_MULTIPLE] = [1.5e6, 16, 2];

export class Ladder {
  private readonly rungs: Approximation[] = [];
  /** Terms of the series, or points of the lattice, on the first rung. */
  private readonly first: number;
  /** Whether it is a lattice through every kink from its first rung on. */
  readonly isAligned: boolean = false;

  /** @param unit What kinks are multiples of, or 0. */
  constructor(
    private readonly compound: Compound,
    private readonly window: Window,
    readonly route: Route,
    readonly contour: Contour,
    private readonly unit: number,
  ) {
    if (route === "transform") this.first = fewestTerms(contour);
    else {
      const aligned = unit ? latticeSize({ window, contour }, firstAlignedStep(window, unit)) : Infinity;
      this.isAligned =
        compound.logZero() > SHARP_KINKS && aligned <= (QUICK_ALIGNED * contour.periods) / STANDARD.periods;
      const forEvents = Math.min((EVENT_COST * compound.atomCount) / compound.cost().point, 1 << 16);
      this.first = this.isAligned ? aligned : rungAbove(Math.max(FEWEST_CELLS * contour.periods, 1024, forEvents));
    }
  }

  /** The same route on another contour. */
  on(contour: Contour): Ladder {
    return remembered(this, contour, () => new Ladder(this.compound, this.window, this.route, contour, this.unit));
  }

  /** In the lower part of a window, the first terms of a series still show the jump at 0. */
  firstRungAt(x: number, aim: number): number {
    const { origin, span } = this.window;
    return this.route === "transform" && origin === 0 && x < (aim < 1e-5 ? 0.6 : 0.4) * span && aim < 1e-3 ? 1 : 0;
  }

  /** Infinity past the last rung. */
  costOf(rung: number): number {
    const [size, { term, point }] = [this.first * power(2, rung), this.compound.cost()];
    if (this.route === "transform") return size > MOST_TERMS ? Infinity : size * term;
    return size > LARGEST_LATTICE ? Infinity : size * point + EVENT_COST * this.compound.atomCount;
  }

  private inverseOf(frame: Frame, size: number): Inverse {
    const { unit, window } = this;
    if (this.route === "transform") return new FilteredSeries(frame, size);
    let step = unit && !frame.component.rough ? firstAlignedStep(window, unit) : 0;
    if (!step || latticeSize(frame, step) > size) return new CubicLattice(frame, size);
    while (latticeSize(frame, step / 2) <= size) step /= 2;
    return new AlignedLattices(frame, unit, step);
  }

  at(rung: number): Approximation {
    if (this.rungs[rung]) return this.rungs[rung];
    const { compound, window, contour } = this;
    const cost = this.costOf(rung);
    const forAtoms = compound.isTable ? TABLE_MULTIPLE * cost : ATOMS_ALLOWANCE + ATOMS_MULTIPLE * cost;
    const { atoms, rest } = splitOf(compound, window, contour, forAtoms);
    const inverse = rest && this.inverseOf(frameOf(rest, window, contour), this.first * power(2, rung));
    return (this.rungs[rung] = new Approximation(atoms, inverse));
  }
}

/** The unit of all the kinks if they have one, or else a kink at or beside x. */
function unitFor(compound: Compound, window: Window, x: number): number {
  const kinks = compound.kinks();
  if (kinks.length === 0) return 0;
  const unit = remembered(window, unitFor, () => commonUnit(kinks.filter((kink) => kink < window.cap)) ?? 0);
  return unit * MOST_UNITS >= window.span ? unit : (kinks.find((kink) => Math.abs(kink - x) <= NEAR_KINK * x) ?? 0);
}

/** A ladder, and how many times its cost the planner is to count, for a route that is unlikely to win. */
export interface Start {
  readonly ladder: Ladder;
  readonly handicap: number;
}

/** The ladders that a question at x starts on. This is the only place where a route is chosen. */
export function startsFor(compound: Compound, window: Window, x: number, forced?: Route): readonly Start[] {
  const unit = unitFor(compound, window, x);
  const starts = remembered(window, unit, (): Start[] => {
    const isStaircase = compound.isTable && whole(compound).rough;
    const series = new Ladder(compound, window, "transform", STANDARD, 0);
    const lattice = new Ladder(compound, window, "lattice", isStaircase ? TIGHT : STANDARD, unit);
    // A series converges exponentially on a smooth law, as a power near a kink, and hardly at all on a staircase.
    const hasKinks = hasAtoms(compound) || compound.kinks().some((kink) => kink < window.cap);
    const [forSeries, forLattice] = isStaircase ? [1000, 1] : lattice.isAligned ? [8, 1] : hasKinks ? [4, 1] : [1, 16];
    return [
      { ladder: series, handicap: forSeries },
      { ladder: lattice, handicap: forLattice },
    ];
  });
  return forced ? starts.filter(({ ladder }) => ladder.route === forced) : starts;
}
