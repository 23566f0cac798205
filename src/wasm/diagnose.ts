const EMPTY_MODULE = [0, 97, 115, 109, 1, 0, 0, 0];
/** One function, which returns `i8x16.splat(0)`. */
const SIMD_MODULE = [...EMPTY_MODULE, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

function compiles(bytes: readonly number[]): boolean {
  try {
    new WebAssembly.Module(new Uint8Array(bytes));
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
  const refusal = `the host refused its WebAssembly module (${String(cause)}).`;
  if (!(cause instanceof RangeError)) return refusal;
  // V8 reserves about 10 GB of addresses for each memory, however little of it is used.
  return (
    `${refusal} If virtual memory is limited, as by ulimit -v, give Node the flag --disable-wasm-trap-handler: ` +
    "NODE_OPTIONS=--disable-wasm-trap-handler does that for a command."
  );
}

export const CANNOT_START = "shotnoise cannot start: ";

/** It goes by the message, which is all that an error keeps on its way from another thread. */
export const isStartFailure = (error: unknown): error is Error =>
  error instanceof Error && error.message.startsWith(CANNOT_START);
