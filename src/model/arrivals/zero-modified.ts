import { ModelError, pathTo } from "../errors.js";
import { fraction, node } from "../fields.js";
import { NOTHING } from "../shape.js";
import type { Fields, ZeroModified } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { arrivalsOf, arrivalsSchema, buildArrivals } from "./index.js";

export const zeroModifiedArrivals: ArrivalsDefinition<ZeroModified> = {
  schema: () => node("zeroModified", { arrivals: arrivalsSchema, zero: fraction }),
  shape({ arrivals, zero }, setting) {
    if (zero === 1) return NOTHING;
    const count = arrivalsOf(arrivals).shape(arrivals, setting);
    return { ...count, lowest: zero > 0 ? 0 : Math.max(count.lowest, 1) };
  },
  check({ arrivals, zero }, setting) {
    const inner = { ...setting, path: pathTo(setting.path, "arrivals") };
    arrivalsOf(arrivals).check?.(arrivals, inner);
    if (zero < 1 && arrivalsOf(arrivals).shape(arrivals, inner).highest === 0)
      throw new ModelError(
        inner.path,
        arrivals,
        "arrivals that can bring a claim within the horizon, since one is given",
      );
  },
  breaks: ({ arrivals }, horizon) => arrivalsOf(arrivals).breaks?.(arrivals, horizon) ?? [],
};

/**
 * No claim within the horizon with probability `zero`; otherwise the claims of `arrivals`, given at least one.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const zeroModified = (fields: Fields<ZeroModified>): ZeroModified => buildArrivals("zeroModified", fields);
