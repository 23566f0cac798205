// The papers' closed forms, against the fast path and the general one.
import { describe, it } from "vitest";
import { cdf, characteristic, laplace, mean, survival, variance } from "../../src/index.js";
import { gammaP, gammaQ } from "../../src/numerics.js";
import { expectClose } from "../support/close.js";
import { claims } from "../support/models.js";

// A generalized Pareto of shape 0 is an exponential that the engine does not know for one.
const spellings = [
  ["fast", (rate) => ({ type: "exponential", rate })],
  ["general", (rate) => ({ type: "generalizedPareto", location: 0, scale: 1 / rate, shape: 0 })],
];
const [rho, alpha] = [4, 0.8];

describe.each(spellings)("the %s path", (_, exponential) => {
  describe.each([
    [0.05, 1],
    [0.3, 7],
  ])("with interest %d for %d years", (delta, t) => {
    const growth = Math.exp(delta * t);
    const accumulated = (severity) => claims(rho, severity, { horizon: t, interest: delta, valuation: "accumulated" });
    const plain = (rate, weight, nu) => ((rate + nu * growth) / (rate + nu)) ** ((-weight * rho) / delta);

    it("has the transforms (18) and (23) of Jang's martingale paper", () => {
      const mixed = { type: "mixture", weights: [0.7, 0.3], components: [exponential(2), exponential(0.1)] };
      for (const nu of [1e-3, 0.2, 5]) {
        expectClose(laplace(accumulated(exponential(alpha)), nu), plain(alpha, 1, nu), 1e-10);
        expectClose(laplace(accumulated(mixed), nu), plain(2, 0.7, nu) * plain(0.1, 0.3, nu), 1e-10);
      }
    });

    it("has the Esscher transform (5.2) and means (5.3) and (5.4)", () => {
      const [psi, gamma] = [1.1, -0.1];
      const model = { type: "esscher", model: accumulated(exponential(alpha)), psi, gamma };
      const ratio = (nu) => (gamma + nu * growth + alpha) / (gamma + (nu + alpha) * growth);
      for (const nu of [0.01, 0.7]) {
        expectClose(laplace(model, nu), (ratio(nu) / ratio(0)) ** ((-psi * rho) / delta), 1e-10);
      }
      const factor = (psi * alpha * rho) / ((alpha + gamma / growth) * (alpha + gamma));
      expectClose(mean(model), (factor * (growth - 1)) / delta, 1e-10);
      const discounted = { ...model, model: { ...model.model, valuation: "discounted" } };
      expectClose(mean(discounted), (factor * (1 - 1 / growth)) / delta, 1e-10);
    });
  });

  it("has the stationary gamma law (12), as shot noise and as a perpetuity", () => {
    const delta = 0.3;
    const noise = { type: "shotNoise", rate: rho, shots: exponential(alpha), kernel: { type: "decay", rate: delta } };
    const models = [
      { ...noise, initial: "stationary", horizon: 2 },
      { ...noise, horizon: "perpetual" },
      claims(rho, exponential(alpha), { interest: delta, horizon: "perpetual" }),
    ];
    for (const model of models) {
      for (const x of [15, 40, 70]) expectClose(survival(model, x), gammaQ(rho / delta, alpha * x));
      expectClose(cdf(model, 2), gammaP(rho / delta, alpha * 2));
      expectClose(variance(model), rho / (alpha * alpha * delta), 1e-10);
    }
  });

  describe("Jang's Cox paper", () => {
    const [theta, gamma, delta] = [1.1, -0.1, 0.3];
    const kernel = { type: "decay", rate: delta };
    const arrivals = { type: "cox", rate: rho, shots: exponential(alpha), kernel, initial: "stationary" };

    it.each([
      [0, 1],
      [1, 2.5],
    ])("has the generating function (3.2) from %d to %d", (start, horizon) => {
      const model = { type: "esscher", model: { type: "claimCount", arrivals, start, horizon }, theta, gamma };
      for (const q of [0.05, 0.6, 0.99]) {
        const [left, tilt, push] = [
          Math.exp(-delta * (horizon - start)),
          gamma * Math.exp(delta * start),
          theta * (1 - q),
        ];
        const ratio = (tilt + alpha * left) / (tilt + alpha + (push / delta) * (1 - left));
        const expected = ratio ** (rho / delta - (alpha * rho) / (delta * alpha + push));
        expectClose(laplace(model, -Math.log(q)), expected, 1e-10);
      }
    });

    it("has the premium (4.1)", () => {
      const model = {
        type: "excessOfLoss",
        model: claims(arrivals, { type: "gamma", shape: 2, rate: 0.5 }),
        retention: 3,
      };
      const count =
        ((theta * rho) / (delta * alpha)) * (1 - Math.log((gamma * Math.exp(delta) + alpha) / (gamma + alpha)) / delta);
      expectClose(
        mean({ type: "esscher", model, theta, gamma }),
        count * (4 * gammaQ(3, 1.5) - 3 * gammaQ(2, 1.5)),
        1e-10,
      );
    });
  });
});

describe("Schmidt's Erlang shot noise", () => {
  const [rate, shape, nu, b, t] = [3, 4, 2, 0.7, 2];
  const times = ([a, c], [d, e]) => [a * d - c * e, a * e + c * d];
  /** log(x/(1 − iux/ν)) + Σ (1 − iux/ν)^−j / j, the integral of φ(ux)/x. */
  function primitive(u, x) {
    const y = (u * x) / nu;
    const inverse = [1 / (1 + y * y), y / (1 + y * y)];
    let [sum, term] = [
      [Math.log(x) - Math.log(1 + y * y) / 2, Math.atan(y)],
      [1, 0],
    ];
    for (let j = 1; j < shape; j++) {
      term = times(term, inverse);
      sum = [sum[0] + term[0] / j, sum[1] + term[1] / j];
    }
    return sum;
  }

  // A shape just off a whole number takes the general path.
  it.each([shape, shape + 1e-13])("has the corrected transform of Example 2.8, with shape %d", (written) => {
    const shots = { type: "gamma", shape: written, rate: nu };
    const model = { type: "shotNoise", rate, shots, kernel: { type: "decay", rate: b }, horizon: t };
    for (const u of [0.1, 1, 6]) {
      const [top, bottom] = [primitive(u, 1), primitive(u, Math.exp(-b * t))];
      const [re, im] = [rate * ((top[0] - bottom[0]) / b - t), (rate * (top[1] - bottom[1])) / b];
      expectClose(characteristic(model, u).re, Math.exp(re) * Math.cos(im), 1e-9);
      expectClose(characteristic(model, u).im, Math.exp(re) * Math.sin(im), 1e-9);
    }
  });
});
