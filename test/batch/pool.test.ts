// Runs the built package, whose workers are a file in dist. It needs `npm run build` first, as `npm test` does.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import { afterAll, describe, expect, it } from "vitest";
import type * as Library from "../../src/index.js";
import type { Batch, Model, Query } from "../../src/index.js";
import type * as Node from "../../src/node/index.js";
import { expectClose } from "../support/close.js";
import { claims } from "../support/models.js";
import { BOOK, bookMean, spaced } from "./support.js";

const require = createRequire(import.meta.url);
const { evaluate, evaluateBatch, ModelError, simulate } = require("../../dist/index.cjs") as typeof Library;
const { createPool } = require("../../dist/node.cjs") as typeof Node;

const pools = [1, 2, 3].map((workers) => createPool({ workers }));
const pool = pools[1];
afterAll(() => Promise.all(pools.map((one) => one.close())));

const MEAN: Query[] = [{ type: "mean" }];
const GUMBEL = claims(4, { type: "truncatedGumbel", location: 5, scale: 10 }, { interest: 0.05 });
const SHOTS = { rate: 2, shots: { type: "exponential", rate: 0.5 }, kernel: { type: "decay", rate: 1.5 } } as const;
const COX = claims({ type: "cox", ...SHOTS }, BOOK.severity);
/** Minutes of work. */
const LONG: Batch = { model: BOOK, columns: { sdlog: spaced(200_000, 0.5, 2) } };

const BATCHES: Record<string, Batch> = {
  "closed forms": {
    model: { type: "esscher", gamma: 0, model: GUMBEL },
    queries: [{ type: "premium" }],
    columns: { gamma: spaced(10_001, -0.09, 0.05), location: spaced(10_001, -20, 60) },
  },
  "a new model in each row": { model: BOOK, columns: { sdlog: spaced(21, 0.5, 2) } },
  "levels of one model": {
    model: COX,
    queries: [{ type: "tvar", at: 0.5 }],
    columns: { at: spaced(101, 0.1, 0.9999) },
  },
  "layers as models": {
    models: Array.from(spaced(301, 0, 90), (retention): Model => ({ type: "stopLoss", model: COX, retention })),
    queries: MEAN,
  },
};

describe("any number of workers", () => {
  it.each(Object.entries(BATCHES))("gives the bits of one thread for %s", async (_, batch) => {
    const expected = evaluateBatch(batch);
    for (const one of pools) expect(await one.evaluateBatch(batch)).toEqual(expected);
  });

  it("gives the bits of one thread for a seeded simulation", async () => {
    const options = { paths: 20_001, seed: 7, firstPath: 3 };
    const expected = simulate(COX, options);
    for (const one of pools) expect(await one.simulate(COX, options)).toEqual(expected);
  });

  it("evaluates jobs side by side", async () => {
    const jobs = [BOOK, GUMBEL, COX].map((model) => ({ model }));
    expect(await Promise.all(jobs.map((job) => pool.evaluate(job)))).toEqual(jobs.map((job) => evaluate(job)));
  });
});

describe("failures", () => {
  const rate = spaced(1000, 1, 2).map((value, row) => (row % 400 === 300 ? -1 : value));
  const batch: Batch = { model: BOOK, queries: MEAN, columns: { rate } };

  it("reject with the first bad row, as an error of the package's own class", async () => {
    const error: unknown = await pool.evaluateBatch(batch).catch((reason: unknown) => reason);
    expect(error).toBeInstanceOf(ModelError);
    expect(error).toMatchObject({ row: 300, path: "model.arrivals.rate", value: -1 });
  });

  it("go to onError in order", async () => {
    const [rows, out]: [number[], Float64Array] = [[], new Float64Array(1000)];
    await pool.evaluateBatch(batch, { out, onError: (_, row) => rows.push(row) });
    expect([rows, out[700]]).toEqual([[300, 700], NaN]);
    expectClose(out[999], bookMean(2), 1e-13);
  });

  it("say that a function cannot be sent", async () => {
    const model = { ...BOOK, interest: (): number => 0.05 };
    await expect(pool.evaluate({ model })).rejects.toThrow(/a function cannot be sent/);
    await expect(pool.evaluateBatch({ models: [model] })).rejects.toThrow(/a function cannot be sent/);
  });

  it("hold a simulation to the library's limit on work", async () => {
    await expect(pool.simulate(claims(9e8, BOOK.severity), { paths: 1000, seed: 1 })).rejects.toThrow(/at most 111/);
  });

  it("name a wrong option", () => {
    expect(() => createPool({ workers: 0 })).toThrow(/options.workers is 0/);
  });
});

describe("stopping", () => {
  it("rejects with the signal's reason, and leaves the pool and its other calls working", async () => {
    const [controller, reason] = [new AbortController(), new Error("enough")];
    const { signal } = controller;
    const stopped = [pool.evaluateBatch(LONG, { signal }), pool.simulate(COX, { paths: 5e6, seed: 1, signal })];
    const other = pool.evaluate({ model: BOOK, queries: MEAN });
    setTimeout(() => controller.abort(reason), 20);
    expect(await Promise.allSettled(stopped)).toEqual(stopped.map(() => ({ status: "rejected", reason })));
    expectClose((await other).results[0].value, bookMean(4), 1e-13);
    await expect(pool.evaluate({ model: BOOK }, { signal })).rejects.toBe(reason);
  });

  it.each([1, 2])("runs the call that waits behind an aborted one, on %i workers", async (workers) => {
    const [own, controller] = [pools[workers - 1], new AbortController()];
    await own.evaluate({ model: BOOK, queries: MEAN });
    const first = own.simulate(COX, { paths: 5e7, seed: 1, signal: controller.signal }).catch(() => "aborted");
    await setImmediate();
    const second = own.evaluate({ model: BOOK, queries: MEAN });
    controller.abort();
    expect(await first).toBe("aborted");
    expectClose((await second).results[0].value, bookMean(4), 1e-13);
  });

  it("rejects the call whose worker dies, and runs the one behind it", async () => {
    const own = createPool({ workers: 1 });
    const started = once(process, "worker") as Promise<[Worker]>;
    const first = expect(own.evaluateBatch(LONG)).rejects.toThrow(/A worker thread failed: it exited/);
    await setImmediate();
    const second = own.evaluate({ model: BOOK, queries: MEAN });
    await (await started)[0].terminate();
    await first;
    expectClose((await second).results[0].value, bookMean(4), 1e-13);
    await own.close();
  });

  it("rejects what is under way, and what comes later, when the pool is closed", async () => {
    const own = createPool({ workers: 1 });
    const underWay = expect(own.evaluateBatch(LONG)).rejects.toThrow("The pool was closed.");
    await own.close();
    await underWay;
    await expect(own.evaluate({ model: BOOK })).rejects.toThrow("The pool is closed.");
  });

  it("is not needed for the process to end, nor does it end too soon", () => {
    const script = `
      import { createPool } from "shotnoise/node";
      const pool = createPool();
      for (const rate of [4, 2]) {
        const { results } = await pool.evaluate({ model: { type: "exponential", rate }, queries: [{ type: "mean" }] });
        console.log(results[0].value);
      }`;
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      encoding: "utf8",
      timeout: 60_000,
    });
    expect(run).toMatchObject({ status: 0, stdout: "0.25\n0.5\n", stderr: "" });
  });
});
