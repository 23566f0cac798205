// The jumps of any source: N(w) = ∫ rate(s)·T_s(w / factor(s)) ds, spell by spell.
import { cached, total } from "../arithmetic.js";
import { merged, type Jumps, type Term } from "../measure/jumps.js";
import { atomsOnly, continuousOnly, type Measure } from "../measure/measure.js";
import { unresolvedError, type Panel } from "../mesh.js";
import { measuresAtNodes, probesOf, slicesOf, type Slice } from "./slices.js";
import { smeared, weightsOf } from "./smeared.js";
import { FEW_ATOMS, type Source } from "./source.js";
import { FACTOR, isFlat, RATE, spellsOf } from "./spells.js";

/** One term for each measure and factor. */
function collected(terms: readonly Term[]): Term[] {
  const weights = new Map<Measure, Map<number, number>>();
  for (const { measure, factor, weight } of terms) {
    const byFactor = cached(weights, measure, () => new Map<number, number>());
    byFactor.set(factor, (byFactor.get(factor) ?? 0) + weight);
  }
  return [...weights].flatMap(([measure, byFactor]) =>
    Array.from(byFactor, ([factor, weight]) => ({ measure, factor, weight })),
  );
}

export function generalJumps(source: Source, level: number): Jumps {
  const spells = spellsOf(source, probesOf(source), level);
  const fixed: Term[] = [];
  const blurred: Term[] = [];
  const moving: (Slice & { spell: Panel })[] = [];
  for (const spell of spells) {
    const slices = slicesOf(source, spell);
    if (slices && isFlat(spell)) {
      const factor = 0.5 * (spell.least(FACTOR) + spell.peak(FACTOR));
      fixed.push(...slices.map(({ measure, rates }) => ({ measure, factor, weight: total(weightsOf(spell, rates)) })));
    } else if (slices && slices[0].measure.atoms.values.length <= FEW_ATOMS) {
      moving.push(...slices.map((slice) => ({ ...slice, spell })));
    } else {
      // What cannot be followed through the spell is frozen at the nodes of the rule.
      const [weights, factors] = [weightsOf(spell, spell.values(RATE)), spell.values(FACTOR)];
      measuresAtNodes(source, spell).forEach((measure, node) => {
        const term = { factor: factors[node], weight: weights[node] };
        if (!(term.factor > 0 && term.weight > 0)) return;
        if (measure.atoms.values.length > 0) blurred.push({ ...term, measure: atomsOnly(measure), blurred: true });
        if (measure.mass > 0 && !slices) fixed.push({ ...term, measure: continuousOnly(measure) });
      });
      for (const { measure, rates } of slices ?? [])
        if (measure.mass > 0) moving.push({ measure: continuousOnly(measure), rates, spell });
    }
  }
  const terms = collected(fixed);
  if (moving.length > 0) terms.push({ measure: smeared(moving), factor: 1, weight: 1 });
  const error = unresolvedError(spells);
  return [
    ...(terms.length > 1 || error > 0 ? [{ measure: merged(terms, error), factor: 1, weight: 1 }] : terms),
    ...blurred,
  ];
}
