// Models for tests, as plain data: short spellings, and random ones for fast-check.
import fc from "fast-check";
import type { AggregateClaims, Arrivals, Kernel, Severity } from "../../src/index.js";

export function claims(arrivals: number | Arrivals, severity: AggregateClaims["severity"], rest = {}): AggregateClaims {
  const resolved = typeof arrivals === "number" ? ({ type: "poisson", rate: arrivals } as const) : arrivals;
  return { type: "aggregateClaims", arrivals: resolved, severity, horizon: 1, ...rest };
}

export const EXPONENTIAL = { type: "exponential", rate: 1 } as const;
export const LOGNORMAL = { type: "lognormal", meanlog: 0, sdlog: 2 } as const;

/** Evenly spread, where fc.double would crowd near the ends. */
export const between = (low: number, high: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((step) => low + ((high - low) * step) / 1000);

function node<T>(type: string, fields: Record<string, fc.Arbitrary<unknown>>) {
  return fc.record(fields).map((values) => ({ type, ...values }) as T);
}

const scale = between(0.5, 20);

export const lightSeverities = fc.oneof(
  node<Severity>("exponential", { rate: between(0.1, 2) }),
  node<Severity>("gamma", { shape: between(0.4, 9), rate: between(0.1, 2) }),
  node<Severity>("truncatedGumbel", { location: between(-2, 15), scale: between(1, 8) }),
  node<Severity>("weibull", { shape: between(1.1, 4), scale }),
  node<Severity>("beta", { shape1: between(0.6, 5), shape2: between(1, 5), scale }),
);

export const heavySeverities = fc.oneof(
  node<Severity>("lognormal", { meanlog: between(-1, 3), sdlog: between(0.3, 2) }),
  node<Severity>("pareto", { shape: between(1.2, 5), scale }),
  node<Severity>("frechet", { location: between(0, 5), scale, shape: between(1.2, 5) }),
  node<Severity>("generalizedPareto", { location: between(0, 5), scale, shape: between(0.05, 0.8) }),
  node<Severity>("burr", { shape1: between(1, 3), shape2: between(1.2, 4), scale }),
);

export const severities = fc.oneof(lightSeverities, heavySeverities);

export const kernels = fc.oneof(
  node<Kernel>("decay", { rate: between(0.2, 5) }),
  node<Kernel>("regimeSwitching", { duration: between(0.1, 0.9), level: between(0, 0.4) }),
  node<Kernel>("linearResponse", { immediate: between(0, 0.8), duration: between(0.1, 1.5) }),
  node<Kernel>("exponentialResponse", { immediate: between(0, 0.8), rate: between(0.5, 8) }),
  node<Kernel>("rationalResponse", { immediate: between(0, 0.8), halfTime: between(0.1, 1) }),
);

export const poissonArrivals = node<Arrivals>("poisson", { rate: between(0.2, 30) });
export const coxArrivals = node<Arrivals>("cox", {
  rate: between(0.3, 4),
  shots: node("gamma", { shape: fc.constantFrom(1, 2, 1.7), rate: between(0.3, 2) }),
  kernel: kernels,
  baseline: between(0, 2),
});
export const arrivals = fc.oneof(
  poissonArrivals,
  node<Arrivals>("mixedPoisson", { rate: between(0.5, 30), shape: between(0.5, 10) }),
  coxArrivals,
);

/** Cox claims are left undiscounted, which keeps a sweep quick. */
export const totals = fc
  .tuple(arrivals, severities, fc.constantFrom(0, 0.06, -0.02))
  .map(([process, severity, interest]) => claims(process, severity, process.type === "cox" ? {} : { interest }));

/** The same severity in another currency. */
export function rescaled(severity: Severity, factor: number): Severity {
  const times = { scale: factor, location: factor, rate: 1 / factor };
  const entries = Object.entries(severity).map(([key, value]) => {
    if (key === "meanlog") return [key, (value as number) + Math.log(factor)];
    return [key, key in times ? (value as number) * times[key as keyof typeof times] : value];
  });
  return Object.fromEntries(entries);
}
