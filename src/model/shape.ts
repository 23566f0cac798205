// The support and the tail of any model, by plain arithmetic.
import { mostOf, stagesOf, type Treaty } from "./covers.js";
import { onEachClaim, refusalOf } from "./each-claim.js";
import { ModelError } from "./errors.js";
import { cached } from "./lazy.js";
import { LIMITS } from "./limits.js";
import { isSeverity, sizeAt } from "./models.js";
import { definitionOf } from "./nodes/index.js";
import { layerPayout, SNAP, type Payout } from "./payout.js";
import { resolve } from "./resolve.js";
import type { Resolved, Shared } from "./resolved.js";
import { bounded, type Shape } from "./severities/family.js";
import { termsOfTable } from "./table-rows.js";
import type { Horizon, Model, SeverityInTime } from "./types.js";

export const NOTHING: Shape = { lowest: 0, highest: 0, tailIndex: Infinity, decayRate: Infinity };

/** A product in which 0 beats Infinity. */
const times = (first: number, second: number): number => first * second || 0;

export const loosened = (shape: Shape, loose = true): Shape => (loose ? { ...shape, loose } : shape);

/** The heaviest tail among the shapes, between ends that `lower` and `upper` make of theirs. */
function gathered(shapes: readonly Shape[], lower: typeof times, upper: typeof times): Shape {
  let { lowest, highest, tailIndex, decayRate, loose = false } = shapes[0];
  for (let i = 1; i < shapes.length; i++) {
    lowest = lower(lowest, shapes[i].lowest);
    highest = upper(highest, shapes[i].highest);
    tailIndex = Math.min(tailIndex, shapes[i].tailIndex);
    decayRate = Math.min(decayRate, shapes[i].decayRate);
    loose ||= shapes[i].loose === true;
  }
  return loosened({ lowest, highest, tailIndex, decayRate }, loose);
}

const plus = (first: number, second: number): number => first + second;

/** Of an amount that has one of these shapes. */
export const eitherShape = (shapes: readonly Shape[]): Shape => gathered(shapes, Math.min, Math.max);

export function paidShape(gross: Shape, payout: Payout): Shape {
  if (payout.isIdentity) return gross;
  const [lowest, highest] = payout.range(gross.lowest, gross.highest);
  // A payout that falls may be greatest or least in a gap of the support.
  if (highest < Infinity) return loosened(bounded(lowest, highest), gross.loose === true || !payout.isRising);
  return { ...gross, lowest, decayRate: gross.decayRate / payout.pieces[payout.pieces.length - 1].slope };
}

/** Of the law times exp(−gamma·y). */
export function tiltedShape(shape: Shape, gamma: number): Shape {
  return gamma === 0 ? shape : { ...shape, tailIndex: Infinity, decayRate: Math.max(shape.decayRate + gamma, 0) };
}

/** Of a sum of sizes. A count with a `decayRate` below Infinity lowers that of the sum, by an amount that needs a transform. */
export function compoundShape(count: Shape, size: Shape): Shape {
  if (count.highest === 0 || size.highest === 0) return NOTHING;
  const shape = {
    lowest: times(count.lowest, size.lowest),
    highest: count.highest * size.highest,
    tailIndex: Math.min(count.tailIndex, size.tailIndex),
    decayRate: count.decayRate === 0 ? 0 : size.decayRate,
  };
  return loosened(shape, count.loose || size.loose || (count.decayRate > 0 && count.decayRate < Infinity));
}

function productShape(first: Shape, second: Shape): Shape {
  if (first.highest === 0 || second.highest === 0) return NOTHING;
  const shape = gathered([first, second], times, times);
  if (shape.highest === Infinity && first.highest === second.highest) {
    // Two unbounded factors make a heavy tail, unless both fall faster than any exponential.
    return shape.decayRate < Infinity ? { ...shape, decayRate: 0 } : loosened(shape);
  }
  const [short, long] = first.highest < second.highest ? [first, second] : [second, first];
  return { ...shape, decayRate: long.decayRate / short.highest };
}

/** Of what is paid on one occurrence. */
function occurrenceShape({ parts }: Shared, payout: Payout): Shape {
  const sum = gathered(parts.map(shapeOfResolved), plus, plus);
  return loosened({ ...paidShape({ ...sum, lowest: 0 }, payout), lowest: 0 });
}

function sharedShape(model: Shared): Shape {
  const sum = loosened(gathered(model.parts.map(shapeOfResolved), plus, plus));
  if (!model.occurrences || sum.highest === 0) return sum;
  const { highest, tailIndex, decayRate } = occurrenceShape(model, model.occurrences);
  return highest === 0 ? NOTHING : { ...sum, tailIndex, decayRate };
}

/** The largest claim has the tail of the claims, unless their number has no mean. */
function rivalShape(part: Resolved): Shape {
  if (part.kind === "table") return gathered(termsOfTable(part, "largest").map(rivalShape), Math.max, Math.max);
  if (part.kind === "shared") {
    const { parts, occurrences } = part;
    return occurrences ? occurrenceShape(part, occurrences) : gathered(parts.map(rivalShape), Math.max, Math.max);
  }
  if (part.kind !== "process") return shapeOfResolved(part);
  return definitionOf(part.model).process?.largest?.(part.model, part) as Shape;
}

/** What is paid is at most what each cover could pay. The net keeps the gross tail, unless a cover has no end. */
function programmeShape({ inner, treaties, side }: Resolved & { kind: "programme" }): Shape {
  const gross = loosened({ ...shapeOfResolved(inner), lowest: 0 });
  const counted = treaties.filter(({ index }) => typeof side !== "number" || index === side);
  const highest = side === "retained" ? Infinity : counted.map(mostOf).reduce(plus);
  if (highest < Infinity) return loosened(bounded(0, highest));
  // The share of a very large claim that each stage passes on, and whether a counted cover takes some of it.
  const endless = (treaty: Treaty): number => (treaty.limit === Infinity && treaty.cap === Infinity ? treaty.share : 0);
  const isKept = stagesOf(treaties).every((stage) => stage.map(endless).reduce(plus) < 1 - SNAP);
  if (side === "retained" ? isKept : counted.some(endless)) return gross;
  const capped = onEachClaim(inner, layerPayout({ retention: 0, limit: 1 }), refusalOf("model", inner.kind, ""));
  return { ...gross, tailIndex: shapeOfResolved(capped).tailIndex };
}

function newShape(model: Resolved): Shape {
  switch (model.kind) {
    case "claim":
      return paidShape(tiltedShape(shapeOf(model.severity), model.gamma), model.payout);
    case "process":
      return definitionOf(model.model).process?.shape(model.model, model) as Shape;
    case "largest":
      return gathered(model.parts.map(rivalShape), Math.max, Math.max);
    case "portfolio":
      return gathered(model.parts.map(shapeOfResolved), plus, plus);
    case "table":
      return gathered(termsOfTable(model, "total").map(shapeOfResolved), plus, plus);
    case "shared":
      return sharedShape(model);
    case "mixture":
      return eitherShape(model.components.map(shapeOfResolved));
    case "mapped":
      return paidShape(shapeOfResolved(model.inner), model.payout);
    case "programme":
      return programmeShape(model);
    case "tilted":
      return tiltedShape(shapeOfResolved(model.inner), model.gamma);
    case "product":
      return productShape(shapeOfResolved(model.inner), shapeOfResolved(model.factor));
    case "truncated": {
      const inner = shapeOfResolved(model.inner);
      const [lowest, highest] = [Math.max(inner.lowest, model.above), Math.min(inner.highest, model.below)];
      return highest < Infinity ? loosened(bounded(lowest, highest), inner.loose === true) : { ...inner, lowest };
    }
  }
}

const shapes = new WeakMap<Model | Resolved, Shape>();

export const shapeOfResolved = (model: Resolved): Shape => cached(shapes, model, () => newShape(model));

/** @param model Validated. */
export function shapeOf(model: Model): Shape {
  const definition = definitionOf(model);
  if (!definition.resolve) return definition.shape?.(model) as Shape;
  return cached(shapes, model, () =>
    isSeverity(model) ? (definition.shape?.(model) as Shape) : shapeOfResolved(resolve(model)),
  );
}

/** Fractions of a horizon, whose spacing shares no period with a season. */
export const PROBED_TIMES = [0, 0.13, 0.37, 0.5, 0.61, 0.83, 1];
/** The years over which a perpetuity's sizes are sampled. */
const PROBED_YEARS = 100;

/** A function may return a model that holds the same function, which no check of one model can see. */
let functionDepth = 0;

/** Of the sizes at all times up to the horizon. */
export function shapeInTime(size: SeverityInTime, horizon: Horizon, path: string): Shape {
  if (typeof size !== "function") return shapeOf(size);
  const end = horizon === "perpetual" ? PROBED_YEARS : horizon;
  if (functionDepth >= LIMITS.functions)
    throw new ModelError(path, size, `at most ${LIMITS.functions} functions of time inside one another`);
  functionDepth++;
  try {
    const sampled = eitherShape(PROBED_TIMES.map((share) => shapeOf(sizeAt(size, share * end, path))));
    return loosened({ ...sampled, lowest: 0, highest: Infinity });
  } finally {
    functionDepth--;
  }
}
