// The built entries as Node and bundlers resolve them. It needs `npm run build` first, as `npm test` does.
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";

/** Runs a module in a new process, and returns what it passes to `report`. */
function run(script: string, ...flags: string[]): unknown {
  const program = `const report = (value) => console.log(JSON.stringify(value)); ${script}`;
  return JSON.parse(
    execFileSync(process.execPath, [...flags, "--input-type=module", "-e", program], { encoding: "utf8" }),
  );
}

const RESOLVE = `report(import.meta.resolve("shotnoise").split("/").pop());`;

test("a bundler gets the entry that it can shake", () => {
  expect(run(RESOLVE, "--conditions=module")).toBe("index.js");
});

describe.skipIf(!process.features.require_module)("the entry that defers what is not pricing", () => {
  const BOTH = `import * as lazy from "shotnoise"; const whole = await import("./dist/index.js");`;

  test("is the one that Node gets, unless it cannot require an ES module", () => {
    expect(run(RESOLVE)).toBe("lazy.js");
    expect(run(RESOLVE, "--no-experimental-require-module")).toBe("index.js");
  });

  test("has the same exports, with the same classes", () => {
    const [lazy, whole] = run(`${BOTH}
      const describe = ([name, value]) => [name, typeof value, /^[a-z]/.test(name) || value === whole[name]];
      report([lazy, whole].map((api) => Object.entries(api).map(describe)));`) as unknown[][];
    expect(lazy.length).toBeGreaterThan(40);
    expect(lazy).toEqual(whole);
  });

  test("gives the same results and errors", () => {
    const [lazy, whole] = run(`${BOTH}
      const thrown = (call) => { try { call(); } catch (error) { return error; } };
      report([lazy, whole].map((api) => [
        thrown(() => api.simulate({ type: "unknown" }, { paths: 1, seed: 1 })) instanceof api.ModelError,
        thrown(() => api.readLosses("")) instanceof api.TableError,
        api.simulate(api.exponential({ rate: 2 }), { paths: 100, seed: 1 }).mean,
        api.fitSeverity(api.readLosses("loss\\n1\\n2\\n6\\n").amounts, { family: "exponential" }).severity,
      ]));`) as unknown[][];
    expect(lazy.slice(0, 2)).toEqual([true, true]);
    expect(lazy).toEqual(whole);
  });

  test("passes a compiled module on to the deferred calls", () => {
    const paths = run(`
      import { readFileSync } from "node:fs";
      import { exponential, simulate, useCompiledWasm } from "shotnoise";
      useCompiledWasm(new WebAssembly.Module(readFileSync("dist/shotnoise.wasm")));
      WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error("compiled from bytes"); } });
      report(simulate(exponential({ rate: 2 }), { paths: 100, seed: 1 }).totals.length);`);
    expect(paths).toBe(100);
  });

  test("loads the rest while another import is under way", () => {
    const paths = run(`
      import { exponential, simulate } from "shotnoise";
      const importing = import("./dist/index.js");
      await new Promise(setImmediate);
      const { totals } = simulate(exponential({ rate: 2 }), { paths: 100, seed: 1 });
      await importing;
      report(totals.length);`);
    expect(paths).toBe(100);
  });
});
