import fc from "fast-check";
import { expect, test } from "vitest";
import { layerPayout, linearPayout, payoutThrough, type Payout } from "../../src/model/payout.js";

type Case = { payout: Payout; pay(x: number): number };

// Quarters, so that amounts often land exactly on a kink or a jump.
const amount = fc.integer({ min: 0, max: 40 }).map((quarters) => quarters / 4);
const layer = fc
  .tuple(amount, fc.option(amount, { nil: undefined }), fc.boolean())
  .map(([retention, limit, kept]): Case => {
    const ceded = (x: number) => Math.min(Math.max(x - retention, 0), limit ?? Infinity);
    return {
      payout: layerPayout({ retention, limit, side: kept ? "retained" : "ceded" }),
      pay: (x) => (kept ? x - ceded(x) : ceded(x)),
    };
  });
const line = fc.tuple(amount, amount).map(([factor, shift]): Case => ({
  payout: linearPayout(factor, shift - 3),
  pay: (x) => Math.max(factor * x + shift - 3, 0),
}));
const payoff = fc.tuple(amount, amount, amount, amount, amount).map(([from, a, b, c, d]): Case => ({
  payout: payoutThrough([
    [from, a],
    [from + 2, b],
    [from + 2, c],
    [from + 6, d],
  ]),
  pay: (x) =>
    x <= from + 2 ? a + ((b - a) * Math.max(x - from, 0)) / 2 : c + ((d - c) * Math.min(x - from - 2, 4)) / 4,
}));

test("a chain of payouts pays what its links pay in turn", () => {
  const property = fc.property(
    fc.array(fc.oneof(layer, line, payoff), { minLength: 1, maxLength: 4 }),
    amount,
    ([first, ...rest], x) => {
      let [payout, paid] = [first.payout, first.pay(x)];
      for (const link of rest) {
        fc.pre(payout.composesWith(link.payout));
        [payout, paid] = [payout.followedBy(link.payout), link.pay(paid)];
      }
      expect(payout.of(x)).toBeCloseTo(paid, 9);
      expect(paid >= payout.least - 1e-9 && paid <= payout.most + 1e-9).toBe(true);
      expect(payout.pieces.map(({ from }) => from)).toEqual([0, ...payout.pieces.slice(0, -1).map(({ to }) => to)]);
      expect(payout.pieces.at(-1)?.to).toBe(Infinity);
      if (payout.isRising) expect(payout.of(x + 0.3)).toBeGreaterThanOrEqual(payout.of(x));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("a layer pays exactly its limit, alone or on another", () => {
  const upper = layerPayout({ retention: 0.1, limit: 0.2 });
  expect([upper.most, upper.of(0.1 + 0.2), upper.of(7)]).toEqual([0.2, 0.2, 0.2]);
  expect(layerPayout({ retention: 0.7, limit: 0.3 }).followedBy(upper).most).toBe(0.2);
  expect(linearPayout(0.3).followedBy(layerPayout({ retention: 1e20, limit: 1 })).most).toBe(1);
});

test("a jump pays its left value, also a rounding past it", () => {
  const step = payoutThrough([
    [0.3, 1],
    [0.3, 5],
  ]);
  expect([0, 0.3, 0.1 + 0.2, 0.30001].map((x) => step.of(x))).toEqual([1, 1, 1, 5]);
  expect(
    payoutThrough([
      [0, 2],
      [0, 1],
    ]).isRising,
  ).toBe(false);
  expect(layerPayout({ retention: 4, limit: 0, side: "retained" }).isIdentity).toBe(true);
});
