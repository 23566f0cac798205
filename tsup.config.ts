import { execFile } from "node:child_process";
import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { defineConfig, type Options } from "tsup";
import { writeJobSchema } from "./tsup.schema.js";
import { writeDeclarations } from "./tsup.types.js";
import { workbenchBuild } from "./tsup.workbench.js";

const ENTRIES = {
  index: "src/index.ts",
  numerics: "src/numerics.ts",
  formats: "src/tables/formats/index.ts",
  node: "src/node/index.ts",
};

/**
 * As entries, these folders get chunks of their own, which a user's bundler drops whole from a page that only prices.
 * Within one file, it could not tell that their schemas and their CSV parser have no side effects.
 */
const FEATURES = Object.fromEntries(
  ["batch", "fit", "simulate", "tables"].map((name) => [name, `src/${name}/index.ts`]),
);

/** With these bundled, a page can import dist as it is, and Node starts without resolving or parsing them whole. */
const LICENCES = {
  "@assemblyscript/loader": "assemblyscript/LICENSE",
  papaparse: "papaparse/LICENSE",
  valibot: "valibot/LICENSE.md",
};

const bundling = (chunkNames: string): Options => ({
  target: "es2022",
  removeNodeProtocol: false,
  // The entries share one wasm instance and one set of error classes.
  splitting: true,
  noExternal: Object.keys(LICENCES),
  inject: ["src/text-codecs.ts"],
  silent: true,
  esbuildOptions(options) {
    options.chunkNames = chunkNames;
    // Its build for browsers, which does not import Node's streams.
    options.alias = { papaparse: "papaparse/papaparse.min.js" };
    // A notice then goes or stays with the code that it covers.
    options.legalComments = "inline";
  },
});

async function writeLicences(): Promise<void> {
  const notices = Object.entries(LICENCES).map(
    async ([name, file]) => `${name}\n\n${await readFile(`node_modules/${file}`, "utf8")}`,
  );
  const preface = "These packages are bundled, without their unused parts.";
  await writeFile("dist/THIRD-PARTY-LICENSES.txt", [preface, ...(await Promise.all(notices))].join("\n\n"));
}

export default defineConfig(async () => {
  await rm("dist", { recursive: true, force: true });
  await mkdir("dist");
  // Nothing else needs it, so it compiles on another core meanwhile.
  const combined = promisify(execFile)(process.execPath, ["assembly/build.mjs", "--combined"]);
  await writeLicences();
  writeJobSchema();
  return [
    {
      ...bundling("chunk-[hash]"),
      entry: { ...ENTRIES, ...FEATURES },
      format: "esm",
      async onSuccess() {
        for (const name of Object.keys(FEATURES)) await rm(`dist/${name}.js`);
        await combined;
        await copyFile("build/shotnoise.wasm", "dist/shotnoise.wasm");
      },
    },
    // With treeshake, Rollup writes the CommonJS, in place of Sucrase, which turns each `??` and `?.` into a closure.
    { ...bundling("chunk-[hash]"), entry: ENTRIES, format: "cjs", treeshake: true },
    // The command and the worker are built apart: shared code would split the library's chunks, and slow every import.
    {
      ...bundling("cli-[hash]"),
      entry: { cli: "src/node/cli.ts", worker: "src/node/pool/worker.ts", progress: "src/node/cli/progress/thread.ts" },
      format: "esm",
    },
    workbenchBuild(bundling("chunk-[hash]")),
    { entry: writeDeclarations(ENTRIES), format: ["esm", "cjs"], dts: { only: true }, silent: true },
  ];
});
