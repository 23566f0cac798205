import fc from "fast-check";
import { it } from "vitest";
import * as sn from "../../src/index.js";
import { expectClose } from "../support/close.js";

const claims = (severity, horizon) => sn.aggregateClaims({ arrivals: sn.poisson({ rate: 2 }), severity, horizon });
const larger = (from, to) => (time) => sn.exponential({ rate: time > from && time < to ? 1 / 50 : 1 });
const WEEK = 7 / 365;

it("sees five weeks of larger claims, and of a larger weight", () => {
  expectClose(sn.mean(claims(larger(3.1, 3.2), 8)), 25.8, 1e-9);
  const weight = (time) => (time > 3.1 && time < 3.2 ? 5 : 1);
  expectClose(sn.mean(sn.changeOfMeasure({ model: claims(sn.exponential({ rate: 1 }), 8), weight })), 16.8, 1e-9);
});

it("sees any one week in 30 years", () => {
  const property = fc.property(fc.double({ min: 0, max: 29.9, noNaN: true }), (start) =>
    expectClose(sn.mean(claims(larger(start, start + WEEK), 30)), 2 * (30 + 49 * WEEK), 1e-8),
  );
  fc.assert(property, { seed: 1, numRuns: 10 });
});

it("sees an hour whose ends are named", () => {
  const breaks = [3.1, 3.1001];
  expectClose(sn.mean(claims(Object.assign(larger(...breaks), { breaks }), 8)), 16 + 2 * 49e-4, 1e-9);
});
