// Cases on which other tools fail, and the edges of the vocabulary.
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaP, gammaQ } from "../../src/numerics.js";
import { expectClose, poissonMasses, simpson, sum } from "../support/close.js";
import { claims, EXPONENTIAL, LOGNORMAL } from "../support/models.js";

/** A tail of Poisson many gamma claims, as a sum over the count. */
function gammaSum(rate, shape, x, tail = gammaQ) {
  const terms = poissonMasses(rate, 3 * rate + 80).map(
    (mass, n) => mass * (n ? tail(n * shape, x) : +(tail === gammaP)),
  );
  return sum(terms);
}

describe("tails", () => {
  it.each([0.001, 0.7, 30, 400])("keep eight digits down to 1e-12 at the rate %d", (rate) => {
    for (const shape of [0.3, 1, 2.5, 40]) {
      const model = claims(rate, { type: "gamma", shape, rate: 1 });
      for (const tail of [1e-4, 1e-8, 1e-12]) {
        const [x] = sn.evaluate({ model, queries: [{ type: "returnPeriod", at: 1 / tail }] }).results;
        expectClose(sn.survival(model, x.value), gammaSum(rate, shape, x.value), 1e-8, `${shape} ${tail}`);
        expectClose(gammaSum(rate, shape, x.value), tail, 1e-8 * Math.max(x.value, 30));
        const low = sn.quantile(model, tail);
        expectClose(sn.cdf(model, low), gammaSum(rate, shape, low, gammaP), 1e-8, `lower ${shape} ${tail}`);
      }
    }
  });

  it("follow the ripples of claims that are nearly all of one size", () => {
    const [rate, shape] = [60, 20000];
    const model = claims(rate, { type: "gamma", shape, rate: 1 });
    for (const count of [55.3, 60.02, 71.9])
      expectClose(sn.survival(model, count * shape), gammaSum(rate, shape, count * shape));
  });

  it("of a rare heavy claim are that claim's, far out", () => {
    const model = claims(0.01, { type: "pareto", shape: 1.5, scale: 1 });
    // The second term of the expansion is the mean of the other claims times the density.
    expectClose(sn.survival(model, 1e6), 0.01 * (1 + 1e6) ** -1.5 * (1 + (0.02 * 1.5) / 1e6), 1e-8);
  });

  it("of a count of a billion are right", () => {
    const model = { type: "claimCount", arrivals: { type: "poisson", rate: 1e9 }, horizon: 1 };
    expectClose(sn.survival(model, 1e9 + 5e4), gammaP(1e9 + 5e4 + 1, 1e9), 1e-7);
  });

  it("give a stop-loss premium where it is a billionth of the mean", () => {
    const [rate, retention] = [3, 38];
    const terms = poissonMasses(rate, 80).map((mass, n) =>
      n ? mass * (n * gammaQ(n + 1, retention) - retention * gammaQ(n, retention)) : 0,
    );
    expectClose(sn.mean({ type: "stopLoss", model: claims(rate, EXPONENTIAL), retention }), sum(terms));
  });
});

describe("quantiles", () => {
  it("is 5853.0601 at 0.999 for Poisson(100) lognormal(0, 2) claims", () => {
    expect(sn.quantile(claims(100, LOGNORMAL), 0.999)).toBeCloseTo(5853.0601, 4);
  });

  it("is 0 inside the atom at 0, and rises from its edge", () => {
    const model = claims(0.1, EXPONENTIAL);
    expect([...sn.quantile(model, [0, 0.5, 0.9])]).toEqual([0, 0, 0]);
    expectClose(sn.cdf(model, sn.quantile(model, 0.905)), 0.905, 1e-12);
    expectClose(sn.tvar(model, 0.5), 0.2, 1e-12);
    expect(sn.quantile(model, 1)).toBe(Infinity);
  });

  it("exists where the mean does not", () => {
    const model = claims(2, { type: "pareto", shape: 0.5, scale: 1 });
    expect([sn.mean(model), sn.variance(model), sn.skewness(model), sn.tvar(model, 0.9)]).toEqual(
      Array(4).fill(Infinity),
    );
    const x = sn.quantile(model, 0.99);
    expectClose(sn.survival(model, x, { method: "lattice" }), 0.01, 1e-6);
    expectClose(x, (2 / 0.01) ** 2, 1e-3);
    expect(sn.limitedMean(model, x)).toBeLessThan(x);
  });

  it("is the mean of the quantiles for tvar", () => {
    const model = claims(5, { type: "gamma", shape: 2, rate: 1 }, { interest: 0.04 });
    const integral = simpson((t) => Math.exp(-t) * sn.quantile(model, 1 - 0.05 * Math.exp(-t)), 0, 22, 600);
    expectClose(sn.tvar(model, 0.95), integral, 1e-7);
  });
});

describe("time", () => {
  it.each([EXPONENTIAL, LOGNORMAL, { type: "discrete", values: [1, 2.5] }])(
    "with interest 1e-12 is as with 0, for $type",
    (severity) => {
      const [flat, slight] = [0, 1e-12].map((interest) => claims(3, severity, { interest }));
      expectClose(sn.mean(slight), sn.mean(flat), 1e-11);
      expectClose(sn.survival(slight, 7.2), sn.survival(flat, 7.2), 1e-9);
    },
  );

  it("of length 0 holds no claim", () => {
    const cox = { type: "cox", rate: 2, shots: EXPONENTIAL, kernel: { type: "decay", rate: 1 }, initial: "stationary" };
    for (const arrivals of [3, cox]) {
      const model = claims(arrivals, { type: "pareto", shape: 0.5, scale: 1 }, { horizon: 0, interest: 0.05 });
      expect([
        sn.mean(model),
        sn.variance(model),
        sn.quantile(model, 0.999),
        sn.tvar(model, 0.9),
        sn.survival(model, 0),
      ]).toEqual([0, 0, 0, 0, 0]);
      expect([sn.cdf(model, 1), sn.pmf(model, 0), sn.laplace(model, 2), sn.distribution(model).cdf[0]]).toEqual([
        1, 1, 1, 1,
      ]);
    }
  });

  it("gives the same law however a curve is written", () => {
    const wave = (time) => 3 * (1 + 0.8 * Math.cos(2 * Math.PI * (time - 0.7)));
    const seasonal = { type: "seasonal", mean: 3, amplitude: 0.8, period: 1, peak: 0.7 };
    const steps = { type: "steps", times: [0.4], values: [0.02, 0.2] };
    const written = claims({ type: "poisson", rate: seasonal }, LOGNORMAL, { interest: steps, horizon: 1.5 });
    const coded = claims({ type: "poisson", rate: wave }, () => LOGNORMAL, {
      interest: (time) => (time < 0.4 ? 0.02 : 0.2),
      horizon: 1.5,
    });
    expectClose(sn.survival(coded, 60), sn.survival(written, 60));
    const flow = (time) => wave(time) * Math.exp(2 - 0.02 * Math.min(time, 0.4) - 0.2 * Math.max(time - 0.4, 0));
    expectClose(sn.mean(written), simpson(flow, 0, 0.4) + simpson(flow, 0.4, 1.5), 1e-10);
  });

  it("lets inflation of claims offset interest", () => {
    const inflated = claims(3, (time) => ({ type: "gamma", shape: 2.5, rate: Math.exp(-0.1 * time) }), {
      interest: 0.1,
      horizon: 2,
    });
    expectClose(sn.survival(inflated, 30), gammaSum(6, 2.5, 30));
  });

  it("thins delayed claims by the share reported", () => {
    const rate = { type: "delayed", rate: 5, delay: { type: "exponential", rate: 2 } };
    expectClose(
      sn.survival(claims({ type: "poisson", rate }, EXPONENTIAL), 6),
      gammaSum(5 * (1 - (1 - Math.exp(-2)) / 2), 1, 6),
    );
  });
});

describe("densities", () => {
  const densityOf = (rate, x) => {
    let [term, total] = [rate * Math.exp(-rate - x), 0];
    for (let n = 1; n < 200; n++) [total, term] = [total + term, (term * rate * x) / (n * (n + 1))];
    return total;
  };

  it("are the Bessel series for exponential claims, at 0 too", () => {
    for (const x of [0, 0.01, 2, 15, 35])
      expectClose(sn.density(claims(3, EXPONENTIAL), x), densityOf(3, x), x ? 1e-8 : 1e-6, `${x}`);
  });

  it("have the right limit at 0 where that is 0 or infinite", () => {
    expect(sn.density(claims(2, { type: "gamma", shape: 0.5, rate: 1 }), 0)).toBe(Infinity);
    expect(sn.density(claims(2, { type: "gamma", shape: 1.5, rate: 1 }), 0)).toBe(0);
  });

  it("fill a whole distribution", () => {
    const { x, cdf, survival, density, atoms, error } = sn.distribution(claims(3, EXPONENTIAL));
    expect([x.length, x[0], [...atoms.values]]).toEqual([1024, 0, [0]]);
    expect(error).toBeLessThanOrEqual(1e-8);
    expectClose(atoms.masses[0], Math.exp(-3), 1e-13);
    expect(survival[1023]).toBeLessThan(1e-4);
    x.forEach((point, i) => {
      expect(Math.abs(survival[i] - gammaSum(3, 1, point))).toBeLessThan(1e-8);
      expect(Math.abs(density[i] - densityOf(3, point))).toBeLessThan(1e-6);
      expect(cdf[i] + survival[i]).toBeCloseTo(1, 14);
    });
  });

  it.each([
    ["a heavy tail", claims(100, LOGNORMAL)],
    ["a large rate", claims(1e6, EXPONENTIAL)],
    ["a layer", { type: "excessOfLoss", model: claims(14, LOGNORMAL), retention: 10, limit: 40 }],
    ["a stop loss", { type: "stopLoss", model: claims(14, LOGNORMAL), retention: 100, limit: 400 }],
    ["a count", { type: "claimCount", arrivals: { type: "mixedPoisson", rate: 20, shape: 2 }, horizon: 1 }],
  ])("agree with single values over %s", (_, model) => {
    const { x, survival, atoms } = sn.distribution(model, { points: 257 });
    for (let i = 0; i < 257; i += 8) expect(Math.abs(survival[i] - sn.survival(model, x[i]))).toBeLessThan(2e-8);
    atoms.values.forEach((value, i) => expectClose(atoms.masses[i], sn.pmf(model, value), 1e-7));
  });
});
