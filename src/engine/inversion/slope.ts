// The derivative of a sum's law with respect to a parameter. Its transform is the sum's own, times the derivative of the
// log transform, so it is summed on the same window, contour and terms. Jumps that do not move keep their exponents.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { power } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Effort } from "../estimate.js";
import { whole, type Component } from "./component.js";
import type { Compound } from "./compound.js";
import { frameOf } from "./contour.js";
import { solve, type Goal } from "./planner.js";
import type { Question, Reading } from "./question.js";
import { FilteredSeries } from "./series.js";

// A series that needs more terms than this has a kink that moves, and would never settle.
const MOST_TERMS = 2048;
// A far tail may bend ten times as fast with a parameter as the transform's first terms do.
const BEND_IN_TAIL = 10;
const PROBED_TERMS = 8;

const sizeOf = (z: Complexes): number => {
  const { re, im } = z.slice(0, PROBED_TERMS).read();
  return re.reduce((sum, part, i) => sum + Math.abs(part) + Math.abs(im[i]), 0);
};

/** A signed measure of mass 0. It is for each unit of `step`. */
export class Slope implements Component {
  readonly mass = 0;
  readonly zero = 0;
  readonly rough = false;
  /** The second difference of the log transform over the first, which tells the error of the first. */
  private bend = 0;
  /** The frame of the sum itself on the contour that is being read. Every parameter shares its log transform there. */
  private points: object = {};

  /** @param around The independent part of the sum that holds the parameter: a `step` lower, as it is, and a `step` higher. */
  constructor(
    readonly compound: Compound,
    private readonly around: readonly Compound[],
    private readonly step: number,
  ) {}

  /** Atoms would have to be taken out first. */
  static suits = (compound: Compound): boolean => compound.factors.length > 0 && !whole(compound).rough;

  readonly addTo: Component["addTo"] = (numerators, exponentOf) => {
    const { length, frame } = numerators;
    const logOf = (sum: Compound): Complexes => sum.logTransform(length, (jumps) => exponentOf(jumps, "all"));
    const sharedLogOf = (sum: Compound): Complexes => {
      const owner = remembered(sum, this.points, () => ({}));
      const { re, im } = remembered(owner, `${frame.first} ${length}`, () => logOf(sum).read());
      return Complexes.of(re, im);
    };
    const [low, high] = [logOf(this.around[0]), logOf(this.around[2])];
    const rise = high.times(1).add(low, -1);
    if (frame.first === 0) {
      const bend = inScratch(() => sizeOf(high.add(low).add(sharedLogOf(this.around[1]), -2)) / sizeOf(rise));
      this.bend = Math.max(this.bend, Math.min(bend || 0, 1));
    }
    numerators.addSlope(sharedLogOf(this.compound), rise.times(0.5 / this.step), 1 / this.step);
  };

  /**
   * Undefined where no series settles.
   * @param scale The error is judged against this, if the answer is smaller.
   * @param tail The sum's own tail at the point.
   */
  answer(question: Question, scale: number, tail: number, effort: Effort): Reading | undefined {
    const read: Goal["read"] = ({ rest }) => {
      if (!(rest instanceof FilteredSeries) || rest.length > MOST_TERMS) return undefined;
      const { window, contour } = rest.frame;
      this.points = rest.frame;
      const shared = remembered(window, Slope, () => ({ ...window, shared: true }));
      const reading = new FilteredSeries(frameOf(this, shared, contour), rest.length).read(question);
      const curved = (2 / 3) * power(BEND_IN_TAIL * this.bend, 2) * Math.abs(reading.value);
      return { ...reading, error: reading.error + curved, floor: reading.floor + curved };
    };
    const goal = { question, tail, read, sizeOf: ({ value }: Reading) => Math.max(Math.abs(value), scale) };
    return solve(this.compound, goal, { ...effort, route: "transform" });
  }
}
