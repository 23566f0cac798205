import fc from "fast-check";
import { expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectClose } from "../support/close.js";
import { between, claims, coxArrivals, lightSeverities, rescaled, severities, totals } from "../support/models.js";

const check = (numRuns, property) => fc.assert(property, { seed: 2026, numRuns, endOnFailure: true });
const levels = fc.constantFrom(0.7, 0.9, 0.99, 0.9999);

it("the two routes agree within their own error estimates", () => {
  const layered = fc
    .tuple(totals, between(1, 15), between(2, 30))
    .map(([model, retention, limit]) => sn.excessOfLoss({ model, retention, limit }));
  check(
    80,
    fc.property(
      fc.oneof({ arbitrary: totals, weight: 3 }, layered),
      levels,
      fc.constantFrom("survival", "limitedMean"),
      (model, p, type) => {
        const queries = [{ type, at: 1.07 * sn.quantile(model, p) + 0.1 }];
        const [first, second] = ["transform", "lattice"].map(
          (method) => sn.evaluate({ model, queries, method }).results[0],
        );
        expect(Math.abs(first.value - second.value)).toBeLessThanOrEqual(first.error + second.error);
      },
    ),
  );
});

it("another currency only scales the answer", () => {
  check(
    40,
    fc.property(totals, levels, fc.constantFrom(1e-6, 1e9), (model, p, factor) => {
      const other = { ...model, severity: rescaled(model.severity, factor) };
      expectClose(sn.mean(other), factor * sn.mean(model), 1e-11);
      expectClose(sn.quantile(other, p), factor * sn.quantile(model, p), 2e-8);
      expectClose(sn.tvar(other, p), factor * sn.tvar(model, p), 4e-8);
    }),
  );
});

it("a result does not depend on the queries before it", () => {
  check(
    15,
    fc.property(totals, (data) => {
      const used = sn.portfolio({ parts: [data] });
      sn.quantile(used, [0.3, 0.999999]);
      sn.distribution(used, { points: 20 });
      expect(sn.tvar(used, 0.99)).toBe(sn.tvar(data, 0.99));
    }),
  );
});

it("ceded plus retained is gross, and adjacent layers add up", () => {
  check(
    40,
    fc.property(
      totals,
      fc.constantFrom("excessOfLoss", "stopLoss"),
      between(0, 30),
      between(1, 40),
      between(1, 40),
      (model, type, retention, limit, more) => {
        const meanOf = (terms) => sn.mean({ type, model, ...terms });
        expectClose(
          meanOf({ retention, limit }) + meanOf({ retention, limit, side: "retained" }),
          sn.mean(model),
          2e-8,
        );
        expectClose(
          meanOf({ retention, limit }) + meanOf({ retention: retention + limit, limit: more }),
          meanOf({ retention, limit: limit + more }),
          2e-8,
        );
      },
    ),
  );
});

it("a loading never lowers a premium", () => {
  const models = fc.oneof(
    fc.tuple(between(0.5, 9), lightSeverities).map(([rate, severity]) => claims(rate, severity, { interest: 0.05 })),
    fc.tuple(coxArrivals, severities).map(([arrivals, severity]) => claims(arrivals, severity)),
  );
  check(
    40,
    fc.property(models, between(1, 1.5), between(-0.05, 0), between(0, 20), (model, psi, gamma, retention) => {
      const measure = model.arrivals.type === "cox" ? { theta: psi, tilt: "constant" } : {};
      const { net, gross } = sn.premium(
        sn.stopLoss({ model: sn.esscher({ model, psi, gamma, ...measure }), retention }),
      );
      expect(gross).toBeGreaterThanOrEqual(net * (1 - 2e-8));
    }),
  );
});

it("the minimal martingale mean is the annuity of the premium rate", () => {
  check(
    30,
    fc.property(
      between(0.5, 9),
      lightSeverities,
      between(1, 1.6),
      between(0.01, 0.2),
      (rate, severity, margin, interest) => {
        const premiumRate = margin * rate * sn.mean(severity);
        const model = sn.minimalMartingale({ model: claims(rate, severity, { interest, horizon: 3 }), premiumRate });
        expectClose(sn.mean(model), (-premiumRate * Math.expm1(-3 * interest)) / interest, 1e-10);
      },
    ),
  );
});

it("a weight that spells out the Esscher measure gives its law", () => {
  check(
    4,
    fc.property(between(0.5, 5), lightSeverities, between(-0.03, 0.1), (rate, severity, gamma) => {
      const model = claims(rate, severity, { interest: 0.05 });
      const weighted = sn.changeOfMeasure({
        model,
        weight: (time, size) => 1.2 * Math.exp(-gamma * Math.exp(-0.05 * time) * size),
      });
      const tilted = sn.esscher({ model, psi: 1.2, gamma });
      expectClose(sn.mean(weighted), sn.mean(tilted));
      expectClose(sn.survival(weighted, 2 * sn.mean(model)), sn.survival(tilted, 2 * sn.mean(model)), 2e-8);
    }),
  );
});

it("the fast path for Erlang shots, and the path for discounted Cox claims, agree with the general one", () => {
  check(
    12,
    fc.property(coxArrivals, severities, (arrivals, severity) => {
      const model = claims(arrivals, severity);
      const x = sn.quantile(model, 0.99);
      const general = { ...arrivals, shots: { ...arrivals.shots, shape: arrivals.shots.shape + 1e-12 } };
      expectClose(sn.survival(claims(general, severity), x), 0.01, 1e-7);
      expectClose(sn.survival({ ...model, interest: 1e-11 }, x), 0.01, 1e-7);
    }),
  );
});
