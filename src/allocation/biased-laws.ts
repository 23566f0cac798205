// E[X_i; X > x] is the mean of X_i times the tail of X under the law that weights each outcome by X_i. That law is a
// sum like any other: mostly the total itself, plus one more claim that is chosen in proportion to its size.
import { once } from "../engine/arithmetic.js";
import { drawOf } from "../engine/drivers/compose.js";
import { POISSON, type Factor, type Resolution } from "../engine/drivers/driver.js";
import { jointOf, type Joint } from "../engine/drivers/shared.js";
import { exact } from "../engine/estimate.js";
import { sizeOf } from "../engine/laws/index.js";
import type { Size } from "../engine/laws/law.js";
import { SumLaw } from "../engine/laws/sum.js";
import { biasedBySize, biasedJumps } from "../engine/measure/biased.js";
import { jumpsOfMeasure, merged, totalMass, type Jumps, type Term } from "../engine/measure/jumps.js";
import { arrivalsOf } from "../model/arrivals/index.js";
import { hasArrivals, independentSets, sharedBy, termsOfSum } from "../model/drivers.js";
import { ModelError } from "../model/errors.js";
import type { Driven, Resolved } from "../model/resolved.js";
import { shapeOfResolved } from "../model/shape.js";

/** One term of a part. */
export interface Biased {
  readonly part: number;
  readonly mean: number;
  readonly law: Size;
}

export interface BiasedLaws {
  readonly total: Size;
  readonly terms: readonly Biased[];
}

/** A term that is independent of all others. */
function alone(size: Size): Pick<Joint, "biasedBy"> {
  return {
    biasedBy() {
      const factors = size.factors();
      const arePoisson = factors.every(({ driver }) => driver.addLogTransform === POISSON.addLogTransform);
      const jumps = arePoisson
        ? biasedJumps(factors.flatMap(({ jumps }) => jumps[0]))
        : jumpsOfMeasure(biasedBySize(size.measure()));
      return { factors: [...(arePoisson ? factors : []), drawOf(jumps)], mean: totalMass(jumps) };
    },
  };
}

/** Whether a driver's own formula serves a term that shares it with no other. It saves a table of the term's law. */
function hasOwnFormula(term: Resolved): boolean {
  if (!hasArrivals(term)) return false;
  const { sharing } = arrivalsOf(term.model.arrivals);
  try {
    return sharing !== undefined && !sharing.isInstant && sharedBy([term]) !== undefined;
  } catch (error) {
    if (error instanceof ModelError) return false;
    throw error;
  }
}

/** @param refinable Whether any factor rests on a quadrature in time. */
export function lawOfFactors(
  factors: () => readonly Factor[],
  whole: Resolved,
  resolution: Resolution,
  refinable: boolean,
): Size {
  const { lowest, highest, tailIndex } = shapeOfResolved(whole);
  // Only its tail is read.
  const process = { factors: once(factors), cumulant: () => exact(NaN), range: [lowest, highest] as const, refinable };
  return new SumLaw([process], [], () => tailIndex, resolution.effort);
}

/** The jumps of many lines as few measures, whose transforms every biased law then shares. */
function pooled(jumps: Jumps): Jumps {
  const kindOf = ({ measure, atNodes }: Term): string =>
    atNodes || measure.atoms.count + measure.kinks.length > 0 ? "" : measure.erlangs ? "erlang" : "smooth";
  return ["", "erlang", "smooth"].flatMap((kind) => {
    const own = jumps.filter((term) => kindOf(term) === kind);
    return kind === "" || own.length < 2 ? own : [{ measure: merged(own), factor: 1, weight: 1 }];
  });
}

export function biasedLawsOf(parts: readonly Resolved[], whole: Resolved, resolution: Resolution): BiasedLaws {
  const owned = parts.flatMap((model, part) => termsOfSum(model).map((term) => ({ term, part })));
  const sets = independentSets(owned.map(({ term }) => term)).map((places) => {
    const terms = places.map((place) => owned[place].term);
    const owners = places.map((place) => owned[place].part);
    if (terms.length === 1 && !hasOwnFormula(terms[0])) {
      const size = sizeOf(terms[0], resolution, "worth");
      return { owners, process: size, ...alone(size) };
    }
    return { owners, ...jointOf(sharedBy(terms as Driven[]), resolution, "worth") };
  });
  const refinable = sets.some(({ process }) => process.refinable);
  const factorsOf = (some: typeof sets): Factor[] => some.flatMap(({ process }) => process.factors());
  const points = factorsOf(sets).filter(({ driver }) => driver === POISSON);
  const pool = { driver: POISSON, jumps: [pooled(points.flatMap(({ jumps }) => jumps[0]))] };
  const withPool = (factors: Factor[]): Factor[] =>
    points.every((factor) => factors.includes(factor))
      ? [pool, ...factors.filter((factor) => !points.includes(factor))]
      : factors;
  const terms = sets.flatMap((set) =>
    set.owners.flatMap((part, line) => {
      const { factors, mean } = set.biasedBy(line);
      const all = (): Factor[] => withPool([...factorsOf(sets.filter((other) => other !== set)), ...factors]);
      return mean > 0 ? [{ part, mean, law: lawOfFactors(all, whole, resolution, refinable) }] : [];
    }),
  );
  return { total: lawOfFactors(() => withPool(factorsOf(sets)), whole, resolution, refinable), terms };
}
