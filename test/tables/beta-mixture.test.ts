import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Beta } from "../../src/model/types.js";
import { compressedBetas } from "../../src/wasm/beta-mixture.js";
import { survivalOf } from "../../src/wasm/severity.js";

type Draw = (low: number, high: number) => number;

const beta = (shape1: number, shape2: number, scale: number): Beta => ({ type: "beta", shape1, shape2, scale });

/** Seeded numbers whose logs are uniform. */
function draws(seed: number): Draw {
  return (low, high) => low * (high / low) ** ((seed = (seed * 48271) % 2147483647) / 2147483647);
}

const CROWDS: Record<string, (draw: Draw) => Beta> = {
  "small damage ratios": (draw) => beta(draw(0.05, 10), draw(20, 1e5), draw(1e6, 1e11)),
  "densities that are infinite at the exposure": (draw) => beta(draw(0.1, 3), draw(0.05, 3), draw(1e4, 1e8)),
  "one exposure for all": (draw) => beta(draw(0.1, 10), draw(0.05, 50), 3.4e6),
  "nearly certain losses": (draw) => beta(draw(1e4, 1e11), draw(1e4, 1e11), draw(1e3, 1e8)),
  "nearly total losses": (draw) => beta(draw(1e3, 1e14), draw(0.01, 10), draw(1e3, 1e4)),
  "second shapes within rounding of 1": (draw) => beta(draw(1, 100), 1 + draw(1e-17, 1e-14), draw(1, 2)),
  "shapes of any size": (draw) => beta(draw(1e-8, 1e8), draw(1e-8, 1e8), draw(1e-6, 1e12)),
  "parameters beyond reason": (draw) => beta(draw(1e-70, 1e30), draw(1e-70, 1e70), draw(1e-70, 1e70)),
  "copies of one law": () => beta(0.7, 300, 1e9),
};

function oneByOne(components: readonly Beta[], weights: Float64Array, ys: Float64Array): Float64Array {
  const sums = new Float64Array(ys.length);
  components.forEach((one, i) => survivalOf(one, ys).forEach((tail, j) => (sums[j] += weights[i] * tail)));
  return sums;
}

/** Points in the body, far below it, and at and just below the ends. */
function probes(components: readonly Beta[], draw: Draw): Float64Array {
  const top = Math.max(...components.map(({ scale }) => scale));
  return Float64Array.from(
    components.slice(0, 12).flatMap(({ shape1, shape2, scale }) => {
      const mean = (scale * shape1) / (shape1 + shape2);
      return [mean, scale, scale * (1 - draw(1e-16, 0.1)), top * draw(1e-150, 1), top * draw(1e-3, 1)];
    }),
  );
}

describe("a betas of betas", () => {
  it.each(Object.entries(CROWDS))("is within 1e-9 for %s", (_, make) => {
    const property = fc.property(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 65, max: 600 }), (seed, size) => {
      const draw = draws(seed);
      const components = Array.from({ length: size }, () => make(draw));
      const weights = Float64Array.from(components, () => draw(1e-9, 1));
      const { tail } = compressedBetas(components, weights);
      const ys = probes(components, draw);
      const expected = oneByOne(components, weights, ys);
      tail(ys).forEach((value, i) => {
        expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(1e-9 * expected[i] + 1e-60);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it("matches the closed form (1 − y/scale)^shape2 of a first shape of 1", () => {
    const draw = draws(5);
    const components = Array.from({ length: 20_000 }, () => beta(1, draw(0.1, 500), draw(1e3, 1e6)));
    const { tail } = compressedBetas(components, new Float64Array(components.length).fill(0.5));
    for (const y of [1e-3, 10, 1500, 2e4, 5e5, 9.99e5]) {
      const terms = components.map(({ shape2, scale }) => 0.5 * Math.max(1 - y / scale, 0) ** shape2);
      expect(tail(Float64Array.of(y))[0] / terms.reduce((sum, term) => sum + term)).toBeCloseTo(1, 10);
    }
  });

  it("is exact for a few, and names each end", () => {
    const { tail, kinks, error } = compressedBetas([beta(1, 2, 10), beta(2, 1, 4), beta(1, 1, 99)], [0.25, 0.75, 0]);
    expect([kinks, error]).toEqual([[4, 10], 0]);
    const expected = [1, 1, 0.25 * 0.64 + 0.75 * 0.75, 0.25 * 0.25, 0, 0];
    tail(Float64Array.of(-1, 0, 2, 5, 10, Infinity)).forEach((value, i) => expect(value).toBeCloseTo(expected[i], 14));
  });

  it("names the end of a heavy component among thousands of light ones", () => {
    const draw = draws(9);
    const components = [beta(2, 0.5, 1234), ...Array.from({ length: 3000 }, () => beta(1, 0.8, draw(10, 1e6)))];
    const weights = components.map((_, i) => (i === 0 ? 500 : 1));
    const { kinks } = compressedBetas(components, weights);
    expect(kinks).toContain(1234);
    expect(kinks.length).toBeLessThanOrEqual(256);
  });
});
