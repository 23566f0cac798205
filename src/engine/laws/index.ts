// From a resolved model to its law.
import { ModelError, pathTo } from "../../model/errors.js";
import type { Payout } from "../../model/payout.js";
import type { Process, Resolved } from "../../model/resolved.js";
import { total } from "../arithmetic.js";
import { Compound } from "../inversion/compound.js";
import { Bands } from "../measure/payout.js";
import { partOfProcess } from "../parts/process.js";
import { claimLaw, nothing } from "./claim.js";
import { largestLaw } from "./largest.js";
import type { Law } from "./law.js";
import { MappedLaw } from "./mapped.js";
import { RefinedLaw } from "./refined.js";
import { ShiftedLaw } from "./shifted.js";
import { singlePart } from "./single.js";
import { SumLaw } from "./sum.js";

const isProcess = (part: Resolved): part is Process => part.kind === "process";
const flattened = (model: Resolved): Resolved[] =>
  model.kind === "portfolio" ? model.parts.flatMap(flattened) : [model];

function refined(lawAt: (level: number) => { law: Law; refinable: boolean }): Law {
  const { law, refinable } = lawAt(0);
  return refinable ? new RefinedLaw(law, (level) => lawAt(level).law) : law;
}

function sumOf(models: readonly Resolved[], nominal: boolean): Law {
  const singles = models.filter((model) => !isProcess(model)).map((model) => lawOf(model, nominal));
  if (models.length === 1 && singles.length === 1) return singles[0];
  return refined((level) => {
    const made = models.filter(isProcess).map((process) => partOfProcess(process, level, nominal));
    const [law, shift] = [
      new SumLaw(
        made.map(({ part }) => part),
        singles,
      ),
      total(made.map(({ shift }) => shift)),
    ];
    return { law: shift > 0 ? new ShiftedLaw(law, shift) : law, refinable: made.some(({ part }) => part.refinable) };
  });
}

function largestOf(models: readonly Resolved[]): Law {
  const perpetual = models.filter(isProcess).find(({ model }) => model.horizon === "perpetual");
  if (perpetual) {
    throw new ModelError(
      pathTo(perpetual.path, "horizon"),
      "perpetual",
      "a number of years: claims are compared before discounting, so endless claims have no largest",
    );
  }
  const singles = models.filter((model) => !isProcess(model)).map((model) => lawOf(model));
  return refined((level) => {
    const parts = models.filter(isProcess).map((process) => partOfProcess(process, level, true).part);
    const compound = new Compound([...parts, ...singles.map(singlePart)]);
    const law =
      compound.factors.length > 0
        ? largestLaw(compound, Math.max(0, ...singles.map(({ lowest }) => lowest)))
        : nothing();
    return { law, refinable: parts.some(({ refinable }) => refinable) };
  });
}

export const withPayout = (law: Law, payout: Payout): Law =>
  payout.isIdentity ? law : new MappedLaw(law, new Bands(payout));

/** @param nominal Whether to leave claims undiscounted. */
export function lawOf(model: Resolved, nominal = false): Law {
  switch (model.kind) {
    case "claim":
      return withPayout(claimLaw(model.severity, model.gamma), model.payout);
    case "mapped":
      return withPayout(lawOf(model.inner, nominal), model.payout);
    case "largest":
      return largestOf(model.parts);
    case "process":
    case "portfolio":
      return sumOf(flattened(model), nominal);
    default:
      throw new Error(`The engine has no law of the kind ${model.kind}.`);
  }
}
