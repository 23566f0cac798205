// Models built on another, as contracts. The price of one is its mean.
import type { QueryOptions } from "../engine/queries/accuracy.js";
import { estimateMoment } from "../engine/queries/index.js";
import { lawOfValid } from "../engine/queries/subject.js";
import { estimateDistortedMean } from "../loads/distorted-mean.js";
import type { Distortion } from "../loads/distortion.js";
import { coversSchema } from "../model/covers.js";
import { LAYER_TERMS } from "../model/models.js";
import type { Layer, Model, Programme } from "../model/types.js";
import type { ContractDefinition, ContractReport, Wording } from "./definition.js";
import { priced, type Priced } from "./priced.js";

/** A model built on another, with the `model` field left out. */
export type View =
  | ({ readonly type: "excessOfLoss" | "stopLoss" } & Layer)
  | { readonly type: "largestClaim" }
  | Omit<Programme, "model">;

export function meanPrice(model: Model, options: QueryOptions, load?: Distortion): Priced {
  const mean = load ? estimateDistortedMean(model, load, options) : estimateMoment("mean", lawOfValid(model), options);
  return priced(mean, "the premium", options);
}

export const coverName = ({ retention, limit }: Layer, { plain }: Wording): string =>
  `${limit === undefined ? "unlimited" : plain(limit)} xs ${plain(retention)}`;

const price = (model: Model, { load, ...view }: View & { load?: Distortion }, options: QueryOptions): Priced =>
  meanPrice({ ...view, model }, options, load);

export const VIEWS: Readonly<Record<View["type"], ContractDefinition<View>>> = {
  excessOfLoss: { fields: LAYER_TERMS, price },
  stopLoss: { fields: LAYER_TERMS, price },
  programme: { fields: { covers: coversSchema(), side: LAYER_TERMS.side }, price },
  largestClaim: { fields: {}, price },
};

const layerOn = (subject: string, layer: View & Layer, wording: Wording): string =>
  `${layer.side === "retained" ? "Retained after" : "Layer"} ${coverName(layer, wording)} on ${subject}`;

export const VIEW_REPORTS: { readonly [Type in View["type"]]: ContractReport<View & { type: Type }> } = {
  excessOfLoss: { name: (layer, wording) => layerOn("each claim", layer, wording) },
  stopLoss: { name: (layer, wording) => layerOn("the total", layer, wording) },
  programme: {
    name: ({ covers, side }, { counted }) =>
      `${side === "retained" ? "Net of" : "Ceded to"} ${counted(covers.length, "cover")}`,
  },
  largestClaim: { name: () => "Largest claim" },
};
