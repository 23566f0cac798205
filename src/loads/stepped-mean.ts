// The distorted mean of a table of Poisson events, as a sum over the steps of its law.
import { geometric, total } from "../engine/arithmetic.js";
import type { Estimate } from "../engine/estimate.js";
import type { EventSum } from "../engine/laws/law.js";
import { readStaircase } from "../engine/staircase/readings.js";
import type { Points } from "../wasm/points.js";
import { distorted, type Distortion } from "./distortion.js";

const TAILS = geometric(1e-4, 1e-2, 40);

/** The weight that the steps may leave out, as a share of that of any loss at all. A table of few losses is exact. */
export const lostWeightOf = ({ values }: Points): number => (values.length > 64 ? 1e-8 : 1e-11);

/** A tail that has no more than that weight, or 0 if there is none. */
export function negligibleTail(events: Points, distortion: Distortion): number {
  const [any] = distorted(distortion, [Math.min(total(events.masses), 1)]);
  return TAILS[distorted(distortion, TAILS).findIndex((g) => g <= lostWeightOf(events) * any)] ?? 0;
}

export function steppedMean({ events, paid, flatFrom }: EventSum, distortion: Distortion): Estimate[] | undefined {
  const negligible = negligibleTail(events, distortion);
  let lost = 0;
  return readStaircase(events, { negligible, amount: flatFrom }, ({ totals, tails }) => {
    const weights = distorted(distortion, tails);
    let [sum, before] = [paid(0), paid(0)];
    for (let step = 1; step < totals.length; step++) {
      const amount = paid(totals[step]);
      sum += (amount - before) * weights[step];
      before = amount;
    }
    const [last, open] = [totals[totals.length - 1], tails[totals.length]];
    const [beyond, unseen] = distorted(distortion, [open, open > 0 ? 1e-15 + open : negligible]);
    const top = paid(Math.min(flatFrom, Number.MAX_VALUE));
    // A cut staircase ends past the layer, though its last step may lie within it.
    const rest = open > 0 ? (top - before) * beyond : 0;
    lost = (unseen - beyond) * Math.min(top, before + last + events.values[events.values.length - 1]);
    return [sum + rest];
  })?.map((estimate) => ({ ...estimate, error: estimate.error + lost }));
}
