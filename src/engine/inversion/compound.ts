// A sum of independent processes, as the inversion sees it.
import { Complexes, inScratch, type ComplexArrays } from "../../wasm/complex.js";
import { commonUnit, once, total } from "../arithmetic.js";
import { logOfNone } from "../drivers/compose.js";
import { POISSON, type Factor } from "../drivers/driver.js";
import { Atoms, FEW_ATOMS } from "../measure/atoms.js";
import { continuousMass, costOfJumps, kinksOfJumps, totalMass, trueAtoms, type Jumps } from "../measure/jumps.js";
import { typicalSize } from "../measure/measure.js";

/** Poisson processes add up to one, which saves a transform for each. */
function merged(all: readonly Factor[]): Factor[] {
  const busy = all.filter(({ jumps }) => jumps.some((group) => group.length > 0));
  const poisson = busy.filter(({ driver }) => driver === POISSON);
  if (poisson.length < 2) return busy;
  const joint = { driver: POISSON, jumps: [poisson.flatMap(({ jumps }) => jumps[0])] };
  return [joint, ...busy.filter(({ driver }) => driver !== POISSON)];
}

export class Compound {
  readonly factors: readonly Factor[];
  readonly groups: readonly Jumps[];
  /** Every jump, whatever its group. */
  readonly jumps: Jumps;
  /** Whether a factor's transform is 1 less an exponent, and so has no digits where it is small. */
  readonly cancels: boolean;
  /** How many atoms the jumps have. Those of different terms are counted apart, unless they are few. */
  readonly atomCount: number;

  constructor(factors: readonly Factor[]) {
    this.factors = merged(factors);
    this.groups = this.factors.flatMap(({ jumps }) => jumps);
    this.jumps = this.groups.flat();
    this.cancels = this.factors.some(({ driver }) => driver.cancelsBelow !== undefined);
    this.atomCount = total(this.jumps.map(({ measure }) => measure.atoms.count));
    const [areFew, areTrue] = [
      this.jumps.every(({ measure }) => measure.atoms.areFew),
      this.jumps.every(({ atNodes }) => !atNodes),
    ];
    if (this.atomCount > FEW_ATOMS && areFew && areTrue) this.atomCount = this.atoms().count;
  }

  /** From the Laplace exponent of each group of jumps, at `length` points. It needs scratch space. */
  logTransform(length: number, exponentOf: (jumps: Jumps) => Complexes): Complexes {
    const sum = Complexes.zeros(length);
    for (const { driver, jumps } of this.factors) inScratch(() => driver.addLogTransform(jumps.map(exponentOf), sum));
    return sum;
  }

  /** The same, as arrays. */
  logTransformAt(length: number, exponentOf: (jumps: Jumps) => Complexes): ComplexArrays {
    return inScratch(() => this.logTransform(length, exponentOf).read());
  }

  /** The log of the probability that no jump falls in a set, from that set's mass in each group. */
  private logOfNone(massOf: (jumps: Jumps) => number): number {
    return total(this.factors.map(({ driver, jumps }) => logOfNone(driver, jumps.map(massOf))));
  }

  readonly logZero = once(() => this.logOfNone(totalMass));
  /** The log of the mass of all the sum's atoms, that at 0 included. */
  readonly logAtomic = once(() => (this.isDiscrete() ? 0 : Math.min(this.logOfNone(continuousMass), 0)));
  readonly isDiscrete = once(
    () => continuousMass(this.jumps) === 0 && this.factors.every(({ driver }) => !driver.endless),
  );

  /** Whether the jumps hold too many atoms for those of their sum to be listed, as an event table does. */
  get isTable(): boolean {
    return this.atomCount > FEW_ATOMS;
  }

  private knownAtoms?: Atoms;

  /** The atoms of the jumps. */
  atoms(): Atoms {
    return (this.knownAtoms ??= trueAtoms(this.jumps));
  }

  /** Some of the atoms' values, from all over their list. */
  readonly sample = once((): number[] => {
    const terms = this.jumps.filter(({ measure, atNodes }) => !atNodes && measure.atoms.count > 0);
    const each = Math.ceil(FEW_ATOMS / terms.length);
    return terms.flatMap(({ measure: { atoms }, factor }) => {
      const count = Math.min(each, atoms.count);
      const chosen = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * atoms.count) / count));
      return chosen.map((index) => factor * atoms.listed.values[index]).filter((value) => value > 0);
    });
  });

  /** What every atom of the sum is a multiple of. */
  readonly unit = once(() => commonUnit(this.atoms().listed.values));
  /** A multiple of `unit` that costs no pass over a table, or undefined if there is no unit. */
  readonly unitOfSample = once(() => (this.isTable ? commonUnit(this.sample()) : this.unit()));

  /** The sizes at which the jumps' tail is not smooth. The unit of a table stands for its atoms. */
  readonly kinks = once((): number[] => {
    const unit = this.isTable && !this.isDiscrete() && this.unitOfSample() && this.unit();
    return [...(unit ? [unit] : this.isTable ? [] : this.atoms().sorted.values), ...kinksOfJumps(this.jumps)];
  });

  /** A size that tells the magnitude of a jump. */
  readonly size = once(() => {
    let [size, heaviest] = [1, -1];
    for (const term of this.jumps) {
      const typical = term.factor * typicalSize(term.measure);
      const heft = typical * totalMass([term]);
      if (heft > heaviest) [size, heaviest] = [typical, heft];
    }
    return size;
  });

  /** Roughly the nanoseconds for one term of a series, and for one point of a lattice. */
  readonly cost = once(() => {
    const own = total(this.factors.map(({ driver }) => driver.cost));
    const tables = this.jumps.filter(({ measure }) => measure.mass > 0).length;
    return { term: own + costOfJumps(this.jumps), point: own / 2 + 14 + 8 * this.groups.length + 15 * tables };
  });
}
