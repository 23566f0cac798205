import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectClose } from "../support/close.js";
import { between, claims, EXPONENTIAL, lightSeverities, LOGNORMAL } from "../support/models.js";

const plain = claims(3, EXPONENTIAL);
const cox = claims(
  { type: "cox", rate: 4, shots: EXPONENTIAL, kernel: { type: "decay", rate: 0.3 }, initial: "stationary" },
  EXPONENTIAL,
);
const bond = { trigger: 60, coupon: 0.04, paymentTimes: [1, 2, 3], recovery: 0.2, interest: 0.03 };

describe("an implied loading", () => {
  it("has its closed form for a premium", () => {
    expectClose(sn.impliedLoading(plain, { parameter: "psi", price: 3.6 }).value, 1.2, 1e-12);
    expectClose(sn.impliedLoading(plain, { parameter: "psi", price: 0.3 }).value, 0.1, 1e-12);
    for (const price of [1, 3.3, 3e4]) {
      expectClose(sn.impliedLoading(plain, { parameter: "gamma", price }).value, Math.sqrt(3 / price) - 1, 1e-10);
    }
  });

  it.each([
    ["theta", 1.15],
    ["psi", 1.3],
    ["gamma", -0.08],
  ])("recovers %s from a bond's price", (parameter, value) => {
    const { price } = sn.priceCatBond(sn.esscher({ model: cox, [parameter]: value }), bond);
    const found = sn.impliedLoading(cox, { parameter, price, contract: { type: "priceCatBond", ...bond } });
    expectClose(found.value, value);
    expectClose(sn.priceCatBond(found.model, bond).price, price, 1e-10);
  });

  it("gives the range that can be reached", () => {
    const contract = { type: "priceCatBond", ...bond };
    const safe = 0.04 * (Math.exp(-0.03) + Math.exp(-0.06)) + 1.04 * Math.exp(-0.09);
    expect(() => sn.impliedLoading(plain, { parameter: "psi", price: 1.5, contract })).toThrow(
      `a price from ${+(0.2 * Math.exp(-0.09)).toPrecision(9)} to ${+safe.toPrecision(9)}`,
    );
    expect(() => sn.impliedLoading(claims(1, LOGNORMAL), { parameter: "gamma", price: 9 })).toThrow(
      /to 7.3890561, which is all that gamma/,
    );
    expect(() => sn.impliedLoading(plain, { parameter: "theta", price: 4 })).toThrow("Cox");
  });
});

describe("a calibration", () => {
  it("recovers its loading", () => {
    const property = fc.property(
      between(1, 8),
      lightSeverities,
      between(1, 1.5),
      between(-0.04, 0.02),
      (rate, severity, psi, gamma) => {
        const model = claims(rate, severity);
        const contracts = [
          undefined,
          { type: "excessOfLoss", retention: sn.quantile(severity, 0.8) },
          { type: "stopLoss", retention: 2 * sn.mean(model) },
        ];
        const loaded = sn.esscher({ model, psi, gamma });
        const quotes = contracts.map((contract) => ({
          contract,
          price: sn.mean(contract ? { ...contract, model: loaded } : loaded),
        }));
        const fit = sn.calibrateLoading(model, { parameters: ["psi", "gamma"], quotes });
        expect(fit.converged).toBe(true);
        expectClose(fit.psi, psi, 1e-6);
        expect(fit.gamma).toBeCloseTo(gamma, 6);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 8, endOnFailure: true });
  });

  it("takes the weighted geometric mean of quotes that disagree", () => {
    const fit = sn.calibrateLoading(plain, {
      parameters: ["psi"],
      quotes: [{ price: 3.3, weight: 3 }, { price: 3.9 }],
    });
    expectClose(fit.psi, 1.1 ** 0.75 * 1.3 ** 0.25, 1e-7);
    expectClose(fit.miss, Math.log(1.3 / 1.1) * Math.sqrt(3 / 16), 1e-7);
    expect(fit.converged).toBe(true);
  });

  it("says when the quotes cannot tell the parameters apart, or lie out of reach", () => {
    expect(() =>
      sn.calibrateLoading(cox, { parameters: ["psi", "theta"], quotes: [{ price: 15 }, { price: 16 }] }),
    ).toThrow("tell psi from theta");
    expect(sn.calibrateLoading(claims(1, LOGNORMAL), { parameters: ["gamma"], quotes: [{ price: 9 }] }).converged).toBe(
      false,
    );
  });
});
