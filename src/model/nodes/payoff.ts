import * as v from "valibot";
import { listOf, node, nonNegative, withRule } from "../fields.js";
import { LIMITS } from "../limits.js";
import { build, modelSchema } from "../models.js";
import { payoutThrough } from "../payout.js";
import { mapped } from "../resolved.js";
import type { Fields, Payoff } from "../types.js";
import type { Definition } from "./definition.js";

const isOrdered = ({ points }: Payoff): boolean =>
  points.every(([x], i) => (i < 1 || x >= points[i - 1][0]) && (i < 2 || x > points[i - 2][0]));

const hasFiniteSlopes = ({ points }: Payoff): boolean =>
  payoutThrough(points).pieces.every(
    ({ slope, start, end }) => Number.isFinite(slope) && (slope !== 0 || start === end),
  );

export const payoffNode: Definition<Payoff> = {
  schema() {
    const point = v.strictTuple([nonNegative, nonNegative], "a pair [x, y]");
    const fields = node("payoff", { model: modelSchema, points: listOf(point, 1, LIMITS.points) });
    const ordered = withRule<Payoff>(
      fields,
      "points",
      isOrdered,
      "points in order of x, with no x given more than twice",
    );
    return withRule(
      ordered,
      "points",
      hasFiniteSlopes,
      "slopes that a number can hold: for a jump, give the same x twice",
    );
  },
  resolve: ({ points }, { inner }) => mapped(inner(), payoutThrough(points)),
  onTotal: ({ model, points }) => ({ model, payout: payoutThrough(points) }),
};

/**
 * A function of the value of `model` through the [x, y] `points`, straight between them and flat outside. It may
 * fall. An x given twice is a jump, with the first y at that x.
 * @example payoff({ model: claims, points: [[60, 10], [100, 30]] }) // a premium that swings from 10 to 30
 * @throws {ModelError} If a number is negative, or the points are out of order.
 */
export const payoff = (fields: Fields<Payoff>): Payoff => build("payoff", fields);
