import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import * as sn from "../../src/index.js";
import { expectMean, expectShare } from "../simulate/statistics.js";
import { expectClose } from "../support/close.js";
import { layer, occurrences } from "./models.js";

const YEARS = "Year,Event,Line,Loss\n1,7,Home,100\n1,9,Home,50\n1,7,Motor,20\n3,7,Motor,60\n4,8,Home,10\n";
const EVENTS = "EventId,Rate,Line,Loss\n1,0.5,Home,30\n2,0.2,Home,100\n1,0.5,Motor,10\n3,1,Motor,5\n";
const TVAR = { type: "tvar", parameter: 0.7 } as const;
const largest = (model) => ({ type: "largestClaim", model });

describe("a period table", () => {
  const table = sn.readPeriodLossTable(YEARS, { periods: 5, by: "Line" });
  const model = JSON.parse(JSON.stringify(table.model));

  it("has each part's loss as a claim, and each event under byEvent", () => {
    expect(model).toMatchObject({ names: ["Home", "Motor"], losses: [100, 20, 50, 60, 10] });
    expectClose(sn.mean(layer(model, 40, 70)), (60 + 10 + 20) / 5, 1e-14);
    expectClose(sn.mean(layer(occurrences(model), 40, 70)), (70 + 10 + 20) / 5, 1e-14);
    expectClose(sn.mean(largest(model)), (100 + 60 + 10) / 5, 1e-14);
    expect(sn.mean(largest(occurrences(model)))).toBe(sn.mean(table.largest));
  });

  it("allocates", () => {
    // The worst 30% are the first year, and half of the third.
    expectClose(sn.allocate(model, TVAR).parts[1], (0.2 * 20 + 0.1 * 60) / 0.3, 1e-13);
    expectClose(sn.allocate(model, TVAR, { assets: 60 }).parts[0], (0.5 * 60 * 150) / 170, 1e-13);
  });

  it("draws each year of a bond afresh, and has no dates within a year", () => {
    const bond = { trigger: 55, basis: "perEvent", coupon: 0 } as const;
    expectClose(sn.priceCatBond(model, { ...bond, paymentTimes: [3] }).price, 0.6 ** 3, 1e-13);
    expect(() => sn.priceCatBond(model, { ...bond, paymentTimes: [0.5] })).toThrow("whole years");
  });

  it("pays a programme in the order of its claims, with no simulation", () => {
    const covers = [
      { retention: 30, limit: 80, aggregateLimit: 80 },
      { retention: 25, limit: 20, stage: 2 },
    ];
    const net = sn.programme({ model, covers, side: "retained" });
    // In the first year the first cover pays 70, 0 and 10, and the second 5, 0 and 15. In the third they pay 30 and 5.
    expectClose(sn.mean(net), (70 + 25 + 10) / 5, 1e-14);
    expect(sn.quantile(net, 0.9)).toBe(70);
    expect(new Set(sn.simulate(net, { paths: 200, seed: 1 }).totals)).toEqual(new Set([0, 10, 25, 70]));
  });

  it("is simulated", () => {
    const { totals } = sn.simulate(layer({ ...model, horizon: 2 }, 40, 70), { paths: 20_000, seed: 1 });
    expectMean(totals, 36);
    expectShare(totals, (total) => total === 0, 0.36);
  });

  it("refuses what it cannot know", () => {
    const totals = sn.readPeriodLossTable("Year,Loss\n1,5\n2,7\n", { periods: 2 }).model;
    expect(sn.mean(totals)).toBe(6);
    expect(() => sn.mean(layer(totals, 1, 2))).toThrow("only each period's total");
    expect(() => sn.esscher({ model, psi: 2 })).toThrow("no rates to load");
    expect(() => sn.mean({ ...model, starts: [0, 3, 9] })).toThrow("model.starts");
    expect(() => sn.mean({ ...model, parts: [0, 1, 0, 1, 2] })).toThrow("model.parts");
    expect(() => sn.readPeriodLossTable(`${YEARS}4,8,Total,10\n`, { periods: 5, by: "Line" })).toThrow("total");
    expect(() => sn.readPeriodLossTable(YEARS, { periods: 5, by: "Region" })).toThrow("Region");
  });

  const path = new URL("../../../shared/data/medical-years.csv.gz", import.meta.url);
  it.skipIf(!existsSync(path))(
    "matches the R package layers on public data, where that lies beside the project",
    () => {
      const { model } = sn.readPeriodLossTable(gunzipSync(readFileSync(path)), { by: "LOB", periods: 500 });
      const shares = (parameter: number): number[] => {
        const { total, parts, names } = sn.allocate(model, { type: "tvar", parameter });
        return [total, ...["CHC", "HOSPITAL"].map((name) => parts[names.indexOf(name)])];
      };
      [102_235_224.61, 4_872_433.82, 31_243_978.06].forEach((mean, i) => expectClose(shares(0)[i], mean, 2e-9));
      [151_802_890.22, 8_091_755.77, 53_371_470.86].forEach((tail, i) => expectClose(shares(0.99)[i], tail, 2e-9));
    },
  );
});

describe("an event table", () => {
  const model = sn.readEventLossTable(EVENTS, { by: "Line" });

  it("has the total of the table with its rows added", () => {
    const added = sn.readEventLossTable(EVENTS, { duplicates: "add" });
    expectClose(sn.survival(model, 70), sn.survival(added, 70), 1e-12);
    expectClose(sn.mean(layer(occurrences(model), 8, 50)), 0.5 * 32 + 0.2 * 50, 1e-13);
    expectClose(sn.mean(layer(model, 8, 50)), 0.5 * (22 + 2) + 0.2 * 50, 1e-13);
    expectClose(sn.cdf(largest(model), 35), Math.exp(-0.2), 1e-13);
    expectMean(sn.simulate(layer(model, 8, 50), { paths: 20_000, seed: 1 }).totals, 22);
  });

  it("allocates as a list of every count of each event does", () => {
    const chance = (rate: number, count: number): number =>
      count ? (chance(rate, count - 1) * rate) / count : Math.exp(-rate);
    const counts = Array.from({ length: 15 ** 3 }, (_, i) => [i % 15, Math.floor(i / 15) % 15, Math.floor(i / 225)]);
    const outcomes = counts.map(([a, b, c]) => ({
      weight: chance(0.5, a) * chance(0.2, b) * chance(1, c),
      home: 30 * a + 100 * b,
      total: 40 * a + 100 * b + 5 * c,
    }));
    const sum = (f): number => outcomes.reduce((all, outcome) => all + outcome.weight * f(outcome), 0);
    // The mean slope of the dual distortion of power 2 across an atom.
    const slopes = new Map(
      [...new Set(outcomes.map(({ total }) => total))].map((x) => [
        x,
        sum(({ total }) => +(total < x) + +(total <= x)),
      ]),
    );
    const expected = sum(({ home, total }) => home * slopes.get(total));
    expectClose(sn.allocate(model, { type: "dual", parameter: 2 }).parts[0], expected, 1e-8);
  });

  it("shares an uncertain loss in proportion to the parts' means", () => {
    const text =
      "EventId,Rate,Line,Loss,StdDev,Exposure\n1,0.5,A,30,15,300\n1,0.5,B,10,5,100\n2,1,A,6,3,60\n2,1,B,2,1,20\n";
    const uncertain = sn.readEventLossTable(text, { by: "Line" });
    const added = sn.readEventLossTable(text, { duplicates: "add" });
    expectClose(sn.allocate(uncertain, TVAR).parts[0], 0.75 * sn.tvar(added, 0.7), 1e-7);
    expect(() => sn.mean(layer(uncertain, 5, 5))).toThrow("byEvent");
  });

  it("refuses parts of one event with different rates", () => {
    expect(() => sn.readEventLossTable(EVENTS.replace("0.5,Motor", "0.4,Motor"), { by: "Line" })).toThrow(
      "another rate",
    );
  });
});
