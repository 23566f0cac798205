// Compiles the core and writes build/core.ts: its bytes as base64, and the types of its exports.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--config", "asconfig.json"], { stdout: process.stdout, stderr: process.stderr });
if (error) process.exit(1);

const declarations = readFileSync("build/core.d.ts", "utf8").matchAll(/^\s*export function (.*)$/gm);
// Called without glue code, a bool crosses the boundary as 0 or 1.
const methods = Array.from(declarations, ([, signature]) => `  ${signature.replaceAll("boolean", "number")}`);
rmSync("build/core.d.ts");
rmSync("build/core.js");
writeFileSync(
  "build/core.ts",
  `export interface Core {\n${methods.join("\n")}\n}\n` +
    `export const CORE_BASE64: string = "${readFileSync("build/core.wasm").toString("base64")}";\n`,
);
