import { describe, expect, it } from "vitest";
import {
  cox,
  cumulant,
  evaluate,
  filteredIntensity,
  mean,
  pmf,
  simulate,
  survival,
  type Cox,
  type Model,
} from "../../src/index.js";
import { expectClose } from "../support/close.js";
import { claimTimesOf, countOf, coxOf, particlesOf, randomFrom, summaryOf } from "./support.js";

const PLAIN = { rate: 1.2, shot: 5, decay: 2, baseline: 0.6, excitation: 0 };
const STORM = [0.4, 1.71, 1.8, 1.83, 1.9, 1.97];
const SEASON = { type: "seasonal", mean: 1.5, amplitude: 0.8, period: 1, peak: 0.7 } as const;

describe.each([0, 0.8])("with an excitation of %d", (excitation) => {
  const plain = { ...PLAIN, excitation };

  it.each([1, 1.85, 2])("agrees with a particle filter at %d years", (time) => {
    const model = countOf(coxOf(plain, { history: { years: 2, claimTimes: STORM } }));
    const { intensity, deviation, lower, upper } = filteredIntensity(model, { times: [time] });
    const particles = particlesOf(
      plain,
      time,
      STORM.filter((claim) => claim <= time),
      150_000,
    );
    const sample = summaryOf(particles);
    expectClose(intensity[0], sample.mean, 0.015);
    expectClose(deviation[0], sample.deviation, 0.03);
    // The bands are those of a gamma law, so they hold about the share that they name.
    const above = particles.filter((value) => value > upper[0]).length / particles.length;
    const below = particles.filter((value) => value < 0.99 * lower[0]).length / particles.length;
    expect(Math.abs(above - 0.05)).toBeLessThan(0.015);
    expect(below).toBeLessThan(0.07);
  });

  it("averages to the mean with no history, over simulated histories", () => {
    const random = randomFrom(3);
    const means = Array.from({ length: 150 }, () => {
      const history = { years: 1.5, claimTimes: claimTimesOf(plain, 1.5, random) };
      return mean(countOf(coxOf(plain, { history })));
    });
    const sample = summaryOf(means);
    expect(Math.abs(sample.mean - mean({ ...countOf(coxOf(plain), 2.5), start: 1.5 }))).toBeLessThan(
      3.5 * sample.error,
    );
  });
});

// After a quiet year, P(no claim in the next) is the ratio of two chances that need no filter.
it.each<[string, Partial<Cox>]>([
  ["seasons and a known start", { rate: SEASON, baseline: SEASON, initial: 4 }],
  ["Pareto shots", { shots: { type: "pareto", shape: 1.5, scale: 3 } }],
  ["seasons and very large shots", { rate: SEASON, shots: { type: "exponential", rate: 0.0005 } }],
  [
    "a table of shots, from a stationary start",
    { shots: { type: "discrete", values: [0.5, 3, 40] }, initial: "stationary" },
  ],
  [
    "excitation, from a stationary start",
    { excitation: { type: "gamma", shape: 0.7, rate: 0.5 }, initial: "stationary" },
  ],
])("keeps Bayes's rule with %s", (_, fields) => {
  const none = (years: number): number => pmf(countOf(coxOf(PLAIN, fields), years), 0);
  const quiet = countOf(coxOf(PLAIN, { ...fields, history: { years: 1, claimTimes: [] } }), 0.7);
  expectClose(pmf(quiet, 0), none(1.7) / none(1), 1e-9);
});

it("knows the intensity of a Hawkes process, however long its history", () => {
  const plain = { ...PLAIN, rate: 0, baseline: 20, excitation: 1.5 };
  const claimTimes = claimTimesOf(plain, 30, randomFrom(1), true);
  const excitation = { type: "discrete", values: [1.5] } as const;
  const initial = claimTimes.reduce((sum, time) => sum + 1.5 * Math.exp(-2 * (30 - time)), 0);
  const [seen, known] = [{ history: { years: 30, claimTimes } }, { initial }].map((own) =>
    countOf(coxOf(plain, { excitation, ...own })),
  );
  expect(claimTimes.length).toBeGreaterThan(2000);
  expectClose(survival(seen, 150), survival(known, 150));
  expectClose(cumulant(seen, 2), cumulant(known, 2));
  expectClose(filteredIntensity(seen, { times: [30] }).intensity[0], 20 + initial, 1e-10);
});

it.each<Cox["shots"]>([
  { type: "exponential", rate: 0.004 },
  { type: "lognormal", meanlog: 2, sdlog: 1 },
])("charts the intensity from which the next claims are priced: $type", (shots) => {
  const model = countOf(coxOf(PLAIN, { shots, rate: 0.5, history: { years: 2, claimTimes: STORM } }));
  const [now] = evaluate({ model, queries: [{ type: "filteredIntensity", points: 5 }] }).results;
  const steady = (0.5 * mean(shots as never)) / 2;
  expectClose(mean(model), 0.6 + steady - ((now.value - 0.6 - steady) * Math.expm1(-2)) / 2);
});

it("sorts the times", () => {
  const history = { years: 2, claimTimes: STORM.toReversed() };
  const { type, ...fields } = coxOf(PLAIN, { history });
  expect(cox(fields)).toMatchObject({ type, history: { claimTimes: STORM } });
  expect(mean(countOf(coxOf(PLAIN, { history })))).toBe(mean(countOf(cox(fields))));
});

it.each<[Partial<Cox>, RegExp]>([
  [{ history: { years: 1, claimTimes: [0.5, 1.5] } }, /history\.claimTimes\[1\].*from 0 to 1/s],
  [{ history: { years: 1, claimTimes: [-0.1] } }, /history\.claimTimes\[0\]/],
  [{ history: { years: 1, claimTimes: [0] }, baseline: 0 }, /claimTimes\[0\].*intensity is 0/s],
  [{ history: { years: 1, claimTimes: [] }, kernel: { type: "decay", rate: SEASON } }, /kernel.*constant rate/s],
  [{ history: { years: 2, claimTimes: STORM }, kernel: { type: "decay", rate: 1e-5 } }, /too large to filter/],
  [{ history: { years: 1, claimTimes: [] }, rate: () => 1 }, /rate.*before time 0/s],
])("refuses %j", (fields, message) => expect(() => mean(countOf(coxOf(PLAIN, fields)))).toThrow(message));

it("charts only a model with a history, within it", () => {
  expect(() => filteredIntensity(countOf(coxOf(PLAIN)))).toThrow(/one history/);
  const model = countOf(coxOf(PLAIN, { history: { years: 2, claimTimes: STORM } }));
  expect(() => filteredIntensity(model, { times: [1, 3] })).toThrow(/times\[1\].*from 0 to 2/s);
});

it.each<Partial<Cox>>([
  { initial: "stationary" },
  { initial: "stationary", history: { years: 2, claimTimes: STORM } },
  { history: { years: 2, claimTimes: STORM }, shots: { type: "lognormal", meanlog: 1, sdlog: 1 } },
])("takes a scale as larger shots, and leaves the excitation alone: %j", (fields) => {
  const arrivals = coxOf({ ...PLAIN, excitation: 0.8 }, fields);
  const scaled = countOf({ ...arrivals, scale: 2.5 });
  const larger = countOf({ ...arrivals, shots: { type: "scaled", model: arrivals.shots as Model, factor: 2.5 } });
  expectClose(survival(scaled, 20), survival(larger, 20));
  const sample = simulate(scaled, { paths: 5000, seed: 1 });
  expect(Math.abs(sample.mean - mean(larger))).toBeLessThan(4 * sample.standardError);
});
