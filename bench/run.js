// Runs every row in bench/rows. See bench/README.md for how to add one.
import { readdirSync } from "node:fs";
import { Command } from "commander";
import { measure } from "./harness/measure.js";
import { formatHeader, formatResult, hardware } from "./harness/report.js";

const program = new Command("npm run bench --")
  .argument("[names...]", "run only the files of bench/rows whose name contains one of these")
  .option("--quick", "check that every row works, with times too short to trust")
  .parse();
const quick = program.opts().quick === true;

const folder = new URL("rows/", import.meta.url);
const available = readdirSync(folder)
  .filter((file) => /\.m?js$/.test(file))
  .sort();
const files = available.filter((file) => program.args.length === 0 || program.args.some((name) => file.includes(name)));
if (files.length === 0) program.error(`No row matches. There are: ${available.join(", ")}`);

console.log(`${hardware()}\n\n${formatHeader()}`);
const started = performance.now();
for (const file of files) {
  const rows = [(await import(new URL(file, folder).href)).default].flat();
  for (const row of rows) {
    // A missed target may be a busy machine. A wrong answer or a crash fails the run.
    const result = await measure(row, { quick }).catch((error) => {
      process.exitCode = 1;
      console.error(error);
      return { failed: true };
    });
    console.log(formatResult(row, result));
  }
}
const seconds = ((performance.now() - started) / 1000).toFixed(0);
console.log(`\nDone in ${seconds} s.${quick ? " This was a quick run: do not quote its times." : ""}`);
