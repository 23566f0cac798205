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
