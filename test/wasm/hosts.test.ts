// The built package on hosts that restrict WebAssembly. It needs `npm run build` first, as `npm test` does.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import vm from "node:vm";
import { describe, expect, test } from "vitest";
import type * as Index from "../../src/index.js";
import type * as Numerics from "../../src/numerics.js";

const require = createRequire(import.meta.url);
const wasm = readFileSync(require.resolve("shotnoise/shotnoise.wasm"));

function runNode(flags: string[], script: string): string {
  return execFileSync(process.execPath, [...flags, "-e", script], { encoding: "utf8", stdio: "pipe", timeout: 60_000 });
}

/** Loads the CommonJS build in a realm that may not compile wasm, which is how V8 enforces a page's policy. */
function restrictedHost() {
  const context = vm.createContext({ TextDecoder, TextEncoder }, { codeGeneration: { strings: false, wasm: false } });
  const loaded = new Map<string, object>();
  function load(file: string): object {
    if (!loaded.has(file)) {
      loaded.set(file, {});
      const run = vm.compileFunction(readFileSync(file, "utf8"), ["exports", "require"], { parsingContext: context });
      run(loaded.get(file), (name: string) => load(join(dirname(file), name)));
    }
    return loaded.get(file)!;
  }
  const prototype = vm.runInContext("WebAssembly.Module.prototype", context);
  return {
    api: { ...load(require.resolve("shotnoise/numerics")), ...load(require.resolve("shotnoise")) } as Api,
    compile: (bytes: BufferSource) => Object.setPrototypeOf(new WebAssembly.Module(bytes), prototype),
  };
}

type Api = typeof Index & typeof Numerics;

/** Results from each of the wasm modules. */
function sample(api: Api): number[] {
  const fitted = api.fitSeverity([1, 2, 3, 5, 8, 13], { family: "gamma" });
  const simulated = api.simulate(api.lognormal({ meanlog: 0, sdlog: 1 }), { paths: 100, seed: 1 });
  return [api.gammaQ(1001, 1001), fitted.logLikelihood, simulated.mean];
}

describe("a host that forbids compiling", () => {
  test("is told what to do, and then gets the same bits from a compiled module", () => {
    const { api, compile } = restrictedHost();
    expect(() => api.gammaP(1, 1)).toThrow(/'wasm-unsafe-eval'.*shotnoise\.wasm.*useCompiledWasm/);
    api.useCompiledWasm(compile(wasm));
    expect(sample(api)).toEqual(sample({ ...require("shotnoise/numerics"), ...require("shotnoise") }));
  });

  test("cannot pass bytes, or the module of another version", () => {
    const { api, compile } = restrictedHost();
    expect(() => api.useCompiledWasm(wasm)).toThrow("expected a WebAssembly.Module");
    const other = Buffer.from(wasm.toString("latin1").replace(/build_\w{16}/, `build_${"0".repeat(16)}`), "latin1");
    expect(() => api.useCompiledWasm(compile(other))).toThrow("of this version");
  });
});

describe("an engine that cannot run the core", () => {
  const CALL = `try { require("shotnoise/numerics").gammaP(1, 1) } catch (error) { console.log(error.message) }`;

  test.skipIf(process.arch !== "x64")("without SIMD", () => {
    expect(runNode(["--no-enable-sse4-1"], CALL)).toContain("no WebAssembly SIMD");
  });

  test("without WebAssembly", () => {
    expect(runNode([], `delete globalThis.WebAssembly; ${CALL}`)).toContain("WebAssembly is switched off");
  });

  test("for another reason, which is passed on", () => {
    expect(runNode(["--wasm-max-mem-pages=1"], CALL)).toMatch(/refused its WebAssembly module \(.*memory/i);
  });
});

test.each([
  ["ESM", "import"],
  ["CommonJS", "require"],
])("the %s entries start nothing on import, and then share one instance", (_, load) => {
  const script = `(async () => {
    const instances = [];
    WebAssembly.Instance = class extends WebAssembly.Instance { counted = instances.push(this) };
    const [index, numerics] = [await ${load}("shotnoise"), await ${load}("shotnoise/numerics")];
    const onImport = instances.length;
    numerics.gammaP(1, 1);
    const cores = instances.filter(({ exports }) => exports.heapBase).length;
    console.log(onImport, cores, index.useCompiledWasm === numerics.useCompiledWasm);
  })()`;
  expect(runNode([], script)).toBe("0 1 true\n");
});
