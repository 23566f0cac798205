import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectClose } from "../support/close.js";
import { between, claims, lightSeverities } from "../support/models.js";
import { book, DECAY, events, GAMMA, layer, LINEAR, LOGNORMAL, mixed, occurrences, storms } from "./models.js";

const TVAR = { type: "tvar", parameter: 0.95 } as const;
const WANG = { type: "wang", parameter: 0.4 } as const;
const DUAL = { type: "dual", parameter: 2 } as const;

it("shares gamma parts of one rate in proportion to their shapes", () => {
  const model = book(...[1.5, 4.5].map((shape) => ({ type: "gamma", shape, rate: 0.5 })));
  for (const distortion of [TVAR, WANG, DUAL, { type: "proportionalHazard", parameter: 0.5 } as const]) {
    for (const assets of [undefined, 15]) {
      const { total, parts, partErrors } = sn.allocate(model, distortion, { assets });
      expect(Math.abs(parts[0] - total / 4)).toBeLessThanOrEqual(partErrors[0]);
      expect(partErrors[0]).toBeLessThan(1e-6 * total);
    }
  }
});

it("gives an atom the mean slope across it", () => {
  // The totals 0, 1, 2, 3, 4 have 1, 1, 2, 1, 1 of the six outcomes.
  const model = book({ type: "discrete", values: [0, 1, 2] }, { type: "discrete", values: [0, 2] });
  const g = (sixths: number): number => 1 - (1 - sixths / 6) ** 2;
  const [at4, at3, at2, at1] = [g(1), g(2) - g(1), g(4) - g(2), g(5) - g(4)];
  expectClose(sn.allocate(model, DUAL).parts[0], 2 * at4 + at3 + at2 + at1, 1e-9);
  // With assets of 3, the two largest outcomes are one atom, and the largest pays three quarters.
  expectClose(sn.allocate(model, DUAL, { assets: 3 }).parts[0], (g(2) * (1.5 + 1)) / 2 + at2 + at1, 1e-9);
  // The worst half holds half of the atom at 2.
  expectClose(sn.allocate(model, { type: "tvar", parameter: 0.5 }).parts[1], (2 + 2 + 1) / 3, 1e-9);
  expectClose(sn.allocate(model, { type: "costOfCapital", parameter: 0.25 }).parts[0], 0.8 * 1 + 0.2 * 2, 1e-12);
});

/** For a continuous total, a part's share is the slope of the price in that part's scale. */
function expectEuler(parts, distortion): void {
  const priced = (factor: number): number =>
    sn.distortedMean(book({ type: "scaled", factor, model: parts[0] }, ...parts.slice(1)), distortion);
  const { total, parts: shares } = sn.allocate(book(...parts), distortion);
  expectClose(shares[0], (priced(1.002) - priced(0.998)) / 0.004, 2e-5);
  expectClose(shares[0] + shares[1], total, 1e-12);
}

describe("agrees with Euler's rule", () => {
  const [INTEREST, PERIODS] = [{ interest: 0.3 }, { mixing: { type: "uniform", min: 0.5, max: 2 }, period: 0.4 }];
  it.each(
    Object.entries({
      "a heavy tail": [claims(1, { type: "pareto", shape: 2.5, scale: 4 }), claims(3, GAMMA)],
      "a stop loss": [{ type: "stopLoss", model: claims(3, GAMMA), retention: 5 }, claims(2, GAMMA)],
      "events at different interest": [claims(events, GAMMA, INTEREST), claims(events, GAMMA)],
      "a multiplier in each period": [claims(mixed(2, PERIODS), GAMMA, INTEREST), claims(mixed(1, PERIODS), GAMMA)],
      "discounted catastrophes": [
        claims(storms(DECAY, { baseline: 1, initial: 1 }), GAMMA, INTEREST),
        claims(storms(LINEAR, { initial: 1 }), GAMMA),
      ],
    }),
  )("%s", (_, parts) => expectEuler(parts, TVAR));

  it("random lines", () => {
    const line = fc.tuple(between(0.5, 8), lightSeverities).map(([rate, severity]) => claims(rate, severity));
    fc.assert(
      fc.property(line, between(1.2, 4), (first, parameter) =>
        expectEuler([first, claims(4, LOGNORMAL)], { type: "dual", parameter }),
      ),
      { seed: 4, numRuns: 3 },
    );
  });
});

it("is a query of a job, and reaches through measures and layers", () => {
  const model = { ...book(claims(2, GAMMA), claims(1, GAMMA)), names: ["Home", "Motor"] };
  const wrapped = occurrences(layer({ type: "esscher", psi: 1.2, model }, 1, undefined));
  const [result] = sn.evaluate({ model: wrapped, queries: [{ type: "allocate", distortion: TVAR }] }).results;
  expect(result.names).toEqual(["Home", "Motor"]);
  expectClose(result.parts[0], (2 / 3) * sn.tvar(wrapped, 0.95), 1e-7);
});

it("refuses what has no parts, no price or no assets", () => {
  const model = book(claims(2, GAMMA), claims(1, GAMMA));
  expect(() => sn.allocate(claims(2, GAMMA), TVAR)).toThrow("expected a portfolio");
  expect(() => sn.allocate(layer(occurrences(model), 1, 2), TVAR)).toThrow("expected a portfolio");
  expect(() => sn.allocate(model, { type: "costOfCapital", parameter: 0.1 })).toThrow("options.assets is missing");
  expect(() => sn.allocate(model, TVAR, { assets: -1 })).toThrow("options.assets is -1");
  expect(() => sn.allocate(model, { type: "tvar", parameter: 1 })).toThrow("distortion.parameter is 1");
});
