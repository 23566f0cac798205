import { Command, CommanderError } from "commander";
import { version } from "../../../package.json";
import { printable } from "../../model/errors.js";
import { enableSimulation } from "../../simulate/queries.js";
import { addBatch } from "./batch/command.js";
import { complain, WRONG_USAGE } from "./errors.js";
import { addFit } from "./fit/command.js";
import { warnOfRepeats } from "./flags.js";
import { isClosedPipe, print } from "./output.js";
import { addPrice } from "./price.js";
import { progress } from "./progress/index.js";
import { addSimulate } from "./simulate.js";
import { addWorkbench } from "./workbench/command.js";

/** Each adds itself with `program.command(…)`, and so inherits the handling of errors. */
const COMMANDS: readonly ((program: Command) => void)[] = [addPrice, addFit, addSimulate, addBatch, addWorkbench];

const EXAMPLES = `
Examples:
  shotnoise price job.json
  shotnoise price --elt events.csv --layer "10m xs 5m"
  shotnoise fit losses.csv --out job.json
  shotnoise simulate job.json --paths 100k --out years.csv
  shotnoise workbench events.csv

A job file holds a model, and may add queries:
  { "model": { "type": "aggregateClaims", "horizon": 1,
      "arrivals": { "type": "poisson", "rate": 100 },
      "severity": { "type": "lognormal", "meanlog": 0, "sdlog": 2 } },
    "queries": [{ "type": "quantile", "at": 0.999 }] }`;

export async function main(argv: readonly string[]): Promise<void> {
  enableSimulation();
  // Each write reports its own failure. Without a listener, Node would also print a stack trace.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  let help = "";
  const program = new Command("shotnoise")
    .description("Prices insurance and catastrophe risk.")
    .version(version)
    .addHelpText("after", EXAMPLES)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .hook("preAction", () => progress.start())
    .configureOutput({
      writeOut: (text) => (help += text),
      outputError: (text, write) => write(text.replace(/^error:/, "shotnoise:").replace(/[^\n]+/g, printable)),
    });
  for (const add of COMMANDS) add(program);
  program.commands.forEach(warnOfRepeats);
  try {
    await program.parseAsync(argv).catch((error: unknown) => {
      if (!(error instanceof CommanderError)) throw error;
      process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
      return print(help);
    });
  } catch (error) {
    if (!isClosedPipe(error)) complain(error);
  } finally {
    progress.stop();
  }
}
