import { expect, it } from "vitest";
import { expectClose } from "../support/close.js";
import { output, results, shotnoise } from "./support.js";

const PARETO = JSON.stringify({ model: { type: "pareto", shape: 3, scale: 10 }, queries: [] });

it("prices the whole model under --load, or else its layers", () => {
  expectClose(results(["-", "--load", "proportional-hazard:50%"], PARETO)[0].value, 20);
  const report = output(["price", "-", "--load", "proportionalHazard:0.5", "--layer", "30 xs 0"], PARETO);
  expect(report).toMatch(/Price under proportional hazard 0.5 +10\.0000/);
});

it("loads a job's contracts, unless they have a load of their own", () => {
  const model = { type: "claimCount", arrivals: { type: "poisson", rate: Math.LN2 }, horizon: 1 };
  const bond = { type: "priceCatBond", trigger: 0.5, coupon: 0, paymentTimes: [1] };
  const job = JSON.stringify({ model, queries: [bond, { ...bond, load: { type: "dual", parameter: 3 } }] });
  const prices = results(["-", "--load", "wang:1:1"], job).map(({ value }) => value);
  expect(prices).toEqual([expect.closeTo(0.25, 9), expect.closeTo(0.125, 9)]);
});

it.each([
  ["wang", /TYPE:PARAMETER/],
  ["dual:2:5", /TYPE:PARAMETER/],
  ["tvar:99", /parameter is 99: expected a probability/],
])("refuses --load %s", (load, message) => {
  const { status, stderr } = shotnoise(["price", "-", "--load", load], PARETO);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

// The dual distortion with a parameter of 2 is g(s) = 1 − (1 − s)², so 0.1, 0.2 and 0.3 become 0.19, 0.36 and 0.51.
const DUAL = ["--load", "dual:2"];
const PERIODS = "Year,EventId,Loss\n1,1,100\n1,2,30\n2,3,60\n4,4,200\n4,5,90\n5,6,10\n";
const onPeriods = (type: string, flags: string[]) =>
  results(["--elt", "-", "--periods", "10", ...DUAL, ...flags], PERIODS).find((result) => result.type === type)!.value;

// 50 xs 50 takes 10, 50 and 90 in three years of the ten.
const LOADED_LAYER = (10 * 0.51 + 40 * 0.36 + 40 * 0.19) / (1 + (10 * 0.51 + 40 * 0.36) / 50);

it("loads a bond and a layer with reinstatements on a period table", () => {
  const bond = onPeriods("priceCatBond", ["--attachment", "50", "--exhaustion", "150"]);
  expectClose(bond, 1 - (0.1 * 0.51 + 0.7 * 0.36 + 0.2 * 0.19));
  expectClose(onPeriods("priceReinstatements", ["--layer", "50xs50", "--reinstatements", "100%"]), LOADED_LAYER);
});

it("loads a programme", () => {
  const model = { type: "periodTable", weights: [0.1, 0.1, 0.1], starts: [0, 2, 3, 5], losses: [100, 30, 60, 200, 90] };
  const job = JSON.stringify({ model, covers: [{ retention: 50, limit: 50, reinstatements: [1] }] });
  expectClose(results(["-", ...DUAL], job)[0].value, LOADED_LAYER);
});

it("loads the write-downs of all the periods of a bond that resets", () => {
  const arrivals = { type: "poisson", rate: 1 };
  const model = {
    type: "aggregateClaims",
    arrivals,
    severity: { type: "discrete", values: [1], weights: [1] },
    horizon: 1,
  };
  const flags = ["--attachment", "1", "--exhaustion", "3", "--reset", "1", "--payment-times", "2", ...DUAL];
  // A year writes down nothing with at most one claim, and half with two.
  const [nothing, half] = [2 / Math.E, 0.5 / Math.E];
  const [whole, atLeastHalf] = [nothing ** 2, nothing ** 2 + 2 * nothing * half];
  const [{ value }] = results(["-", ...flags], JSON.stringify({ model, queries: [] }));
  expectClose(value, (whole ** 2 + atLeastHalf ** 2) / 2);
});
