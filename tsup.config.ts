import { copyFile, readFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { build, defineConfig, type Options } from "tsup";
import ts from "typescript";
import { writeDeferred, writeLazyEntry } from "./tsup.lazy.js";
import { writeJobSchema } from "./tsup.schema.js";

type Plugin = NonNullable<Options["esbuildPlugins"]>[number];

const isForNode = (path: string): boolean => path.startsWith(resolve("src/node"));

/** With these bundled, a page can import dist as it is, and Node starts without resolving or parsing them whole. */
const LICENCES = {
  "@assemblyscript/loader": "assemblyscript/LICENSE",
  papaparse: "papaparse/LICENSE",
  valibot: "valibot/LICENSE.md",
};

const PREFACE = "These packages are bundled, without their unused parts, and with changes to how they start.";

/** Papaparse runs as it is imported, so no bundler could drop it. This wraps its browser build to run on first use. */
const lazyPapaparse: Plugin = {
  name: "lazy-papaparse",
  setup(build) {
    build.onResolve({ filter: /^papaparse$/ }, ({ path }) => ({ path, namespace: "lazy" }));
    build.onLoad({ filter: /./, namespace: "lazy" }, async () => ({
      contents: `
        let papa;
        function load(module, exports, define) {
          ${await readFile("node_modules/papaparse/papaparse.min.js", "utf8")}
          return module.exports;
        }
        export default /* @__PURE__ */ new Proxy({}, { get: (_, key) => (papa ??= load({}, {}))[key] });`,
    }));
  },
};

/**
 * The loader also wraps every export and adds helpers for managed objects, which cost a page 2 kB and are never called.
 * This leaves it to instantiate, and to read the message of an abort from the memory.
 */
const plainLoader: Plugin = {
  name: "plain-loader",
  setup(build) {
    build.onLoad({ filter: /@assemblyscript[\\/]loader[\\/]index\.js$/ }, async ({ path }) => {
      const [source, glue] = [await readFile(path, "utf8"), "= postInstantiate(extended, instance)"];
      if (!source.includes(glue)) throw new Error(`${path} has changed: update plainLoader.`);
      return { contents: source.replaceAll(glue, "= Object.assign(extended, instance.exports)") };
    });
  },
};

/** Whether an expression calls anything as it is evaluated. */
function calls(node: ts.Node): boolean {
  if (ts.isCallOrNewExpression(node) || ts.isSpreadAssignment(node) || ts.isSpreadElement(node)) return true;
  return !ts.isFunctionLike(node) && ts.forEachChild(node, calls) === true;
}

/**
 * Marks top-level constants such as schemas as free of side effects. Once the files are joined, a user's bundler cannot
 * tell, and would keep the table readers' schemas in a page that only prices.
 */
const pureConstants: Plugin = {
  name: "pure-constants",
  setup(build) {
    build.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, async ({ path }) => {
      if (isForNode(path)) return undefined;
      let contents = await readFile(path, "utf8");
      const { statements } = ts.createSourceFile(path, contents, ts.ScriptTarget.Latest, true);
      const declarations = statements
        .filter(ts.isVariableStatement)
        .flatMap((node) => node.declarationList.declarations);
      for (const { initializer } of declarations.reverse()) {
        if (!initializer || !calls(initializer)) continue;
        const wrapped = `/* @__PURE__ */ (() => (${initializer.getText()}))()`;
        contents = contents.slice(0, initializer.getStart()) + wrapped + contents.slice(initializer.end);
      }
      return { contents, loader: "ts" };
    });
  },
};

/** One character past ASCII, as in a regular expression, makes V8 decode and hold a whole file at two bytes each. */
const asciiOnly: NonNullable<Options["plugins"]>[number] = {
  name: "ascii-only",
  renderChunk: (code) => ({
    code: code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  }),
};

/** The command and the worker are built apart: shared code would split the library's chunks, and slow every import. */
async function writeCommand(): Promise<void> {
  await build({
    entry: { cli: "src/node/cli.ts", worker: "src/node/pool/worker.ts" },
    format: "esm",
    target: "es2022",
    removeNodeProtocol: false,
    noExternal: Object.keys(LICENCES),
    plugins: [asciiOnly],
    esbuildPlugins: [lazyPapaparse, plainLoader],
    esbuildOptions(options) {
      options.chunkNames = "cli-[hash]";
    },
    config: false,
    silent: true,
  });
}

async function addFiles(): Promise<void> {
  await writeCommand();
  await writeDeferred();
  writeJobSchema();
  await copyFile("build/shotnoise.wasm", "dist/shotnoise.wasm");
  const notices = Object.entries(LICENCES).map(
    async ([name, file]) => `${name}\n\n${await readFile(`node_modules/${file}`, "utf8")}`,
  );
  await writeFile("dist/THIRD-PARTY-LICENSES.txt", [PREFACE, ...(await Promise.all(notices))].join("\n\n"));
}

const ENTRIES = { index: "src/index.ts", numerics: "src/numerics.ts", node: "src/node/index.ts" };

export default defineConfig({
  entry: { ...ENTRIES, lazy: writeLazyEntry() },
  format: ["esm", "cjs"],
  target: "es2022",
  removeNodeProtocol: false,
  // The entries share one wasm instance and one set of error classes.
  splitting: true,
  // Rollup then writes the CommonJS, in place of Sucrase, which turns each `??` and `?.` into a closure.
  treeshake: true,
  noExternal: Object.keys(LICENCES),
  plugins: [asciiOnly],
  esbuildPlugins: [lazyPapaparse, plainLoader, pureConstants],
  esbuildOptions(options) {
    // A notice then goes or stays with the code that it covers.
    options.legalComments = "inline";
  },
  dts: { entry: ENTRIES },
  clean: true,
  silent: true,
  onSuccess: addFiles,
});
