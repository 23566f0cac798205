// The most by which Poisson claims ever exceed the premiums. Ultimate ruin is its tail at the capital.
import { exp, log1p } from "../../wasm/elementary.js";
import { weighNodes } from "../../wasm/panels.js";
import { affine, expm1Of, tabulated } from "../../wasm/vectors.js";
import { power, total } from "../arithmetic.js";
import { jumpsOfMeasure } from "../measure/jumps.js";
import { massOf, type Measure } from "../measure/measure.js";
import { measureOfDensity, type ClaimTail } from "../ruin/claim-tail.js";
import { claimsInLayer } from "../ruin/surplus.js";
import { blended } from "./compose.js";
import { LOG_COST, POISSON, type Driver, type Factor } from "./driver.js";

/**
 * With no interest it is a geometric number of record depths (Pollaczek and Khinchine).
 * @param margin The premium rate less the expected claims, above 0.
 */
export function deepestLoss(tail: ClaimTail, margin: number): Factor {
  const { claims, edges, values } = tail;
  const beyond = claims.tailIndex < Infinity ? claimsInLayer(claims, edges[edges.length - 1], Infinity).value : 0;
  const driver: Driver = {
    addLogTransform: ([exponent], target) => void target.addLog1p(exponent, 1, -1),
    logOfNone: ([mass]) => -log1p(mass),
    cost: LOG_COST,
  };
  return { driver, jumps: [jumpsOfMeasure(measureOfDensity(tail, affine(values, 1 / margin), beyond / margin))] };
}

// A weight this far below the greatest cannot show in eight digits of a probability of 1e-12.
const DEPTH = 50;
// The trapezoid rule's step at level 0, its first point, and the fewest points on a bell.
const [STEP, FIRST_POINT, FEWEST_POINTS] = [0.24, -2.9, 30];
const MOST_POINTS = 600;

/** The point between `inside` and `outside` past which `holds` fails, to a millionth of their distance. */
function boundary(holds: (x: number) => boolean, inside: number, outside: number): number {
  for (let step = 0; step < 20; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}

/** Where a concave function that is 0 at 0 lies within DEPTH of its peak. */
function rangeOf(f: (x: number) => number, start: number): [low: number, high: number] {
  let [high, peak] = [start, 0];
  for (let value; (value = f(high)) > peak - DEPTH; high *= 2) peak = Math.max(peak, value);
  const mode = boundary((x) => f(x * (1 + 1e-5)) > f(x), 0, high);
  const least = Math.max(f(mode), 0) - DEPTH;
  const isInside = (x: number): boolean => f(x) > least;
  return [least > 0 ? boundary(isInside, mode, 0) : 0, boundary(isInside, mode, high)];
}

/**
 * With a force of interest δ it is a blend over x > 0 of Poisson sums, whose jumps have the density
 * N(y)·(1 − exp(−x·y))/(δ·y) for the claims' tail N. If their mass is A(x), the weight is exp(A(x) − premiumRate·x/δ).
 * That is the solution of the differential equation that the transform obeys, read as a law.
 * @param level Each one makes the rule in x finer by √2.
 */
export function deepestLossWithInterest(tail: ClaimTail, premiumRate: number, interest: number, level: number): Factor {
  const { claims, edges, nodes, values } = tail;
  const densityAt = (x: number): Float64Array => {
    const lost = expm1Of(nodes, -x);
    return tabulated(nodes.length, (i) => (values[i] * (nodes[i] > 0 ? -lost[i] / nodes[i] : x)) / interest);
  };
  const beyond = claims.mass > 0 ? claims.tail(nodes.subarray(-1))[0] / (claims.tailIndex * interest) : 0;
  const massAt = (x: number): number => total(weighNodes(edges, densityAt(x))) + beyond;
  const [low, high] = rangeOf((x) => massAt(x) - (premiumRate * x) / interest, interest / premiumRate);
  // The spread of a Poisson count is even in the root of its mean, so the points are even in √x, and crowd towards 0.
  const spreads = Math.sqrt(2 * massAt(high)) - Math.sqrt(2 * massAt(low));
  const step = STEP / power(Math.SQRT2, level);
  const unit = (Math.sqrt(high) - Math.sqrt(low)) / (STEP * Math.min(FEWEST_POINTS + 1.2 * spreads, MOST_POINTS));
  const parts: { measure: Measure; slope: number; log: number }[] = [];
  for (let t = FIRST_POINT + (low > 0 ? Math.sqrt(low) / unit : 0), x = 0; x < high; t += step) {
    const bent = t - exp(-t);
    const root = unit * (bent > 40 ? bent : log1p(exp(bent)));
    x = root * root;
    const measure = measureOfDensity(tail, densityAt(x), beyond);
    const slope = (root * (1 + exp(-t))) / (1 + exp(-bent));
    parts.push({ measure, slope, log: measure.mass - (premiumRate * x) / interest });
  }
  const greatest = Math.max(...parts.map(({ log }) => log));
  const weights = parts.map(({ slope, log }) => slope * exp(log - greatest));
  const sum = total(weights);
  return blended(
    parts.map(({ measure }, i) => [weights[i] / sum, [{ driver: POISSON, jumps: [jumpsOfMeasure(measure)] }]]),
    () => total(parts.map(({ measure }, i) => weights[i] * exp(-massOf(measure)))) / sum,
  );
}
