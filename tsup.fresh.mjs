// Exits with 0 if dist is newer than all that it is built from. In a clone, npx runs `prepare` before every command.
import { readdirSync, statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)];

const settings = readdirSync(".").filter((name) => /^(tsup\.|(asconfig|tsconfig|package)\.json)/.test(name));
const sources = [...within("src"), ...within("assembly"), ...settings];
// A file from each part of the build, any of which may have failed.
const outputs = [
  "build/core.ts",
  "dist/shotnoise.wasm",
  "dist/index.cjs",
  "dist/cli.js",
  "dist/workbench/index.html",
  "dist/index.d.cts",
];
const built = Math.min(...outputs.map(changed));
process.exit(sources.every((path) => changed(path) < built) ? 0 : 1);
