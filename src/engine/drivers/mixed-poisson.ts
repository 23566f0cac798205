// Poisson claims whose rate is multiplied by a draw of any size. The count's generating function is that size's transform.
import { pathTo } from "../../model/errors.js";
import { familyOf, isParametric } from "../../model/severities/index.js";
import type { MixedPoisson } from "../../model/types.js";
import { Complexes } from "../../wasm/complex.js";
import { clamp, factorial, once, power, total } from "../arithmetic.js";
import { combine, exact } from "../estimate.js";
import { sizeOfModel } from "../laws/index.js";
import { biasedBySize, biasedJumps } from "../measure/biased.js";
import { costOfJumps, jumpsOfMeasure, totalMass, wholeExponent } from "../measure/jumps.js";
import { massOf, momentOf } from "../measure/measure.js";
import { claimSource, during, type Claims } from "../sources/claims.js";
import { blended, drawOf, sumOfProcesses } from "./compose.js";
import { byOrder, cumulantFromMoments, type Sequence } from "./cumulants.js";
import { LOG_COST, type Driver, type Factor, type Process } from "./driver.js";
import { claimsOfSource, recounted, type CountLaw } from "./poisson.js";
import type { Joint, Line } from "./shared.js";

/** A negative binomial count. */
const gammaLaw = (shape: number, rate: number): CountLaw => ({
  driver: () => ({
    addLogTransform: ([exponent], target) => void target.addLog1p(exponent, 1 / rate, -shape),
    cost: LOG_COST,
  }),
  factorialCumulant: (order) => exact((shape / rate) * (factorial(order - 1) / power(rate, order - 1))),
});

/** The count for a multiplier that is the sum of these factors. */
function mixedBy(factors: readonly Factor[]): Driver {
  const inner = factors.flatMap(({ jumps, driver }) => [...jumps.flat(), ...(driver.inner ?? [])]);
  return {
    addLogTransform([exponent], target) {
      for (const { driver, jumps } of factors)
        driver.addLogTransform(
          jumps.map((group) => wholeExponent(group, exponent)),
          target,
        );
    },
    cost: factors.reduce((cost, { driver }) => cost + driver.cost, costOfJumps(inner)),
    inner,
    cancelsBelow: factors.find(({ driver }) => driver.cancelsBelow)?.driver.cancelsBelow,
  };
}

interface MixingLaw extends CountLaw {
  readonly refinable?: boolean;
  /** With the multiplier weighted by its size. */
  biased(): CountLaw;
}

function mixingLaw({ shape = 1, mixing }: MixedPoisson, { resolution, path }: Claims): MixingLaw {
  const gamma = mixing ? isParametric(mixing) && familyOf(mixing).asGamma?.(mixing) : { shape, rate: shape };
  if (gamma) return { ...gammaLaw(gamma.shape, gamma.rate), biased: () => gammaLaw(gamma.shape + 1, gamma.rate) };
  const size = sizeOfModel(mixing as NonNullable<typeof mixing>, resolution, pathTo(path, "arrivals.mixing"));
  return {
    driver: once(() => mixedBy(size.factors())),
    factorialCumulant: byOrder((order) => size.cumulant(order, resolution.effort)),
    refinable: size.refinable,
    biased() {
      const measure = biasedBySize(size.measure());
      const moment: Sequence = (order) => combine([[1 / massOf(measure), momentOf(measure, order)]]);
      return {
        driver: () => mixedBy([drawOf(jumpsOfMeasure(measure))]),
        factorialCumulant: (order) => cumulantFromMoments(moment, order),
      };
    },
  };
}

/** The law of the total of `copies` counts that are independent and alike. */
const repeated = (law: CountLaw, copies: number): CountLaw => ({
  driver() {
    const one = law.driver();
    return {
      ...one,
      addLogTransform(exponents, target) {
        const log = Complexes.zeros(target.length);
        one.addLogTransform(exponents, log);
        target.add(log, copies);
      },
      cancelsBelow: one.cancelsBelow && copies * one.cancelsBelow,
    };
  },
  factorialCumulant: (order) => combine([[copies, law.factorialCumulant(order)]]),
});

/** Periods in a row whose claims are alike: those of each part in one of them, for a multiplier of 1. */
interface Run {
  readonly copies: number;
  readonly points: readonly Process[];
}

function runsOf(lines: readonly Pick<Line<MixedPoisson>, "arrivals" | "claims">[]): Run[] {
  const { period = Infinity } = lines[0].arrivals;
  const sources = lines.map(({ arrivals, claims }) => claimSource(claims, arrivals.rate));
  const starts = lines.map(({ claims }) => claims.start);
  const [start, end] = [Math.min(...starts), Math.max(...lines.map(({ claims }) => claims.timeline.end))];
  const areAlike = sources.every(({ regular, sizes }) => regular?.force === 0 && sizes.base !== undefined);
  const runs: Run[] = [];
  for (let index = Math.floor(start / period); runs.length === 0 || index * period < end * (1 - 1e-14);) {
    const [from, to] = [index && index * period, (index + 1) * period];
    const copies = areAlike && from >= Math.max(...starts) ? Math.max(Math.floor((end - from) / period), 1) : 1;
    const points = lines.map(({ claims }, i) => {
      const [first, last] = [from, to].map((time) => clamp(time, claims.start, claims.timeline.end));
      return claimsOfSource(during(sources[i], first, last), claims);
    });
    runs.push({ copies, points });
    index += copies;
  }
  return runs;
}

/** Poisson points of several parts, as one group. */
function pooled(points: readonly Process[]): Process {
  if (points.length === 1) return points[0];
  const sum = sumOfProcesses(points);
  const factors = once(() => {
    const { driver } = sum.factors().find(({ driver }) => driver.endless) ?? sum.factors()[0];
    return [{ driver, jumps: [sum.factors().flatMap(({ jumps }) => jumps[0])] }];
  });
  return { ...sum, factors };
}

/** Given the multiplier, the parts are independent Poisson points, which add up to one such process. */
export function sharedMixing(lines: readonly Pick<Line<MixedPoisson>, "arrivals" | "claims">[]): Joint {
  const [{ arrivals, claims }] = lines;
  const [law, runs] = [mixingLaw(arrivals, claims), runsOf(lines)];
  const processOf = ({ copies, points }: Run): Process =>
    recounted(pooled(points), copies > 1 ? repeated(law, copies) : law);
  const periods = runs.map(processOf);
  const sum = sumOfProcesses(periods);
  return {
    process: { ...sum, refinable: sum.refinable || law.refinable === true },
    // A claim is chosen in proportion to its worth, and the multiplier of its period is then weighted by its size.
    biasedBy(line) {
      const choices = runs.flatMap(({ copies, points }, index) => {
        const jumps = biasedJumps(points[line].factors()[0].jumps[0]);
        const mean = copies * totalMass(jumps) * law.factorialCumulant(1).value;
        if (mean === 0) return [];
        const others = periods.filter((_, i) => i !== index);
        if (copies > 1) others.push(processOf({ copies: copies - 1, points }));
        const factors = sumOfProcesses([...others, recounted(pooled(points), law.biased())]).factors();
        return [{ mean, factors: [...factors, drawOf(jumps)] }];
      });
      const mean = total(choices.map((choice) => choice.mean));
      if (choices.length < 2) return choices[0] ?? { factors: [], mean };
      const parts = choices.map((choice) => [choice.mean / mean, choice.factors] as const);
      return { factors: [blended(parts, () => 0)], mean };
    },
  };
}

export const mixedPoissonClaims = (arrivals: MixedPoisson, claims: Claims): Process =>
  sharedMixing([{ arrivals, claims }]).process;
