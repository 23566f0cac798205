// The default fit against burning costs, which are summed here from the amounts themselves.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { hasPublicData, publicData } from "../tables/support.js";
import { expectNear, refusedField } from "./support.js";

const lossesIn = (name: string) => sn.readLosses(readFileSync(new URL(name, import.meta.url)));
const drawn = (law: sn.Model, paths: number, seed: number) => sn.simulate(law, { paths, seed }).totals;
const burnt = (amounts: Float64Array, retention: number, limit = Infinity) =>
  amounts.reduce((sum, amount) => sum + Math.min(Math.max(amount - retention, 0), limit), 0);
const priced = (model: sn.Model, retention: number, limit?: number) =>
  sn.mean(sn.excessOfLoss({ model, retention, limit }));

const lognormal = (meanlog: number, sdlog: number) => sn.lognormal({ meanlog, sdlog });
const spliced = (body: sn.Model, location: number, share: number, scale: number, shape: number) =>
  sn.mixture({
    weights: [1 - share, share],
    components: [sn.truncated({ model: body, below: location }), sn.generalizedPareto({ location, scale, shape })],
  });
const HEAVY_TAIL = spliced(lognormal(7, 0.5), 2500, 0.08, 3000, 0.4);
const LIGHT_TAILS: [string, sn.Model][] = [
  ["an exponential", sn.exponential({ rate: 1e-3 })],
  ["a gamma", sn.gamma({ shape: 3, rate: 1e-3 })],
  ["a uniform", sn.uniform({ min: 10, max: 20 })],
  ["a Pareto body with an exponential tail", spliced(sn.pareto({ shape: 0.8, scale: 100 }), 3000, 0.1, 800, 0)],
];
const LAWS: [string, sn.Model][] = [
  ...LIGHT_TAILS,
  ["a wide lognormal", lognormal(8, 2)],
  ["a Weibull", sn.weibull({ shape: 0.5, scale: 100 })],
  ["a Pareto with barely a mean", sn.pareto({ shape: 1.3, scale: 1e4 })],
  ["a Pareto from a floor", sn.singlePareto({ min: 1e6, shape: 1.5 })],
  ["a lognormal body with a heavy tail", HEAVY_TAIL],
  ["small and large claims", sn.mixture({ weights: [0.9, 0.1], components: [lognormal(5, 0.4), lognormal(9, 0.8)] })],
];

describe("with no options", () => {
  it.each(LAWS)("meets the burning costs of %s", (_, law) => {
    for (const count of [250, 1200]) {
      const amounts = drawn(law, count, count).sort();
      const { model } = sn.fitLosses({ amounts }, { years: 1 });
      expectNear(sn.mean(model), burnt(amounts, 0), 0.1);
      for (const claims of [40, 75, count / 2]) {
        const retention = amounts[count - claims - 1];
        for (const limit of [retention, undefined])
          expectNear(priced(model, retention, limit), burnt(amounts, retention, limit), 0.25);
      }
    }
  });

  it.each(LIGHT_TAILS)("keeps the tail of %s light", (_, law) => {
    const { model } = sn.fitLosses({ amounts: drawn(law, 1000, 3) }, { years: 1 });
    expect(sn.quantile(model.severity as sn.Model, 1 - 1e-5)).toBeLessThan(1.5 * sn.quantile(law, 1 - 1e-5));
  });

  it("keeps the family from which the amounts are evenly spread", () => {
    const law = lognormal(8, 1);
    const amounts = Array.from({ length: 500 }, (_, i) => sn.quantile(law, (i + 0.5) / 500));
    const { severityFit, severities } = sn.fitLosses({ amounts }, { years: 1 });
    expect(severityFit).toBe(severities.fits[0]);
    expect(severityFit.severity.type).toBe("lognormal");
  });

  it("prices a few large claims above a light body, where the best family by AIC is contradicted", () => {
    const [losses, layers] = [lossesIn("light-tail.csv"), [{ retention: 3000 }]];
    const fit = sn.fitLosses(losses, { layers });
    expectNear(priced(fit.model, 3000), 569.9, 0.25);
    expect(fit.experience.layers[0]).toMatchObject({ claims: 5, contradicts: false });
    expectNear(fit.experience.layers[0].burningCost, 569.9, 1e-12);
    const single = sn.fitLosses(losses, { layers, splice: false });
    expectNear(priced(single.model, 3000), 112.04, 1e-4);
    expect(single.warnings.join()).toMatch(/claims contradict the fit in unlimited xs 3000/);
  });

  it("draws a mixing that was fitted year by year afresh in each year of a bond", () => {
    const { model } = sn.fitLosses(lossesIn("yearly-swings.csv"), { family: "exponential" });
    const { expectedLoss } = sn.priceCatBond(model, { trigger: 3000, coupon: 0, paymentTimes: [1, 2, 3] });
    expect((100 * expectedLoss).toFixed(4)).toBe("4.7739");
  });

  it("gives a model and ordered curves for short, tied and censored lists", () => {
    const amount = fc.oneof(fc.integer({ min: 1, max: 6 }), fc.double({ min: 0.01, max: 1e4, noNaN: true }));
    const lists = fc.array(amount, { minLength: 2, maxLength: 90, size: "max" });
    const property = fc.property(lists, fc.constantFrom(undefined, 5000), (list, limit) => {
      const { model, experience } = sn.fitLosses({ amounts: [1, ...list] }, { years: 2, limit });
      expect(sn.survival(model.severity as sn.Model, 0)).toBeCloseTo(1, 9);
      const ladder = experience.ladder.reduce((sum, { burningCost }) => sum + burningCost, 0);
      expectNear(ladder, burnt(Float64Array.of(1, ...list), 0, limit) / 2, 1e-9);
      const { amounts, observed } = experience.tail;
      expect(amounts.every((at, i) => i === 0 || (at > amounts[i - 1] && observed[i] < observed[i - 1]))).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 20, endOnFailure: true });
  });
});

describe("a given splice point", () => {
  const amounts = drawn(HEAVY_TAIL, 600, 7);
  const options = { years: 3, splice: 2500, family: "lognormal" } as const;
  const { model, severityFit, severities, experience } = sn.fitLosses({ amounts }, options);
  const law = model.severity as sn.Model;

  it("joins the fits of each side with the observed share", () => {
    const { tail, body } = severityFit.splice!;
    const alone = sn.fitSeverity(amounts, { family: "generalizedPareto", threshold: 2500 });
    expectNear(tail.severity.shape, alone.severity.shape, 1e-6);
    expect(body!.severity).toEqual(sn.fitSeverity(amounts, { family: "lognormal", limit: 2500 }).severity);
    expectNear(sn.survival(law, 2500), amounts.filter((amount) => amount > 2500).length / 600, 1e-12);
    expect(severities.fits.length).toBeGreaterThan(5);
  });

  it("reports the likelihood and the distance of the law that the engine prices", () => {
    const logs = amounts.map((amount) => Math.log(sn.density(law, amount)));
    expectNear(
      severityFit.logLikelihood,
      logs.reduce((a, b) => a + b),
      1e-9,
    );
    const gaps = amounts.toSorted().map((amount, i) => Math.abs(sn.cdf(law, amount) - (i + 0.5) / 600) + 0.5 / 600);
    expectNear(severityFit.kolmogorovSmirnov, Math.max(...gaps), 1e-7);
  });

  it("gives the mean excess of the claims, and that of the tail's straight line", () => {
    const { scale, shape } = severityFit.splice!.tail.severity;
    const { amounts: points, observed, fitted } = experience.meanExcess;
    expect(points.at(-1)).toBeGreaterThan(2500);
    points.forEach((at, i) => {
      expectNear(observed[i], burnt(amounts, at) / amounts.filter((amount) => amount > at).length, 1e-9);
      if (at > 2500) expectNear(fitted[i], (scale + shape * (at - 2500)) / (1 - shape), 1e-7);
    });
  });

  it("keeps the meanings of a threshold and a limit", () => {
    const fit = sn.fitLosses({ amounts }, { ...options, threshold: 800, limit: 9000, layers: [{ retention: 500 }] });
    expect(sn.survival(fit.model.severity as sn.Model, 800)).toBeCloseTo(1, 12);
    expect(fit.severityFit.censored).toBe(amounts.filter((amount) => amount >= 9000).length);
    expect(sn.survival(fit.model.severity as sn.Model, 9000)).toBeGreaterThan(0);
    expect(fit.warnings.join()).toMatch(/unlimited xs 500 starts below the threshold of 800/);
  });

  it.each([1, 1e9, true])("refuses %s", (splice) => {
    expect(refusedField(() => sn.fitLosses({ amounts }, { years: 1, splice } as object))).toBe("options.splice");
  });
});

describe.skipIf(!hasPublicData)("public data (skipped without ../shared/data)", () => {
  it("prices the Danish fires", () => {
    const { model } = sn.fitLosses(sn.readLosses(publicData("danish-fire.csv")));
    expectNear(sn.mean(model), 666.86, 0.1);
    expectNear(priced(model, 20, 30), 40.66, 0.25);
    expectNear(priced(model, 10, 10), 58.9, 0.25);
  });

  it("prices the Italian motor claims", () => {
    const { model } = sn.fitLosses(sn.readLosses(publicData("italian-motor.csv")));
    expectNear(priced(model, 3e6, 5e6), 480_600, 0.25);
  });
});
