// A bond whose loss starts again from 0 each period, while its write-downs add up.
import { combine, exact, product, type Effort, type Estimate } from "../engine/estimate.js";
import { lawOf } from "../engine/laws/index.js";
import { arrivalsOf } from "../model/arrivals/index.js";
import { constantOf, repeatsEvery } from "../model/curves.js";
import { ModelError } from "../model/errors.js";
import { cached } from "../model/lazy.js";
import { LIMITS } from "../model/limits.js";
import { layerPayout, SNAP } from "../model/payout.js";
import { mapped, partsOf, type Resolved } from "../model/resolved.js";
import type { Layer } from "../model/types.js";
import { upTo } from "./claims.js";

/** Whether each period of this length is an independent copy of the first. */
function renews(model: Resolved, period: number): boolean {
  if (model.kind !== "process")
    return model.kind !== "mixture" && model.kind !== "product" && partsOf(model).every((part) => renews(part, period));
  const { model: fields, loading } = model;
  if (!("arrivals" in fields) || loading.weights.length > 0 || ("start" in fields && fields.start)) return false;
  if ("severity" in fields && (typeof fields.severity === "function" || constantOf(fields.interest ?? 0) !== 0))
    return false;
  return arrivalsOf(fields.arrivals).renews?.(fields.arrivals, (curve) => repeatsEvery(curve, period), period) === true;
}

/** The periods that have begun by each time: the whole ones, and then the part of the last. */
export function periodsOf(
  model: Resolved,
  reset: number,
  maturity: number,
  path: string,
): (time: number) => Resolved[] {
  if (maturity / reset > LIMITS.payments)
    throw new ModelError(path, reset, `at least ${maturity / LIMITS.payments}, for at most ${LIMITS.payments} periods`);
  if (!renews(model, reset)) {
    const allowed =
      "a period after which the model starts afresh: Poisson claims whose rate repeats with it, or mixedPoisson with a " +
      "period that divides it, with no interest and nothing else that is drawn once or changes with time";
    throw new ModelError(path, reset, allowed);
  }
  const whole = upTo(model, reset);
  return (time) => {
    const count = Math.floor((time / reset) * (1 + SNAP));
    const rest = time - count * reset;
    return [...Array<Resolved>(count).fill(whole), ...(rest > SNAP * time ? [upTo(model, rest)] : [])];
  };
}

/** The probability that some period passes the retention, and the total of what the layer takes of each. */
export function overPeriods(periods: readonly Resolved[], layer: Layer, effort: Effort): [Estimate, Resolved] {
  const known = new Map<Resolved, [Estimate, Resolved]>();
  let triggered = exact(0);
  const parts = periods.map((period) => {
    const [chance, writeDown] = cached(known, period, () => [
      lawOf(period).probability(layer.retention, true, effort),
      mapped(period, layerPayout(layer)),
    ]);
    const spared = { ...triggered, value: 1 - triggered.value };
    triggered = {
      ...combine([
        [1, triggered],
        [1, product(spared, chance)],
      ]),
      scale: (triggered.scale ?? 0) + (chance.scale ?? 0),
    };
    return writeDown;
  });
  return [triggered, { kind: "portfolio", parts }];
}
