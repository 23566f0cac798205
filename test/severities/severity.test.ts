import { readFileSync } from "node:fs";
import fc from "fast-check";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { familyOf } from "../../src/model/severities/index.js";
import type { ParametricSeverity } from "../../src/model/types.js";
import {
  cdfOf,
  densityOf,
  logDensityOf,
  momentOf,
  quantileOf,
  survivalOf,
  tiltedGumbelTailOf,
  upperQuantileOf,
} from "../../src/wasm/severity.js";

interface Reference {
  laws: { severity: ParametricSeverity; points: number[][]; moments: [number, number | null][] }[];
  tilts: number[][];
}
const { laws, tilts }: Reference = JSON.parse(readFileSync(new URL("reference.json", import.meta.url), "utf8"));

const at = (f: typeof survivalOf, severity: ParametricSeverity, y: number) => f(severity, Float64Array.of(y))[0];
const relative = (value: number, expected: number) => Math.abs(value / expected - 1);

describe.each(laws.map((law) => [JSON.stringify(law.severity), law] as const))("%s", (_, law) => {
  const { severity, points, moments } = law;

  test("tails, density and quantiles match mpmath, to 1e-14 times the condition number", () => {
    expect(points.length).toBeGreaterThan(1);
    for (const [y, survival, cdf, density] of points) {
      const tail = Math.min(survival, cdf);
      const slope = (y * density) / tail;
      // A value that is formed as an exponential also carries the rounding of its logarithm.
      const allowed = (value: number) => 1e-14 * (1 + slope + Math.abs(Math.log(value)) / 10);
      expect(relative(at(survivalOf, severity, y), survival), `survival at ${y}`).toBeLessThan(allowed(survival));
      expect(relative(at(cdfOf, severity, y), cdf), `cdf at ${y}`).toBeLessThan(allowed(cdf));
      expect(relative(at(densityOf, severity, y), density), `density at ${y}`).toBeLessThan(10 * allowed(density));
      const quantile = survival < cdf ? upperQuantileOf(severity, survival) : quantileOf(severity, cdf);
      expect(relative(quantile, y), `quantile at ${y}`).toBeLessThan(allowed(tail) * (1 + 1 / slope));
    }
  });

  test("moments match mpmath", () => {
    for (const [k, expected] of moments) {
      if (expected === null) expect(momentOf(severity, k)).toBe(Infinity);
      else expect(relative(momentOf(severity, k), expected), `moment ${k}`).toBeLessThan(2e-13);
    }
  });

  test("is exact at and beyond the ends of the support", () => {
    const [start, end] = [quantileOf(severity, 0), quantileOf(severity, 1)];
    expect([upperQuantileOf(severity, 1), upperQuantileOf(severity, 0)]).toEqual([start, end]);
    const ys = Float64Array.of(-Infinity, -1, -0, start, end * (1 + 1e-15), Infinity);
    expect([...survivalOf(severity, ys)]).toEqual([1, 1, 1, 1, 0, 0]);
    expect([...cdfOf(severity, ys)]).toEqual([0, 0, 0, 0, 1, 1]);
    expect([...densityOf(severity, Float64Array.of(-Infinity, -1, end * 1.01, Infinity))]).toEqual([0, 0, 0, 0]);
  });
});

test("the density at the start of the support is the limit from inside", () => {
  const gamma = (shape: number) => at(densityOf, { type: "gamma", shape, rate: 1 }, 0);
  expect([gamma(0.5), gamma(2)]).toEqual([Infinity, 0]);
  expect(gamma(1)).toBeCloseTo(1, 14);
  expect(at(densityOf, { type: "weibull", shape: 1, scale: 4 }, 0)).toBeCloseTo(0.25, 15);
  expect(at(densityOf, { type: "burr", shape1: 2, shape2: 1, scale: 4 }, 0)).toBeCloseTo(0.5, 15);
  expect(at(densityOf, { type: "beta", shape1: 1, shape2: 1, scale: 4 }, 4)).toBeCloseTo(0.25, 15);
  expect(at(densityOf, { type: "frechet", location: 1, scale: 1, shape: 2 }, 1)).toBe(0);
});

test("the tilted Gumbel tail matches quadrature", () => {
  for (const [location, scale, gamma, y, expected] of tilts) {
    const tail = tiltedGumbelTailOf({ location, scale }, gamma, Float64Array.of(y, Infinity));
    expect(relative(tail[0], expected), `${[location, scale, gamma, y]}`).toBeLessThan(2e-13);
    expect(tail[1]).toBe(0);
  }
});

test("a long array gives the same values as single points", () => {
  const ys = Float64Array.from({ length: 9001 }, (_, i) => i / 100);
  for (const { severity } of laws) {
    const values = survivalOf(severity, ys);
    for (const i of [0, 4095, 4096, 9000]) expect(values[i]).toBe(at(survivalOf, severity, ys[i]));
  }
});

test("for any parameters, the tails sum to 1 and the upper quantile inverts the survival", () => {
  const power = (low: number, high: number) =>
    fc.integer({ min: low * 100, max: high * 100 }).map((e) => 10 ** (e / 100));
  const anySeverity = fc
    .tuple(fc.constantFrom(...laws), power(-2, 3), power(-2, 3), power(-2, 3))
    .map(([{ severity }, ...factors]) => {
      const entries = Object.entries(severity).map(([key, value], i) => [key, i ? value * factors[i - 1] : value]);
      return Object.fromEntries(entries) as ParametricSeverity;
    })
    .filter((severity) => v.is(familyOf(severity).schema, severity));
  const property = fc.property(anySeverity, fc.oneof(power(-300, -1), power(-3, -0.01)), (severity, q) => {
    const y = upperQuantileOf(severity, q);
    expect(y).toBeGreaterThanOrEqual(0);
    expect(at(survivalOf, severity, y) + at(cdfOf, severity, y)).toBeCloseTo(1, 12);
    expect(at(logDensityOf, severity, y)).not.toBeNaN();
    expect(momentOf(severity, 3)).toBeGreaterThanOrEqual(0);
    if (y < 1e-280 || y > 1e280) return;
    expect(at(survivalOf, severity, y * (1 - 1e-10))).toBeGreaterThan(q * (1 - 1e-10));
    expect(at(survivalOf, severity, y * (1 + 1e-10))).toBeLessThan(q * (1 + 1e-10));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
