// Counts, layers, largest claims and portfolios: laws with atoms.
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaQ } from "../../src/numerics.js";
import { expectClose, poissonMasses, simpson, sum } from "../support/close.js";
import { claims, EXPONENTIAL, LOGNORMAL } from "../support/models.js";

describe("counts", () => {
  it("are Poisson, far into both tails", () => {
    const model = sn.claimCount({ arrivals: sn.poisson({ rate: 40 }), start: 0.5, horizon: 1.75 });
    const masses = poissonMasses(50, 200);
    for (const k of [0, 12, 50, 77, 105]) expectClose(sn.pmf(model, k), masses[k], 1e-8, `${k}`);
    expect([sn.pmf(model, 2.5), sn.quantile(model, 0.5), sn.quantile(model, sum(masses.slice(0, 61)))]).toEqual([
      0, 50, 60,
    ]);
    expectClose(sn.cdf(model, 60.9), sum(masses.slice(0, 61)));
    for (const retention of [45.5, 100]) {
      const excess = (power) => sum(masses.map((mass, k) => mass * Math.max(k - retention, 0) ** power));
      expectClose(sn.mean(sn.stopLoss({ model, retention })), excess(1));
      expectClose(sn.variance(sn.stopLoss({ model, retention })), excess(2) - excess(1) ** 2);
    }
  });

  it("are negative binomial under gamma mixing", () => {
    const model = sn.claimCount({ arrivals: sn.mixedPoisson({ rate: 6, shape: 1.5 }), horizon: 1 });
    for (let [k, mass] = [0, 0.2 ** 1.5]; k < 110; mass *= (0.8 * (k + 1.5)) / ++k)
      expectClose(sn.pmf(model, k), mass, 1e-8, `${k}`);
    expectClose(sn.skewness(model), (1 + 0.8) / Math.sqrt(1.5 * 0.8), 1e-12);
  });
});

describe("discrete claims", () => {
  it("follow Panjer's recursion", () => {
    const [values, weights, rate] = [[0.3, 0.5, 1.1], [0.5, 0.3, 0.2], 4];
    const model = claims(rate, sn.discrete({ values, weights }));
    const masses = [Math.exp(-rate)];
    for (let k = 1; k < 150; k++)
      masses.push((rate / k) * sum([3, 5, 11].map((j, i) => j * weights[i] * (masses[k - j] ?? 0))));
    for (const k of [3, 16, 40, 120]) {
      expectClose(sn.pmf(model, k / 10), masses[k]);
      expectClose(sn.cdf(model, k / 10), sum(masses.slice(0, k + 1)));
    }
    expect(sn.pmf(model, 0.7)).toBeLessThan(1e-15);
    expect(sn.quantile(model, 0.9)).toBeCloseTo(
      masses.findIndex((_, k) => sum(masses.slice(0, k + 1)) >= 0.9) / 10,
      12,
    );
  });

  it("need no common unit", () => {
    const model = claims(3, sn.discrete({ values: [1, Math.PI] }));
    const masses = poissonMasses(1.5, 50);
    const atoms = masses.flatMap((first, i) => masses.map((second, j) => [i + j * Math.PI, first * second]));
    const above = (x) => sum(atoms.filter(([value]) => value > x).map(([, mass]) => mass));
    for (const x of [2, 7.3, 40]) expectClose(sn.survival(model, x), above(x));
    expectClose(sn.pmf(model, 2 + Math.PI), masses[2] * masses[1]);
    expect(sn.quantile(model, 1 - above(2.001 + Math.PI) - 1e-4)).toBeCloseTo(2 + Math.PI, 12);
  });

  it("give exact quantiles at the edges of their steps", () => {
    const model = sn.discrete({ values: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] });
    expect([...sn.quantile(model, [0.1, 0.3, 0.30001, 0.7, 0.8, 0.9, 1])]).toEqual([1, 3, 4, 7, 8, 9, 10]);
    expectClose(sn.tvar(model, 0.75), (8 * 0.05 + 0.9 + 1) / 0.25, 1e-14);
  });
});

describe("layers", () => {
  // Exponential claims limited to 2: of n claims, k hit the limit. Inclusion and exclusion gives the sum of the others.
  function limitedSurvival(rate, x) {
    const choose = (n, k) => (k ? (choose(n - 1, k - 1) * n) / k : 1);
    let below = 0;
    poissonMasses(rate, 30).forEach((mass, n) => {
      for (let k = 0; k <= n; k++) {
        for (let j = 0; j <= n - k && 2 * (k + j) <= x; j++) {
          const rest = n > k ? 1 - gammaQ(n - k, x - 2 * (k + j)) : 1;
          below += mass * choose(n, k) * choose(n - k, j) * (-1) ** j * Math.exp(-2 * (k + j)) * rest;
        }
      }
    });
    return 1 - below;
  }
  const layer = sn.excessOfLoss({ model: claims(3 * Math.E, EXPONENTIAL), retention: 1, limit: 2 });

  it("are exact at, beside and between their atoms", () => {
    for (const x of [1, 1.9999, 2, 2.0001, 4, 5.3, 12])
      expectClose(sn.survival(layer, x), limitedSurvival(3, x), 1e-8, `${x}`);
    expectClose(sn.pmf(layer, 4), (Math.exp(-3) * (3 * Math.exp(-2)) ** 2) / 2);
    expect(sn.quantile(layer, sn.cdf(layer, 2) - 0.01)).toBe(2);
  });

  it("have the variance of a stop loss with atoms at both ends", () => {
    const model = sn.stopLoss({ model: claims(3, EXPONENTIAL), retention: 2, limit: 4 });
    const tail = (x) => sum(poissonMasses(3, 50).map((mass, n) => (n ? mass * gammaQ(n, x + 2) : 0)));
    const [first, second] = [simpson(tail, 0, 4), simpson((x) => 2 * x * tail(x), 0, 4)];
    expectClose(sn.variance(model), second - first * first);
    expectClose(sn.pmf(model, 4), tail(4));
    expectClose(sn.pmf(model, 0), 1 - tail(0));
    expectClose(sn.laplace(model, 0.4), 1 - simpson((x) => 0.4 * Math.exp(-0.4 * x) * tail(x), 0, 4));
    expect([sn.quantile(model, 0.99), sn.survival(model, 4)]).toEqual([4, 0]);
  });

  it("keep the variance of a retained total that is nearly constant", () => {
    const model = sn.stopLoss({ model: claims(200, EXPONENTIAL), retention: 120, side: "retained" });
    const lower = (gap) => 1 - sum(poissonMasses(200, 500).map((mass, n) => (n ? mass * gammaQ(n, 120 - gap) : 0)));
    const [first, second] = [simpson(lower, 0, 50, 400), simpson((gap) => 2 * gap * lower(gap), 0, 50, 400)];
    expectClose(sn.variance(model), second - first * first, 1e-5);
  });

  it("on discounted Cox claims match Poisson ones when only the baseline is left", () => {
    const arrivals = { type: "cox", rate: 0, shots: EXPONENTIAL, kernel: { type: "decay", rate: 1 }, baseline: 2 };
    const [cox, poisson] = [arrivals, 2].map((process) =>
      sn.excessOfLoss({ model: claims(process, LOGNORMAL, { interest: 0.05 }), retention: 5, limit: 20 }),
    );
    for (const x of [10, 19.5, 30]) expectClose(sn.survival(cox, x), sn.survival(poisson, x), 1e-6);
  });
});

describe("the largest claim", () => {
  it("of Pareto claims has its closed form, whatever the interest", () => {
    const model = sn.largestClaim({
      model: claims(2, sn.pareto({ shape: 3, scale: 5 }), { interest: 0.1, horizon: 2 }),
    });
    const tail = (x) => -Math.expm1(-4 * (1 + x / 5) ** -3);
    for (const x of [0, 4, 1e4]) expectClose(sn.survival(model, x), tail(x), 1e-12);
    expectClose(sn.quantile(model, 0.996), 5 * ((-4 / Math.log(0.996)) ** (1 / 3) - 1));
    expectClose(sn.density(model, 4), (1 - tail(4)) * 2.4 * 1.8 ** -4);
    expectClose(
      sn.mean(model),
      simpson((u) => (u ? (5 * tail(5 / u - 5)) / u / u : 0), 0, 1),
    );
    expect(sn.cumulant(model, 3)).toBe(Infinity);
  });

  it("of listed events steps at each", () => {
    const model = sn.largestClaim({ model: claims(0.3, sn.discrete({ values: [10, 20, 50] })) });
    expectClose(sn.pmf(model, 20), Math.exp(-0.1) - Math.exp(-0.2), 1e-13);
    expect([...sn.quantile(model, [0.7, 0.85, 0.95])]).toEqual([0, 20, 50]);
  });
});

describe("a portfolio", () => {
  it("of Poisson parts is one Poisson total", () => {
    const parts = sn.portfolio({ parts: [claims(1, EXPONENTIAL), claims(3, LOGNORMAL)] });
    const joint = claims(4, sn.mixture({ weights: [0.25, 0.75], components: [EXPONENTIAL, LOGNORMAL] }));
    expectClose(sn.quantile(parts, 0.99), sn.quantile(joint, 0.99));
  });

  it("of gamma claims is a gamma", () => {
    const model = sn.portfolio({ parts: [sn.gamma({ shape: 1.5, rate: 2 }), sn.gamma({ shape: 2.2, rate: 2 })] });
    for (const x of [0.3, 2, 12]) expectClose(sn.survival(model, x), gammaQ(3.7, 2 * x));
    expectClose(sn.laplace(model, 1e4), 5001 ** -3.7);
  });

  it("adds a stop loss to a constant", () => {
    const cover = sn.stopLoss({ model: claims(3, EXPONENTIAL), retention: 2, limit: 6 });
    const model = sn.portfolio({ parts: [cover, sn.discrete({ values: [1.5] })] });
    for (const x of [0, 1, 5.9]) expectClose(sn.survival(model, x + 1.5), sn.survival(cover, x), 1e-7);
    expectClose(sn.pmf(model, 7.5), sn.pmf(cover, 6));
    expect([sn.cdf(model, 1.4), sn.survival(model, 7.5)]).toEqual([0, 0]);
  });
});
