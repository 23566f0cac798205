// Packs the built package and installs it in a new project outside the checkout, with no network.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Project {
  readonly folder: string;
  readonly tarball: string;
  /** Runs a program in the project, and returns its output. */
  run(program: string, ...args: string[]): string;
  remove(): void;
}

const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

/** `npm test` passes on its own settings, which name the checkout. */
const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));

/** npm 10 runs `prepare` even with --ignore-scripts, which would rebuild dist under the other tests. So it packs a copy. */
function copyWithoutScripts(target: string): void {
  const manifest = readJson("package.json");
  const atTop = readdirSync(".", { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? [entry.name] : []));
  for (const path of [...manifest.files, ...atTop]) cpSync(path, join(target, path), { recursive: true });
  writeFileSync(join(target, "package.json"), JSON.stringify({ ...manifest, scripts: {} }, null, 2));
}

/** They stand in for the registry. npm removes any that the package does not ask for. */
function copyRuntimeDependencies(target: string): void {
  for (const [path, { dev }] of Object.entries<{ dev?: boolean }>(readJson("package-lock.json").packages)) {
    if (path !== "" && !dev && existsSync(path)) cpSync(path, join(target, path), { recursive: true });
  }
}

export function installPackage(): Project {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "shotnoise-")));
  const [source, folder] = [join(root, "source"), join(root, "project")];
  const env = {
    ...ENVIRONMENT,
    npm_config_offline: "true",
    npm_config_cache: join(root, "cache"),
    npm_config_update_notifier: "false",
  };
  const run = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });

  copyWithoutScripts(source);
  cpSync("test/package/project", folder, { recursive: true });
  copyRuntimeDependencies(folder);
  const [{ filename }] = JSON.parse(run("npm", "pack", source, "--json", "--pack-destination", root));
  const tarball = join(root, filename);
  run("npm", "install", tarball, "--no-audit", "--no-fund");
  return { folder, tarball, run, remove: () => rmSync(root, { recursive: true, force: true }) };
}
