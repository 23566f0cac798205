// The jumps of any source: N(w) = ∫ rate(s)·T_s(w / factor(s)) ds, panel by panel.
import { cached, total } from "../arithmetic.js";
import { merged, type Jumps, type Term } from "../measure/jumps.js";
import { atomsOnly, continuousOnly, type Measure } from "../measure/measure.js";
import { unresolvedError, type Panel } from "../mesh.js";
import { measuresAtNodes, probesOf, slicesOf, type Slice } from "./slices.js";
import { scaleMixture, weightsOf } from "./scale-mixture.js";
import { FOLLOWED_ATOMS, type Source } from "./source.js";
import { FACTOR, isFlat, RATE, timePanelsOf } from "./time-panels.js";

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
  const panels = timePanelsOf(source, probesOf(source), level);
  const fixed: Term[] = [];
  const atNodes: Term[] = [];
  const moving: (Slice & { panel: Panel })[] = [];
  for (const panel of panels) {
    const slices = slicesOf(source, panel);
    if (slices && isFlat(panel)) {
      const factor = 0.5 * (panel.least(FACTOR) + panel.peak(FACTOR));
      fixed.push(...slices.map(({ measure, rates }) => ({ measure, factor, weight: total(weightsOf(panel, rates)) })));
    } else if (slices && slices[0].measure.atoms.count <= FOLLOWED_ATOMS) {
      moving.push(...slices.map((slice) => ({ ...slice, panel })));
    } else {
      // What cannot be followed through the panel is frozen at the nodes of the rule.
      const [weights, factors] = [weightsOf(panel, panel.values(RATE)), panel.values(FACTOR)];
      measuresAtNodes(source, panel).forEach((measure, node) => {
        const term = { factor: factors[node], weight: weights[node] };
        if (!(term.factor > 0 && term.weight > 0)) return;
        if (measure.atoms.count > 0) atNodes.push({ ...term, measure: atomsOnly(measure.atoms), atNodes: true });
        if (measure.mass > 0 && !slices) fixed.push({ ...term, measure: continuousOnly(measure) });
      });
      for (const { measure, rates } of slices ?? [])
        if (measure.mass > 0) moving.push({ measure: continuousOnly(measure), rates, panel });
    }
  }
  const terms = collected(fixed);
  if (moving.length > 0) terms.push({ measure: scaleMixture(moving), factor: 1, weight: 1 });
  const error = unresolvedError(panels);
  return [
    ...(terms.length > 1 || error > 0 ? [{ measure: merged(terms, error), factor: 1, weight: 1 }] : terms),
    ...atNodes,
  ];
}
