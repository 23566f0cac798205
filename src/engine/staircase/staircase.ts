// The whole law of a table of Poisson events, as steps in order. The likeliest outcomes are steps at their exact totals.
// The others lie on a lattice, which shares each loss between two cells so as to keep its mean.
import { exp } from "../../wasm/elementary.js";
import { cumulated, sortedPoints, type Points } from "../../wasm/points.js";
import { poissonMasses, shiftedMeans } from "../../wasm/recursion.js";
import { SNAP, total } from "../arithmetic.js";
import type { Outcomes } from "./outcomes.js";

export class Staircase {
  /** Of each step, in increasing order. */
  readonly totals: Float64Array;
  /** The mass from each step on, and last the mass past them all. */
  readonly tails: Float64Array;
  /** Each loss is this many cells, or one more with the probability in `shares`. */
  private readonly cells: Float64Array;
  private readonly shares: Float64Array;
  /** Of all outcomes, listed or not. */
  private readonly lattice: Float64Array;
  private readonly stepOfCell: Uint32Array;
  private readonly stepOfOutcome: Uint32Array;

  /** @param isCut Whether the mass past the last cell counts. It is known only as 1 less the rest. */
  constructor(
    private readonly events: Points,
    private readonly outcomes: Outcomes,
    width: number,
    count: number,
    isCut: boolean,
  ) {
    const places = events.values.map((loss) => Math.min(loss / width, count));
    this.cells = places.map((place) => Math.floor(place * (1 + SNAP)));
    this.shares = places.map((place, i) => (place - this.cells[i] > SNAP * place ? place - this.cells[i] : 0));
    const jumps = sortedPoints(
      [...this.cells, ...this.cells.map((cell) => cell + 1)],
      [
        ...events.masses.map((rate, i) => rate * (1 - this.shares[i])),
        ...events.masses.map((rate, i) => rate * this.shares[i]),
      ],
    );
    this.lattice = poissonMasses(jumps, exp(-total(jumps.masses)), count);
    const rest = this.lattice.slice();
    this.spread((outcome, cell, share) => (rest[cell] -= outcomes.masses[outcome] * share));

    const order = Uint32Array.from(outcomes.totals.keys()).sort((a, b) => outcomes.totals[a] - outcomes.totals[b]);
    const [totals, masses] = [0, 1].map(() => new Float64Array(count + order.length + 1));
    [this.stepOfCell, this.stepOfOutcome] = [new Uint32Array(count), new Uint32Array(order.length)];
    let last = 0;
    const stepAt = (amount: number, mass: number): number => {
      if (!(mass > 0)) return last;
      if (amount > totals[last] * (1 + SNAP)) totals[++last] = amount;
      masses[last] += mass;
      return last;
    };
    for (let cell = 0, next = 0; cell < count; cell++) {
      for (; next < order.length && outcomes.totals[order[next]] <= cell * width; next++)
        this.stepOfOutcome[order[next]] = stepAt(outcomes.totals[order[next]], outcomes.masses[order[next]]);
      // What the listed outcomes leave of a cell may be mere rounding.
      this.stepOfCell[cell] = stepAt(cell * width, rest[cell] > 1e-13 * this.lattice[cell] ? rest[cell] : 0);
    }
    if (isCut) masses[last + 1] = Math.max(1 - cumulated(masses, true)[0], 0);
    this.totals = totals.slice(0, last + 1);
    this.tails = cumulated(masses.subarray(0, last + 2), true).map((tail) => Math.min(tail, 1));
  }

  /** The mass of the outcomes that are not listed. */
  get unlisted(): number {
    return Math.max(1 - total(this.outcomes.masses), 0);
  }

  /** Visits the cells among which the lattice shares each listed outcome. */
  private spread(visit: (outcome: number, cell: number, share: number) => void): void {
    const { parents, events } = this.outcomes;
    const [depths, firsts] = [new Uint32Array(parents.length), new Uint32Array(parents.length)];
    const byDepth = [Float64Array.of(1)];
    for (let outcome = 0; outcome < parents.length; outcome++) {
      if (outcome > 0) {
        const depth = (depths[outcome] = depths[parents[outcome]] + 1);
        const [before, own] = [byDepth[depth - 1], (byDepth[depth] ??= new Float64Array(depth + 1))];
        const share = this.shares[events[outcome]];
        firsts[outcome] = firsts[parents[outcome]] + this.cells[events[outcome]];
        own[0] = 0;
        for (let i = 0; i < depth; i++) {
          own[i] += (1 - share) * before[i];
          own[i + 1] = share * before[i];
        }
      }
      const own = byDepth[depths[outcome]];
      for (let i = 0; i < own.length && firsts[outcome] + i < this.lattice.length; i++)
        visit(outcome, firsts[outcome] + i, own[i]);
    }
  }

  /** E[w(X + loss)] for each event's loss, where w has a weight for each step, and is `beyond` past them. */
  meansWithEach(weights: Float64Array, beyond: number): Float64Array {
    const { cells, shares, outcomes, stepOfCell } = this;
    const ofCells = new Float64Array(stepOfCell.length);
    for (let cell = 0; cell < ofCells.length; cell++) ofCells[cell] = weights[stepOfCell[cell]] - beyond;
    const shifts = [...new Set([...cells, ...cells.map((cell, i) => cell + Math.ceil(shares[i]))])];
    const shifted = shiftedMeans(this.lattice, ofCells, shifts);
    const meanAt = new Map(shifts.map((shift, i) => [shift, shifted[i]]));
    const means = cells.map(
      (cell, i) => beyond + (1 - shares[i]) * (meanAt.get(cell) ?? 0) + shares[i] * (meanAt.get(cell + 1) ?? 0),
    );
    // A listed outcome trades the lattice's weight for its own. By Mecke's formula, E[N·w(X)] = rate·E[w(X + loss)].
    const gains = Float64Array.from(this.stepOfOutcome, (step, i) => outcomes.masses[i] * (weights[step] - beyond));
    this.spread((outcome, cell, share) => (gains[outcome] -= outcomes.masses[outcome] * share * ofCells[cell]));
    for (let outcome = gains.length - 1; outcome > 0; outcome--) {
      gains[outcomes.parents[outcome]] += gains[outcome];
      means[outcomes.events[outcome]] += gains[outcome] / this.events.masses[outcomes.events[outcome]];
    }
    return means;
  }
}
