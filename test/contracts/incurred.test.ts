import { expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectClose, poissonMasses, sum } from "../support/close.js";

// Every claim is 10, so a bond's loss is a function of a Poisson count.
const model = sn.aggregateClaims({
  arrivals: sn.poisson({ rate: 2 }),
  severity: sn.discrete({ values: [10] }),
  horizon: 1,
});
const byCount = (years: number, f: (count: number) => number): number =>
  sum(poissonMasses(2 * years, 50).map((mass, count) => mass * f(count)));
const share = (loss: number, from: number, to: number): number => Math.min(Math.max((loss - from) / (to - from), 0), 1);
const dates = { coupon: 0.05, paymentTimes: [1, 2] };
const priceFrom = (lost: (years: number) => number): number => 0.05 * (1 - lost(1)) + 1.05 * (1 - lost(2));

it.each([0, 12, 25, 33, 80])("counts a loss of %d towards a trigger and a write-down", (incurred) => {
  const binary = sn.priceCatBond(model, { ...dates, trigger: 25, incurred, recovery: 0.3 });
  const passed = (years: number): number => byCount(years, (count) => +(incurred + 10 * count > 25));
  expectClose(binary.price, priceFrom(passed) + 0.3 * passed(2));
  const layered = sn.priceCatBond(model, { ...dates, attachment: 25, exhaustion: 70, incurred });
  expect(layered.price).toBeCloseTo(
    priceFrom((years) => byCount(years, (count) => share(incurred + 10 * count, 25, 70))),
    8,
  );
  expectClose(layered.triggerProbabilities[0], passed(1));
});

it.each([3, 17, 50])("takes %d as the loss of one event on a per-event basis", (incurred) => {
  const bond = sn.priceCatBond(model, { ...dates, attachment: 4, exhaustion: 34, basis: "perEvent", incurred });
  const lost = (years: number): number =>
    byCount(years, (count) => share(30 * share(incurred, 4, 34) + 6 * count, 0, 30));
  expect(bond.price).toBeCloseTo(priceFrom(lost), 8);
  expectClose(bond.triggerProbabilities[0], incurred > 4 ? 1 : 1 - Math.exp(-2));
});

it("loads only what is still at risk", () => {
  const load = { type: "proportionalHazard", parameter: 0.7 } as const;
  const bond = sn.priceCatBond(model, { ...dates, attachment: 20, exhaustion: 50, incurred: 30, load });
  const above = (years: number, least: number): number => byCount(years, (count) => +(count >= least)) ** 0.7;
  expectClose(
    bond.price,
    priceFrom((years) => (1 + above(years, 1) + above(years, 2)) / 3),
  );
});

it("counts towards the first period alone under a reset", () => {
  const terms = { attachment: 25, exhaustion: 70, incurred: 33, reset: 1, coupon: 0, paymentTimes: [2] };
  const lost = (first: number, second: number): number =>
    Math.min(share(33 + 10 * first, 25, 70) + share(10 * second, 25, 70), 1);
  expectClose(sn.priceCatBond(model, terms).price, 1 - byCount(1, (i) => byCount(1, (j) => lost(i, j))));
});
