// What contracts do to a model: stop it at a date, and put a layer on each of its claims.
import { arrivalsOf } from "../model/arrivals/index.js";
import { largestClaimOf, onEachClaim, refusalOf, type Refusal } from "../model/each-claim.js";
import { ModelError } from "../model/errors.js";
import { definitionOf } from "../model/nodes/index.js";
import { IDENTITY, layerPayout } from "../model/payout.js";
import { partsOf, withParts, type Process, type Resolved } from "../model/resolved.js";
import { tableUpTo } from "../model/table-rows.js";
import type { Horizon, Layer } from "../model/types.js";

/** The model with its time ended at `time`, whatever its horizon was. */
export function upTo(model: Resolved, time: number): Resolved {
  if (model.kind === "process") return definitionOf(model.model).process?.upTo(model.model, model, time) as Process;
  if (model.kind === "table") return tableUpTo(model, time);
  if (model.kind === "claim")
    throw new ModelError("model", model.severity, "a model with arrivals: a single claim has no date");
  const stopped = withParts(model, (part) => upTo(part, time));
  if (model.kind !== "truncated") return stopped;
  const allowed = "a model with a value at each date: a condition on the total belongs to its horizon alone";
  throw new ModelError(model.path, { type: model.kind }, allowed);
}

/** The model with one more claim, of a known amount, that has already come. */
export function withKnownClaim(model: Resolved, amount: number): Resolved {
  if (amount === 0) return model;
  const severity = { type: "discrete", values: [amount] } as const;
  return { kind: "portfolio", parts: [model, { kind: "claim", severity, gamma: 0, payout: IDENTITY }] };
}

const refuse: Refusal = (part) => {
  const value = part.kind === "process" ? part.model : "a total";
  return refusalOf("model", value, "for the layer to apply to each")(part);
};

/** The model of what the layer pays on each claim. */
export const withClaimLayer = (model: Resolved, layer: Layer): Resolved =>
  onEachClaim(model, layerPayout(layer), refuse, true);

/** The largest claim of a model that `withClaimLayer` accepts. */
export const largestOf = (model: Resolved): Resolved =>
  largestClaimOf(onEachClaim(model, IDENTITY, refuse, true), refuse);

export const processesOf = (model: Resolved): Process[] =>
  model.kind === "process" ? [model] : partsOf(model).flatMap(processesOf);

/** The horizons of the model's processes. */
export const horizonsOf = (model: Resolved): Horizon[] =>
  model.kind === "process"
    ? [model.model.horizon]
    : model.kind === "table"
      ? [model.years]
      : partsOf(model).flatMap(horizonsOf);

/** Times at which the law of the claims so far does not change smoothly, as far as the model's fields show them. */
export function breaksOf(model: Resolved): number[] {
  return processesOf(model).flatMap(({ model }) =>
    "arrivals" in model ? (arrivalsOf(model.arrivals).breaks?.(model.arrivals, Number(model.horizon) || 0) ?? []) : [],
  );
}
