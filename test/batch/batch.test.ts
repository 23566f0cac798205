import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AccuracyError, evaluate, evaluateBatch, mean, ModelError, premium } from "../../src/index.js";
import type { Batch, Job, Model, Query, Severity } from "../../src/index.js";
import { expectClose, simpson } from "../support/close.js";
import { between, claims, severities } from "../support/models.js";
import { BOOK, bookMean, spaced } from "./support.js";

const MEAN: Query[] = [{ type: "mean" }];
const valuesOf = (job: Job): number[] => evaluate(structuredClone(job)).results.map(({ value }) => value);

describe("a batch over columns", () => {
  it("gives each row's results in turn, in the caller's array", () => {
    const [rate, sdlog, out] = [Int32Array.of(1, 2, 5), [0.5, 1, 1.5], new Float64Array(6)];
    const queries: Query[] = [{ type: "premium" }, { type: "variance" }];
    expect(evaluateBatch({ model: BOOK, queries, columns: { rate, sdlog } }, { out })).toBe(out);
    sdlog.forEach((deviation, row) => {
      expectClose(out[2 * row], bookMean(rate[row], deviation), 1e-13);
      expectClose(out[2 * row + 1], bookMean(rate[row], 2 * deviation), 1e-13);
    });
  });

  it("has the bits of a fresh job for each layer and level, whichever rows came before", () => {
    const job = (retention: number, at: number): Job => ({
      model: BOOK,
      queries: [
        { type: "mean", of: { type: "stopLoss", retention, limit: 20 } },
        { type: "tvar", at },
      ],
    });
    const rows = fc.array(fc.tuple(between(0, 60), between(0.1, 0.9999)), { minLength: 2, maxLength: 12 });
    const property = fc.property(rows, (pairs) => {
      const columns = { retention: pairs.map(([retention]) => retention), at: pairs.map(([, at]) => at) };
      const values = evaluateBatch({ ...job(1, 0.5), columns });
      expect([...values]).toEqual(pairs.flatMap((pair) => valuesOf(job(...pair))));
    });
    fc.assert(property, { seed: 5, numRuns: 10 });
  });

  it("finds a field by its path or the end of it, in any letter case, and leaves the job as it was", () => {
    const model: Model = { type: "portfolio", parts: [structuredClone(BOOK), structuredClone(BOOK)] };
    const columns = { "model.parts[0].arrivals.rate": [1], "1.Arrivals.RATE": [2] };
    expectClose(evaluateBatch({ model, queries: MEAN, columns })[0], bookMean(3), 1e-13);
    expect([model.parts, Object.isFrozen(model.parts[0])]).toEqual([[BOOK, BOOK], false]);
  });

  it("gives nothing for no rows", () => {
    expect(evaluateBatch({ model: BOOK, columns: { rate: [] } })).toHaveLength(0);
  });
});

describe("a batch of models", () => {
  it("answers the same queries of each", () => {
    const queries: Query[] = [{ type: "quantile", at: [0.5, 0.99] }];
    const values = evaluateBatch({ models: [1, 4].map((rate) => ({ type: "exponential", rate })), queries });
    [Math.LN2, Math.log(100), Math.LN2 / 4, Math.log(100) / 4].forEach((value, i) => expectClose(values[i], value));
  });

  it("checks the model under neighbouring layers once", () => {
    let reads = 0;
    const watched = Object.defineProperty({ ...BOOK }, "horizon", { enumerable: true, get: () => (reads++, 1) });
    const layers = (model: Model, count: number): Model[] =>
      Array.from({ length: count }, (_, retention) => ({ type: "stopLoss", model, retention }));
    evaluateBatch({ models: layers(watched, 1), queries: MEAN });
    const once = reads;
    const models = [...layers(watched, 9), BOOK, ...layers(claims(2, BOOK.severity), 2)];
    const values = evaluateBatch({ models, queries: MEAN });
    expect(reads).toBe(2 * once);
    expect([...values]).toEqual(models.map((model) => mean(structuredClone(model))));
  });
});

describe("premiums in closed form", () => {
  const loaded = (severity: Severity, gamma: number, rest: object, rate = 4): Model => ({
    type: "esscher",
    psi: 1.1,
    gamma,
    model: claims(rate, severity, rest),
  });

  it("match the integral over time of a tilted gamma claim, past the end of a chunk", () => {
    const gamma = spaced(5000, -0.4, 0.3);
    const model = loaded({ type: "gamma", shape: 2.5, rate: 0.5 }, 0, { interest: 0.05, horizon: 3 });
    const values = evaluateBatch({ model, queries: [{ type: "premium" }], columns: { gamma } });
    for (const row of [0, 2047, 2048, 4999]) {
      const claim = (discount: number): number => (discount * 5) / (1 + 2 * gamma[row] * discount) ** 3.5;
      expectClose(values[row], 4.4 * simpson((time) => claim(Math.exp(-0.05 * time)), 0, 3), 1e-11);
    }
  });

  it("match the general path, and refuse what it refuses", () => {
    const terms = fc.tuple(
      fc.oneof(fc.constant(0), between(-0.3, 0.5)),
      fc.oneof(fc.constantFrom(0, 1e-9), between(-0.1, 0.3)),
      fc.oneof(fc.constantFrom(0, -1), between(0.01, 40)),
      fc.oneof(fc.constantFrom(0, -1, NaN), between(0.1, 100)),
    );
    const property = fc.property(severities, fc.array(terms, { minLength: 1, maxLength: 3 }), (severity, rows) => {
      const names = ["gamma", "interest", "horizon", "arrivals.rate"];
      const columns = Object.fromEntries(names.map((name, i) => [name, rows.map((row) => row[i])]));
      const [model, messages] = [loaded(severity, 0, { interest: 0 }), new Map<number, string>()];
      const onError = (error: Error, row: number): void => void messages.set(row, error.message);
      const values = evaluateBatch({ model, queries: MEAN, columns }, { onError });
      rows.forEach(([gamma, interest, horizon, rate], row) => {
        const alone = (): number =>
          valuesOf({ model: loaded(severity, gamma, { interest, horizon }, rate), queries: MEAN })[0];
        if (messages.has(row)) expect(alone).toThrow(messages.get(row));
        else expectClose(values[row], alone(), 1e-10);
      });
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });

  it("match the general path for a perpetual Gumbel total", () => {
    const model = (location: number): Model =>
      loaded({ type: "truncatedGumbel", location, scale: 10 }, -0.05, { interest: 0.04, horizon: "perpetual" });
    const location = [-30, 0, 5, 80];
    const values = evaluateBatch({ model: model(1), queries: [{ type: "premium" }], columns: { location } });
    location.forEach((value, row) => expectClose(values[row], premium(model(value)).gross, 1e-10));
  });
});

describe("a row that fails", () => {
  const batch = { model: BOOK, queries: MEAN, columns: { rate: [1, -1, "2", 3] } } as Batch;

  it("stops the batch, and is named", () => {
    expect(() => evaluateBatch(batch)).toThrow(/^row 1: model.arrivals.rate is -1/);
  });

  it("is NaN and goes to onError, while the others are priced", () => {
    const failures: unknown[] = [];
    const values = evaluateBatch(batch, { onError: (error, row) => failures.push([error.constructor, row]) });
    expect(failures).toEqual([1, 2].map((row) => [ModelError, row]));
    expect([...values].map(Number.isNaN)).toEqual([false, true, true, false]);
    expectClose(values[3], bookMean(3), 1e-13);
  });

  it("may be a model that is no object", () => {
    const rows: number[] = [];
    const models = [null, BOOK, 3, undefined] as Model[];
    evaluateBatch({ models, queries: MEAN }, { onError: (_, row) => rows.push(row) });
    expect(rows).toEqual([0, 2, 3]);
  });

  it("may be one that cannot keep its tolerance", () => {
    const queries: Query[] = [{ type: "survival", at: 30 }];
    expect(() => evaluateBatch({ model: BOOK, queries, tolerance: 1e-15, columns: { rate: [4] } })).toThrow(
      AccuracyError,
    );
  });
});

describe("a batch that is wrong", () => {
  const [job, rate] = [{ model: BOOK, queries: MEAN }, new Float64Array(2)];
  const twoRates = claims(1, { type: "exponential", rate: 1 });

  it.each([
    [job, {}, /columns is missing/],
    [{ ...job, columns: { rate: 4 } }, {}, /columns.rate is 4: expected a list/],
    [{ ...job, columns: { rate, sdlog: [1] } }, {}, /columns.sdlog.length is 1: expected 2/],
    [{ ...job, columns: { interest: rate } }, {}, /"interest".*model.severity.sdlog/],
    [{ model: twoRates, columns: { rate } }, {}, /choose between model.arrivals.rate, model.severity.rate/],
    [{ ...job, columns: { rate, "arrivals.rate": rate } }, {}, /sets model.arrivals.rate too/],
    [{ ...job, models: [BOOK] }, {}, /not both/],
    [{ models: [BOOK], queries: [] }, {}, /at least one query/],
    [{ ...job, columns: { rate } }, { out: new Float64Array(3) }, /options.out.length is 3: expected 2/],
    [{ ...job, columns: { rate } }, { out: rate }, /shares no memory/],
    [{ ...job, columns: { rate } }, { out: new Float32Array(2) }, /expected a Float64Array/],
  ])("is refused before any row (%#)", (batch, options, message) => {
    expect(() => evaluateBatch(batch as Batch, options as object)).toThrow(message);
  });
});
