import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { gammaQ } from "../../src/numerics.js";
import { expectClose, poissonMasses, simpson, sum } from "../support/close.js";
import { between, claims, EXPONENTIAL, LOGNORMAL, totals } from "../support/models.js";

describe("a CAT bond", () => {
  const terms = { coupon: 0.03, paymentTimes: [0.5, 1, 1.5, 2], recovery: 0.25, interest: 0.04 };
  const discounts = terms.paymentTimes.map((time) => Math.exp(-0.04 * time));
  const model = claims(3, EXPONENTIAL);
  const tail = (time, x) => sum(poissonMasses(3 * time, 60).map((mass, n) => (n ? mass * gammaQ(n, x) : 0)));
  const priceFrom = (lost) =>
    sum(discounts.map((discount, i) => 0.03 * discount * (1 - lost[i]))) + discounts[3] * (1 - 0.75 * lost[3]);

  it("with a trigger has the price of its probabilities, and is worth 1 at par", () => {
    const bond = sn.priceCatBond(model, { ...terms, trigger: 12 });
    const lost = terms.paymentTimes.map((time) => tail(time, 12));
    lost.forEach((probability, i) => expectClose(bond.triggerProbabilities[i], probability));
    expectClose(bond.price, priceFrom(lost), 1e-10);
    expectClose(bond.expectedLoss, 0.75 * lost[3]);
    expectClose(sn.priceCatBond(model, { ...terms, trigger: 12, coupon: bond.parCoupon }).price, 1, 1e-12);
    expectClose(bond.parSpread, 2 * (bond.parCoupon - Math.expm1(0.02)), 1e-12);
  });

  it("is written down between attachment and exhaustion", () => {
    const bond = sn.priceCatBond(model, { ...terms, attachment: 10, exhaustion: 15 });
    const lost = terms.paymentTimes.map((time) => simpson((x) => tail(time, x), 10, 15, 400) / 5);
    expectClose(bond.price, priceFrom(lost), 1e-9);
    expectClose(bond.expectedLoss, 0.75 * lost[3]);
  });

  it("per event is hit by one claim, and worn down by several", () => {
    const binary = sn.priceCatBond(model, { ...terms, trigger: 5, basis: "perEvent" });
    expectClose(
      binary.price,
      priceFrom(terms.paymentTimes.map((time) => -Math.expm1(-3 * time * Math.exp(-5)))),
      1e-12,
    );
    // Each claim takes 40% of the principal.
    const worn = sn.priceCatBond(claims(0.3, sn.discrete({ values: [14] })), {
      ...terms,
      attachment: 10,
      exhaustion: 20,
      basis: "perEvent",
    });
    const lost = terms.paymentTimes.map((time) =>
      sum(poissonMasses(0.3 * time, 20).map((mass, n) => mass * Math.min(0.4 * n, 1))),
    );
    expectClose(worn.price, priceFrom(lost), 1e-10);
  });

  it("rises in price with its trigger", () => {
    const property = fc.property(totals, between(0.5, 6), between(1.01, 2), (total, multiple, ratio) => {
      const [low, high] = [1, ratio].map((factor) =>
        sn.priceCatBond(total, { ...terms, trigger: factor * multiple * sn.mean(total) }),
      );
      expect(high.price).toBeGreaterThanOrEqual(low.price - low.error - high.error);
    });
    fc.assert(property, { seed: 3, numRuns: 20, endOnFailure: true });
  });

  it("refuses terms that make no bond", () => {
    expect(() => sn.priceCatBond(model, terms)).toThrow("terms.trigger is missing");
    expect(() => sn.priceCatBond(model, { ...terms, trigger: 1, attachment: 2 })).toThrow("no trigger beside");
    expect(() => sn.priceCatBond(model, { ...terms, attachment: 2, exhaustion: 2 })).toThrow("above the attachment");
    expect(() => sn.priceCatBond(model, { ...terms, trigger: 1, paymentTimes: [2, 1] })).toThrow("increasing");
    expect(() => sn.priceCatBond(EXPONENTIAL, { ...terms, trigger: 1 })).toThrow("no date");
  });
});

describe("reinstatements", () => {
  // Every claim takes the whole limit, so the cover used is a capped count.
  const model = claims(0.8, sn.discrete({ values: [500] }));
  const terms = { retention: 100, limit: 100, reinstatements: [1, 0.5] };
  const atLeast = (count, time = 1) => 1 - sum(poissonMasses(0.8 * time, count));

  it("balance recoveries against premiums", () => {
    const layer = sn.priceReinstatements(model, terms);
    expectClose(layer.expectedLoss, 100 * (atLeast(1) + atLeast(2) + atLeast(3)));
    expectClose(layer.price, layer.expectedLoss / (1 + atLeast(1) + 0.5 * atLeast(2)));
    expectClose(layer.price + layer.reinstatementPremium, layer.expectedLoss, 1e-14);
    expect(sn.priceReinstatements({ ...model, interest: 0.1 }, terms)).toEqual(layer);
  });

  it("discount both from the time of each claim", () => {
    const worth = (count) =>
      simpson((time) => Math.exp(-0.1 * time) * 0.8 * poissonMasses(0.8 * time, count)[count - 1], 0, 1);
    const expected = (100 * (worth(1) + worth(2) + worth(3))) / (1 + worth(1) + 0.5 * worth(2));
    expectClose(sn.priceReinstatements(model, { ...terms, interest: 0.1 }).price, expected);
  });

  it("need single claims", () => {
    expect(() => sn.priceReinstatements(sn.stopLoss({ model, retention: 1 }), terms)).toThrow("single claims");
  });
});

describe("a tower", () => {
  const layers = [
    { retention: 20, limit: 30 },
    { retention: 50, limit: 50 },
  ];

  it("applies every layer to the gross claim", () => {
    const tower = sn.priceTower(sn.discrete({ values: [83.7] }), { layers });
    expectClose(tower.layers[0].price, 30, 1e-14);
    expectClose(tower.layers[1].price, 33.7, 1e-14);
  });

  it("adds up to one layer, with interest too", () => {
    const model = claims(5, LOGNORMAL, { interest: 0.05 });
    expectClose(
      sn.priceTower(model, { layers, interest: 0.05 }).price,
      sn.mean(sn.excessOfLoss({ model, retention: 20, limit: 80 })),
    );
  });
});
