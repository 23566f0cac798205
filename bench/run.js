// Runs every row in bench/rows several times, and prints Markdown tables. See bench/README.md for how to add a row.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { Command } from "commander";
import { formatTables, hardware } from "./harness/report.js";

const program = new Command("npm run bench --")
  .argument("[names...]", "run only the files of bench/rows whose name contains one of these")
  .option("--runs <count>", "how many times to run each row", Number, 5)
  .option("--quick", "check once that every row works, with times too short to trust")
  .parse();
const quick = program.opts().quick === true;
const runs = quick ? 1 : program.opts().runs;
if (!(Number.isInteger(runs) && runs > 0)) program.error("--runs must be a whole number above 0.");

const folder = new URL("rows/", import.meta.url);
const available = readdirSync(folder)
  .filter((file) => /\.m?js$/.test(file))
  .sort();
const files = available.filter((file) => program.args.length === 0 || program.args.some((name) => file.includes(name)));
if (files.length === 0) program.error(`No row matches. There are: ${available.join(", ")}`);

/** Each row, with its result in each run. */
const measured = new Map();

/** In a new process, since what V8 makes of the code differs more between processes than within one. */
async function runFile(file) {
  const child = fork(new URL("harness/run-file.js", import.meta.url), [
    new URL(file, folder),
    quick ? "quick" : "full",
  ]);
  let index = 0;
  child.on("message", ({ row, result }) => {
    const key = `${file} ${index++}`;
    measured.set(key, { row, results: [...(measured.get(key)?.results ?? []), result] });
    // A missed target may be a busy machine. A wrong answer or a crash fails the run.
    if (result.failed) process.exitCode = 1;
  });
  const [status] = await once(child, "close");
  if (status !== 0) process.exitCode = 1;
}

const started = performance.now();
// The runs of a row lie minutes apart, so that its range shows how the machine drifts.
for (let run = 1; run <= runs; run++) {
  for (const file of files) {
    console.error(`Run ${run} of ${runs}: ${file}`);
    await runFile(file);
  }
}
const method = quick ? "This was a quick run: do not quote its times." : `The median and range of ${runs} runs.`;
console.log(`${hardware()}. ${method}\n\n${formatTables([...measured.values()])}`);
console.error(`Done in ${((performance.now() - started) / 1000).toFixed(0)} s.`);
