import * as v from "valibot";
import { finite, node, oneOf, positive } from "../fields.js";
import { underMeasure } from "../loading.js";
import { build, modelSchema } from "../models.js";
import type { Esscher, Fields } from "../types.js";
import type { Definition } from "./definition.js";

export const esscherNode: Definition<Esscher> = {
  schema: () =>
    node("esscher", {
      model: modelSchema,
      psi: v.optional(positive),
      gamma: v.optional(finite),
      theta: v.optional(positive),
      tilt: v.optional(oneOf("timeScaled", "constant")),
    }),
  isMeasure: true,
  resolve(measure, scope) {
    const { psi = 1, theta = 1, gamma = 0, tilt } = measure;
    const { loading } = scope;
    const changes = {
      psi: loading.psi * psi,
      theta: loading.theta * theta,
      gamma: loading.gamma + (tilt === "constant" ? 0 : gamma),
      constantGamma: loading.constantGamma + (tilt === "constant" ? gamma : 0),
    };
    const written = ([psi !== 1 && "psi", gamma !== 0 && "gamma", theta !== 1 && "theta"] as const).filter(
      (field) => field !== false,
    );
    return underMeasure(measure, scope, changes, written);
  },
};

/**
 * `model` under an Esscher measure: the intensity of a point (s, y) is multiplied by ψ·exp(−γ(s)·y), and that of
 * Cox claims by θ. ψ > 1, θ > 1 and γ < 0 load a price.
 * @throws {ModelError} If the measure does not exist, as for γ < 0 on a heavy tail.
 */
export const esscher = (fields: Fields<Esscher>): Esscher => build("esscher", fields);
