// Moves measures and per-claim layers down to the points, and refuses the combinations that have no meaning.
import { ModelError, pathTo } from "./errors.js";
import { cached } from "./lazy.js";
import { LIMITS } from "./limits.js";
import { tiltOfClaim } from "./loading.js";
import { isModel, isSeverity } from "./models.js";
import { withoutMeasures } from "./net.js";
import type { Scope } from "./nodes/definition.js";
import { definitionOf } from "./nodes/index.js";
import { IDENTITY } from "./payout.js";
import { NO_LOADING, type Loading, type Resolved } from "./resolved.js";
import type { Model } from "./types.js";

/** Resolves a node that is used twice only once, so that both uses are one object. */
class Resolver {
  private readonly known = new Map<Loading, Map<Model, { resolved: Resolved; models: number }>>();
  private models = 0;

  readonly resolve = (model: Model, path: string, loading: Loading): Resolved => {
    const known = cached(this.known, loading, () => new Map());
    const before = this.models;
    const entry = cached(known, model, () => ({
      resolved: this.resolveNew(model, path, loading),
      models: this.models - before + 1,
    }));
    this.models = before + entry.models;
    if (this.models <= LIMITS.models) return entry.resolved;
    throw new ModelError(path, model, `at most ${LIMITS.models} models in all, each counted as often as it is used`);
  };

  private resolveNew(model: Model, path: string, loading: Loading): Resolved {
    if (isSeverity(model))
      return { kind: "claim", severity: model, gamma: tiltOfClaim(loading, model, path), payout: IDENTITY };
    const { resolve } = this;
    const inner = (under = loading): Resolved =>
      resolve((model as { model: Model }).model, pathTo(path, "model"), under);
    return definitionOf(model).resolve?.(model, { path, loading, resolve, inner }) as Resolved;
  }
}

/** Checks the models that a process holds as sizes: its claims, shots, delays and mixing. */
export function checkSizes(node: object, scope: Scope, path = scope.path): void {
  for (const [key, field] of Object.entries(node) as [string, unknown][]) {
    if (typeof field !== "object" || field === null || Array.isArray(field)) continue;
    if (!isModel(field)) checkSizes(field, scope, pathTo(path, key));
    else if (!isSeverity(field)) scope.resolve(field, pathTo(path, key), NO_LOADING);
  }
}

/**
 * @param model A validated model.
 * @param path What to call it in an error.
 * @param net Whether to leave out its changes of measure.
 */
export function resolve(model: Model, path = "model", net = false): Resolved {
  return new Resolver().resolve(net ? withoutMeasures(model) : model, path, NO_LOADING);
}
