import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectMean, expectShare } from "../simulate/statistics.js";
import { expectClose } from "../support/close.js";
import { between, claims, kernels } from "../support/models.js";
import { book, DECAY, events, GAMMA, layer, LINEAR, LOGNORMAL, mixed, occurrences, STEPS, storms } from "./models.js";

const casesOf = (name: string) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), "utf8"));
const cases = [...casesOf("portfolios"), ...casesOf("published").filter(({ call }) => call === "allocate")];

it.each(cases)("$id", ({ model, call, args, expect: expected, rtol, pick }) => {
  const result = sn[call](model, ...args);
  expectClose(pick ? result[pick[0]][pick[1]] : result, expected, rtol);
});

const INTEREST = { interest: 0.3 };
const largest = (model) => ({ type: "largestClaim", model });
const tilted = (model, rest = {}) => ({ type: "esscher", psi: 1.2, gamma: -0.1, model, ...rest });
const count = (arrivals) => ({ type: "claimCount", arrivals, horizon: 1 });
const STATIONARY = { initial: "stationary" };

describe("the engine agrees with simulation", () => {
  it.each(
    Object.entries({
      "events with a layer on one part": book(layer(claims(events, LOGNORMAL), 1, 2), claims(events, STEPS)),
      "events at different interest": book(claims(events, GAMMA, INTEREST), claims(events, GAMMA)),
      "events under a measure": tilted(book(layer(claims(events, GAMMA), 1, 3), claims(events, STEPS))),
      "discounted events under a measure": tilted(book(...[0, 1].map(() => claims(events, GAMMA, INTEREST)))),
      "a multiplier drawn in each period": book(
        claims(mixed(2, { mixing: LOGNORMAL, period: 0.4 }), GAMMA, INTEREST),
        claims(mixed(1, { mixing: LOGNORMAL, period: 0.4 }), GAMMA),
      ),
      "catastrophes with a start, a baseline and interest": book(
        claims(storms(DECAY, { baseline: 1, initial: 1 }), GAMMA, INTEREST),
        claims(storms(LINEAR, { scale: 0.5, initial: 1 }), GAMMA),
      ),
      "a stationary past under a measure": tilted(
        book(claims(storms(DECAY, STATIONARY), GAMMA), claims(storms({ type: "decay", rate: 0.7 }, STATIONARY), GAMMA)),
        { theta: 1.1, tilt: "constant" },
      ),
      "counts, one of them scaled": book(count(storms(DECAY)), {
        type: "scaled",
        factor: 2,
        model: count(storms(LINEAR)),
      }),
      "a catastrophe cover": layer(
        occurrences(
          book(
            claims(storms(DECAY, { baseline: 1, initial: 1 }), GAMMA),
            claims(storms(LINEAR, { initial: 1 }), GAMMA),
          ),
        ),
        3,
        8,
      ),
      "a cover on a stationary past": layer(occurrences(claims(storms(DECAY, STATIONARY), GAMMA)), 3, 8),
      "a cover on discounted events": layer(
        occurrences(book(...[0, 1].map(() => claims(events, GAMMA, INTEREST)))),
        3,
        4,
      ),
      "the largest claim of shared events": largest(book(claims(events, LOGNORMAL, INTEREST), claims(events, GAMMA))),
      "the largest claim of shared catastrophes": largest(
        book(claims(storms(DECAY), GAMMA), claims(storms(LINEAR), LOGNORMAL)),
      ),
      "the largest catastrophe": largest(
        occurrences(book(claims(storms(DECAY), GAMMA, INTEREST), claims(storms(LINEAR), GAMMA))),
      ),
    }),
  )("%s", (_, model) => {
    const [{ totals }, mean] = [sn.simulate(model, { paths: 40_000, seed: 1 }), sn.mean(model)];
    expectMean(totals, mean);
    expectShare(totals, (total) => total > 1.37 * mean, sn.survival(model, 1.37 * mean, { tolerance: 1e-4 }));
  });
});

it("has the covariances of the closed forms", () => {
  // Gamma(2, 1) claims have the mean 2 and the second moment 6.
  expectClose(sn.variance(book(claims(events, GAMMA), claims(events, GAMMA))), 2 * (6 + 6 + 2 * 4), 1e-12);
  expectClose(sn.variance(book(claims(mixed(2), GAMMA), claims(mixed(5), GAMMA))), 7 * 6 + 14 ** 2 / 3, 1e-12);
});

it("adds the scales of parts that differ in nothing else", () => {
  fc.assert(
    fc.property(kernels, between(0.2, 2), between(0.2, 2), (kernel, first, second) => {
      const part = (scale: number) => claims(storms(kernel, { scale }), GAMMA);
      expectClose(sn.survival(book(part(first), part(second)), 9), sn.survival(part(first + second), 9), 3e-8);
    }),
    { seed: 12, numRuns: 6 },
  );
});

it("shares a driver through nested portfolios, and keeps the total under byEvent", () => {
  const parts = [claims(events, GAMMA), claims(events, LOGNORMAL), claims(events, STEPS)];
  const flat = sn.survival(book(...parts), 20);
  expectClose(sn.survival(book(book(parts[0], parts[1]), parts[2]), 20), flat, 1e-8);
  expectClose(sn.survival(occurrences(book(...parts)), 20), flat, 1e-8);
});

it("prices contracts on occurrences as on the sum of an event's claims", () => {
  const shared = occurrences(book(claims(events, GAMMA), claims(events, GAMMA)));
  const summed = claims(2, { type: "gamma", shape: 4, rate: 1 });
  const cover = { retention: 4, limit: 3, reinstatements: [1] };
  expectClose(sn.priceReinstatements(shared, cover).price, sn.priceReinstatements(summed, cover).price, 3e-8);
  const bond = { trigger: 9, basis: "perEvent", coupon: 0.05, paymentTimes: [0.5, 2] } as const;
  expectClose(sn.priceCatBond(shared, bond).price, sn.priceCatBond(summed, bond).price, 3e-8);
});

it.each(
  Object.entries({
    "shared events": book(claims(events, GAMMA), claims(events, LOGNORMAL)),
    "shared mixing": book(claims(mixed(2), GAMMA), claims(mixed(1), LOGNORMAL)),
    occurrences: occurrences(book(claims(events, GAMMA), claims(events, GAMMA))),
    catastrophes: occurrences(book(claims(storms(DECAY), GAMMA), claims(storms(LINEAR), GAMMA))),
  }),
)("gives the net of a cover that runs out on %s as simulation does", (_, model) => {
  const net = sn.programme({ model, covers: [{ retention: 2, limit: 2, reinstatements: [] }], side: "retained" });
  const { totals } = sn.simulate(net, { paths: 40_000, seed: 2 });
  expectShare(totals, (total) => total > 9.3, sn.survival(net, 9.3, { tolerance: 1e-3 }));
});

it("reports a shared catastrophe once, on a path with the same total", () => {
  const model = book(claims(storms(DECAY), GAMMA), claims(storms(LINEAR), GAMMA));
  const { totals } = sn.simulate(model, { paths: 8, seed: 3 });
  totals.forEach((total, path) => {
    const drawn = sn.simulatePath(model, { seed: 3, path });
    expect(drawn.total).toBe(total);
    expect(new Set(drawn.catastrophes.times).size).toBe(drawn.catastrophes.times.length);
  });
});

describe("names the field", () => {
  const [onEvents, onStorms] = [claims(events, GAMMA), claims(storms(DECAY), GAMMA)];
  it.each([
    ["model.parts[1].arrivals.rate", book(onEvents, claims({ ...events, rate: 3 }, GAMMA))],
    ["model.parts[1].arrivals.type", book(onEvents, claims({ ...mixed(2), driver: "events" }, GAMMA))],
    ["model.parts[1].arrivals.shape", book(claims(mixed(2), GAMMA), claims(mixed(2, { shape: 4 }), GAMMA))],
    ["model.parts[1].arrivals.shots", book(onStorms, claims(storms(DECAY, { shots: LOGNORMAL }), GAMMA))],
    ["model.parts[1].arrivals.initial", book(onStorms, claims(storms(DECAY, { initial: 2 }), GAMMA))],
    ["model.parts[1].horizon", book(onEvents, { ...onEvents, horizon: 2 })],
    ["model.parts[1].psi", book(onEvents, { type: "esscher", psi: 2, model: onEvents })],
    [
      "model.parts[1].model.arrivals.driver",
      book(onEvents, { type: "stopLoss", retention: 1, model: { ...onEvents } }),
    ],
    ["model.model.model.interest", layer(occurrences({ ...onStorms, ...INTEREST }), 1, 2)],
    ["model.names", { ...book(onEvents, onStorms), names: ["Home"] }],
  ])("%s", (path, model) => {
    expect(() => sn.mean(model)).toThrow(expect.objectContaining({ name: "ModelError", path }));
  });
});
