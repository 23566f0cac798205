// Compiles each module to build/NAME.ts: its bytes as text, and the types of its exports.
// `npm run build:wasm -- NAME` compiles only that one. After them, `--combined` compiles build/shotnoise.wasm, which
// holds them all.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { pack } from "./pack.mjs";

// The compiler's optimiser is itself WebAssembly, and ends too soon for V8's work on that to pay.
setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
const { default: asc } = await import("assemblyscript/asc");

/** They are apart so that a bundler can drop the ones that a page does not use. */
const MODULES = {
  core: { entry: "assembly/index.ts", type: "Core" },
  batch: { entry: "assembly/batch/index.ts", type: "BatchKernels" },
  simulate: { entry: "assembly/simulate/index.ts", type: "Simulator" },
  fit: { entry: "assembly/fit/index.ts", type: "Fitter" },
  tables: { entry: "assembly/tables/index.ts", type: "TableKernels" },
};

/**
 * The bytes of a module, and the signatures of its functions. The shrinkLevel in asconfig.json chooses the standard
 * library's exp, log and pow without tables, which make each module 5 to 10 kB smaller gzipped.
 */
async function compile(name, entry) {
  const { error } = await asc.main([entry, "--config", "asconfig.json", "--outFile", `build/${name}.wasm`], {
    stdout: process.stdout,
    stderr: process.stderr,
  });
  if (error) process.exit(1);
  const declarations = readFileSync(`build/${name}.d.ts`, "utf8").matchAll(/^\s*export function (.*)$/gm);
  rmSync(`build/${name}.d.ts`);
  rmSync(`build/${name}.js`);
  // Called without glue code, a bool crosses the boundary as 0 or 1.
  const signatures = Array.from(declarations, ([, signature]) => signature.replaceAll("boolean", "number"));
  return { bytes: readFileSync(`build/${name}.wasm`), signatures };
}

/** It changes with the sources, so that a copy of shotnoise.wasm from another version is refused. */
function fingerprint() {
  const hash = createHash("sha256");
  const sources = readdirSync("assembly", { recursive: true }).filter((file) => file.endsWith(".ts"));
  for (const file of sources.sort()) hash.update(readFileSync(`assembly/${file}`));
  return `build_${hash.digest("hex").slice(0, 16)}`;
}

async function writeModules(names) {
  for (const name of names) {
    const { entry, type } = MODULES[name];
    const { bytes, signatures } = await compile(name, entry);
    writeFileSync(
      `build/${name}.ts`,
      `export interface ${type} {\n  ${signatures.join("\n  ")}\n}\n` +
        `export const SOURCE = { prefix: "${name}_", text: ${JSON.stringify(pack(bytes))} };\n`,
    );
  }
  const unpacker = await compile("unpacker", "assembly/unpack.ts");
  writeFileSync("build/unpacker.ts", `export const UNPACKER: readonly number[] = [${unpacker.bytes.join(", ")}];\n`);
  writeFileSync("build/marker.ts", `export const MARKER: string = "${fingerprint()}";\n`);
}

async function writeCombined() {
  const lines = Object.entries(MODULES).map(([name, { entry }]) => {
    const renamed = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync(`build/${name}.wasm`)))
      .filter(({ kind }) => kind === "function")
      .map((member) => `${member.name} as ${name}_${member.name}`);
    return `export { ${renamed.join(", ")} } from "../${entry.replace(/\.ts$/, "")}";`;
  });
  writeFileSync("build/combined.ts", [`export function ${fingerprint()}(): void {}`, ...lines].join("\n"));
  await compile("shotnoise", "build/combined.ts");
  rmSync("build/combined.ts");
}

const { values, positionals } = parseArgs({ options: { combined: { type: "boolean" } }, allowPositionals: true });
if (values.combined) await writeCombined();
else await writeModules(positionals.length > 0 ? positionals : Object.keys(MODULES));
