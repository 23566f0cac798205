import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { claimCount, claimsToCome, cox, fitArrivals, simulatePath, type ClaimsRecord } from "../../src/index.js";
import {
  cumulated,
  oneRecord,
  parametersOf,
  poissonPoints,
  separateRecords,
  simulateRecord,
  TRUTHS,
  uniforms,
} from "./simulate.js";
import { expectAllNear, expectNear, reference, refusedField } from "./support.js";

const KERNELS = TRUTHS.map(({ kernel }) => kernel.type);
const [DECAY, REGIMES, LINEAR, EXPONENTIAL] = TRUTHS;

describe.each(reference.arrivals)("$kernel against scipy", ({ kernel, records, distance, likelihood }) => {
  const fit = () => fitArrivals(records, { kernel, align: "start" });

  it("minimises the distance in Schmidt's equation (17)", () => {
    const { minimumDistance } = fit();
    expectNear(minimumDistance.distance, distance.value, 1e-7);
    expectAllNear(parametersOf(minimumDistance), distance.parameters, 1e-5);
  });

  // A general optimiser cannot be trusted on a likelihood with jumps.
  if (!likelihood) return;
  it("maximises the likelihood", () => {
    const { maximumLikelihood } = fit();
    expect(maximumLikelihood!.logLikelihood).toBeCloseTo(-likelihood.value, 7);
    expectAllNear(parametersOf(maximumLikelihood!), likelihood.parameters, 1e-5);
  });
});

describe("closed forms", () => {
  const claims = [0.01, 0.03, 0.04, 0.1, 0.16, 0.3, 0.9];
  const record = { catastrophes: [{ time: 0, size: 2 }], claims, end: 100 };

  it("gives a lone catastrophe the inverse of the mean delay as its rate", () => {
    const fit = fitArrivals(record, { kernel: "exponentialResponse", fixed: { baseline: 0, immediate: 0 } });
    const rate = 7 / 1.54;
    expectAllNear(parametersOf(fit.maximumLikelihood!), { scale: 3.5, rate }, 1e-6);
    expectNear(fit.maximumLikelihood!.logLikelihood, 7 * Math.log(7 * rate) - 14, 1e-10);
  });

  it("ends a linear response at the last claim, and counts those at the catastrophe as immediate", () => {
    const withThree = { ...record, claims: [0, 0, 0, ...claims] };
    const fit = fitArrivals(withThree, { kernel: "linearResponse", fixed: { baseline: 0 } }).maximumLikelihood!;
    expectAllNear(parametersOf(fit), { scale: 5, immediate: 0.3, duration: 0.9 }, 1e-6);
    expectNear(fit.standardErrors.immediate, Math.sqrt((0.3 * 0.7) / 10), 1e-6);
  });
});

describe("records", () => {
  it.each(TRUTHS)("recovers a $kernel.type from the package's own simulation, as a model for pricing", (truth) => {
    const { kernel, baseline, scale } = truth;
    const shots = { type: "gamma", shape: 4, rate: 4 / scale } as const;
    const model = claimCount({ arrivals: cox({ rate: 1, shots, kernel, baseline }), horizon: 60 });
    const path = simulatePath(model, { seed: 5 });
    const { times, sizes } = path.catastrophes;
    const catastrophes = Array.from(times, (time, i) => ({ time, size: sizes[i] / scale }));
    const record = { catastrophes, claims: path.claims.times, end: 60 };
    const fit = fitArrivals(record, { kernel: kernel.type, confidence: 0.999 }).maximumLikelihood!;
    const { arrivals, intervals, scale: found } = fit;
    for (const [name, value] of Object.entries(parametersOf(truth))) {
      expect(intervals[name][0], name).toBeLessThan(value);
      expect(intervals[name][1], name).toBeGreaterThan(value);
    }
    const atTruth = fitArrivals(record, { kernel: kernel.type, fixed: parametersOf(truth) }).maximumLikelihood!;
    expect(fit.logLikelihood).toBeGreaterThan(atTruth.logLikelihood);
    expect(arrivals.rate).toBe(times.length / 60);
    expect(arrivals.shots).toEqual({ type: "discrete", values: catastrophes.map(({ size }) => found * size) });
  });

  it("gives the same fit whatever the order, the origin of time and the unit of size", () => {
    const record = oneRecord(uniforms(1), EXPONENTIAL, 12);
    const moved = {
      catastrophes: record.catastrophes.map(({ time, size }) => ({ time: time + 2000, size: size * 1e9 })).reverse(),
      claims: record.claims.map((time) => time + 2000).reverse(),
      start: 2000,
      end: 2012,
    };
    const [first, second] = [record, moved].map((input) => fitArrivals(input, { kernel: "exponentialResponse" }));
    for (const method of ["minimumDistance", "maximumLikelihood"] as const) {
      const expected = { ...parametersOf(first[method]!), scale: first[method]!.scale / 1e9 };
      expectAllNear(parametersOf(second[method]!), expected, 1e-5);
    }
  });

  it.each(TRUTHS)("takes a $kernel.type's spells as series, like records that each start at one", (truth) => {
    const uniform = uniforms(8);
    const records = [0.2, 0.7, 1, 2.5].map((end) => simulateRecord(uniform, truth, [0], end));
    const options = { kernel: truth.kernel.type, fixed: { baseline: 2 } };
    const { minimumDistance } = fitArrivals(records, options);
    // A catastrophe too small to matter takes the second fit off the short cut for series that start together.
    records[3].catastrophes.push({ time: 0.3, size: 1e-30 });
    const general = fitArrivals(records, { ...options, align: "start" }).minimumDistance;
    expectNear(minimumDistance.distance, general.distance, 1e-9);
    expectAllNear(parametersOf(minimumDistance), parametersOf(general), 1e-5);
  });

  it("reads dates, and takes claims on the day of a catastrophe as immediate", () => {
    const claims = ["2021-03-01", "2021-03-01", "2021-03-02", "2021-03-04", "2021-03-09"];
    const record = { catastrophes: [{ time: "2021-03-01" }], claims, end: "2022-12-31" };
    const fit = fitArrivals(record, { kernel: "exponentialResponse", fixed: { baseline: 0 } });
    expectAllNear(parametersOf(fit.maximumLikelihood!), { scale: 5, immediate: 0.4, rate: 365 / 4 }, 1e-6);
  });
});

describe("verdicts", () => {
  it.each(KERNELS)("does not find a %s in claims that ignore the catastrophes", (kernel) => {
    const claims = Array.from({ length: 400 }, (_, i) => (i + 0.5) / 20);
    const catastrophes = poissonPoints(uniforms(2), 20).map((time) => ({ time }));
    for (const estimate of Object.values(fitArrivals({ catastrophes, claims, end: 20 }, { kernel }))) {
      expect(estimate.identified).toBe(false);
      expect(estimate.warnings[0]).toMatch(/cannot identify/);
    }
  });

  it("does not converge on a decay when claims speed up", () => {
    const claims = Array.from({ length: 100 }, (_, i) => Math.sqrt((i + 0.5) / 100));
    const record = { catastrophes: [{ time: 0 }], claims, end: 1 };
    for (const estimate of Object.values(fitArrivals(record, { kernel: "decay", fixed: { baseline: 0 } }))) {
      expect(estimate.converged).toBe(false);
      expect(estimate.intervals).toEqual({});
      expect(estimate.warnings[0]).toMatch(/did not converge.*rate/);
    }
  });

  it("says that the mean of separate records cannot tell a second regime from the baseline", () => {
    const fit = fitArrivals(separateRecords(uniforms(3), REGIMES, 25), { kernel: "regimeSwitching" });
    expect(fit.minimumDistance.identified).toBe(false);
    expect(fit.minimumDistance.warnings[0]).toMatch(/Hold one fixed/);
    expect(fit.maximumLikelihood!.identified).toBe(true);
  });

  it("warns when the sizes are a poor guide to the counts", () => {
    const records = separateRecords(uniforms(4), { ...DECAY, scale: 600 }, 25);
    const unsized = records.map((record) => ({ ...record, catastrophes: [{ time: 0 }] }));
    expect(fitArrivals(records, { kernel: "decay" }).maximumLikelihood!.warnings).toEqual([]);
    expect(fitArrivals(unsized, { kernel: "decay" }).maximumLikelihood!.warnings[0]).toMatch(/too narrow/);
  });

  it("has no likelihood if a claim comes before any catastrophe and there is no baseline", () => {
    const record = { catastrophes: [{ time: 1 }], claims: [0.5, 1.1, 1.2, 1.5], end: 3 };
    expect(Object.keys(fitArrivals(record, { kernel: "decay", fixed: { baseline: 0 } }))).toEqual(["minimumDistance"]);
  });

  it("gives finite numbers, and a reason for every failure, on any record", () => {
    const time = fc.nat(40).map((step) => step / 10);
    const records = fc.record({
      catastrophes: fc.array(fc.record({ time: time.map((t) => t - 1), size: fc.constantFrom(1e-3, 1, 50) }), {
        minLength: 1,
        maxLength: 4,
      }),
      claims: fc.array(time, { minLength: 1, maxLength: 15 }),
      end: fc.constantFrom(4, 100),
    });
    const fixed = fc.record({ baseline: fc.constantFrom(0, 1), scale: fc.constant(2) }, { requiredKeys: [] });
    const property = fc.property(records, fc.constantFrom(...KERNELS), fixed, (record, kernel, fixed) => {
      const fit = fitArrivals(record, { kernel, fixed });
      expect(JSON.stringify(fit)).not.toContain("null");
      for (const estimate of Object.values(fit)) {
        expect(estimate.identified || /identify/.test(estimate.warnings.join())).toBe(true);
        for (const [name, [low, high]] of Object.entries<readonly number[]>(estimate.intervals)) {
          expect(low <= parametersOf(estimate)[name] && parametersOf(estimate)[name] <= high, name).toBe(true);
        }
      }
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });
});

describe("claimsToCome", () => {
  const fitOf = (truth = EXPONENTIAL) =>
    fitArrivals(separateRecords(uniforms(6), truth, 10), { kernel: truth.kernel.type }).maximumLikelihood!;

  it.each(TRUTHS)("follows the fitted $kernel.type, from a size or from the claims so far", (truth) => {
    const fit = fitOf(truth);
    const [soFar, later] = [0.1, 0.6].map((lag) => cumulated(fit.kernel, lag));
    expectNear(claimsToCome(fit, { age: 0.1, size: 3, within: 0.5 }).expected, 3 * fit.scale * (later - soFar), 1e-12);
    expectNear(claimsToCome(fit, { age: 0.1, reported: 40, within: 0.5 }).expected, 40 * (later / soFar - 1), 1e-12);
  });

  it("is complete once a linear response has ended", () => {
    const done = claimsToCome(fitOf(LINEAR), { age: 1, reported: 40 });
    expect(done).toEqual({ expected: 0, standardError: 0, predictionError: 0 });
  });

  it("misses the claims that do come by its prediction error", () => {
    const uniform = uniforms(7);
    const misses = Array.from({ length: 100 }, () => {
      const fit = fitArrivals(separateRecords(uniform, EXPONENTIAL, 4), { kernel: "exponentialResponse" });
      const soFar = 200 * cumulated(EXPONENTIAL.kernel, 0.1);
      const [reported, later] = [soFar, 200 - soFar].map((mean) => poissonPoints(uniform, mean).length);
      const { expected, predictionError } = claimsToCome(fit.maximumLikelihood!, { age: 0.1, reported });
      return (expected - later) / predictionError!;
    });
    // The root mean square of 100 standard normals has a standard deviation of 0.07.
    expectNear(Math.hypot(...misses) / 10, 1, 0.22);
  });

  it("refuses what has no answer", () => {
    const fit = fitOf(DECAY);
    expect(refusedField(() => claimsToCome(fit, { age: 1 }))).toBe("catastrophe.size");
    expect(refusedField(() => claimsToCome(fit, { age: 1, size: 1, reported: 1 }))).toBe("catastrophe.size");
    expect(refusedField(() => claimsToCome(fit, { age: 0, reported: 3 }))).toBe("catastrophe.age");
    const endless = { ...fit, kernel: REGIMES.kernel };
    expect(refusedField(() => claimsToCome(endless, { age: 1, size: 1 }))).toBe("catastrophe.within");
  });
});

it.each<[string, object, object]>([
  ["records", { claims: [] }, {}],
  ["records", { catastrophes: [] }, {}],
  ["records.claims[1]", { claims: [1, 3] }, {}],
  ["records.claims[0]", { claims: [-1] }, {}],
  ["records.claims[0]", { claims: ["2020-01-01"] }, {}],
  ["records.catastrophes[0].size", { catastrophes: [{ time: 0, size: 0 }] }, {}],
  ["records.end", { start: 2 }, {}],
  ["options.kernel", {}, { kernel: "step" }],
  ["options.fixed.level", {}, { fixed: { level: 0 } }],
  ["options.confidence", {}, { confidence: 95 }],
])("refuses %s in %j with %j", (field, change, options) => {
  const record: ClaimsRecord = { catastrophes: [{ time: 0 }], claims: [0.1, 0.5], end: 2, ...change };
  expect(refusedField(() => fitArrivals(record, { kernel: "decay", ...options }))).toBe(field);
});

describe("a record with no start", () => {
  const recordFrom = (origin: number, count: number): ClaimsRecord => {
    const times = Array.from({ length: count }, (_, i) => origin + (20 * i) / count);
    const claims = times.flatMap((time) => [time + 0.01, time + 0.05, time + 0.2]);
    return { catastrophes: times.map((time) => ({ time })), claims, end: origin + 20 };
  };
  const fit = (records: ClaimsRecord | ClaimsRecord[]) => fitArrivals(records, { kernel: "decay" });

  it.each([
    [2000, 10],
    [2000, 1],
    [80, 20],
  ])("is refused if it is empty until %d, before %d catastrophes", (origin, count) => {
    expect(refusedField(() => fit(recordFrom(origin, count)))).toBe("records.start");
  });

  it("is refused if it is empty up to a calendar year", () => {
    const empty = { catastrophes: [], claims: [], end: 2020 };
    expect(refusedField(() => fit([recordFrom(0, 10), empty]))).toBe("records[1].start");
  });

  it("runs from the start that is given, or from 0 where that is plausible", () => {
    const rateOf = (record: ClaimsRecord) => fit(record).minimumDistance.arrivals.rate;
    expect(rateOf({ ...recordFrom(2000, 10), start: 2000 })).toBe(10 / 20);
    expect(rateOf({ ...recordFrom(2000, 10), start: 0 })).toBe(10 / 2020);
    expect(rateOf(recordFrom(5, 10))).toBe(10 / 25);
  });
});
