import { decodeHex } from "./hex.js";

const EMPTY_MODULE = "0061736d01000000";
/** One function, which returns `i8x16.splat(0)`. */
const SIMD_MODULE = `${EMPTY_MODULE}0105016000017b030201000a080106004100fd0f0b`;

function compiles(hex: string): boolean {
  try {
    new WebAssembly.Module(decodeHex(hex));
    return true;
  } catch {
    return false;
  }
}

/** Why a module did not start, and what to do. Engines word their errors differently, so it tries smaller modules. */
export function diagnose(cause: unknown, fromBytes: boolean): string {
  if (typeof WebAssembly === "undefined") {
    return "WebAssembly is switched off here. Turn off the lockdown or JIT-less mode that disables it.";
  }
  if (fromBytes && !compiles(EMPTY_MODULE)) {
    return (
      "this host forbids compiling WebAssembly. On a page, add 'wasm-unsafe-eval' to script-src in the " +
      "Content-Security-Policy. Elsewhere, have the host compile shotnoise/shotnoise.wasm, and pass the module to " +
      "useCompiledWasm."
    );
  }
  if (fromBytes && !compiles(SIMD_MODULE)) {
    return (
      "this engine has no WebAssembly SIMD. Use a current browser or Node 20 or later, " +
      "on a processor with SSE4.1 or NEON."
    );
  }
  return `the host refused its WebAssembly module (${String(cause)}).`;
}
