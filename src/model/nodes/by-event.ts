import { arrivalsOf } from "../arrivals/index.js";
import { hasArrivals, sharedBy } from "../drivers.js";
import { onEachClaim, refusalOf } from "../each-claim.js";
import { ModelError, pathTo } from "../errors.js";
import { node } from "../fields.js";
import { build, modelSchema } from "../models.js";
import { IDENTITY } from "../payout.js";
import { withParts, type Resolved } from "../resolved.js";
import { tableByEvent } from "../table-rows.js";
import type { Arrivals, ByEvent, Fields } from "../types.js";
import type { Definition } from "./definition.js";

const clusters = (arrivals: Arrivals): boolean => {
  const { hasOccurrences = false, isInstant = false } = arrivalsOf(arrivals).sharing ?? {};
  return "arrivals" in arrivals ? clusters(arrivals.arrivals) : hasOccurrences && !isInstant;
};

function asOccurrences(model: Resolved): Resolved {
  if (model.kind === "portfolio" || model.kind === "mixture") return withParts(model, asOccurrences);
  if (model.kind === "table") return tableByEvent(model);
  if (model.kind === "shared") {
    const { sharing } = arrivalsOf(model.parts[0].model.arrivals);
    return sharing?.hasOccurrences ? { occurrences: IDENTITY, ...model } : model;
  }
  if (!hasArrivals(model) || !clusters(model.model.arrivals)) return model;
  if (arrivalsOf(model.model.arrivals).sharing) return { ...sharedBy([model]), occurrences: IDENTITY };
  const allowed = "cox arrivals with no count law around them, for byEvent to tell their catastrophes apart";
  throw new ModelError(pathTo(model.path, "arrivals"), model.model.arrivals, allowed);
}

export const byEventNode: Definition<ByEvent> = {
  schema: () => node("byEvent", { model: modelSchema }),
  sameTotal: ({ model }) => model,
  resolve({ model }, { inner, path }) {
    const whole = inner();
    // A table of totals has no claims to gather, and is the same total.
    if (whole.kind === "table" && whole.totalsOnly) return whole;
    const refuse = refusalOf(pathTo(path, "model"), model, "for byEvent to gather");
    return asOccurrences(onEachClaim(whole, IDENTITY, refuse, true));
  },
};

/**
 * The same total as `model`, with occurrences as its claims: all that one shared event or one catastrophe brings
 * within the horizon, over every part. Any other claim is an occurrence by itself.
 * @example excessOfLoss({ model: byEvent({ model: book }), retention: 10, limit: 15 }) // a catastrophe cover
 * @throws {ModelError} If `model` has no single claims.
 */
export const byEvent = (fields: Fields<ByEvent>): ByEvent => build("byEvent", fields);
