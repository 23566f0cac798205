// Exits with 0 if dist is newer than all that it is built from. In a clone, npx runs `prepare` before every command.
import { readdirSync, statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)];

const settings = readdirSync(".").filter((name) => /^(tsup\.|(asconfig|tsconfig|package)\.json)/.test(name));
const sources = [...within("src"), ...within("assembly"), ...settings];
// The last files of each half of the build.
const built = Math.min(...["dist/THIRD-PARTY-LICENSES.txt", "dist/index.d.cts", "build/core.ts"].map(changed));
process.exit(sources.every((path) => changed(path) < built) ? 0 : 1);
