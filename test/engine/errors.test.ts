import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { claims, EXPONENTIAL, LOGNORMAL } from "../support/models.js";

const plain = claims(2, EXPONENTIAL);
const count = { type: "claimCount", arrivals: plain.arrivals, horizon: 1 };
const cox = (kernel, rest = {}) => claims({ type: "cox", rate: 1, shots: EXPONENTIAL, kernel, ...rest }, EXPONENTIAL);
const response = { type: "linearResponse", immediate: 0, duration: 1 };
const tilted = (model, gamma) => ({ type: "esscher", model, gamma });

function faultOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}

describe("a bad model names its field and the cause", () => {
  it.each([
    [claims(NaN, EXPONENTIAL), "model.arrivals.rate", /NaN/],
    [claims(-1, EXPONENTIAL), "model.arrivals.rate", /-1.*0 or more/],
    [claims(2, EXPONENTIAL, { intrest: 0.05 }), "model.intrest", /interest/],
    [claims(2, { type: "lognormall" }), "model.severity.type", /lognormal\b/],
    [claims(2, { type: "gamma", shape: 2 }), "model.severity.rate", /missing/],
    [
      claims(2, { type: "mixture", weights: [0.5, 0.4], components: [EXPONENTIAL, LOGNORMAL] }),
      "model.severity.weights",
      /sum to 0.9/,
    ],
    [claims(2, EXPONENTIAL, { horizon: "perpetual" }), "model.interest", /above 0.*perpetual total/],
    [tilted(claims(2, LOGNORMAL), -0.01), "model.gamma", /heavy tail.*psi/],
    [tilted(claims(2, { type: "truncatedGumbel", location: 5, scale: 10 }), -0.1), "model.gamma", /above -0.1/],
    [tilted(cox({ type: "decay", rate: 3 }), -0.1), "model.gamma", /above -0.04/],
    [tilted(cox(response), -0.1), "model.tilt", /constant/],
    [tilted(count, -0.1), "model.gamma", /no sizes/],
    [{ type: "esscher", model: plain, theta: 1.1 }, "model.theta", /Cox/],
    [cox(response, { initial: "stationary" }), "model.arrivals.initial", /decay/],
    [{ type: "excessOfLoss", model: count, retention: 1 }, "model.model", /stopLoss/],
    [{ type: "largestClaim", model: count }, "model.model", /no largest claim/],
    [{ type: "minimalMartingale", model: cox(response), premiumRate: 3 }, "model.model", /poisson/],
    [{ type: "minimalMartingale", model: plain, premiumRate: 1 }, "model.premiumRate", /negative weight/],
    [claims({ type: "poisson", rate: (time) => 0.5 - time }, EXPONENTIAL), /^model.arrivals.rate\(0.5/, /0 or more/],
    [null, "model", /a model/],
  ])("%#", (model, path, cause) => {
    const error = faultOf(() => sn.mean(model));
    expect(error).toBeInstanceOf(sn.ModelError);
    expect(error.path).toEqual(typeof path === "string" ? path : expect.stringMatching(path));
    expect(error.message).toMatch(cause);
  });
});

it("refuses bad points and options", () => {
  expect(() => sn.quantile(plain, 99.5)).toThrow("p is 99.5: expected a probability from 0 to 1");
  expect(() => sn.cdf(plain, [1, NaN])).toThrow("x[1] is NaN");
  expect(() => sn.cdf(plain, "1")).toThrow(sn.ModelError);
  expect(() => sn.cumulant(plain, 1.5)).toThrow("whole number");
  expect(() => sn.cdf(plain, 1, { tolerence: 1e-3 })).toThrow(/options.tolerence.*tolerance/);
  expect(() => sn.density(count, 1)).toThrow("pmf");
  expect(() => sn.evaluate({ model: plain, queries: [{ type: "quantile", at: 2 }] })).toThrow("queries[0].at is 2");
  expect(() => sn.evaluate({ model: plain, version: 2 })).toThrow("later shotnoise");
});

it("refuses endless nesting at once", () => {
  const model = { type: "stopLoss", retention: 1 };
  model.model = model;
  expect(() => sn.mean(model)).toThrow("64 levels");
});

it("keeps a promised tolerance or throws, with the best value", () => {
  const model = claims(100, LOGNORMAL);
  expect(sn.quantile(model, 0.999, { tolerance: 1e-10 })).toBeCloseTo(5853.060116892, 5);
  const error = faultOf(() => sn.quantile(model, 0.999, { tolerance: 1e-16 }));
  expect(error).toBeInstanceOf(sn.AccuracyError);
  expect(Math.abs(error.value - 5853.060116892)).toBeLessThan(1e-5);
  expect(error.error).toBeGreaterThan(1e-16 * 5853);
  expect(sn.mean(model)).toBeCloseTo(100 * Math.exp(2), 10);
});

it("freezes a model, and leaves the caller's data alone", () => {
  const values = [1, 2];
  const model = sn.discrete({ values });
  values.push(100);
  expect([sn.mean(model), Object.isFrozen(model), Object.isFrozen(model.values)]).toEqual([1.5, true, true]);
  expect(JSON.parse(JSON.stringify(model))).toEqual({ type: "discrete", values: [1, 2] });
});
