// A derivative from differences at steps that halve, extrapolated to a step of 0 (Ridders' method).
import { cached, geometric } from "../engine/arithmetic.js";
import { better, combine, type Estimate } from "../engine/estimate.js";

/** Undefined where the function has no finite value. */
export type Sampled = (x: number) => Estimate | undefined;

// As a share of the parameter. It is irrational, so that a whole number never moves to another.
const FIRST_STEP = Math.SQRT2 / 100;
const [MOST_HALVINGS, MOST_WIDENINGS, WIDENING] = [14, 7, 32];
// A change in the value of less than this share of itself keeps too few digits.
const LEAST_CHANGE = 1e-4;

const NOT_FOUND: Estimate = { value: NaN, error: Infinity, method: "closedForm" };

/** The difference quotient at a step, on both sides or on one, and what is left of the sides' disagreement. */
function quotientAt(f: Sampled, x: number, step: number, side: number): [slope: Estimate, bend: Estimate] | undefined {
  const [low, middle, high] = [side > 0 ? x : x - step, x, side < 0 ? x : x + step].map(f);
  if (!low || !middle || !high) return undefined;
  const [width, bend] = [side === 0 ? 2 * step : step, side === 0 ? 1 / step : 0];
  return [
    combine([
      [1 / width, high],
      [-1 / width, low],
    ]),
    combine([
      [bend, high],
      [-2 * bend, middle],
      [bend, low],
    ]),
  ];
}

/** @param floor The size below which a derivative is judged as if it were this large. */
function extrapolated(f: Sampled, x: number, first: number, side: number, aim: number, floor: number): Estimate {
  // Errors go in even powers of the step on two sides, and in all powers on one.
  const gain = side === 0 ? 4 : 2;
  let [best, above, bendBefore]: [Estimate, Estimate[], Estimate?] = [NOT_FOUND, []];
  for (let [halvings, step] = [0, first]; halvings < MOST_HALVINGS; halvings++, step /= 2) {
    const [slope, bend] = quotientAt(f, x, step, side) ?? [];
    if (!slope || !bend) {
      above = [];
      continue;
    }
    const row = [slope];
    for (let [i, weight] = [0, gain]; i < Math.min(above.length, 4); i++, weight *= gain)
      row.push(
        combine([
          [weight / (weight - 1), row[i]],
          [-1 / (weight - 1), above[i]],
        ]),
      );
    if (above.length > 0 && bendBefore) {
      // The slopes on the two sides of a smooth function close in on each other with the step. At a kink they do not.
      const gap = combine([
        [2, bend],
        [-1, bendBefore],
      ]);
      const kink = Math.abs(gap.value) > gap.error + Math.abs(bend.value) / 2 ? Math.abs(gap.value) / 2 : 0;
      for (let i = 1; i < row.length; i++) {
        const change =
          Math.abs(row[i].value - row[i - 1].value) + (i > 1 ? Math.abs(row[i].value - above[i - 1].value) : 0);
        best = better(best, { ...row[i], error: row[i].error + change + kink });
      }
      // The values' own errors double with each halving.
      if (best.error <= aim * Math.max(Math.abs(best.value), floor) || best.error <= 4 * slope.error) break;
    }
    [above, bendBefore] = [row, bend];
  }
  return best;
}

/**
 * f′(x), or undefined if f has no value near x. At the end of a range it is the slope from within.
 * @param aim The relative error to aim at.
 */
export function derivativeOf(sample: Sampled, x: number, centre: Estimate, aim: number): Estimate | undefined {
  const known = new Map<number, Estimate | undefined>([[x, centre]]);
  const f: Sampled = (point) => cached(known, point, () => sample(point));
  let step = FIRST_STEP * (Math.abs(x) || 1);
  // A parameter at or near 0 does not tell its own scale, so its step grows until the value shows it.
  const shows = ({ value, error }: Estimate): boolean =>
    Math.abs(value - centre.value) > Math.max(LEAST_CHANGE * Math.abs(centre.value), 10 * (error + centre.error));
  const wider = x === 0 ? geometric(step, WIDENING, MOST_WIDENINGS) : geometric(FIRST_STEP, 1 / WIDENING, 3).reverse();
  for (const candidate of Math.abs(x) < FIRST_STEP ? [step, ...wider.filter((other) => other > step)] : []) {
    const moved = f(x + candidate);
    if (!moved) break;
    step = candidate;
    if (shows(moved)) break;
  }
  const sides = [1, -1].filter((side) => f(x + side * step) ?? f(x + (side * step) / 64));
  if (sides.length === 0) return undefined;
  const floor = (1e-3 * FIRST_STEP * Math.abs(centre.value)) / step;
  const result = extrapolated(f, x, step, sides.length === 2 ? 0 : sides[0], aim, floor);
  return Number.isNaN(result.value) ? undefined : result;
}
