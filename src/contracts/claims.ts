// What contracts do to a model: stop it at a date, and put a layer on each of its claims.
import { ModelError } from "../model/errors.js";
import type { Resolved } from "../model/resolved.js";
import type { Curve, Layer } from "../model/types.js";

/** The model with its horizon at `time`, whatever it was. */
export function upTo(model: Resolved, time: number): Resolved {
  switch (model.kind) {
    case "claim":
      throw new ModelError("model", model.severity, "a model with arrivals: a single claim has no date");
    case "process": {
      const start = model.model.type === "claimCount" ? (model.model.start ?? 0) : 0;
      return { ...model, model: { ...model.model, horizon: Math.max(time, start) } };
    }
    case "stopLoss":
      return { ...model, inner: upTo(model.inner, time) };
    default:
      return { ...model, parts: model.parts.map((part) => upTo(part, time)) } as Resolved;
  }
}

/** The model of what the layer pays on each claim. */
export function withClaimLayer(model: Resolved, layer: Layer): Resolved {
  if (model.kind === "portfolio") return { ...model, parts: model.parts.map((part) => withClaimLayer(part, layer)) };
  if (model.kind === "claim" || (model.kind === "process" && model.model.type === "aggregateClaims")) {
    return { ...model, layers: [...model.layers, layer] };
  }
  const type = model.kind === "process" ? model.model.type : model.kind === "largest" ? "largestClaim" : model.kind;
  throw new ModelError("model", { type }, "a model made of single claims, for the layer to apply to each");
}

/** The largest claim of a model that `withClaimLayer` accepts. */
export function largestOf(model: Resolved): Resolved {
  const claimsOf = (part: Resolved): Resolved[] => (part.kind === "portfolio" ? part.parts.flatMap(claimsOf) : [part]);
  return { kind: "largest", parts: claimsOf(withClaimLayer(model, { retention: 0 })) } as Resolved;
}

/** The horizons of the model's processes. */
export function horizonsOf(model: Resolved): (number | "perpetual")[] {
  if (model.kind === "claim") return [];
  if (model.kind === "process") return [model.model.horizon];
  return model.kind === "stopLoss" ? horizonsOf(model.inner) : model.parts.flatMap(horizonsOf);
}

/** Times at which the law of the claims so far does not change smoothly, as far as the model's fields show them. */
export function breaksOf(model: Resolved): number[] {
  if (model.kind === "portfolio") return model.parts.flatMap(breaksOf);
  if (model.kind !== "process" || model.model.type !== "aggregateClaims") return [];
  const { arrivals } = model.model;
  const stepsOf = (curve?: Curve): readonly number[] =>
    typeof curve === "object" && curve.type === "steps" ? curve.times : [];
  const changes = stepsOf(arrivals.rate);
  if (arrivals.type !== "cox") return [...changes];
  const { kernel, baseline } = arrivals;
  const echoes = "duration" in kernel ? [0, ...changes].map((time) => time + kernel.duration) : [];
  return [...changes, ...echoes, ...stepsOf(baseline), ...(kernel.type === "decay" ? stepsOf(kernel.rate) : [])];
}
