// Moves measures and per-claim layers down to the points, and refuses the combinations that have no meaning.
import { canBeStationary } from "./arrivals.js";
import { constantOf, longRunOf } from "./curves.js";
import { ModelError, pathTo } from "./errors.js";
import { LIMITS } from "./limits.js";
import { checkLoading, checkTilt, withMeasure } from "./loading.js";
import { NO_LOADING, type Loading, type Process, type Resolved, type SingleClaim } from "./resolved.js";
import { isSeverity } from "./severity.js";
import type { Layer, Model, Severity } from "./types.js";

interface Context {
  readonly loading: Loading;
  readonly layers: readonly Layer[];
  /** Whether to leave out every change of measure. */
  readonly net: boolean;
  readonly count: { parts: number };
}

/** A perpetual shot noise is its steady state, which a finite horizon can stand for. */
function withMeaningfulHorizon(model: Process["model"], loading: Loading, path: string): Process["model"] {
  if (model.horizon !== "perpetual") return model;
  const refuse = (why: string): ModelError =>
    new ModelError(pathTo(path, "horizon"), model.horizon, `a number of years: ${why}`);
  if (model.type === "claimCount")
    throw refuse("a count has no discounting to keep it finite for ever. If the claims end, give a time past the last");
  if (model.type === "aggregateClaims") {
    if (model.valuation === "accumulated") throw refuse("claims cannot be accumulated to a time that never comes");
    if ((longRunOf(model.interest ?? 0) ?? 1) > 0) return model;
    throw new ModelError(
      pathTo(path, "interest"),
      model.interest,
      "interest above 0 in the long run, which a perpetual total needs. If the claims end, give a horizon past the last",
    );
  }
  if (loading.gamma !== 0 || loading.weights.length > 0) {
    throw refuse('shot noise has no steady state under a measure that changes with time (try tilt: "constant")');
  }
  if (canBeStationary(model)) return { ...model, initial: "stationary", horizon: 0 };
  const { kernel, rate, shots } = model;
  if (
    kernel.type === "regimeSwitching" &&
    kernel.level === 0 &&
    constantOf(rate) !== undefined &&
    typeof shots !== "function"
  ) {
    return { ...model, initial: 0, horizon: kernel.duration };
  }
  throw refuse("shot noise has a steady state only if its shots die away, and their rate, law and decay are constant");
}

function singleClaim(severity: Severity, { loading, layers }: Context, path: string): SingleClaim {
  if (loading.psi !== 1 || loading.theta !== 1 || loading.weights.length > 0 || loading.premiumRate !== undefined) {
    throw new ModelError(
      path,
      severity,
      "a model with arrivals: a single claim has no rate to load, and takes only an Esscher gamma",
    );
  }
  const gamma = loading.gamma + loading.constantGamma;
  checkTilt(loading, gamma, severity);
  return { kind: "claim", severity, gamma, layers };
}

function claimsOf(resolved: Resolved, model: Model, path: string): (Process | SingleClaim)[] {
  if (resolved.kind === "claim" || (resolved.kind === "process" && resolved.model.type === "aggregateClaims"))
    return [resolved];
  if (resolved.kind === "portfolio" || resolved.kind === "largest")
    return resolved.parts.flatMap((part) => claimsOf(part, model, path));
  throw new ModelError(
    path,
    model,
    "a model made of single claims: a count, a shot noise or a stop loss has no largest claim",
  );
}

function descend(model: Model, context: Context, path: string): Resolved {
  if (isSeverity(model)) return singleClaim(model, context, path);
  const { loading, layers } = context;
  const inside = pathTo(path, "model");
  if (layers.length > 0 && (model.type === "claimCount" || model.type === "stopLoss")) {
    throw new ModelError(
      path,
      model,
      "a model made of single claims, for excessOfLoss to apply to each: put stopLoss on a total or a count",
    );
  }
  switch (model.type) {
    case "esscher":
    case "minimalMartingale":
    case "changeOfMeasure":
      return descend(
        model.model,
        context.net ? context : { ...context, loading: withMeasure(loading, model, path) },
        inside,
      );
    case "excessOfLoss":
      return descend(model.model, { ...context, layers: [model, ...layers] }, inside);
    case "stopLoss":
      return { kind: "stopLoss", inner: descend(model.model, context, inside), layer: model };
    case "largestClaim":
      return { kind: "largest", parts: claimsOf(descend(model.model, context, inside), model.model, inside) };
    case "portfolio": {
      if (loading.premiumRate !== undefined && model.parts.length > 1) {
        throw new ModelError(
          path,
          model,
          "one process of Poisson claims: give each part its own minimal martingale measure",
        );
      }
      const parts = pathTo(path, "parts");
      if ((context.count.parts += model.parts.length) > LIMITS.parts)
        throw new ModelError(parts, model.parts, `at most ${LIMITS.parts} parts in all`);
      return {
        kind: "portfolio",
        parts: model.parts.map((part, index) => descend(part, context, pathTo(parts, index))),
      };
    }
    default:
      checkLoading(loading, model, path);
      return { kind: "process", model: withMeaningfulHorizon(model, loading, path), loading, layers, path };
  }
}

/**
 * @param model A validated model.
 * @param path What to call it in an error.
 * @param net Whether to leave out its changes of measure.
 */
export function resolve(model: Model, path = "model", net = false): Resolved {
  return descend(model, { loading: NO_LOADING, layers: [], net, count: { parts: 0 } }, path);
}
