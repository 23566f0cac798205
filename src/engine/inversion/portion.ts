// What an inversion is run on: the whole law, its atoms alone, or the law without some atoms.
import { exp, expm1, log } from "../../wasm/elementary.js";
import type { Points } from "../../wasm/points.js";
import type { NumeratorTerm } from "../../wasm/transform.js";
import { affine, complexLog1p, type Complexes } from "../../wasm/vectors.js";
import type { Jumps } from "../measure/jumps.js";
import { atomsAbove } from "../measure/atoms.js";
import { atomsOnly } from "../measure/measure.js";
import type { Compound } from "./compound.js";

export type DeficitOf = (jumps: Jumps, ofAtoms: boolean) => Complexes;

export interface Portion {
  readonly name: string;
  readonly compound: Compound;
  readonly mass: number;
  /** Whether it still holds atoms above 0. */
  readonly rough: boolean;
  terms(deficitOf: DeficitOf): NumeratorTerm[];
}

function termOf(compound: Compound, deficitOf: DeficitOf, ofAtoms: boolean, sign: 1 | -1): NumeratorTerm {
  const logTransform = compound.logTransform((jumps) => deficitOf(jumps, ofAtoms));
  return { logTransform, logMass: ofAtoms ? compound.logAtomic() : 0, sign };
}

const hasBlur = ({ jumps }: Compound): boolean => jumps.some(({ blurred }) => blurred);

export function whole(compound: Compound): Portion {
  const terms = (deficitOf: DeficitOf): NumeratorTerm[] => [termOf(compound, deficitOf, false, 1)];
  return { name: "whole", compound, mass: 1, rough: hasBlur(compound), terms };
}

export function atomic(compound: Compound): Portion {
  const terms = (deficitOf: DeficitOf): NumeratorTerm[] => [termOf(compound, deficitOf, true, 1)];
  return { name: "atomic", compound, mass: exp(compound.logAtomic()), rough: true, terms };
}

export function continuous(compound: Compound): Portion {
  return {
    name: "continuous",
    compound,
    mass: -expm1(compound.logAtomic()),
    rough: hasBlur(compound),
    terms: (deficitOf) => [termOf(compound, deficitOf, false, 1), termOf(compound, deficitOf, true, -1)],
  };
}

/** The law without the atom at 0 and those that one jump makes. */
export function beyondOneJump(compound: Compound, atoms: Points): Portion {
  const mass = exp(compound.logZero()) + atomsAbove(atoms, 0);
  const jumps = [{ measure: atomsOnly({ atoms }), factor: 1, weight: 1 }];
  const terms = (deficitOf: DeficitOf): NumeratorTerm[] => {
    const all = termOf(compound, deficitOf, false, 1);
    if (!(mass > 0)) return [all];
    const { re, im } = complexLog1p(deficitOf(jumps, false), -1 / mass, 1);
    return [all, { logTransform: { re: affine(re, 1, log(mass)), im }, logMass: log(mass), sign: -1 }];
  };
  return { name: "rest", compound, mass: 1 - mass, rough: true, terms };
}
