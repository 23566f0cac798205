import { pathTo } from "../errors.js";
import { listOf, node, withRule } from "../fields.js";
import { cached } from "../lazy.js";
import { LIMITS } from "../limits.js";
import { tiltedWhole } from "../loading.js";
import { build, isSeverity, modelSchema } from "../models.js";
import { sum, weights } from "../severity.js";
import { eitherShape, shapeOf } from "../shape.js";
import type { Fields, Mixture, Model } from "../types.js";
import type { Definition } from "./definition.js";

const areSeverities = new WeakMap<Mixture<Model>, boolean>();

const likely = <T>({ weights }: Mixture<Model>, items: readonly T[]): T[] =>
  items.filter((_, index) => weights[index] > 0);

export const mixtureNode: Definition<Mixture<Model>> = {
  schema: () =>
    withRule<Mixture<Model>>(
      node("mixture", { weights, components: listOf(modelSchema, 1, LIMITS.outcomes) }),
      "weights",
      ({ weights, components }) => weights.length === components.length,
      "one weight for each component",
    ),
  // The many families of an event table stay one flat severity.
  isSeverity: (model) => cached(areSeverities, model, () => model.components.every(isSeverity)),
  shape: (model) => eitherShape(likely(model, model.components).map(shapeOf)),
  resolve: (model, scope) =>
    tiltedWhole(model, scope, (loading) => {
      const [whole, at] = [sum(model.weights), pathTo(scope.path, "components")];
      const all = model.components.map((component, index) => scope.resolve(component, pathTo(at, index), loading));
      const [weights, components] = [likely(model, model.weights).map((weight) => weight / whole), likely(model, all)];
      return components.length === 1 ? components[0] : { kind: "mixture", weights, components };
    }),
};

/**
 * One of `components`, chosen with the probabilities `weights`. A mixture of totals is a blend of models.
 * @throws {ModelError} If a component is not a model, or the weights do not sum to 1.
 */
export const mixture = <Component extends Model>(fields: Fields<Mixture<Component>>): Mixture<Component> =>
  build<Mixture<Component>>("mixture", fields);
