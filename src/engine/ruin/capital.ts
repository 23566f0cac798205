// The least capital at which the probability of ruin is no more than a given one.
import { log } from "../../wasm/elementary.js";
import type { Effort, Estimate } from "../estimate.js";
import { tighter } from "../laws/law.js";
import { LARGEST } from "../search.js";
import { rootBetween } from "./root.js";
import type { RuinCurve } from "./surplus.js";

/** What steers the search while it is more than NEAR from the logarithm sought. */
export const STEERING = { aim: 1e-4, enough: 1e-3 };
const NEAR = 3e-3;

/** @param guess An amount of the right magnitude. */
export function capitalFor(curve: RuinCurve, probability: number, guess: number, effort: Effort): Estimate {
  const [rough, fine] = [{ ...effort, ...STEERING }, tighter(effort, 0.3)].map((own) => ({
    ...own,
    leastTail: probability,
  }));
  const ruinAt = (capital: number, own: Effort): Estimate => curve(Float64Array.of(capital), own)[0];
  let last = ruinAt(0, fine);
  if (last.value + last.error <= probability) return { value: 0, error: 0, method: last.method };
  if (last.value === 1 && last.error === 0) return { value: Infinity, error: 0, method: last.method };
  const excessOf = ({ value }: Estimate): number => (value > 0 ? log(probability / value) : Infinity);
  const excess = (capital: number): number => {
    last = ruinAt(capital, rough);
    if (Math.abs(last.value - probability) < NEAR * probability + last.error) last = ruinAt(capital, fine);
    return Math.abs(last.value - probability) <= last.error / 2 ? 0 : excessOf(last);
  };
  let low: [number, number] = [0, excessOf(last)];
  let capital = 0;
  if (low[1] < 0) {
    let high: [number, number] = [guess, excess(guess)];
    for (let ratio = 2; high[1] < 0; ratio *= 1.5) {
      if (high[0] * ratio > LARGEST) return { value: Infinity, error: 0, method: last.method };
      [low, high] = [high, [high[0] * ratio, excess(high[0] * ratio)]];
    }
    capital = high[1] > 0 ? rootBetween(excess, low, high, 0.01 * effort.aim * (1 - probability)) : high[0];
  }
  // The error is the distance over which the probability moves by its own error, read off a chord that outgrows that.
  const miss = Math.abs(last.value - probability) + last.error;
  for (let step = Math.max(1e-3, miss / probability) * (capital || guess); step < 1e3 * (capital + guess); step *= 4) {
    const next = ruinAt(capital + step, miss > 0.01 * probability ? rough : fine);
    const fall = last.value - next.value;
    if (fall > last.error + next.error)
      return { value: capital, error: (1.2 * step * miss) / fall, method: last.method, scale: 1e-3 * guess };
  }
  return { value: capital, error: Infinity, method: last.method };
}
