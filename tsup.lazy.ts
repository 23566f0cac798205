// Node parses every line that it imports, and half of the package is for work other than pricing. So it gets an entry
// of its own, dist/lazy.js, which loads that half from dist/deferred.js on the first call that needs it.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { build } from "tsup";
import ts from "typescript";

/** The folders of src whose functions wait. What their indexes export by a name in lower case must be a function. */
const DEFERRED = ["batch", "fit", "simulate", "tables"];

/** The value exports of an index, as lines of a module in build/. */
function exportsOf(index: string, waits: boolean): string[] {
  const { statements } = ts.createSourceFile(index, readFileSync(index, "utf8"), ts.ScriptTarget.Latest, true);
  return statements.flatMap((node) => {
    if (!ts.isExportDeclaration(node) || !node.moduleSpecifier) throw new Error(`${index} may only re-export.`);
    if (node.isTypeOnly) return [];
    const file = posix.join(posix.dirname(index), (node.moduleSpecifier as ts.StringLiteral).text);
    if (!node.exportClause || !ts.isNamedExports(node.exportClause)) {
      const folder = DEFERRED.find((name) => file === `src/${name}/index.js`);
      return folder ? exportsOf(`src/${folder}/index.ts`, true) : [`export * from "../${file}";`];
    }
    return node.exportClause.elements
      .filter((element) => !element.isTypeOnly)
      .map((element) =>
        waits && /^[a-z]/.test(element.name.text)
          ? `export const ${element.name.text} = defer("${element.name.text}");`
          : `export { ${element.getText()} } from "../${file}";`,
      );
  });
}

/** Writes the source of the entry, and returns its path. */
export function writeLazyEntry(): string {
  // The "module-sync" condition in package.json keeps this to the versions of Node that can require an ES module.
  const loader = `
    let deferred;
    const load = () => process.getBuiltinModule("node:module").createRequire(import.meta.url)("./deferred.js");
    const defer = (name) => ({ [name]: (...args) => (deferred ??= load())[name](...args) })[name];`;
  writeFileSync("build/lazy.js", [loader, ...exportsOf("src/index.ts", false)].join("\n"));
  return "build/lazy.js";
}

/** The chunks that a file of dist imports, directly or not. */
function chunksOf(file: string): string[] {
  const direct = readFileSync(`dist/${file}`, "utf8").match(/\.\/chunk-\w+\.js/g) ?? [];
  return [...new Set(direct)].flatMap((chunk) => [chunk, ...chunksOf(chunk)]);
}

/**
 * It shares the chunks that the entry has loaded, and copies the rest: Node cannot require a module while an import of
 * it, as from another entry, is under way.
 */
export async function writeDeferred(): Promise<void> {
  await build({
    entry: { deferred: "dist/index.js" },
    format: "esm",
    target: "es2022",
    splitting: false,
    external: chunksOf("lazy.js"),
    config: false,
    silent: true,
  });
  rmSync("dist/lazy.cjs");
}
