// Simulation against the reference values, which were computed by transforms and lattices outside this package.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { simulate, type Model } from "../../src/index.js";
import { prepareSimulation } from "../../src/simulate/prepare.js";
import { expectMean, expectShare, expectVariance, MORE } from "./statistics.js";

interface Case {
  id: string;
  model: Model;
  call: string;
  args: number[];
  expect: number;
}

/** Claims and shots to spend on each model. */
const EFFORT = MORE * 2e5;

const CHECKS: Record<string, (totals: Float64Array, at: number, exact: number) => void> = {
  mean: (totals, _, exact) => expectMean(totals, exact),
  variance: (totals, _, exact) => expectVariance(totals, exact),
  standardDeviation: (totals, _, exact) => expectVariance(totals, exact * exact),
  survival: (totals, x, exact) => expectShare(totals, (total) => total > x, exact),
  pmf: (totals, x, exact) => expectShare(totals, (total) => total === x, exact),
  quantile: (totals, p, exact) => expectShare(totals, (total) => total <= exact, p),
  limitedMean: (totals, x, exact) =>
    expectMean(
      totals.map((total) => Math.min(total, x)),
      exact,
    ),
};
/** The moments that must be finite for a check to have a trustworthy standard error. */
const ORDERS: Record<string, number> = { mean: 2.5, variance: 5, standardDeviation: 5 };

describe.each(["compound", "cox", "contracts", "papers"])("%s.json", (file) => {
  const cases: Case[] = JSON.parse(readFileSync(new URL(`../reference/${file}.json`, import.meta.url), "utf8"));
  const byModel = new Map<string, Case[]>();
  for (const one of cases.filter(({ call }) => call in CHECKS)) {
    const key = JSON.stringify(one.model);
    byModel.set(key, [...(byModel.get(key) ?? []), one]);
  }
  const groups = [...byModel.values()].flatMap((group) => {
    const { work, tailIndex } = prepareSimulation(group[0].model);
    const checkable = group.filter(({ call }) => tailIndex > (ORDERS[call] ?? 0));
    return checkable.length > 0
      ? [{ id: checkable[0].id, checkable, paths: Math.max(40, Math.ceil(EFFORT / (work + 10))) }]
      : [];
  });

  it("has cases to check", () => expect(groups.length).toBeGreaterThan(5));
  it.each(groups.map((group, seed) => ({ ...group, seed })))("$id", ({ checkable, paths, seed }) => {
    const { totals } = simulate(checkable[0].model, { paths, seed });
    for (const { call, args, expect: exact } of checkable) CHECKS[call](totals, args[0], exact);
  });
});
