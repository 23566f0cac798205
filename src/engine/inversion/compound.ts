// A sum of independent parts, as both inversion routes see it.
import { log } from "../../wasm/elementary.js";
import type { Points } from "../../wasm/points.js";
import { complexSum, filled, type Complexes } from "../../wasm/vectors.js";
import { commonUnit, once, total } from "../arithmetic.js";
import {
  continuousMass,
  costOfJumps,
  errorOfJumps,
  kinksOfJumps,
  totalMass,
  trueAtoms,
  type Jumps,
} from "../measure/jumps.js";
import { tableError, typicalSize } from "../measure/measure.js";
import type { Part, Transform } from "../parts/part.js";
import { Store } from "./store.js";

export const realOnly = (re: Float64Array): Complexes => ({ re, im: filled(re.length, 0) });

export interface Factor extends Transform {
  readonly kind: Part["kind"];
  readonly zero?: () => number;
}

/** Poisson parts add up to one, which saves a transform for each. */
function factorsOf(parts: readonly Part[]): Factor[] {
  const all = parts
    .map(({ kind, zero, transform }) => ({ ...transform(), kind, zero }))
    .filter(({ jumps }) => jumps.some((group) => group.length > 0));
  const poisson = all.filter(({ kind, zero }) => kind === "poisson" && !zero);
  if (poisson.length < 2) return all;
  const joint = { ...poisson[0], jumps: [poisson.flatMap(({ jumps }) => jumps[0])] };
  return [joint, ...all.filter((factor) => !poisson.includes(factor))];
}

export class Compound {
  readonly factors: readonly Factor[];
  readonly groups: readonly Jumps[];
  /** Every jump, whatever its group. */
  readonly jumps: Jumps;
  /** Whether a part is one draw from a law. Such a part has no rate, so its large values cannot be set apart. */
  readonly hasSingle: boolean;
  /** What inversions have made, for the next query. */
  readonly store = new Store();

  constructor(parts: readonly Part[]) {
    this.factors = factorsOf(parts);
    this.groups = this.factors.flatMap(({ jumps }) => jumps);
    this.jumps = this.groups.flat();
    this.hasSingle = this.factors.some(({ kind }) => kind === "single");
  }

  logTransform(deficitOf: (jumps: Jumps) => Complexes): Complexes {
    return complexSum(this.factors.map((factor) => [1, factor.logTransform(factor.jumps.map(deficitOf))]));
  }

  /** The log of the probability that no jump falls in a set, from that set's mass in each group. */
  private logOfNone(massOf: (jumps: Jumps) => number): number {
    return total(
      this.factors.map(({ kind, jumps, zero, logTransform }) => {
        if (kind === "single") return log((zero?.() ?? 0) + (totalMass(jumps[0]) - massOf(jumps[0])));
        return zero?.() === 0
          ? -Infinity
          : logTransform(jumps.map((group) => realOnly(Float64Array.of(massOf(group))))).re[0];
      }),
    );
  }

  readonly logZero = once(() => this.logOfNone(totalMass));
  /** The log of the mass of all the sum's atoms, that at 0 included. */
  readonly logAtomic = once(() => (this.isDiscrete() ? 0 : Math.min(this.logOfNone(continuousMass), 0)));
  readonly isDiscrete = once(
    () => continuousMass(this.jumps) === 0 && this.factors.every(({ kind, zero }) => kind === "single" || !zero),
  );

  /** The atoms of the jumps. */
  readonly atoms = once((): Points => trueAtoms(this.jumps));
  /** What every atom of the sum is a multiple of. */
  readonly unit = once(() => commonUnit(this.atoms().values));
  /** The sizes at which the jumps' tail is not smooth. */
  readonly marks = once(() => [...this.atoms().values, ...kinksOfJumps(this.jumps)]);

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
    const own = total(this.factors.map(({ cost }) => cost));
    return { term: own + costOfJumps(this.jumps), point: own / 2 + 25 * this.groups.length };
  });

  /** The relative error of the measures of jumps, as far as they have been tabulated. */
  get error(): number {
    return Math.max(errorOfJumps(this.jumps), errorOfJumps(this.factors.flatMap(({ inner = [] }) => inner.flat())));
  }

  /** The absolute error that laws which were themselves inverted bring with them. */
  get noise(): number {
    return total(
      this.factors.map(({ kind, jumps }) => (kind === "single" ? tableError(jumps[0][0].measure, "noise") : 0)),
    );
  }
}
