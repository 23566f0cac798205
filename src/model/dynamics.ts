// The fields of Cox arrivals whose intensity depends on their own claims: `excitation` and `history`.
import * as v from "valibot";
import { constantOf } from "./curves.js";
import { between, finite, listOf, record, withRule, type Schema } from "./fields.js";
import { LIMITS } from "./limits.js";
import { modelSchema } from "./models.js";
import type { Shape } from "./severities/family.js";
import { loosened, shapeOf } from "./shape.js";
import { mixedCountShape } from "./shots.js";
import type { Cox, Curve, History, Horizon, Model } from "./types.js";

export const historySchema = (): Schema<History> =>
  v.pipe(
    record({ years: between(0, LIMITS.horizon), claimTimes: listOf(finite, 0, LIMITS.history) }),
    v.rawCheck(({ dataset, addIssue }) => {
      if (!dataset.typed || dataset.issues) return;
      const { years, claimTimes } = dataset.value;
      const key = claimTimes.findIndex((time) => time < 0 || time > years);
      if (key < 0) return;
      addIssue({
        message: `a time from 0 to ${years}: claims are timed from the start of the history, which lasts that many years`,
        input: claimTimes[key],
        path: [
          { type: "object", origin: "value", input: dataset.value, key: "claimTimes", value: claimTimes },
          { type: "array", origin: "value", input: claimTimes as number[], key, value: claimTimes[key] },
        ],
      });
    }),
    v.transform(({ years, claimTimes }) => ({ years, claimTimes: Array.from(Float64Array.from(claimTimes).sort()) })),
  );

interface DynamicsFields {
  excitation: v.OptionalSchema<Schema<Model>, undefined>;
  history: v.OptionalSchema<Schema<History>, undefined>;
}

export const dynamicsFields = (): DynamicsFields => ({
  excitation: v.optional(modelSchema),
  history: v.optional(historySchema()),
});

const hasPast = (curve: Curve = 0): boolean =>
  typeof curve === "number" || (typeof curve === "object" && curve.type !== "delayed");

/** A curve that `hasPast`, before time 0: a season goes on, and steps keep their first value. */
export function beforeZero(curve: Curve = 0): Curve {
  return typeof curve === "object" && curve.type === "steps" ? curve.values[0] : curve;
}

export const decayOf = ({ kernel }: Cox): number | undefined =>
  kernel.type === "decay" ? constantOf(kernel.rate) : undefined;

const WITH_PAST = "a number, steps or a seasonal curve: a history needs its values before time 0";
const RULES: readonly (readonly [keyof Cox, (cox: Cox) => boolean, string])[] = [
  ["kernel", (cox) => !cox.excitation || cox.kernel.type === "decay", "a decay kernel, which excitation needs"],
  [
    "kernel",
    (cox) => !cox.history || (decayOf(cox) ?? 0) > 0,
    "a decay kernel with a constant rate above 0, which a history needs",
  ],
  ["rate", (cox) => !cox.history || hasPast(cox.rate), WITH_PAST],
  ["baseline", (cox) => !cox.history || hasPast(cox.baseline), WITH_PAST],
  ["shots", (cox) => !cox.history || typeof cox.shots !== "function", "one law for all times, which a history needs"],
  [
    "baseline",
    (cox) => !cox.excitation || cox.initial !== "stationary" || constantOf(cox.baseline ?? 0) !== undefined,
    "a constant: its claims excite others, so a stationary start needs it steady",
  ],
];

export const withDynamicsRules = (schema: Schema<Cox>): Schema<Cox> =>
  RULES.reduce((ruled, [field, holds, allowed]) => withRule(ruled, field, holds, allowed), schema);

/** The shape of a count, from the one that it would have with no excitation and no history. */
export function withDynamicsShape(count: Shape, { excitation, history }: Cox, horizon: Horizon): Shape {
  if (!excitation || horizon === 0 || (count.highest === 0 && !history?.claimTimes.length)) return count;
  const echoes = mixedCountShape(loosened({ ...shapeOf(excitation), highest: Infinity }));
  if (count.highest === 0) return echoes;
  const [tailIndex, decayRate] = [
    Math.min(count.tailIndex, echoes.tailIndex),
    Math.min(count.decayRate, echoes.decayRate),
  ];
  return loosened({ ...count, tailIndex, decayRate }, decayRate > 0);
}
