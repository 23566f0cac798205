// Drivers made of other drivers. They need no table of any inner law: its transform goes straight into the outer one.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp, expm1, log, log1p } from "../../wasm/elementary.js";
import { once, total } from "../arithmetic.js";
import { combine } from "../estimate.js";
import { jumpsOfMeasure, scaledJumps, totalMass, type Jumps } from "../measure/jumps.js";
import { massOf, type Measure } from "../measure/measure.js";
import { LOG_COST, THREE_DIGITS, type Driver, type Factor, type Process } from "./driver.js";

/** Several factors as one, whose groups are all of theirs in order. */
function joined(factors: readonly Factor[]): Factor {
  if (factors.length === 1) return factors[0];
  const drivers = factors.map(({ driver }) => driver);
  const eachWith = <T, R>(groups: readonly T[], visit: (driver: Driver, own: readonly T[]) => R): R[] => {
    let end = 0;
    return factors.map(({ driver, jumps }) => visit(driver, groups.slice(end, (end += jumps.length))));
  };
  return {
    jumps: factors.flatMap(({ jumps }) => jumps),
    driver: {
      addLogTransform: (exponents, target) =>
        void eachWith(exponents, (driver, own) => inScratch(() => driver.addLogTransform(own, target))),
      logOfNone: (masses) => total(eachWith(masses, logOfNone)),
      cost: total(drivers.map(({ cost }) => cost)),
      inner: drivers.flatMap(({ inner = [] }) => inner),
      endless: drivers.some(({ endless }) => endless),
    },
  };
}

/** The log of the probability that no jump comes from these masses of a driver's groups. */
export function logOfNone(driver: Driver, masses: readonly number[]): number {
  if (driver.endless) return -Infinity;
  if (driver.logOfNone) return driver.logOfNone(masses);
  return inScratch(() => {
    const sum = Complexes.zeros(1);
    driver.addLogTransform(
      masses.map((mass) => Complexes.of([mass])),
      sum,
    );
    return sum.read().re[0];
  });
}

/** 1 less the transform of a factor: the Laplace exponent of one draw from it. */
function exponentOfDraw({ driver }: Factor, exponents: readonly Complexes[], length: number): Complexes {
  const logTransform = Complexes.zeros(length);
  driver.addLogTransform(exponents, logTransform);
  return Complexes.zeros(length).addOneMinusExp(logTransform);
}

/** One draw from a law that has this measure above 0, and the mass `zero` at 0. */
export const oneDraw = (measure: Measure, zero: number): Factor =>
  drawFrom(jumpsOfMeasure(measure), massOf(measure), zero);

/** One of these jumps, chosen in proportion to its mass. */
export function drawOf(jumps: Jumps): Factor {
  const mass = totalMass(jumps);
  const law = jumps.map((term) => ({ ...term, weight: term.weight / mass }));
  return drawFrom(law, totalMass(law), 0);
}

function drawFrom(jumps: Jumps, whole: number, zero: number): Factor {
  const driver: Driver = {
    addLogTransform: ([exponent], target) => void target.addLog1p(exponent, -1),
    logOfNone: ([mass]) => (mass < 0.5 ? log1p(-mass) : log(zero + Math.max(whole - mass, 0))),
    cost: LOG_COST,
    cancelsBelow: THREE_DIGITS,
    mostJumps: 1,
  };
  return { driver, jumps: [jumps] };
}

/**
 * The law whose tail is the weighted sum of the tails of some sums. With weights that add up to 1, it is their blend.
 * @param zero Its mass at 0, which a difference would lose.
 */
export function blended(parts: readonly (readonly [number, readonly Factor[]])[], zero: () => number): Factor {
  const sums = parts.map(([, factors]) => joined(factors));
  const { jumps, driver: all } = joined(sums);
  const eachWith = <T>(groups: readonly T[], visit: (weight: number, sum: Factor, own: readonly T[]) => void): void => {
    let end = 0;
    sums.forEach((sum, i) => visit(parts[i][0], sum, groups.slice(end, (end += sum.jumps.length))));
  };
  const driver: Driver = {
    addLogTransform(exponents, target) {
      const blend = Complexes.zeros(target.length);
      eachWith(exponents, (weight, sum, own) =>
        inScratch(() => blend.add(exponentOfDraw(sum, own, target.length), weight)),
      );
      target.addLog1p(blend, -1);
    },
    logOfNone(masses) {
      let [lost, kept] = [0, zero()];
      eachWith(masses, (weight, sum, own) => {
        const none = logOfNone(sum.driver, own);
        lost -= weight * expm1(none);
        kept += weight * (exp(none) - exp(logOfNone(sum.driver, sum.jumps.map(totalMass))));
      });
      return lost < 0.5 ? log1p(-lost) : log(Math.max(kept, 0));
    },
    cost: all.cost + LOG_COST * (1 + parts.length / 4),
    inner: all.inner,
    cancelsBelow: THREE_DIGITS,
  };
  return { driver, jumps };
}

/** A count whose every jump is 1, with each replaced by one draw from the sum of `size`. */
export function withSize({ driver: count, jumps: ones }: Factor, size: readonly Factor[]): Factor {
  const [draw, weights] = [joined(size), ones.map(totalMass)];
  const driver: Driver = {
    addLogTransform(exponents, target) {
      const exponent = exponentOfDraw(draw, exponents, target.length);
      count.addLogTransform(
        weights.map((weight) => exponent.times(weight)),
        target,
      );
    },
    logOfNone(masses) {
      const some = -expm1(logOfNone(draw.driver, masses));
      return logOfNone(
        count,
        weights.map((weight) => weight * some),
      );
    },
    cost: count.cost + draw.driver.cost + LOG_COST / 4,
    inner: [...(count.inner ?? []), ...(draw.driver.inner ?? [])],
    cancelsBelow: count.cancelsBelow,
  };
  return { driver, jumps: weights.some((weight) => weight > 0) ? draw.jumps : draw.jumps.map(() => []) };
}

/** The same sum, times a number above 0. */
export const scaledFactors = (factors: readonly Factor[], factor: number): Factor[] =>
  factors.map(({ driver, jumps }) => ({ driver, jumps: jumps.map((group) => scaledJumps(group, factor)) }));

export const sumOfProcesses = (processes: readonly Process[]): Process => ({
  factors: once(() => processes.flatMap((each) => each.factors())),
  cumulant: (order, effort) => combine(processes.map((each) => [1, each.cumulant(order, effort)])),
  refinable: processes.some(({ refinable }) => refinable),
  tabulated: processes.some(({ tabulated }) => tabulated),
});
