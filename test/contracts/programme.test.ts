import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
import type { Cover, Model } from "../../src/index.js";
import published from "../reference/published.json";
import treaties from "../reference/treaties.json";
import { expectClose } from "../support/close.js";

const { aggregateClaims, discrete, evaluate, lognormal, mean, poisson, priceProgramme, programme, survival } =
  shotnoise;
const yearOf = (rate: number, severity: Model, rest = {}): Model =>
  aggregateClaims({ arrivals: poisson({ rate }), severity, horizon: 1, ...rest });
const claims = yearOf(3.92, lognormal({ meanlog: 1.18, sdlog: 1.01 }));
const netOf = (covers: Cover[], model = claims): Model => programme({ model, covers, side: "retained" });
const SIMULATED = { method: "simulation", paths: 40_000 } as const;
const INURING: Cover[] = [
  { retention: 4, limit: 4, reinstatements: [], share: 0.9 },
  { retention: 5, limit: 10, aggregateDeductible: 3, stage: 2 },
];

it.each([...treaties, ...published.filter(({ model }) => model.type === "programme")])("$id", (reference) => {
  const { model, call, args, expect: expected, rtol } = reference;
  const result = shotnoise[call](model, ...args);
  expectClose(result.price ?? result, expected, rtol);
});

/** The net of claims in this order, straight from the wording of the covers. */
function netOfClaims(sizes: number[], covers: Cover[]): number {
  for (const stage of [1, 2, 3]) {
    const subject = sizes;
    for (const cover of covers.filter((own) => (own.stage ?? 1) === stage)) {
      const { retention = 0, limit = Infinity, franchise = 0, share = 1, reinstatements } = cover;
      const cap = reinstatements ? limit * (reinstatements.length + 1) : (cover.aggregateLimit ?? Infinity);
      const layer = (loss: number): number => (loss > franchise ? Math.min(Math.max(loss - retention, 0), limit) : 0);
      const paidOn = (some: number[]): number => {
        const taken =
          cover.basis === "total" ? layer(some.reduce((a, b) => a + b, 0)) : some.reduce((a, b) => a + layer(b), 0);
        return share * Math.min(Math.max(taken - (cover.aggregateDeductible ?? 0), 0), cap);
      };
      sizes = sizes.map((size, i) => size - paidOn(subject.slice(0, i + 1)) + paidOn(subject.slice(0, i)));
    }
  }
  return sizes.reduce((a, b) => a + b, 0);
}

describe("four claims of three sizes, beside all 81 orders", () => {
  const sizes = [2, 7, 15];
  const model = aggregateClaims({
    arrivals: shotnoise.countTable({ values: [4] }),
    severity: discrete({ values: sizes }),
    horizon: 1,
  });
  const orders = Array.from({ length: 81 }, (_, code) =>
    [1, 3, 9, 27].map((place) => sizes[Math.floor(code / place) % 3]),
  );
  it.each<[string, Cover[], boolean]>([
    [
      "a tower",
      [
        { retention: 3, limit: 4, reinstatements: [] },
        { retention: 7, limit: 6, reinstatements: [1], share: 0.5 },
      ],
      true,
    ],
    ["a deductible and a limit", [{ retention: 3, limit: 8, aggregateDeductible: 5, aggregateLimit: 14 }], true],
    [
      "a franchise",
      [
        { franchise: 7, limit: 10 },
        { retention: 4, limit: 2, stage: 2 },
      ],
      true,
    ],
    [
      "a stop loss after a layer that runs out",
      [
        { retention: 5, limit: 5, reinstatements: [] },
        { retention: 25, limit: 10, basis: "total", stage: 2 },
      ],
      true,
    ],
    [
      "a back-up of the same layer",
      [
        { retention: 5, limit: 5, aggregateLimit: 5 },
        { retention: 5, limit: 5, aggregateDeductible: 5, aggregateLimit: 5, share: 0.5 },
      ],
      true,
    ],
    ["inuring in order", INURING, false],
    [
      "a layer after a stop loss",
      [
        { retention: 10, limit: 10, basis: "total" },
        { retention: 5, limit: 5, stage: 2 },
      ],
      false,
    ],
  ])("%s", (_, covers, isExact) => {
    const nets = orders.map((order) => netOfClaims(order, covers));
    const average = (of: (net: number) => number): number => nets.reduce((sum, net) => sum + of(net), 0) / 81;
    const expected = [
      average((net) => +(net > 21.2)),
      average((net) => Math.min(net, 21.2)),
      average((net) => net),
      average((net) => (net - average((own) => own)) ** 2),
    ];
    const queries = [
      { type: "survival", at: 21.2 },
      { type: "limitedMean", at: 21.2 },
      { type: "mean" },
      { type: "variance" },
    ] as const;
    for (const options of isExact ? [{}, SIMULATED] : [SIMULATED]) {
      evaluate({ model: netOf(covers, model), queries, ...options }).results.forEach(({ value, error }, i) => {
        expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(1.4 * error + 1e-9);
        expect(error).toBeLessThan((options === SIMULATED ? 0.05 : 1e-5) * Math.max(expected[i], 0.1));
      });
    }
  });
});

const towers = fc
  .record({
    start: fc.integer({ min: 1, max: 5 }),
    layers: fc.array(fc.record({ limit: fc.integer({ min: 2, max: 8 }), share: fc.constantFrom(1, 0.5) }), {
      minLength: 1,
      maxLength: 3,
    }),
    reinstatements: fc.constantFrom(undefined, [], [1], [1, 0.5]),
    later: fc.constantFrom<Cover[]>(
      [],
      [{ share: 0.25, stage: 2 }],
      [{ retention: 15, limit: 10, basis: "total", stage: 2 }],
    ),
  })
  .map(({ start, layers, reinstatements, later }): Cover[] => [
    ...layers.map((layer) => ({
      ...layer,
      retention: (start += layer.limit) - layer.limit,
      ...(reinstatements && { reinstatements }),
    })),
    ...later,
  ]);

it("gives the net of random towers as a simulation does", () => {
  const agrees = (covers: Cover[], x: number): void => {
    const { totals } = shotnoise.simulate(netOf(covers), { paths: 40_000, seed: x });
    const [exact, seen] = [
      survival(netOf(covers), x + 0.3, { tolerance: 1e-4 }),
      totals.filter((net) => net > x + 0.3).length,
    ];
    expect(Math.abs(seen - 40_000 * exact)).toBeLessThan(4 * Math.sqrt(40_000 * exact * (1 - exact)));
  };
  fc.assert(fc.property(towers, fc.integer({ min: 5, max: 35 }), agrees), { seed: 12, numRuns: 15 });
});

it("has ceded and net means that add up to the gross", () => {
  const addsUp = (covers: Cover[], options = {}): void =>
    expectClose(mean(programme({ model: claims, covers }), options) + mean(netOf(covers), options), mean(claims), 1e-6);
  fc.assert(
    fc.property(towers, (covers) => addsUp(covers)),
    { seed: 3, numRuns: 10 },
  );
  addsUp(INURING, SIMULATED);
});

it("discounts each recovery from its own claim", () => {
  // One claim of 10 at a uniform time uses up the cover, and leaves 6.
  const model = aggregateClaims({
    arrivals: shotnoise.countTable({ values: [2] }),
    severity: discrete({ values: [10] }),
    horizon: 1,
    interest: 1,
  });
  const { results } = evaluate({
    model: programme({ model, covers: [{ retention: 6, limit: 4, reinstatements: [] }] }),
    queries: [{ type: "mean" }],
    ...SIMULATED,
  });
  // The first of two uniform times has the density 2(1 − t), so its mean discount is 2/e.
  expect(Math.abs(results[0].value - 8 / Math.E)).toBeLessThan(1.4 * results[0].error);
  expect(results[0].error).toBeLessThan(0.02);
});

describe("the method of simulation", () => {
  it("is named by a call that needs it", () => {
    expect(() => survival(netOf(INURING), 22)).toThrow(/options\.method is missing: expected "simulation"/);
    expect(() => priceProgramme(claims, { covers: INURING })).toThrow(/terms\.covers/);
  });

  it("answers every query within its error", () => {
    const points = {
      cdf: 20,
      survival: 40,
      density: 15,
      pmf: 0,
      limitedMean: 30,
      laplace: 0.1,
      quantile: 0.99,
      tvar: 0.9,
      characteristic: 0.03,
    };
    const queries = [
      ...Object.entries(points).map(([type, at]) => ({ type, at })),
      { type: "mean" },
      { type: "standardDeviation" },
    ] as shotnoise.Query[];
    const exact = evaluate({ model: claims, queries }).results;
    evaluate({ model: claims, queries, ...SIMULATED }).results.forEach(({ type, value, error, method }, i) => {
      expect(method, type).toBe("simulation");
      expect(Math.abs(value - exact[i].value), type).toBeLessThan(1.3 * error);
      expect(error, type).toBeLessThan(0.15 * value);
    });
  });

  it("gains from its control, and keeps a tolerance as a promise", () => {
    const model = netOf([{ retention: 4, limit: 4, reinstatements: [1, 1] }]);
    const [{ value, error }] = evaluate({ model, queries: [{ type: "survival", at: 20.5 }], ...SIMULATED }).results;
    expect(error).toBeLessThan(Math.sqrt((value * (1 - value)) / SIMULATED.paths));
    expect(Math.abs(value - survival(model, 20.5))).toBeLessThan(1.3 * error);
    expect(() => survival(model, 20.5, { ...SIMULATED, tolerance: 1e-6 })).toThrow(shotnoise.AccuracyError);
  });
});

describe("priceProgramme", () => {
  it("prices a share of a layer as priceReinstatements does the whole", () => {
    const [layer, terms] = [{ retention: 4, limit: 4, reinstatements: [1, 0.5] }, { interest: 0.05 }];
    const whole = shotnoise.priceReinstatements(claims, { ...layer, ...terms });
    const { covers, gross, ceded, net } = priceProgramme(claims, {
      covers: [{ ...layer, share: 0.6, premium: 2 }],
      ...terms,
    });
    expectClose(covers[0].price, 0.6 * whole.price, 1e-7);
    expectClose(covers[0].rateOnLine, whole.rateOnLine, 1e-7);
    expectClose(covers[0].reinstatementPremium, (2 * whole.reinstatementPremium) / whole.price, 1e-7);
    expectClose(covers[0].expectedResult ?? NaN, 2 + covers[0].reinstatementPremium - 0.6 * whole.expectedLoss, 1e-7);
    expectClose(ceded.expectedLoss + net.expectedLoss, gross.expectedLoss, 1e-12);
  });

  it("gives the chances of attaching and of being used up", () => {
    // Each claim of 10 takes the whole limit, and they come at the rate 1.
    const model = yearOf(2, discrete({ values: [1, 10] }));
    const [cover] = priceProgramme(model, {
      covers: [{ retention: 4, limit: 4, reinstatements: [1] }],
      load: { type: "proportionalHazard", parameter: 0.5 },
    }).covers;
    const [once, twice] = [1 - 1 / Math.E, 1 - 2 / Math.E];
    expectClose(cover.attachmentProbability, once, 1e-8);
    expectClose(cover.exhaustionProbability, twice, 1e-8);
    expectClose(cover.price, (4 * (Math.sqrt(once) + Math.sqrt(twice))) / (1 + Math.sqrt(once)), 1e-7);
  });

  it("simulates only what has no exact route, and says so", () => {
    const { covers, gross, net } = priceProgramme(claims, { covers: INURING, returnPeriods: [100] }, SIMULATED);
    expect([covers[0].simulated, gross.simulated]).toEqual([[], []]);
    expect(covers[1].simulated).toContain("expectedLoss");
    expect(net.returnPeriods?.[0].method).toBe("simulation");
  });
});

it.each<[Cover[], RegExp]>([
  [[{ share: 1.2 }], /covers\[0\]\.share is 1\.2/],
  [[{ share: 0.6 }, { share: 0.5 }], /covers\[1\].* take 110%/],
  [
    [
      { retention: 4, limit: 8 },
      { retention: 6, limit: 8 },
    ],
    /covers\[1\]\.retention is 6: expected covers of one stage/,
  ],
  [[{ retention: 1 }, { retention: 5, basis: "total" }], /covers\[1\]\.stage/],
  [[{ retention: 4, reinstatements: [1] }], /covers\[0\]\.limit is missing/],
  [[{ limit: 4, reinstatements: [1], aggregateLimit: 9 }], /covers\[0\]\.aggregateLimit/],
])("refuses %j", (covers, message) => expect(() => netOf(covers)).toThrow(message));

describe("a bond that resets", () => {
  const terms = { coupon: 0, paymentTimes: [2.5], reset: 1 };
  it("survives only if every period does", () => {
    const [year, half] = [1, 0.5].map((horizon) => shotnoise.cdf({ ...claims, horizon } as Model, 50));
    expectClose(shotnoise.priceCatBond(claims, { ...terms, trigger: 50 }).price, year * year * half, 1e-8);
  });

  it("refuses periods that are tied together", () => {
    const model = { ...claims, arrivals: shotnoise.mixedPoisson({ rate: 4, shape: 2 }) } as Model;
    expect(() => shotnoise.priceCatBond(model, { ...terms, trigger: 50 })).toThrow(/terms\.reset/);
  });
});
