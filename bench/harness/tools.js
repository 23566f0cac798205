// What the rows share.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Throws unless two numbers, or two arrays element by element, agree within `relative` of the second plus `absolute`. */
export function assertAgree(ours, theirs, { relative = 0, absolute = 0 }) {
  const [left, right] = [ours, theirs].map((values) => (typeof values === "number" ? [values] : values));
  if (left.length !== right.length) throw new Error(`The sides give ${left.length} and ${right.length} values.`);
  for (let i = 0; i < left.length; i++) {
    if (!(Math.abs(left[i] - right[i]) <= absolute + relative * Math.abs(right[i]))) {
      throw new Error(`The sides disagree at element ${i}: ${left[i]} against ${right[i]}.`);
    }
  }
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A repeatable stream of numbers in (0, 1): the Lehmer generator of Park and Miller. */
export function uniforms(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** Imports a module of src that the package does not export, by bundling it into build/bench. */
export async function importInternal(path) {
  const { build } = await import("tsup");
  const root = new URL("../../", import.meta.url);
  const name = path.replace(/\.[jt]s$/, "").replaceAll("/", "-");
  await build({
    entry: { [name]: fileURLToPath(new URL(path, root)) },
    outDir: fileURLToPath(new URL("build/bench", root)),
    format: "esm",
    target: "es2022",
    config: false,
    silent: true,
  });
  return import(new URL(`build/bench/${name}.js`, root).href);
}

/** Whether a command runs and succeeds, for a row's `missing`. */
export function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/** An interpreter that has this module, if there is one. Debian installs its packages for its own. */
export const pythonWith = (module) =>
  ["python3", "/usr/bin/python3"].find((command) => succeeds(command, "-c", `import ${module}`));

/** Runs Node in the package's folder, and returns its output, its seconds and its peak memory in MB. */
export function runNode(...args) {
  const options = { cwd: new URL("../../", import.meta.url), encoding: "utf8", maxBuffer: 1e9 };
  const started = performance.now();
  const run = spawnSync(process.execPath, ["--import", "./bench/harness/peak-memory.js", ...args], options);
  if (run.status !== 0) throw new Error(`Node failed: ${run.stderr}`);
  return { output: run.stdout, seconds: (performance.now() - started) / 1000, megabytes: Number(run.stderr) };
}
