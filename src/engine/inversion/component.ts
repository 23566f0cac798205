// What an inversion is run on: the whole law, its atoms alone, or the law without some atoms.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp, expm1 } from "../../wasm/elementary.js";
import { Numerators, type TailFrame } from "../../wasm/transform.js";
import { remembered } from "../cache.js";
import { NO_ATOMS, type Atoms } from "../measure/atoms.js";
import { continuousMass, totalMass, trueAtoms, type Jumps, type Term } from "../measure/jumps.js";
import { atomsOnly, massOf } from "../measure/measure.js";
import { Compound } from "./compound.js";

/** The Laplace exponent of some jumps, or of their true atoms alone. */
export type ExponentOf = (jumps: Jumps, part: "all" | "atoms") => Complexes;

export interface Component {
  readonly compound: Compound;
  readonly mass: number;
  /** The mass at 0 that it holds. */
  readonly zero: number;
  /** Whether it still holds atoms above 0. */
  readonly rough: boolean;
  addTo(numerators: Numerators, exponentOf: ExponentOf): void;
}

/** The numerators of a component's tail at `length` frequencies. They need scratch space. */
export function numeratorsOf(component: Component, length: number, frame: TailFrame, of: ExponentOf): Numerators {
  const numerators = new Numerators(length, frame);
  inScratch(() => component.addTo(numerators, of));
  return numerators;
}

function addWhole(compound: Compound, numerators: Numerators, exponentOf: (jumps: Jumps) => Complexes): void {
  numerators.addLaw(compound.logTransform(numerators.length, exponentOf), 0, 1);
}

/** With only the atoms kept, every other jump takes the sum out of sight, so its whole mass counts in the exponent. */
function addAtomic(compound: Compound, numerators: Numerators, exponentOf: ExponentOf, sign: 1 | -1): void {
  const log = compound.logTransform(numerators.length, (jumps) =>
    exponentOf(jumps, "atoms").addConstant(continuousMass(jumps)),
  );
  numerators.addLaw(log, compound.logAtomic(), sign);
}

// Atoms with less mass than this in all cannot show in eight digits of a tail of 1e-12, wherever they lie.
const NEGLIGIBLE_ATOMS = 1e-25;

/** Of the atoms above 0. */
export const massOfAtoms = (compound: Compound): number =>
  -exp(compound.logAtomic()) * expm1(compound.logZero() - compound.logAtomic());

export const hasAtoms = (compound: Compound): boolean =>
  compound.jumps.some(({ measure, atNodes }) => !atNodes && measure.atoms.count > 0) &&
  massOfAtoms(compound) > NEGLIGIBLE_ATOMS;

const hasNodes = ({ jumps }: Compound): boolean => jumps.some(({ atNodes }) => atNodes);

export const whole = (compound: Compound): Component =>
  remembered(compound, whole, () => ({
    compound,
    mass: 1,
    zero: exp(compound.logZero()),
    rough: hasNodes(compound) || hasAtoms(compound),
    addTo: (numerators, exponentOf) => addWhole(compound, numerators, (jumps) => exponentOf(jumps, "all")),
  }));

export const atomic = (compound: Compound): Component =>
  remembered(compound, atomic, () => ({
    compound,
    mass: exp(compound.logAtomic()),
    zero: exp(compound.logZero()),
    rough: true,
    addTo: (numerators, exponentOf) => addAtomic(compound, numerators, exponentOf, 1),
  }));

export const continuous = (compound: Compound): Component =>
  remembered(compound, continuous, () => ({
    compound,
    mass: -expm1(compound.logAtomic()),
    zero: 0,
    rough: hasNodes(compound),
    addTo(numerators, exponentOf) {
      inScratch(() => whole(compound).addTo(numerators, exponentOf));
      addAtomic(compound, numerators, exponentOf, -1);
    },
  }));

// Small enough that its square is lost, so that a complex step gives a slope with no difference taken.
const COMPLEX_STEP = 1e-30;

/** For each group, the probability of one given jump from it and no other, for each unit of that jump's mass. */
function oneJumpWeights(compound: Compound): number[] {
  const { groups } = compound;
  const zero = exp(compound.logZero());
  const { im } = compound.logTransformAt(groups.length, (jumps) =>
    Complexes.of(
      groups.map(() => totalMass(jumps)),
      groups.map((group) => (group === jumps ? COMPLEX_STEP : 0)),
    ),
  );
  return groups.map((_, i) => (zero > 0 ? (-zero * im[i]) / COMPLEX_STEP : 0));
}

/** The same sum with only the heavy atoms of its tables left as atoms, if they have some. */
export const withHeavyAtoms = (compound: Compound): Compound | undefined =>
  remembered(compound, withHeavyAtoms, () => {
    if (!compound.jumps.some(({ measure, atNodes }) => !atNodes && measure.heavyAtoms?.count)) return undefined;
    const heavy = (term: Term): Term => {
      const { measure } = term;
      const atoms = measure.atoms.areFew ? measure.atoms : (measure.heavyAtoms ?? NO_ATOMS);
      // Only its atoms and its mass are ever read.
      return { ...term, measure: { ...atomsOnly(atoms), mass: massOf(measure) - atoms.mass } };
    };
    const factors = compound.factors.map(({ driver, jumps }) => ({
      driver,
      jumps: jumps.map((group) => group.map(heavy)),
    }));
    const result = new Compound(factors);
    return result.isTable ? undefined : result;
  });

/** The atoms that exactly one jump makes, less those that are atoms of `heavy` too. */
export const oneJumpAtoms = (compound: Compound, heavy?: Compound): Atoms =>
  remembered(heavy ?? compound, oneJumpAtoms, () => {
    const weights = oneJumpWeights(compound);
    const weighted = ({ groups }: Compound, sign: number): Jumps =>
      groups.flatMap((jumps, i) => jumps.map((term) => ({ ...term, weight: sign * term.weight * weights[i] })));
    return trueAtoms([...weighted(compound, 1), ...(heavy ? weighted(heavy, -1) : [])]);
  });

/** The law without its atom at 0, without every atom of `heavy`, and if `singles`, without those that one jump makes. */
export const beyondAtoms = (compound: Compound, heavy: Compound | undefined, singles: boolean): Component =>
  remembered(heavy ?? compound, singles, () => {
    const weights = singles ? oneJumpWeights(compound) : [];
    const taken = (singles ? oneJumpAtoms(compound, heavy).mass : 0) + (heavy ? 0 : exp(compound.logZero()));
    const addTo: Component["addTo"] = (numerators, exponentOf) => {
      const single = Complexes.zeros(singles ? numerators.length : 0);
      addWhole(compound, numerators, (jumps) => {
        const all = exponentOf(jumps, "all");
        if (singles)
          single.add(
            continuousMass(jumps) === 0 ? all : exponentOf(jumps, "atoms"),
            weights[compound.groups.indexOf(jumps)],
          );
        return all;
      });
      const ofHeavy: ExponentOf = (jumps, part) => {
        const exponent = exponentOf(jumps, part);
        if (singles) single.add(exponent, -weights[heavy?.groups.indexOf(jumps) ?? 0]);
        return exponent;
      };
      if (heavy) addAtomic(heavy, numerators, ofHeavy, -1);
      if (singles) numerators.subtractMeasure(single, taken);
    };
    const mass = heavy ? -expm1(heavy.logAtomic()) - taken : -expm1(compound.logZero()) - oneJumpAtoms(compound).mass;
    return { compound, mass, zero: 0, rough: true, addTo };
  });
