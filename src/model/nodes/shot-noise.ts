import { constantOf } from "../curves.js";
import { ModelError, pathTo } from "../errors.js";
import { node } from "../fields.js";
import { checkLoading } from "../loading.js";
import { build, horizonSchema } from "../models.js";
import { IDENTITY } from "../payout.js";
import { checkSizes } from "../resolve.js";
import { canBeStationary, shotFields, shotsShape, withStationaryRule } from "../shots.js";
import type { Fields, ShotNoise } from "../types.js";
import type { Definition, Scope } from "./definition.js";

/** A perpetual shot noise is its steady state, which a finite horizon can stand for. */
function steadyState(model: ShotNoise, { loading, path }: Scope): ShotNoise {
  const refuse = (why: string): ModelError =>
    new ModelError(pathTo(path, "horizon"), model.horizon, `a number of years: ${why}`);
  if (loading.gamma !== 0 || loading.weights.length > 0) {
    throw refuse('shot noise has no steady state under a measure that changes with time (try tilt: "constant")');
  }
  if (canBeStationary(model)) return { ...model, initial: "stationary", horizon: 0 };
  const { kernel, rate, shots } = model;
  const isSteady = constantOf(rate) !== undefined && typeof shots !== "function";
  if (isSteady && kernel.type === "regimeSwitching" && kernel.level === 0)
    return { ...model, initial: 0, horizon: kernel.duration };
  throw refuse("shot noise has a steady state only if its shots die away, and their rate, law and decay are constant");
}

export const shotNoiseNode: Definition<ShotNoise> = {
  schema: () => withStationaryRule<ShotNoise>(node("shotNoise", { ...shotFields(), horizon: horizonSchema })),
  resolve(written, scope) {
    checkSizes(written, scope);
    checkLoading(scope, written, { sizes: written.shots, kernel: written.kernel });
    const model = written.horizon === "perpetual" ? steadyState(written, scope) : written;
    return { kind: "process", model, loading: scope.loading, payout: IDENTITY, path: scope.path };
  },
  process: {
    points: "shots",
    shape: (model, process) => shotsShape(model, model.horizon, process, process.payout),
    upTo: (model, process, horizon) => ({ ...process, model: { ...model, horizon } }),
  },
};

/**
 * The value at `horizon` of Σ shot·g(t − τ) or, with a response kernel, of Σ shot·G(t − τ).
 * @throws {ModelError} If a field is wrong.
 */
export const shotNoise = (fields: Fields<ShotNoise>): ShotNoise => build("shotNoise", fields);
