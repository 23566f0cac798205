import { expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { atom, blend, excessOver, gammaLaw, poissonCounts } from "../accuracy/exact-laws.js";
import { expectClose } from "../support/close.js";

const claims = (rate) =>
  sn.aggregateClaims({ arrivals: sn.poisson({ rate }), severity: sn.exponential({ rate: 1 }), horizon: 1 });
const lawOf = (rate) => gammaLaw(1).compound(poissonCounts(rate));

it.each([undefined, 1e-3, 1e-5])("two stop losses in a portfolio have their far tail at tolerance %s", (tolerance) => {
  const parts = [
    { type: "stopLoss", model: claims(5.18), retention: 3.49 },
    { type: "stopLoss", model: claims(2.91), retention: 3.2 },
  ];
  const law = excessOver(lawOf(5.18), 3.49).plus(excessOver(lawOf(2.91), 3.2));
  const queries = [{ type: "survival", at: [15, 22, 45] }];
  for (const { at, value } of sn.evaluate({ model: { type: "portfolio", parts }, queries, tolerance }).results)
    expectClose(value, law.survival(at).value, tolerance ?? 1e-7);
});

it("does not take a far exponential tail for a power", () => {
  const queries = [{ type: "mean", of: { type: "stopLoss", retention: 40 } }];
  const [{ value }] = sn.evaluate({ model: claims(2), queries, tolerance: 1e-5 }).results;
  expectClose(value, lawOf(2).excess(40).value, 1e-5);
});

it("gives a lower tail that is lost in rounding with its absolute error", () => {
  const arrivals = { type: "zeroModified", arrivals: sn.poisson({ rate: 150 }), zero: 0 };
  const model = sn.aggregateClaims({ arrivals, severity: sn.gamma({ shape: 25, rate: 1 }), horizon: 1 });
  expect(sn.cdf(model, 1200)).toBeLessThan(1e-13);
});

it("finds a quantile just above an atom, where the tail falls like a root", () => {
  const small = sn.aggregateClaims({
    arrivals: sn.poisson({ rate: 1.04 }),
    severity: sn.gamma({ shape: 0.31, rate: 1 }),
    horizon: 1,
  });
  const law = gammaLaw(0.31)
    .compound(poissonCounts(1.04))
    .plus(blend([0.5, 0.5], [atom(3.2), atom(12)]));
  const model = sn.portfolio({ parts: [small, sn.discrete({ values: [3.2, 12] })] });
  expectClose(sn.quantile(model, 1 - law.survival(12.001).value), 12.001, 1e-6);
});
