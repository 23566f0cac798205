import * as v from "valibot";
import { rateSchema, stepsIn } from "../curves.js";
import { dynamicsFields, withDynamicsRules, withDynamicsShape } from "../dynamics.js";
import { node } from "../fields.js";
import { mixedCountShape, poissonShape, shotFields, shotsShape, withStationaryRule } from "../shots.js";
import type { Cox, Fields } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const coxArrivals: ArrivalsDefinition<Cox> = {
  schema: () =>
    withDynamicsRules(
      withStationaryRule<Cox>(node("cox", { ...shotFields(), ...dynamicsFields(), baseline: v.optional(rateSchema) })),
    ),
  points: ({ shots, kernel }) => ({ sizes: shots, kernel, setOffClaims: true }),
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
 * Claims set off by catastrophes, which occur at `rate`: the cumulated intensity is ∫baseline + Σ shot·G(t − τ).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const cox = (fields: Fields<Cox>): Cox => buildArrivals("cox", fields);
