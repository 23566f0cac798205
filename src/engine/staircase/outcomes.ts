// The likeliest outcomes of a table of Poisson events, each with its exact total.
import { exp } from "../../wasm/elementary.js";
import type { Points } from "../../wasm/points.js";
import { total } from "../arithmetic.js";

const MOST_OUTCOMES = 40_000;
/** Past this total rate, no one outcome is likely enough to matter. */
const HIGHEST_RATE = 60;

/**
 * A tree, depth first. The root is the year with no event, and any other outcome is its parent with one more event.
 * It need not be complete, since a lattice holds whatever is left out.
 */
export interface Outcomes {
  readonly parents: number[];
  readonly events: number[];
  readonly totals: number[];
  readonly masses: number[];
}

export const NO_OUTCOMES: Outcomes = { parents: [], events: [], totals: [], masses: [] };

/** @param end No total is above this. */
export function likeliestOutcomes({ values, masses: rates }: Points, end: number): Outcomes {
  const rate = total(rates);
  if (rate > HIGHEST_RATE) return NO_OUTCOMES;
  const order = Array.from(rates.keys()).sort((first, second) => rates[second] - rates[first]);
  // The most by which the events from each place on can multiply a mass.
  const gains = new Float64Array(order.length + 1).fill(1);
  for (let place = order.length - 1; place >= 0; place--) {
    gains[place] = gains[place + 1];
    for (let count = 1; count < rates[order[place]]; count++) gains[place] *= rates[order[place]] / count;
  }
  const listAbove = (least: number): Outcomes | undefined => {
    const list: Outcomes = { parents: [-1], events: [-1], totals: [0], masses: [exp(-rate)] };
    const extend = (parent: number, from: number, repeats: number): boolean => {
      for (let place = from; place < order.length; place++) {
        const event = order[place];
        const count = place === from ? repeats + 1 : 1;
        const mass = (list.masses[parent] * rates[event]) / count;
        if (mass * gains[count < rates[event] ? place : place + 1] < least) {
          if (count === 1) break;
          continue;
        }
        if (list.totals[parent] + values[event] > end) continue;
        list.parents.push(parent);
        list.events.push(event);
        list.totals.push(list.totals[parent] + values[event]);
        if (list.masses.push(mass) > MOST_OUTCOMES || !extend(list.masses.length - 1, place, count)) return false;
      }
      return true;
    };
    return extend(0, 0, 0) ? list : undefined;
  };
  let best = NO_OUTCOMES;
  for (let least = 1e-3; least > 1e-24; least /= best.masses.length < MOST_OUTCOMES / 10 ? 30 : 3) {
    const list = listAbove(least * Math.min(rate, 1));
    if (!list) break;
    best = list;
  }
  return best;
}
