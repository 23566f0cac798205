// The registry of models. A new type is a file in this folder, and a line here.
import { once } from "../lazy.js";
import { FAMILIES } from "../severities/index.js";
import { discreteNode } from "../severity.js";
import type { Model, ParametricSeverity } from "../types.js";
import { aggregateClaimsNode } from "./aggregate-claims.js";
import { byEventNode } from "./by-event.js";
import { changeOfMeasureNode } from "./change-of-measure.js";
import { claimCountNode } from "./claim-count.js";
import type { Definition } from "./definition.js";
import { esscherNode } from "./esscher.js";
import { excessOfLossNode } from "./excess-of-loss.js";
import { largestClaimNode } from "./largest-claim.js";
import { minimalMartingaleNode } from "./minimal-martingale.js";
import { mixtureNode } from "./mixture.js";
import { payoffNode } from "./payoff.js";
import { portfolioNode } from "./portfolio.js";
import { programmeNode } from "./programme.js";
import { scaledNode } from "./scaled.js";
import { shotNoiseNode } from "./shot-noise.js";
import { stopLossNode } from "./stop-loss.js";
import { eventTableNode, periodTableNode } from "./tables.js";
import { truncatedNode } from "./truncated.js";

const nodes = (): { readonly [M in Exclude<Model, ParametricSeverity> as M["type"]]: Definition<M> } => ({
  aggregateClaims: aggregateClaimsNode,
  claimCount: claimCountNode,
  shotNoise: shotNoiseNode,
  largestClaim: largestClaimNode,
  portfolio: portfolioNode,
  byEvent: byEventNode,
  periodTable: periodTableNode,
  eventTable: eventTableNode,
  excessOfLoss: excessOfLossNode,
  stopLoss: stopLossNode,
  scaled: scaledNode,
  truncated: truncatedNode,
  payoff: payoffNode,
  programme: programmeNode,
  esscher: esscherNode,
  minimalMartingale: minimalMartingaleNode,
  changeOfMeasure: changeOfMeasureNode,
  mixture: mixtureNode,
  discrete: discreteNode,
});

/** By type. */
export const definitions = once((): ReadonlyMap<unknown, Definition<Model>> => {
  const families = Object.entries(FAMILIES).map(([type, { schema, shape }]) => [type, { schema: () => schema, shape }]);
  return new Map([...Object.entries(nodes()), ...families] as [string, Definition<Model>][]);
});

export const definitionOf = (model: Pick<Model, "type">): Definition<Model> =>
  definitions().get(model.type) as Definition<Model>;
