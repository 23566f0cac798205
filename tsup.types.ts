// The declarations that the entries lead to, for tsup to join. Left to itself, tsup checks and emits every file of src,
// which takes longer than all the rest of the build. `npm run typecheck` does the checking.
import { rmSync } from "node:fs";
import ts from "typescript";

const FOLDER = "build/types";

/** Takes the source of each entry by its name, and gives its file of declarations. */
export function writeDeclarations(entries: Record<string, string>): Record<string, string> {
  rmSync(FOLDER, { recursive: true, force: true });
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const options: ts.CompilerOptions = {
    ...ts.parseJsonConfigFileContent(config, ts.sys, ".").options,
    noCheck: true,
    types: [],
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ".",
    outDir: FOLDER,
  };
  const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const program = ts.createProgram(Object.values(entries), options, host);
  const wanted = new Set(Object.values(entries).map((file) => program.getSourceFile(file)!));
  for (const source of wanted) {
    const { diagnostics } = program.emit(source, (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        const imported = ts.resolveModuleName(fileName, source.fileName, options, ts.sys).resolvedModule;
        if (imported && !imported.isExternalLibraryImport)
          wanted.add(program.getSourceFile(imported.resolvedFileName)!);
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, host));
  }
  return Object.fromEntries(
    Object.entries(entries).map(([name, file]) => [name, `${FOLDER}/${file.replace(/\.ts$/, ".d.ts")}`]),
  );
}
