import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaQ, logGamma } from "../../src/numerics.js";
import { expectClose, simpson, sum } from "../support/close.js";

const { ruinProbability, requiredCapital } = sn;
const claims = (rate: number, severity: sn.Model, interest?: sn.Curve) =>
  sn.aggregateClaims({ arrivals: sn.poisson({ rate }), severity, horizon: 1, interest });
const unit = sn.exponential({ rate: 1 });
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((n) => min * (max / min) ** (n / 1000));
const SIMULATION = { method: "simulation", paths: 10_000 } as const;

/** Within the error that the result claims, which is itself within `relative`. */
function expectWithin({ probability, error }: sn.Ruin, expected: number, relative = 1e-8): void {
  expect(Math.abs(probability - expected)).toBeLessThanOrEqual(error + 1e-10 * expected);
  expect(error).toBeLessThanOrEqual(relative * Math.max(expected, 1e-12));
}

/** Claims of mean 1 and premiums of 1 a year (Asmussen and Albrecher, "Ruin Probabilities"). */
function exponentialByHorizon(rate: number, capital: number, horizon: number): number {
  const root = Math.sqrt(rate);
  const wave = (angle: number): number => {
    const phase = capital * root * Math.sin(angle);
    const size = Math.exp(
      2 * root * horizon * Math.cos(angle) - (1 + rate) * horizon + capital * (root * Math.cos(angle) - 1),
    );
    return (rate * size * (Math.cos(phase) - Math.cos(phase + 2 * angle))) / (1 + rate - 2 * root * Math.cos(angle));
  };
  return (rate < 1 ? rate * Math.exp(-(1 - rate) * capital) : 1) - simpson(wave, 0, Math.PI) / Math.PI;
}

/** Segerdahl's formula, for claims of mean 1. */
function exponentialWithInterest(rate: number, premiumRate: number, interest: number, capital: number): number {
  const [shape, start] = [rate / interest, premiumRate / interest];
  const atZero = Math.exp(shape * Math.log(start) - start - logGamma(shape + 1));
  return gammaQ(shape, start + capital) / (gammaQ(shape, start) + atZero);
}

it.each(JSON.parse(readFileSync("test/reference/ruin.json", "utf8")))(
  "$id",
  ({ model, args, expect: expected, rtol }) => expectClose(ruinProbability(model, args[0]).probability, expected, rtol),
);

describe("exponential claims", () => {
  it("have the closed form for ever, with its inverse and its coefficient", () => {
    const property = fc.property(
      between(0.01, 1e4),
      between(0.005, 20),
      between(1e-11, 0.04),
      (rate, loading, level) => {
        const [model, premiumRate, decay] = [claims(rate, unit), rate * (1 + loading), loading / (1 + loading)];
        const capital = -Math.log(level * (1 + loading)) / decay;
        const ruin = ruinProbability(model, { capital, premiumRate });
        expectWithin(ruin, level);
        expectClose(ruin.adjustmentCoefficient as number, decay, 1e-10);
        expectClose(requiredCapital(model, { probability: level, premiumRate }).capital, capital);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("have the closed form up to a horizon", () => {
    const property = fc.property(between(0.3, 1.3), between(0.01, 8), between(0.5, 300), (rate, capital, horizon) =>
      expectWithin(
        ruinProbability(claims(rate, unit), { capital, premiumRate: 1, horizon }),
        exponentialByHorizon(rate, capital, horizon),
      ),
    );
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it("have Segerdahl's form with interest, whether or not the premiums cover them", () => {
    const property = fc.property(
      between(0.5, 20),
      between(0.5, 1.5),
      between(0.02, 0.3),
      between(0.1, 60),
      (rate, cover, interest, capital) =>
        expectWithin(
          ruinProbability(claims(rate, unit, interest), { capital, premiumRate: cover * rate }),
          exponentialWithInterest(rate, cover * rate, interest, capital),
        ),
    );
    fc.assert(property, { seed: 3, numRuns: 15 });
  });

  it("keep their digits where ruin by a horizon is remote", () => {
    // By then, ruin that is still to come is below 1e-20.
    expectWithin(
      ruinProbability(claims(1, unit), { capital: 45, premiumRate: 2, horizon: 400 }),
      0.5 * Math.exp(-22.5),
    );
  });
});

it("agrees with actuar's ruin and adjCoef", () => {
  const capital = [0, 2, 20, 150];
  const blend = sn.mixture({ weights: [0.7, 0.3], components: [3, 0.4].map((rate) => sn.exponential({ rate })) });
  const first = ruinProbability(claims(3, blend), { capital, premiumRate: 3.5 });
  const second = ruinProbability(claims(5, sn.gamma({ shape: 3, rate: 2 })), { capital, premiumRate: 8 });
  [0.84285714285714, 0.69832919608465, 0.17629826675125, 8.5048640633482e-6].forEach((value, i) =>
    expectClose(first.probability[i], value),
  );
  [0.9375, 0.8353794753876, 0.26793540194849, 7.2649418294912e-5].forEach((value, i) =>
    expectClose(second.probability[i], value),
  );
  expectClose(second.adjustmentCoefficient as number, 0.063175814083787, 1e-6);
});

describe("claims in whole units", () => {
  /** Panjer's recursion for the claims while one unit of premium comes in. */
  function stepLaw(weights: number[], count: number, length: number): number[] {
    const law = [Math.exp(-count)];
    for (let n = 1; n < length; n++)
      law.push((count / n) * sum(weights.slice(0, n).map((weight, i) => (i + 1) * weight * law[n - i - 1])));
    return law;
  }
  const rough = Array.from({ length: 150 }, (_, i) => (1 + ((i * 37) % 11)) / (i + 3) ** 2);

  it.each([
    ["one size", [1], 1e-8],
    ["a table", rough.map((weight) => weight / sum(rough)), 1e-5],
  ])("follow the recursion in steps of one premium: %s", (_, weights, relative) => {
    const severity = sn.discrete({ values: weights.map((_, i) => i + 1), weights });
    const [rate, capital, horizon] = [0.8 / sn.mean(severity), 12, 60];
    const law = stepLaw(weights, rate, capital + horizon + 1);
    const after = (safe: number[], u: number): number =>
      sum(law.slice(0, u + 1).map((mass, k) => mass * (safe[u + 1 - k] ?? 0)));
    const forEver = [0.2];
    for (let u = 0; u < capital; u++) forEver.push((forEver[u] - after(forEver, u)) / law[0]);
    let safe = law.map(() => 1);
    for (let step = 0; step < horizon; step++) safe = safe.slice(1).map((_, u) => after(safe, u));
    const model = claims(rate, severity);
    expectWithin(ruinProbability(model, { capital, premiumRate: 1 }), 1 - forEver[capital], relative);
    expectWithin(ruinProbability(model, { capital, premiumRate: 1, horizon }), 1 - safe[capital], 10 * relative);
  });
});

describe("composed claims", () => {
  const heavy = sn.lognormal({ meanlog: 0, sdlog: 1.2 });
  const terms = { capital: 12, premiumRate: 9, horizon: 2 };

  it("get the same from the double series and from Seal's formula", () => {
    const seal = ruinProbability(claims(4, heavy), terms, { method: "lattice", tolerance: 1e-6 });
    expectWithin(seal, ruinProbability(claims(4, heavy), terms).probability, 1e-6);
  });

  it("add up over a portfolio, with shares on its parts", () => {
    const parts = [claims(3, unit), sn.scaled({ model: claims(2, sn.exponential({ rate: 4 })), factor: 4 })];
    expectWithin(ruinProbability(sn.portfolio({ parts }), { capital: 8, premiumRate: 10 }), 0.5 * Math.exp(-4));
  });

  it("add up within each event, for parts that share their events", () => {
    const part = sn.aggregateClaims({
      arrivals: { type: "poisson", rate: 5, driver: "storm" },
      severity: sn.exponential({ rate: 2 }),
      horizon: 1,
    });
    const { probability } = ruinProbability(sn.portfolio({ parts: [part, part, part] }), {
      capital: 20,
      premiumRate: 8,
    });
    expectClose(probability, 0.26793540194849, 1e-7);
  });

  it("agree with simulation net of a layer, by a horizon and with interest", () => {
    const net = (interest: number) =>
      sn.excessOfLoss({ model: claims(4, heavy, interest), retention: 6, limit: 30, side: "retained" });
    for (const [model, own] of [
      [net(0), terms],
      [net(0.1), { ...terms, horizon: undefined }],
    ] as const)
      expectWithin(ruinProbability(model, own, SIMULATION), ruinProbability(model, own).probability, 0.3);
  });

  it("give a list in its own order, and no coefficient for a heavy tail", () => {
    const capital = [30, 0, 5, 30, 1, 2, 3, 4, 200, 1e4];
    const all = ruinProbability(claims(4, heavy), { capital, premiumRate: 9 });
    capital.forEach((one, i) =>
      expectClose(
        all.probability[i],
        ruinProbability(claims(4, heavy), { capital: one, premiumRate: 9 }).probability,
        2e-8,
      ),
    );
    expect(all).not.toHaveProperty("adjustmentCoefficient");
  });
});

describe("simulation", () => {
  it("reaches rare ruin, by a horizon and for ever", () => {
    for (const horizon of [60, undefined]) {
      const terms = { capital: 35, premiumRate: 2, horizon };
      expectWithin(
        ruinProbability(claims(1, unit), terms, SIMULATION),
        ruinProbability(claims(1, unit), terms).probability,
        0.4,
      );
    }
  });

  it("reaches rare ruin with a heavy tail", () => {
    const [model, terms] = [
      claims(3, sn.pareto({ shape: 2.5, scale: 1.5 })),
      { capital: 500, premiumRate: 4, horizon: 2 },
    ];
    expectWithin(ruinProbability(model, terms, SIMULATION), ruinProbability(model, terms).probability, 0.4);
  });

  it("treats Cox claims that come with their catastrophe as one claim", () => {
    // A geometric number of exponential claims is an exponential one of mean 2, half of the time.
    const kernel = sn.linearResponse({ immediate: 1, duration: 1 });
    const model = sn.aggregateClaims({
      arrivals: sn.cox({ rate: 1.6, shots: unit, kernel }),
      severity: unit,
      horizon: 1,
    });
    expectWithin(
      ruinProbability(model, { capital: 6, premiumRate: 2, horizon: 10 }, SIMULATION),
      exponentialByHorizon(0.8, 3, 10),
      0.1,
    );
    const { capital, error } = requiredCapital(
      model,
      { probability: exponentialByHorizon(0.8, 3, 10), premiumRate: 2, horizon: 10 },
      SIMULATION,
    );
    expect(Math.abs(capital - 6)).toBeLessThan(Math.min(error, 0.6));
    expect(() => ruinProbability(model, { capital: 6, premiumRate: 2 })).toThrow(/options.method.*"simulation"/);
    expect(ruinProbability(model, { capital: 6, premiumRate: 1.5 })).toMatchObject({ probability: 1, error: 0 });
  });
});

describe("edges", () => {
  it("has certain ruin where the premiums do not cover the claims", () => {
    for (const [model, premiumRate] of [
      [claims(2, unit), 2],
      [claims(2, unit), 0],
      [claims(2, unit, -0.01), 9],
      [claims(1, sn.pareto({ shape: 0.9, scale: 1 })), 1e6],
    ] as const) {
      expect(ruinProbability(model, { capital: 1e3, premiumRate })).toEqual({
        probability: 1,
        error: 0,
        method: "closedForm",
      });
      expect(requiredCapital(model, { probability: 0.01, premiumRate }).capital).toBe(Infinity);
    }
  });

  it("has no ruin without claims or time, and needs no capital for a likely ruin", () => {
    expect(ruinProbability(claims(0, unit), { capital: 0, premiumRate: 1 }).probability).toBe(0);
    expect(ruinProbability(claims(1, unit), { capital: 0, premiumRate: 1, horizon: 0 }).probability).toBe(0);
    expect(requiredCapital(claims(1, unit), { probability: 0.6, premiumRate: 2 }).capital).toBe(0);
  });

  it("is the tail of a perpetuity with interest and no premiums", () => {
    expectWithin(ruinProbability(claims(1, unit, 0.1), { capital: 15, premiumRate: 0 }), gammaQ(10, 15));
  });

  it.each([
    [unit, {}, /single claim/],
    [sn.stopLoss({ model: claims(1, unit), retention: 3 }), {}, /belongs to the total/],
    [sn.portfolio({ parts: [claims(1, unit), claims(1, unit, 0.1)] }), {}, /parts\[1\].interest/],
    [claims(1, unit, 0.1), { horizon: 1 }, /"simulation".*interest/],
    [claims(1, unit), { capital: [1, -1] }, /terms.capital\[1\]/],
  ])("refuses what has no meaning or no route: %#", (model, terms, message) => {
    expect(() => ruinProbability(model, { capital: 1, premiumRate: 3, ...terms })).toThrow(message);
  });
});

it("is a query of a job, with one result for each level", () => {
  const queries = [
    { type: "ruinProbability", capital: [4, 2], premiumRate: 2 },
    { type: "requiredCapital", probability: 0.005, premiumRate: 2 },
  ] as const;
  const { results } = sn.evaluate({ model: claims(1, unit), queries });
  expect(results.map(({ at }) => at)).toEqual([4, 2, 0.005]);
  [0.5 * Math.exp(-2), 0.5 * Math.exp(-1), 2 * Math.log(100)].forEach((value, i) =>
    expectClose(results[i].value, value),
  );
});
