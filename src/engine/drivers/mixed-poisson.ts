// Poisson claims whose rate is multiplied by a draw of any size. The count's generating function is that size's transform.
import { pathTo } from "../../model/errors.js";
import { familyOf, isParametric } from "../../model/severities/index.js";
import type { MixedPoisson } from "../../model/types.js";
import { Complexes } from "../../wasm/complex.js";
import { factorial, once, power } from "../arithmetic.js";
import { combine, exact } from "../estimate.js";
import { sizeOfModel } from "../laws/index.js";
import { costOfJumps, wholeExponent } from "../measure/jumps.js";
import { claimSource, during, type Claims } from "../sources/claims.js";
import { byOrder } from "./cumulants.js";
import { LOG_COST, type Process } from "./driver.js";
import { claimsOfSource, recounted, type CountLaw } from "./poisson.js";

/** A negative binomial count. */
const gammaLaw = (shape: number, rate: number): CountLaw => ({
  driver: () => ({
    addLogTransform: ([exponent], target) => void target.addLog1p(exponent, 1 / rate, -shape),
    cost: LOG_COST,
  }),
  factorialCumulant: (order) => exact((shape / rate) * (factorial(order - 1) / power(rate, order - 1))),
});

function mixingLaw({ shape = 1, mixing }: MixedPoisson, { resolution, path }: Claims): CountLaw & Partial<Process> {
  const gamma = mixing ? isParametric(mixing) && familyOf(mixing).asGamma?.(mixing) : { shape, rate: shape };
  if (gamma) return gammaLaw(gamma.shape, gamma.rate);
  const size = sizeOfModel(mixing as NonNullable<typeof mixing>, resolution, pathTo(path, "arrivals.mixing"));
  const driver = once(() => {
    const factors = size.factors();
    const inner = factors.flatMap(({ jumps, driver }) => [...jumps.flat(), ...(driver.inner ?? [])]);
    return {
      addLogTransform([exponent]: readonly Complexes[], target: Complexes): void {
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
  });
  return {
    driver,
    factorialCumulant: byOrder((order) => size.cumulant(order, resolution.effort)),
    refinable: size.refinable,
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

export function mixedPoissonClaims(arrivals: MixedPoisson, claims: Claims): Process {
  const { rate, period = Infinity } = arrivals;
  const [law, source] = [mixingLaw(arrivals, claims), claimSource(claims, rate)];
  const { start, timeline } = claims;
  const areAlike = source.regular?.force === 0 && source.sizes.base !== undefined;
  const periods: Process[] = [];
  for (let index = Math.floor(start / period); periods.length === 0 || index * period < timeline.end * (1 - 1e-14);) {
    const from = Math.max(index && index * period, start);
    const copies = areAlike && from === index * period ? Math.max(Math.floor((timeline.end - from) / period), 1) : 1;
    const own = during(source, from, Math.min((index + 1) * period, timeline.end));
    periods.push(recounted(claimsOfSource(own, claims), copies > 1 ? repeated(law, copies) : law));
    index += copies;
  }
  return {
    factors: once(() => periods.flatMap((each) => each.factors())),
    cumulant: (order, effort) => combine(periods.map((each) => [1, each.cumulant(order, effort)])),
    refinable: periods[0].refinable || law.refinable === true,
    tabulated: periods[0].tabulated,
  };
}
