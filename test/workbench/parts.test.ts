// The parts of the workbench that need no browser.
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { fragmentOf, jobOf } from "../../src/workbench/job/link.js";
import { PRESETS } from "../../src/workbench/job/presets.js";
import { parseJob } from "../../src/workbench/job/queries.js";
import { brief, earned } from "../../src/workbench/view/digits.js";
import { Runner } from "../../src/workbench/work/runner.js";

describe("digits", () => {
  it("shows those that are earned", () => {
    expect(earned(384.63461, 2e-4)).toBe("384.635");
    expect(earned(23_678_712, 300)).toBe("23,679,000");
    expect(earned(1.23456e-9, 1e-12)).toBe("1.23e-9");
    expect([earned(1e-12, 1e-9), earned(Infinity, 0)]).toEqual(["≈ 0 (± 2e-9)", "∞"]);
    expect([2500, 25_000, 999_999, 0.025].map((value) => brief(value))).toEqual(["2,500", "25k", "1m", "0.025"]);
  });

  it("keeps the truth within one unit of the last decimal", () => {
    const between = (min: number, max: number): fc.Arbitrary<number> => fc.double({ min, max, noNaN: true });
    const property = fc.property(between(0.1, 1e4), between(-12, -2.5), (value, power) => {
      const text = earned(value, 10 ** power).replaceAll(",", "");
      expect(Math.abs(Number(text) - value) + 10 ** power).toBeLessThanOrEqual(
        1.000001 * 10 ** -text.split(".")[1].length,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe("links", () => {
  const linkOf = (text: string): string => `#v1=${deflateSync(text).toString("base64url")}`;

  it("hold every preset", async () => {
    for (const { job } of Object.values(PRESETS)) expect(await jobOf(await fragmentOf(job))).toEqual(job);
  });

  it("are refused when too large, damaged or of a later version", async () => {
    const values = Array.from({ length: 5000 }, (_, i) => Math.sqrt(i));
    await expect(fragmentOf({ model: { type: "discrete", values }, queries: [] })).rejects.toThrow("too large");
    await expect(jobOf(linkOf(" ".repeat(20_000_000)))).rejects.toThrow("too large");
    await expect(jobOf(`#v1=${"A".repeat(32_000)}`)).rejects.toThrow("too large");
    for (const link of ["#v1=", "#v1=a", "#v1=%%", "#v1=AAAA"]) await expect(jobOf(link)).rejects.toThrow("damaged");
    await expect(jobOf("#v2=AAAA")).rejects.toThrow("later version");
  });

  it("hold no more than the form can show", () => {
    expect(() => parseJob(`{"model":{"parts":${"[".repeat(1e5)}${"]".repeat(1e5)}}}`)).toThrow("levels of nesting");
    const wide = Object.fromEntries(Array.from({ length: 6000 }, (_, i) => [`x${i}`, i]));
    expect(() => parseJob(JSON.stringify({ model: wide }))).toThrow("5000 fields");
    expect(() => parseJob(JSON.stringify({ model: {}, queries: Array(201).fill({ type: "mean" }) }))).toThrow(
      "200 queries",
    );
  });
});

describe("the runner", () => {
  afterEach(() => vi.useRealTimers());

  function setUp() {
    vi.useFakeTimers();
    const workers: {
      postMessage: ReturnType<typeof vi.fn>;
      terminate: () => void;
      onmessage?: (event: object) => void;
    }[] = [];
    const listener = { update: vi.fn(), fault: vi.fn(), idle: vi.fn() };
    const spawn = (): Worker =>
      workers[workers.push({ postMessage: vi.fn(), terminate: vi.fn() }) - 1] as unknown as Worker;
    const reply = (worker: number, data: unknown): void => workers[worker].onmessage?.({ data });
    const orders = (worker: number): unknown[] => workers[worker].postMessage.mock.calls.flat();
    return { runner: new Runner<number, string>(spawn, listener), workers, listener, reply, orders };
  }

  it("keeps only the latest request, and reports no error of an older one", () => {
    const { runner, listener, reply, orders } = setUp();
    for (const request of [1, 2, 3]) runner.submit(request);
    reply(0, { fault: { message: "old" } });
    reply(0, "done");
    expect(orders(0)).toEqual([{ request: 1 }, "overtaken", { request: 3 }]);
    expect([listener.fault.mock.calls, listener.idle.mock.calls]).toEqual([[], []]);
    reply(0, "done");
    expect(listener.idle).toHaveBeenCalledOnce();
  });

  it("hears nothing of dropped work, and ends a worker that does not give it up", () => {
    const { runner, workers, listener, reply, orders } = setUp();
    runner.submit(1);
    runner.drop();
    runner.submit(2);
    reply(0, { update: "dropped" });
    vi.runAllTimers();
    expect(workers[0].terminate).toHaveBeenCalledOnce();
    expect(orders(1)).toEqual([{ request: 2 }]);
    reply(0, { update: "late" });
    reply(1, { update: "new" });
    expect(listener.update.mock.calls).toEqual([["new"]]);
  });
});
