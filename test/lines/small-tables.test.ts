import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { exactly, LINES, modelOf, recursion, seededRows, totalOf } from "./event-tables.js";

function normal(x: number): number {
  let [sum, term] = [0, x];
  for (let odd = 3; sum + term !== sum; odd += 2) [sum, term] = [sum + term, (term * x * x) / odd];
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

function wang(tail: number): number {
  let x = 0;
  for (let step = 4; step > 1e-13; step /= 2) x += normal(x) < tail ? step : -step;
  return normal(x + 0.4);
}

const LOADS: [sn.Distortion, (tail: number) => number][] = [
  [{ type: "tvar", parameter: 0.99 }, (tail) => Math.min(tail / (1 - 0.99), 1)],
  [{ type: "dual", parameter: 2 }, (tail) => tail * (2 - tail)],
  [{ type: "proportionalHazard", parameter: 0.75 }, (tail) => Math.sqrt(tail * Math.sqrt(tail))],
  [{ type: "wang", parameter: 0.4 }, wang],
];

/** Events, total rate, typical loss in units, the unit, and the loads. Tables to the cent are too fine for an exact lattice. */
const CASES: [number, number, number, number, typeof LOADS][] = [
  ...[5, 20, 60, 200, 2000].flatMap((count) =>
    [0.2, 25].map((rate): (typeof CASES)[0] => [count, rate, 20, 1000, LOADS]),
  ),
  [5, 25, 2e4, 0.01, LOADS.slice(2, 3)],
  [20, 3, 3e4, 0.01, LOADS.slice(0, 2)],
  [60, 0.2, 4e4, 0.01, LOADS.slice(0, 2)],
  [200, 3, 1.5e4, 0.01, LOADS.slice(1, 2)],
];

describe("an event table against a plain recursion", () => {
  it.each(CASES)(
    "%i events at a rate of %f, of about %i times %f",
    { timeout: 120_000 },
    (count, rate, typical, unit, loads) => {
      const rows = seededRows(count, rate, typical, 1);
      const [model, masses] = [modelOf(rows, unit), recursion(rows, 1e-17)];
      for (const [load, g] of loads) {
        const [found, { price, parts }] = [sn.allocate(model, load), exactly(rows, masses, g)];
        expect(Math.abs(found.total - price * unit)).toBeLessThanOrEqual(found.error);
        parts.forEach((part, i) => {
          expect(Math.abs(found.parts[i] - part * unit)).toBeLessThanOrEqual(found.partErrors[i]);
          expect(found.partErrors[i]).toBeLessThan((5e-5 * found.total) / LINES);
        });
      }

      const [load, g] = loads[Math.min(1, loads.length - 1)];
      const [retention, limit] = [typical / 2, typical / 2];
      const ceded = (x: number) => Math.min(Math.max(x - retention, 0), limit);
      const terms = { retention: retention * unit, limit: limit * unit };
      const expectPrice = (priced, { price }) =>
        expect(Math.abs(sn.distortedMean(priced, load) / (price * unit) - 1)).toBeLessThan(2e-6);
      expectPrice(sn.stopLoss({ model, ...terms }), exactly([], masses, g, ceded));
      const net = rows.map((row) => ({ ...row, losses: [totalOf(row) - ceded(totalOf(row))] }));
      const retained = sn.excessOfLoss({ model: sn.byEvent({ model }), ...terms, side: "retained" });
      expectPrice(retained, exactly([], recursion(net, 1e-13), g));
    },
  );

  it("allocates net of a layer on each line's loss", () => {
    const rows = seededRows(20, 1, 5e4, 2);
    const net = rows.map((row) => ({ ...row, losses: row.losses.map((loss) => Math.min(loss, 2e4)) }));
    const model = sn.excessOfLoss({ model: modelOf(rows, 0.01), retention: 200, side: "retained" });
    const masses = recursion(net, 1e-15);
    for (const [load, g] of LOADS.slice(0, 2)) {
      const found = sn.allocate(model, load);
      exactly(net, masses, g).parts.forEach((part, i) =>
        expect(Math.abs(found.parts[i] - part / 100)).toBeLessThanOrEqual(found.partErrors[i]),
      );
    }
  }, 120_000);
});
