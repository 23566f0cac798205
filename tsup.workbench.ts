// The workbench as a static site in dist/workbench. The page and its workers share one copy of the library.
import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import type { Options } from "tsup";

const [SOURCE, SITE] = ["src/workbench", "dist/workbench"];

async function noticeOf(name: string): Promise<string> {
  // The loader is part of AssemblyScript, and has no licence file of its own.
  const folder = `node_modules/${name === "@assemblyscript/loader" ? "assemblyscript" : name}`;
  const file = (await readdir(folder)).find((file) => /^licen[cs]e/i.test(file));
  const text = await readFile(`${folder}/${file ?? "README.md"}`, "utf8");
  return `${name}\n\n${file ? text : text.slice(text.search(/^#+ licen[cs]e/im))}`;
}

async function writeLicences(inputs: readonly string[]): Promise<void> {
  const names = new Set(inputs.flatMap((path) => /(?<=node_modules\/)(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = await Promise.all([...names].sort().map(noticeOf));
  await writeFile(
    `${SITE}/THIRD-PARTY-LICENSES.txt`,
    ["The workbench bundles these packages.", ...notices].join("\n\n"),
  );
}

export function workbenchBuild(shared: Options): Options {
  let inputs: string[] = [];
  return {
    ...shared,
    entry: {
      main: `${SOURCE}/main.ts`,
      styles: `${SOURCE}/styles/index.css`,
      ...Object.fromEntries(
        ["pricing", "files", "benchmark"].map((name) => [`${name}-worker`, `${SOURCE}/${name}/worker.ts`]),
      ),
    },
    outDir: SITE,
    format: "esm",
    platform: "browser",
    minify: true,
    noExternal: [/./],
    loader: { ".csv": "text" },
    esbuildPlugins: [
      {
        name: "inputs",
        setup: (build) => build.onEnd(({ metafile }) => void (inputs = Object.keys(metafile?.inputs ?? {}))),
      },
    ],
    async onSuccess() {
      await writeLicences(inputs);
      await copyFile(`${SOURCE}/index.html`, `${SITE}/index.html`);
    },
  };
}
