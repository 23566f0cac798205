// From points in time to the measure of their jumps, by the quickest path that applies.
import { once } from "../arithmetic.js";
import { NO_ATOMS } from "../measure/atoms.js";
import { merged, type Jumps } from "../measure/jumps.js";
import { massOf, type Measure } from "../measure/measure.js";
import { erlangsOf, type Erlangs } from "./erlang.js";
import { exponentialJumps } from "./exponential.js";
import { generalJumps } from "./general.js";
import { FOLLOWED_ATOMS, FLAT, spanOf, type Source } from "./source.js";

/** A measure whose transform is elementary. Its tail, which only the lattice needs, is made on demand. */
function withClosedForm({ triples, mass }: Erlangs, general: () => Jumps): Measure {
  const tabulated = once(() => merged(general()));
  let scale = 0;
  for (let i = 0; i < triples.length; i += 3) scale = Math.max(scale, triples[i + 1] * Math.max(triples[i + 2], 1));
  return {
    mass,
    erlangs: triples,
    tail: (sizes) => tabulated().tail(sizes),
    atoms: NO_ATOMS,
    kinks: [],
    scale,
    highest: Infinity,
    tailIndex: Infinity,
  };
}

/** @param level How many times to halve the panels of time, where `isRefinable`. */
export function jumpsOf(source: Source, level: number): Jumps {
  const { regular, sizes } = source;
  const span = spanOf(source);
  if (span === 0 || regular?.rate === 0 || (sizes.base && massOf(sizes.base) === 0)) return [];
  if (regular && sizes.base && Math.abs(regular.force * span) <= FLAT) {
    const measure = sizes.at(source.anchor + (source.direction * span) / 2);
    return [{ measure, factor: regular.first * (1 - (regular.force * span) / 2), weight: regular.rate * span }];
  }
  const general = (): Jumps => exponentialJumps(source) ?? generalJumps(source, level);
  const erlangs = erlangsOf(source);
  if (!erlangs) return general();
  return erlangs.mass > 0 ? [{ measure: withClosedForm(erlangs, general), factor: 1, weight: 1 }] : [];
}

/** Whether the jumps may rest on a quadrature in time whose error only a finer one can show. */
export function isRefinable(source: Source, factorMoves: boolean): boolean {
  const { sizes } = source;
  return sizes.refinable || (factorMoves && (sizes.base ?? sizes.at(source.anchor)).atoms.count > FOLLOWED_ATOMS);
}
