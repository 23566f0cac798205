// The method "simulation" of the queries.
import { clamp } from "../engine/arithmetic.js";
import { remembered } from "../engine/cache.js";
import type { Effort, Estimate, Sampling } from "../engine/estimate.js";
import { lawOf } from "../engine/laws/index.js";
import type { Law } from "../engine/laws/law.js";
import { meanOfTerms } from "../engine/laws/programme.js";
import { exactOrSimulated, setSampler } from "../engine/laws/sampled.js";
import { setRuinSampler } from "../engine/ruin/simulated.js";
import { paidByTerm } from "../model/nodes/programme.js";
import type { Payout } from "../model/payout.js";
import { mapped, type Resolved } from "../model/resolved.js";
import { shapeOfResolved } from "../model/shape.js";
import { prepareTree } from "./prepare.js";
import { nearestExact } from "./programme.js";
import { ruinBySimulation } from "./ruin.js";
import { SampleLaw, type Sample } from "./sample-law.js";
import { isGroup, treeOf, type Tree } from "./tree.js";
import { checkPaths } from "./work.js";

// By default a query takes this many paths, or as many as hold this many claims, which is about half a second.
const [USUAL_PATHS, USUAL_POINTS, FEWEST_PATHS] = [1_000_000, 30_000_000, 10_000];

const undiscounted = (tree: Tree): Tree =>
  isGroup(tree) ? { ...tree, parts: tree.parts.map(undiscounted) } : { ...tree, interest: undefined, logGrowth: 0 };

function newSample(model: Resolved, nominal: boolean, sampling: Sampling): Sample {
  if (model.kind === "mapped") return paid(sampleOf(model.inner, nominal, sampling), model.payout);
  const prepared = prepareTree(nominal ? undiscounted(treeOf(model)) : treeOf(model));
  const paths = sampling.paths ?? clamp(Math.ceil(USUAL_POINTS / prepared.work), FEWEST_PATHS, USUAL_PATHS);
  checkPaths(prepared.work, paths);
  const [totals, controls] = [
    new Float64Array(paths),
    model.kind === "programme" ? new Float64Array(paths) : undefined,
  ];
  prepared.run(sampling.seed, 0, { totals, controls });
  return {
    values: totals,
    controls: controls && model.kind === "programme" ? paidOnEach(controls, nearestExact(model).onTotal) : undefined,
  };
}

const paidOnEach = (values: Float64Array, payout: Payout): Float64Array => {
  if (payout.isIdentity) return values;
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = payout.of(values[i]);
  return result;
};

const paid = ({ values, controls }: Sample, payout: Payout): Sample => ({
  values: paidOnEach(values, payout),
  controls: controls && paidOnEach(controls, payout),
});

function sampleOf(model: Resolved, nominal: boolean, sampling: Sampling): Sample {
  return remembered(
    model,
    `sample ${nominal} ${sampling.paths} ${sampling.seed}`,
    () => newSample(model, nominal, sampling),
    ({ values }) => 3 * values.length,
  );
}

/** The model whose values are the controls of this one's sample. */
function controlOf(model: Resolved): Resolved | undefined {
  if (model.kind === "programme") return paidByTerm(model, nearestExact(model));
  const inner = model.kind === "mapped" ? controlOf(model.inner) : undefined;
  return inner && model.kind === "mapped" ? mapped(inner, model.payout) : undefined;
}

function simulatedLaw(model: Resolved, nominal: boolean, sampling: Sampling): Law {
  const control = controlOf(model);
  const meanOf = (term: Resolved, effort: Effort): Estimate =>
    exactOrSimulated((own) => lawOf(term, nominal).cumulant(1, own), effort);
  // Ceded and net then add up to the gross, since both are made of the same covers.
  const mean = (effort: Effort): Estimate | undefined =>
    model.kind === "programme" && !model.switches ? meanOfTerms(model, (term) => meanOf(term, effort)) : undefined;
  const known = { shape: shapeOfResolved(model), control: control && lawOf(control, nominal), mean };
  return new SampleLaw(() => sampleOf(model, nominal, sampling), known);
}

function enabled(): () => void {
  const enable = (): void => {
    setSampler(simulatedLaw);
    setRuinSampler(ruinBySimulation);
  };
  enable();
  return enable;
}

/**
 * Keeps the simulator in a bundle, for `{ method: "simulation" }`. A bundler drops it from a page that does not call
 * this. Without a bundler it is always there, and the call changes nothing.
 */
export const enableSimulation: () => void = /* @__PURE__ */ enabled();
