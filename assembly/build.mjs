// Compiles each module to build/NAME.ts: its bytes as text, and the types of its exports.
// `npm run build:wasm -- NAME` compiles only that one.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** They are apart so that a bundler can drop the ones that a page does not use. */
const MODULES = {
  core: { entry: "assembly/index.ts", type: "Core" },
  simulate: { entry: "assembly/simulate/index.ts", type: "Simulator" },
  fit: { entry: "assembly/fit/index.ts", type: "Fitter" },
};

/** The bytes of a module, and the signatures of its functions. */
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

const chosen = process.argv.slice(2);
for (const [name, { entry, type }] of Object.entries(MODULES)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  const { bytes, signatures } = await compile(name, entry);
  writeFileSync(
    `build/${name}.ts`,
    `export interface ${type} {\n  ${signatures.join("\n  ")}\n}\n` +
      `export const ENCODED: string = "${bytes.toString("base64")}";\n`,
  );
}
