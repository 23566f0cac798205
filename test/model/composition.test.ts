// What composed models resolve to, what can be said of their tails, and which combinations are refused.
import { describe, expect, test, vi } from "vitest";
import { upTo } from "../../src/contracts/claims.js";
import * as sn from "../../src/index.js";
import { withoutMeasures } from "../../src/model/net.js";
import { resolve } from "../../src/model/resolve.js";
import { partsOf } from "../../src/model/resolved.js";
import { shapeOf } from "../../src/model/shape.js";
import { modelLines } from "../../src/report/model.js";

const pareto = sn.pareto({ shape: 2.5, scale: 3 });
const light = sn.exponential({ rate: 2 });
const unit = sn.uniform({ min: 1, max: 3 });
const binomial = sn.binomial({ size: 4, probability: 0.5 });
const total = (severity: sn.Model, arrivals: sn.Arrivals = sn.poisson({ rate: 2 })) =>
  sn.aggregateClaims({ arrivals, severity, horizon: 1 });
const blend = (...components: sn.Model[]) =>
  sn.mixture({ weights: components.map(() => 1 / components.length), components });
const bond = { trigger: 5, coupon: 0.1, paymentTimes: [1, 2] };

test.each<[string, sn.Model, number[]]>([
  ["a share with a shift", sn.scaled({ model: light, factor: 4, shift: 1 }), [1, Infinity, Infinity, 0.5]],
  ["a limit", sn.excessOfLoss({ model: pareto, retention: 1, limit: 5 }), [0, 5, Infinity, Infinity]],
  ["a tail", sn.truncated({ model: pareto, above: 7 }), [7, Infinity, 2.5, 0]],
  [
    "a payoff that falls",
    sn.payoff({
      model: unit,
      points: [
        [0, 8],
        [2, 2],
        [4, 4],
      ],
    }),
    [2, 5, Infinity, Infinity],
  ],
  ["a loss and its expense", sn.portfolio({ parts: [unit, light] }), [1, Infinity, Infinity, 2]],
  ["a bounded count", total(unit, sn.countTable({ values: [2, 5] })), [2, 15, Infinity, Infinity]],
  ["a compound in a compound", total(total(pareto)), [0, Infinity, 2.5, 0]],
  ["a heavy mixing", total(light, sn.mixedPoisson({ rate: 1, mixing: pareto })), [0, Infinity, 2.5, 0]],
  ["a bounded factor", sn.scaled({ model: light, factor: unit }), [0, Infinity, Infinity, 2 / 3]],
  ["a product of light tails", sn.scaled({ model: light, factor: light }), [0, Infinity, Infinity, 0]],
  ["a damped Pareto", sn.esscher({ model: total(pareto), gamma: 0.5 }), [0, Infinity, Infinity, 0.5]],
  [
    "a largest claim",
    sn.largestClaim({ model: total(unit, sn.zeroModified({ arrivals: binomial, zero: 0 })) }),
    [1, 3, Infinity, Infinity],
  ],
])("the shape of %s", (_, model, expected) => {
  const { lowest, highest, tailIndex, decayRate } = shapeOf(model);
  expect([lowest, highest, tailIndex, decayRate]).toEqual(expected);
});

test.each<[string, RegExp, () => unknown]>([
  [
    "model",
    /random factor/,
    () => sn.excessOfLoss({ model: sn.scaled({ model: total(light), factor: unit }), retention: 1 }),
  ],
  [
    "model",
    /shift belongs to the total/,
    () => sn.largestClaim({ model: sn.scaled({ model: total(light), factor: 1, shift: 1 }) }),
  ],
  [
    "model",
    /condition on a total/,
    () => sn.excessOfLoss({ model: sn.truncated({ model: total(light), below: 3 }), retention: 1 }),
  ],
  ["shift", /at least -2/, () => sn.scaled({ model: unit, factor: 2, shift: -3 })],
  ["above", /less than 3/, () => sn.truncated({ model: unit, above: 3 })],
  ["below", /greater than/, () => sn.truncated({ model: light, above: 3, below: 3 })],
  [
    "points",
    /more than twice/,
    () =>
      sn.payoff({
        model: light,
        points: [
          [1, 1],
          [1, 2],
          [1, 3],
        ],
      }),
  ],
  ["max", /above `min`/, () => sn.uniform({ min: 2, max: 2 })],
  ["c", /both b and g/, () => sn.mbbefd({ b: 2, c: 1, scale: 1 })],
  ["shape", /not both/, () => sn.mixedPoisson({ rate: 1, shape: 2, mixing: unit })],
  ["arrivals.period", /10000 periods/, () => total(light, sn.mixedPoisson({ rate: 1, shape: 2, period: 1e-6 }))],
  ["values[0]", /whole number/, () => sn.countTable({ values: [1.5] })],
  [
    "arrivals.arrivals",
    /can bring a claim/,
    () => total(light, sn.zeroModified({ arrivals: sn.poisson({ rate: 0 }), zero: 0.5 })),
  ],
  ["psi", /no rate to load/, () => sn.esscher({ model: total(light, binomial), psi: 2 })],
  [
    "horizon",
    /whole horizon/,
    () => sn.aggregateClaims({ arrivals: binomial, severity: light, horizon: "perpetual", interest: 0.1 }),
  ],
  ["gamma", /heavy tail/, () => sn.esscher({ model: total(sn.portfolio({ parts: [pareto, light] })), gamma: -0.1 })],
  ["severity.gamma", /heavy tail/, () => total({ type: "esscher", model: pareto, gamma: -1 })],
  ["model.horizon", /after their horizon/, () => upTo(resolve(total(light, binomial)), 2)],
  ["model", /its horizon alone/, () => sn.priceCatBond(sn.truncated({ model: total(light), below: 9 }), bond)],
])("refuses %s: %s", (path, cause, make) => {
  expect(make).toThrow(expect.objectContaining({ name: "ModelError", path, message: expect.stringMatching(cause) }));
});

test("a count law that is stopped early keeps its horizon, and a rate takes the new one", () => {
  const stopped = upTo(resolve(sn.portfolio({ parts: [total(light, binomial), total(light)] })), 0.25);
  expect(partsOf(stopped)).toMatchObject([{ until: 0.25, model: { horizon: 1 } }, { model: { horizon: 0.25 } }]);
});

test("a net premium leaves out a measure inside a size", () => {
  expect(withoutMeasures(total(blend(sn.esscher({ model: light, gamma: -1 }), unit)))).toEqual(
    total(blend(light, unit)),
  );
  const plain = total(blend(total(light), unit));
  expect(withoutMeasures(plain)).toBe(plain);
});

describe("a node that is used twice", () => {
  const doubled = (depth: number): sn.Model => {
    const inner = depth > 1 ? doubled(depth - 1) : total(light);
    return blend(inner, inner);
  };

  test("is resolved once", () => {
    const [first, second] = partsOf(resolve(doubled(16)));
    expect(first).toBe(second);
  });

  test("counts twice towards the limit", () => {
    expect(() => doubled(30)).toThrow(/at most 200000 models/);
  });
});

test("a report outlines the models inside a size", () => {
  expect(
    modelLines(
      total(
        sn.payoff({
          model: unit,
          points: [
            [1, 2],
            [3, 4],
          ],
        }),
        binomial,
      ),
    ),
  ).toEqual([
    "model: aggregateClaims, horizon 1",
    "  arrivals: binomial, size 4, probability 0.5",
    "  severity: payoff, points [[1; 2]; [3; 4]]",
    "    model: uniform, min 1, max 3",
  ]);
});

test("a batch varies a number inside a size, and checks each row", () => {
  const model = total(sn.excessOfLoss({ model: sn.uniform({ min: 0, max: 10 }), retention: 0, limit: 4 }));
  const onError = vi.fn();
  const values = sn.evaluateBatch({ model, queries: [{ type: "mean" }], columns: { max: [10, 8, -1] } }, { onError });
  expect(values[0]).toBeCloseTo(2 * (4 - 16 / 20), 9);
  expect(values[1]).toBeCloseTo(2 * (4 - 16 / 16), 9);
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ path: "model.severity.model.max" }), 2);
});
