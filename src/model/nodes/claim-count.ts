import * as v from "valibot";
import { arrivalsSchema } from "../arrivals/index.js";
import { checkArrivals, countShape, stoppedAt } from "../arrivals/process.js";
import { ModelError, pathTo } from "../errors.js";
import { node, nonNegative, withRule } from "../fields.js";
import { build, horizonSchema } from "../models.js";
import { IDENTITY } from "../payout.js";
import type { ClaimCount, Fields } from "../types.js";
import type { Definition } from "./definition.js";

export const claimCountNode: Definition<ClaimCount> = {
  schema: () =>
    withRule<ClaimCount>(
      node("claimCount", { arrivals: arrivalsSchema, horizon: horizonSchema, start: v.optional(nonNegative) }),
      "start",
      ({ start = 0, horizon }) => horizon === "perpetual" || start <= horizon,
      "a time no later than the horizon",
    ),
  resolve(model, scope) {
    const { loading, path } = scope;
    checkArrivals(model, scope);
    if (model.horizon !== "perpetual") return { kind: "process", model, loading, payout: IDENTITY, path };
    const why = "a count has no discounting to keep it finite for ever. If the claims end, give a time past the last";
    throw new ModelError(pathTo(path, "horizon"), model.horizon, `a number of years: ${why}`);
  },
  process: {
    shape: (model, process) => countShape(model, process, model.start),
    upTo: (model, process, time) => stoppedAt(model, process, Math.max(time, model.start ?? 0)),
  },
};

/**
 * The number of claims between `start` and `horizon`.
 * @throws {ModelError} If a field is wrong.
 */
export const claimCount = (fields: Fields<ClaimCount>): ClaimCount => build("claimCount", fields);
