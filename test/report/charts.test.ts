import fc from "fast-check";
import { expect, test } from "vitest";
import { barChart, densityChart, exceedanceChart, meanExcessChart, tailChart } from "../../src/charts/index.js";
import { scaleOf, shortNumber } from "../../src/charts/scale.js";

const SEEDED = { seed: 1, numRuns: 60 };

test.each([
  [0, "0"],
  [25_000, "25,000"],
  [999_999, "1m"],
  [-2_500_000, "-2.5m"],
  [3e9, "3bn"],
  [0.001, "0.001"],
  [1e-6, "1e-6"],
])("%d is written %s", (value, text) => expect(shortNumber(value)).toBe(text));

test("an axis has round ticks, and a logarithmic one gives each factor of ten the same room", () => {
  expect(scaleOf({ label: "", from: 0, to: 0.7 }, [], [0, 400], 100).ticks).toEqual([0, 0.2, 0.4, 0.6]);
  const { at, ticks } = scaleOf({ label: "", isLog: true, from: 1, to: 1000 }, [], [0, 300], 100);
  expect(ticks).toEqual([1, 10, 100, 1000]);
  expect(ticks.map(at)).toEqual([0, 100, 200, 300]);
});

test("a layer is shaded from where the curve reaches its retention to where it reaches its top", () => {
  const curves = [{ name: "AEP", losses: [0, 20, 50, 80] }];
  const svg = exceedanceChart({ periods: [1, 10, 100, 1000], curves, bands: [{ name: "", from: 20, to: 50 }] });
  const heights = [.../<path d="M([^"]+)"/.exec(svg)![1].matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y));
  const [top, height] = /<rect y="([\d.]+)" width="\d+" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
  expect(top).toBe(heights[2]);
  expect(top + height).toBeCloseTo(heights[1], 6);
});

test("any numbers are drawn at places, and any name stays text", () => {
  const numbers = fc.array(fc.oneof(fc.double({ min: -1e200, max: 1e200 }), fc.constantFrom(0, 1, Infinity, NaN)));
  const name = '"><script>alert(1)</script>';
  fc.assert(
    fc.property(numbers, numbers, (x, y) => {
      const [points, marks] = [{ x, y }, [{ name, value: 1 }]];
      const [periods, bands] = [y.map((_, i) => i + 1), [{ name, from: 0, to: Infinity }]];
      for (const svg of [
        exceedanceChart({ periods, curves: [1, 2].map(() => ({ name, losses: y })), bands }),
        densityChart({ form: "atoms", x, curves: [{ name, heights: y }], marks }),
        tailChart({ observed: points, fitted: points, marks }),
        meanExcessChart({ observed: points, fitted: points, marks }),
        barChart({ label: name, names: y.map(() => name), series: [{ name, values: y }] }),
      ]) {
        expect(svg).not.toMatch(/<script|="[^"]*(NaN|Infinity)/);
      }
    }),
    SEEDED,
  );
});
