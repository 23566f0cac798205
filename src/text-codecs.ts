// The build gives these to all the code that it bundles, in place of the globals. Jest's jsdom hides Node's.
const host =
  "TextDecoder" in globalThis ? globalThis : (globalThis as typeof global).process?.getBuiltinModule?.("util");

export const { TextDecoder, TextEncoder } = host;
