import { copyFile } from "node:fs/promises";
import { defineConfig } from "tsup";

export default defineConfig({
  entry: { index: "src/index.ts", numerics: "src/numerics.ts" },
  format: ["esm", "cjs"],
  target: "es2022",
  // The entries share one wasm instance and one set of error classes.
  splitting: true,
  dts: true,
  clean: true,
  silent: true,
  onSuccess: () => copyFile("build/shotnoise.wasm", "dist/shotnoise.wasm"),
});
