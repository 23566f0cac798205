import { expect, it } from "vitest";
import { fitExcitation, pmf } from "../../src/index.js";
import { claimTimesOf, countOf, randomFrom, summaryOf } from "../intensity/support.js";
import { expectClose } from "../support/close.js";

const HAWKES = { rate: 0, shot: 1, decay: 6, baseline: 4, excitation: 3.6 };
const NAMES = ["baseline", "decay", "excitation"] as const;

it("gets a Hawkes process back, with standard errors that match the spread of the estimates", () => {
  const random = randomFrom(11);
  const fits = Array.from({ length: 60 }, () =>
    fitExcitation({ years: 200, claimTimes: claimTimesOf(HAWKES, 200, random, true) }),
  );
  expect(fits.flatMap(({ warnings }) => warnings)).toEqual([]);
  for (const name of NAMES) {
    const scores = summaryOf(
      fits.map(({ parameters, standardErrors }) => (parameters[name] - HAWKES[name]) / standardErrors[name]),
    );
    expect(Math.abs(scores.mean), name).toBeLessThan(0.5);
    expectClose(scores.deviation, 1, 0.3, name);
  }
  const ratios = summaryOf(fits.map(({ branchingRatio }) => branchingRatio));
  expectClose(summaryOf(fits.map(({ standardErrors }) => standardErrors.branchingRatio)).mean, ratios.deviation, 0.3);
});

it("gets a random excitation back from among hidden catastrophes", () => {
  const truth = { ...HAWKES, rate: 0.5, shot: 30 };
  const claimTimes = claimTimesOf(truth, 100, randomFrom(4));
  const catastrophes = { rate: 0.5, shots: { type: "exponential", rate: 1 / 30 } } as const;
  const { parameters, standardErrors } = fitExcitation(
    { years: 100, claimTimes },
    { family: "exponential", catastrophes },
  );
  for (const name of NAMES) {
    expect(Math.abs(parameters[name] - truth[name]), name).toBeLessThan(3 * standardErrors[name]);
    expect(standardErrors[name], name).toBeLessThan(0.2 * truth[name]);
  }
});

it("has the same likelihood by the filter as by the recursion", () => {
  const history = { years: 20, claimTimes: claimTimesOf(HAWKES, 20, randomFrom(2), true) };
  const fixed = { baseline: 4, decay: 6, excitation: 3.6 };
  const direct = fitExcitation(history, { fixed });
  const filtered = fitExcitation(history, {
    fixed,
    catastrophes: { rate: 0.1, shots: { type: "discrete", values: [1e-12] } },
  });
  expectClose(filtered.logLikelihood, direct.logLikelihood, 1e-11);
  expectClose(pmf(countOf(direct.arrivals), 0), Math.exp(-4));
});

it("warns of claims that show no excitation, or that share a time", () => {
  const claimTimes = Array.from({ length: 100 }, (_, i) => (i + 0.5) / 10);
  const even = fitExcitation({ years: 10, claimTimes });
  expect([even.converged, even.standardErrors.decay]).toEqual([false, Infinity]);
  expect(even.warnings.join()).toMatch(/no proper maximum/);
  expect(fitExcitation({ years: 10, claimTimes: [...claimTimes, 0.05] }).warnings.join()).toMatch(/share a time/);
  expect(() => fitExcitation({ years: 1, claimTimes })).toThrow(/history\.claimTimes\[10\]/);
  expect(() => fitExcitation({ years: 1, claimTimes: [0.5] })).toThrow(/at least 10/);
});
