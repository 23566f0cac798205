// Any size as a mixture of components that the simulator can draw.
import { ModelError } from "../model/errors.js";
import { cached } from "../model/lazy.js";
import { isSeverity } from "../model/models.js";
import { Payout, SNAP } from "../model/payout.js";
import { resolve } from "../model/resolve.js";
import type { Resolved } from "../model/resolved.js";
import { bounded, type Shape } from "../model/severities/family.js";
import { isParametric } from "../model/severities/index.js";
import { sum } from "../model/severity.js";
import { shapeOf, shapeOfResolved } from "../model/shape.js";
import type { Model, ParametricSeverity, Severity } from "../model/types.js";
import { atomOf, survivalOf, upperQuantileOf } from "../wasm/severity.js";
import type { Slice } from "./slices.js";
import {
  chanceOf,
  endsOf,
  narrowed,
  stretchOf,
  survivalOfStretch,
  upperQuantileOfStretch,
  type Stretch,
} from "./stretches.js";

export type Size = Model | Resolved;

/** A size whose law has no formula here, such as a sum: each draw runs a path of its own. */
export interface Nested {
  readonly type: "nested";
  readonly model: Resolved;
  /** For a sum under a tilt, an envelope of each term. A draw is kept only if every term is. */
  readonly tilted?: { readonly tilt: number; readonly terms: readonly (readonly Slice[])[] };
}

/** A law with a survival function and a quantile. */
export type Continuous = ParametricSeverity | Stretch;
/** A number is an atom. */
export type Component = number | Continuous | Nested;

export interface Components {
  readonly laws: readonly Component[];
  readonly weights: readonly number[];
}

/** Past this many pairs of a component and a piece of a payout, it is cheaper to draw and then to pay. */
const MOST_STRETCHES = 500_000;

export const isNested = (law: Component): law is Nested => typeof law !== "number" && law.type === "nested";
export const isContinuous = (law: Component): law is Continuous => typeof law !== "number" && law.type !== "nested";

class Collector {
  readonly laws: Component[] = [];
  readonly weights: number[] = [];

  add(law: Component, weight: number): void {
    if (!(weight > 0)) return;
    this.laws.push(law);
    this.weights.push(weight);
  }

  open(law: Severity, weight: number): this {
    if (isParametric(law)) {
      const atom = atomOf(law);
      this.add(law, weight * (1 - atom));
      if (atom > 0) this.add(shapeOf(law).highest, weight * atom);
    } else if (weight > 0) {
      const parts: readonly (Severity | number)[] = "values" in law ? law.values : law.components;
      const unit = weight / (law.weights ? sum(law.weights) : parts.length);
      parts.forEach((part, index) => {
        const share = unit * (law.weights?.[index] ?? 1);
        if (typeof part === "number") this.add(part, share);
        else this.open(part, share);
      });
    }
    return this;
  }
}

function asStretch(law: Continuous): Stretch {
  if (law.type === "stretch") return law;
  const { lowest, highest } = shapeOf(law);
  return stretchOf(law, { from: lowest, to: highest, start: lowest, slope: 1, end: highest });
}

function paid(gross: Components, payout: Payout): Components | undefined {
  if (payout.isIdentity) return gross;
  if (gross.laws.some(isNested) || gross.laws.length * payout.pieces.length > MOST_STRETCHES) return undefined;
  const result = new Collector();
  gross.laws.forEach((law, index) => {
    if (!isContinuous(law)) return result.add(payout.of(law as number), gross.weights[index]);
    const whole = asStretch(law);
    // Only the pieces are wanted, so the value at 0 plays no part.
    for (const piece of new Payout(0, [whole]).followedBy(payout).pieces) {
      const part = stretchOf(whole.law, piece);
      result.add(piece.slope === 0 ? piece.start : part, (gross.weights[index] * chanceOf(part)) / chanceOf(whole));
    }
  });
  return result;
}

function conditioned(
  gross: Components,
  { above, below, path }: Resolved & { kind: "truncated" },
): Components | undefined {
  if (gross.laws.some(isNested)) return undefined;
  const kept = new Collector();
  gross.laws.forEach((law, index) => {
    if (isContinuous(law)) {
      const whole = asStretch(law);
      const part = narrowed(whole, above, below);
      kept.add(part, (gross.weights[index] * chanceOf(part)) / chanceOf(whole));
    } else if ((law as number) > above * (1 + SNAP) && (law as number) <= below * (1 + SNAP))
      kept.add(law, gross.weights[index]);
  });
  const chance = sum(kept.weights);
  if (chance > 0) return { laws: kept.laws, weights: kept.weights.map((weight) => weight / chance) };
  throw new ModelError(path, { type: "truncated" }, "a range in which the model has some probability");
}

/** Undefined for a model that can only be run. */
function opened(model: Resolved): Components | undefined {
  if (model.kind === "claim" && model.gamma === 0) return paid(componentsOf(model.severity), model.payout);
  if (model.kind === "mapped") return paid(componentsOf(model.inner), model.payout);
  if (model.kind === "truncated") return conditioned(componentsOf(model.inner), model);
  if (model.kind !== "mixture") return undefined;
  const all = new Collector();
  model.components.forEach((component, index) => {
    const { laws, weights } = componentsOf(component);
    laws.forEach((law, i) => all.add(law, model.weights[index] * weights[i]));
  });
  return all;
}

const resolutions = new WeakMap<Model, Resolved>();
const known = new WeakMap<Resolved, Components>();

/** @param path What to call it in an error. The first that is given is kept. */
export const resolvedSize = (size: Size, path = "severity"): Resolved =>
  "kind" in size ? size : cached(resolutions, size, () => resolve(size, path));

export const isPlain = (size: Size): size is Severity => !("kind" in size) && isSeverity(size);

/** The parts of a size that have some weight, with mixtures opened. */
export function componentsOf(size: Size): Components {
  if (isPlain(size)) return new Collector().open(size, 1);
  const model = resolvedSize(size);
  return cached(known, model, () => opened(model) ?? { laws: [{ type: "nested", model }], weights: [1] });
}

export const shapeOfSize = (size: Size): Shape => ("kind" in size ? shapeOfResolved(size) : shapeOf(size));

export function shapeOfComponent(law: Component): Shape {
  if (typeof law === "number") return bounded(law, law);
  if (law.type === "nested") return shapeOfResolved(law.model);
  if (law.type !== "stretch") return shapeOf(law);
  const [lowest, highest] = endsOf(law);
  if (highest < Infinity) return bounded(lowest, highest);
  const gross = shapeOf(law.law);
  return { ...gross, lowest, decayRate: gross.decayRate / law.slope };
}

export const survivalAt = (law: Continuous, size: number): number =>
  law.type === "stretch" ? survivalOfStretch(law, size) : survivalOf(law, Float64Array.of(size))[0];

export const upperQuantileAt = (law: Continuous, q: number): number =>
  law.type === "stretch" ? upperQuantileOfStretch(law, q) : upperQuantileOf(law, q);
