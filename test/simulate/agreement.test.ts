// The simulator against the queries. They share the models and the severities' formulas, and no other arithmetic.
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { prepareSimulation } from "../../src/simulate/prepare.js";
import {
  claimsWith,
  countOf,
  coxWith,
  EXPONENTIAL,
  GAMMA,
  KERNELS,
  SEASONS,
  SHOTS,
  STEPS,
  totalsOf,
} from "./models.js";
import { expectMean, expectNear, expectShare, expectVariance, MORE } from "./statistics.js";

const PARETO = sn.pareto({ shape: 1.5, scale: 1 });
const LOGNORMAL = sn.lognormal({ meanlog: 0, sdlog: 0.8 });
const ATOMS = sn.discrete({ values: [0, 1, 2.5, 7], weights: [0.1, 0.5, 0.3, 0.1] });
const DELAYED = sn.delayed({ rate: SEASONS, delay: GAMMA });
const RATES = sn.steps({ times: [0.7], values: [0.6, -0.1] });
const LAYER = { retention: 1, limit: 3 };
const inflating = (time: number): sn.Severity => sn.gamma({ shape: 2, rate: 1 / (1 + time) });
const atRate = (rate: sn.Curve): sn.Model => claimsWith({ arrivals: sn.poisson({ rate }), interest: 0.3 });
const coxClaims = (fields: Partial<sn.Fields<sn.Cox>> = {}, interest: sn.Curve = 0.3): sn.AggregateClaims =>
  claimsWith({ arrivals: coxWith(fields), interest });
const noise = (fields: Partial<sn.Fields<sn.ShotNoise>> = {}): sn.Model =>
  sn.shotNoise({ ...SHOTS, horizon: 1.5, ...fields });
const discounted = atRate(3);
const mixed = sn.mixedPoisson({ rate: SEASONS, shape: 1.5 });

const MODELS: Record<string, sn.Model> = {
  "one tilted claim": sn.esscher({ model: sn.weibull({ shape: 2, scale: 1 }), gamma: -1 }),
  "one claim in a layer": sn.excessOfLoss({ model: PARETO, ...LAYER }),
  "discounted claims": discounted,
  "discounted atoms": claimsWith({ severity: ATOMS, interest: 0.3 }),
  "heavy claims at negative interest": claimsWith({ severity: PARETO, interest: -0.3 }),
  "claims accumulated at stepped interest": claimsWith({ interest: RATES, valuation: "accumulated" }),
  "interest as a function": claimsWith({ severity: LOGNORMAL, interest: (s) => 0.5 * s }),
  "a perpetuity": claimsWith({ severity: LOGNORMAL, interest: 2, horizon: "perpetual" }),
  "a seasonal perpetuity": claimsWith({ arrivals: sn.poisson({ rate: SEASONS }), interest: 2, horizon: "perpetual" }),
  "a seasonal rate": atRate(SEASONS),
  "heavy seasonal claims": claimsWith({ arrivals: sn.poisson({ rate: SEASONS }), severity: PARETO, interest: 0.3 }),
  "a stepped rate": atRate(STEPS),
  "a delayed rate": atRate(DELAYED),
  "a rate as a function": atRate((s) => 1 + 2 * s * s),
  "claims as a function": claimsWith({ severity: inflating, interest: 0.3 }),
  "mixed Poisson claims": claimsWith({ arrivals: mixed, severity: LOGNORMAL, interest: 0.3 }),
  "a late mixed Poisson count": countOf(mixed, 0.4),
  "a late count of delayed claims": countOf(sn.poisson({ rate: DELAYED }), 0.4),

  ...Object.fromEntries(
    KERNELS.flatMap((kernel) => [
      [`discounted Cox claims, ${kernel.type}`, coxClaims({ kernel, baseline: 0.5, initial: 0.8 })],
      [`a late Cox count, ${kernel.type}`, countOf(coxWith({ kernel, rate: SEASONS, initial: 0.8 }), 0.4)],
      [`shot noise, ${kernel.type}`, noise({ kernel, initial: 0.8 })],
      // Shots with no elementary transform take another route through the engine.
      [`a Cox count with lognormal shots, ${kernel.type}`, countOf(coxWith({ kernel, shots: LOGNORMAL }))],
      [`heavy shot noise, ${kernel.type}`, noise({ kernel, shots: PARETO, rate: SEASONS })],
    ]),
  ),
  "Cox claims with heavy shots": coxClaims({ shots: PARETO }, 0),
  "discounted Cox claims with heavy shots": coxClaims({ shots: PARETO }),
  "heavy Cox claims": claimsWith({ arrivals: coxWith(), severity: PARETO, interest: 0.3 }),
  "Cox atoms": claimsWith({ arrivals: coxWith({ shots: ATOMS }), severity: ATOMS }),
  "stationary Cox claims": coxClaims({ initial: "stationary" }),
  "seasonal Cox claims at stepped interest": coxClaims({ rate: SEASONS, baseline: STEPS }, RATES),
  "delayed catastrophes": coxClaims({ rate: DELAYED, baseline: DELAYED }),
  "a decay that varies": coxClaims({ kernel: sn.decay({ rate: STEPS }) }),
  "shots as a function": countOf(coxWith({ shots: inflating })),
  "Cox claims as a function": claimsWith({ arrivals: coxWith(), severity: inflating }),
  "accumulated Cox claims": claimsWith({ arrivals: coxWith(), interest: 0.3, valuation: "accumulated" }),
  "a Cox perpetuity": claimsWith({ arrivals: coxWith(), interest: 2, horizon: "perpetual" }),
  "steady shot noise with heavy shots": noise({ shots: PARETO, horizon: "perpetual" }),
  "shot noise with a seasonal decay": noise({ kernel: sn.decay({ rate: SEASONS }), rate: STEPS }),

  "Esscher claims": sn.esscher({ model: discounted, psi: 1.2, gamma: -0.15 }),
  "accumulated Esscher claims": sn.esscher({
    model: claimsWith({ severity: GAMMA, interest: RATES, valuation: "accumulated" }),
    gamma: -0.3,
  }),
  "Esscher Gumbel claims": sn.esscher({
    model: claimsWith({ severity: sn.truncatedGumbel({ location: 1, scale: 2 }), interest: 0.3 }),
    gamma: -0.1,
  }),
  "damped heavy claims": sn.esscher({ model: claimsWith({ severity: PARETO, interest: 0.3 }), gamma: 0.4 }),
  "Esscher mixed Poisson claims": sn.esscher({ model: claimsWith({ arrivals: mixed }), psi: 1.2, gamma: -0.1 }),
  "Esscher Cox claims": sn.esscher({
    model: coxClaims({ baseline: 1, initial: 1 }),
    psi: 1.1,
    theta: 1.3,
    gamma: -0.1,
  }),
  "a stationary Esscher count": sn.esscher({ model: countOf(coxWith({ initial: "stationary" })), gamma: -0.15 }),
  "a constant tilt on shots": sn.esscher({ model: coxClaims({ kernel: KERNELS[4] }), gamma: -0.3, tilt: "constant" }),
  "Esscher shot noise": sn.esscher({ model: noise({ initial: 1 }), psi: 1.1, gamma: -0.2 }),
  "minimal martingale claims": sn.minimalMartingale({ model: discounted, premiumRate: 8 }),
  "seasonal minimal martingale claims": sn.minimalMartingale({ model: atRate(SEASONS), premiumRate: 12 }),
  "weighted claims": sn.changeOfMeasure({ model: discounted, weight: (s, y) => 1 + (s * y) / (1 + y) }),
  "weighted shots": sn.changeOfMeasure({ model: countOf(coxWith()), weight: (s, y) => 0.5 + (s * y) / (1 + y) }),

  "a layer on discounted claims": sn.excessOfLoss({ model: discounted, ...LAYER }),
  "the rest of those claims": sn.excessOfLoss({ model: discounted, ...LAYER, side: "retained" }),
  "a layer on Esscher claims": sn.excessOfLoss({ model: sn.esscher({ model: discounted, gamma: -0.15 }), ...LAYER }),
  "a layer on Cox claims": sn.excessOfLoss({ model: coxClaims(), ...LAYER }),
  "a layer on shots": sn.excessOfLoss({ model: noise(), retention: 0.5, limit: 2 }),
  "a stop loss on Cox claims": sn.stopLoss({ model: coxClaims(), retention: 3, limit: 8 }),
  "the rest of that total": sn.stopLoss({ model: coxClaims(), retention: 3, limit: 8, side: "retained" }),
  "a stop loss on a count": sn.stopLoss({ model: countOf(coxWith()), retention: 1.5 }),
  "a stop loss on a layer": sn.stopLoss({ model: sn.excessOfLoss({ model: claimsWith(), ...LAYER }), retention: 2 }),
  "the largest Esscher claim": sn.largestClaim({ model: sn.esscher({ model: discounted, gamma: -0.15 }) }),
  "the largest mixed Poisson claim": sn.largestClaim({ model: claimsWith({ arrivals: mixed, severity: PARETO }) }),
  "the largest Cox claim in a layer": sn.largestClaim({ model: sn.excessOfLoss({ model: coxClaims(), ...LAYER }) }),
  "the largest of a portfolio": sn.largestClaim({ model: sn.portfolio({ parts: [discounted, coxClaims(), GAMMA] }) }),
  "a portfolio": sn.portfolio({ parts: [discounted, coxClaims(), noise(), countOf(mixed), LOGNORMAL] }),
  "a portfolio of stop losses": sn.portfolio({ parts: [sn.stopLoss({ model: discounted, ...LAYER }), EXPONENTIAL] }),
};

describe("queries", () => {
  it.each(Object.entries(MODELS))("agree on %s", (name, model) => {
    const { work, tailIndex } = prepareSimulation(model);
    const totals = totalsOf(model, Math.ceil(5e5 / (work + 10)), name.length);
    // Heavier tails leave these estimates with no standard error to trust.
    if (tailIndex > 2.5) expectMean(totals, sn.mean(model));
    if (tailIndex > 5) expectVariance(totals, sn.variance(model));

    // The points come from other paths, and are moved off any atom.
    const trial = sn.simulate(model, { paths: 200, seed: 0 }).totals.sort();
    const points = [40, 110, 196].map((rank) => 1.001 * trial[rank] + 0.001);
    sn.survival(model, points).forEach((tail, i) => expectShare(totals, (total) => total > points[i], tail));
    const limited = totals.map((total) => Math.min(total, points[2]));
    expectMean(limited, sn.limitedMean(model, points[2]));
  });

  it.each(["discounted Cox claims, decay", "a delayed rate", "a portfolio"])("agree on the tail of %s", (name) => {
    const totals = totalsOf(MODELS[name]);
    const level = sn.quantile(MODELS[name], 0.95);
    expectShare(totals, (total) => total <= level, 0.95);
    const shortfalls = totals.map((total) => level + Math.max(total - level, 0) / 0.05);
    expectMean(shortfalls, sn.tvar(MODELS[name], 0.95));
  });

  it.each<[string, number]>([
    ["discounted Cox claims, decay", 120],
    ["discounted Cox claims, linearResponse", 120],
    ["a seasonal rate", 70],
    ["a layer on Cox claims", 60],
    ["Esscher shot noise", 60],
  ])("agree with importance sampling on %s above %d", (name, x) => {
    const { probability, standardError } = sn.simulateTail(MODELS[name], x, { paths: MORE * 5000, seed: 1 });
    expect(probability).toBeLessThan(1e-6);
    expect(standardError).toBeLessThan(0.15 * probability);
    expectNear(probability, standardError, sn.survival(MODELS[name], x));
  });
});

describe("contracts", () => {
  it.each(["discounted claims", "a seasonal rate", "discounted Cox claims, decay", "Esscher Cox claims"])(
    "agree on a CAT bond on %s",
    (name) => {
      const terms = { trigger: 9, coupon: 0.1, paymentTimes: [0.5, 1, 1.5], recovery: 0.3, interest: 0.04 };
      const payoffs = Float64Array.from({ length: MORE * 1000 }, (_, path) => {
        const { times, sizes } = sn.simulatePath(MODELS[name], { seed: 1, path }).claims;
        return terms.paymentTimes.reduce((value, date) => {
          const total = sizes.reduce(
            (sum, size, i) => sum + (times[i] <= date ? size * Math.exp(-0.3 * times[i]) : 0),
            0,
          );
          const [paid, failed] = date === 1.5 ? [1 + terms.coupon, terms.recovery] : [terms.coupon, 0];
          return value + Math.exp(-terms.interest * date) * (total > terms.trigger ? failed : paid);
        }, 0);
      });
      expectMean(payoffs, sn.priceCatBond(MODELS[name], terms).price);
    },
  );

  it.each([sn.poisson({ rate: 3 }), mixed, coxWith({ baseline: 1 })])("agree on reinstatements, $type", (arrivals) => {
    const model = claimsWith({ arrivals, severity: PARETO });
    const { price } = sn.priceReinstatements(model, { ...LAYER, reinstatements: [1, 0.5], aggregateDeductible: 1 });
    const used = (total: number, from: number, to: number): number =>
      Math.min(Math.max(total - 1 - from, 0), to - from);
    const premiums = (total: number): number => price * (1 + (used(total, 0, 3) + 0.5 * used(total, 3, 6)) / 3);
    const profits = totalsOf(sn.excessOfLoss({ model, ...LAYER })).map((total) => premiums(total) - used(total, 0, 9));
    expectMean(profits, 0);
  });
});
