import * as v from "valibot";
import { rateSchema, stepsIn } from "../curves.js";
import { areSame } from "../drivers.js";
import { dynamicsFields, withDynamicsRules, withDynamicsShape } from "../dynamics.js";
import { ModelError, pathTo } from "../errors.js";
import { nameSchema, node, positive } from "../fields.js";
import { mixedCountShape, poissonShape, shotFields, shotsShape, withStationaryRule } from "../shots.js";
import type { Cox, Fields } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const coxArrivals: ArrivalsDefinition<Cox> = {
  schema: () =>
    withDynamicsRules(
      withStationaryRule<Cox>(
        node("cox", {
          ...shotFields(),
          ...dynamicsFields(),
          baseline: v.optional(rateSchema),
          scale: v.optional(positive),
          driver: v.optional(nameSchema),
        }),
      ),
    ),
  points: ({ shots, kernel }) => ({ sizes: shots, kernel, setOffClaims: true }),
  sharing: {
    fields: ["rate", "shots", "initial"],
    hasOccurrences: true,
    check({ model, loading, path }, first) {
      for (const field of ["excitation", "history"] as const) {
        const value = (model.arrivals as Cox)[field];
        const allowed = `no ${field} beside a shared driver or under byEvent: only independent catastrophes can be shared`;
        if (value !== undefined) throw new ModelError(pathTo(path, `arrivals.${field}`), value, allowed);
      }
      if (loading.gamma === 0 || areSame((model.arrivals as Cox).kernel, (first.model.arrivals as Cox).kernel)) return;
      const allowed = '"constant": the parts share their shots, and their decays would give γ different time scales';
      throw new ModelError((loading.paths.gamma ?? "gamma").replace(/gamma$/, "tilt"), undefined, allowed);
    },
  },
  shape(arrivals, setting) {
    const intensity = shotsShape(arrivals, setting.horizon, setting);
    const count =
      intensity.highest > 0 ? mixedCountShape(intensity) : poissonShape(arrivals.baseline ?? 0, setting.horizon);
    return withDynamicsShape(count, arrivals, setting.horizon);
  },
  breaks({ rate, kernel, baseline }) {
    const changes = stepsIn(rate);
    const echoes = "duration" in kernel ? [0, ...changes].map((time) => time + kernel.duration) : [];
    return [...changes, ...echoes, ...stepsIn(baseline), ...("rate" in kernel ? stepsIn(kernel.rate) : [])];
  },
};

/**
 * Claims set off by catastrophes, which occur at `rate`: the cumulated intensity is ∫baseline + scale·Σ shot·G(t − τ).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const cox = (fields: Fields<Cox>): Cox => buildArrivals("cox", fields);
