// JSON Lines: a job on each line in, and its results on a line out.
import { tasksOf } from "../../../jobs/evaluate.js";
import type { Job } from "../../../jobs/job.js";
import { AccuracyError, ModelError } from "../../../model/errors.js";
import { CommandError, messageOf } from "../errors.js";
import { jsonLine, parseJson, resultsLine } from "../json.js";
import type { PricedRows, Rows } from "./rows.js";

/** A row crosses from its thread as one string, and V8 holds none much longer than this. */
const LONGEST_OUTPUT = 500_000_000;
const HEADER = /^[\w .[\]"]+(?:[,;\t][\w .[\]"]+)+$/;

/** Input of another kind would give an error for every line. */
function checkKind(first: string): void {
  if (first === "{" || first.startsWith("[")) {
    throw new CommandError("expected JSON Lines, with a whole job on each line: for one job, use shotnoise price");
  }
  if (HEADER.test(first.slice(0, 200))) throw new CommandError("this looks like CSV: give its job with --template");
}

export async function* jobRows(pieces: AsyncIterable<string[]>): AsyncGenerator<Rows> {
  let [line, checked] = [0, false];
  for await (const piece of pieces) {
    const [texts, lines]: [string[], number[]] = [[], []];
    for (const text of piece) {
      line++;
      if (text.trim() === "") continue;
      if (!checked) checkKind(text.trim());
      checked = true;
      // Files that were joined end to end bring their byte-order marks too.
      texts.push(text.replace(/^\ufeff/, ""));
      lines.push(line);
    }
    yield { texts, lines };
  }
}

function detailsOf(error: unknown): object {
  if (error instanceof ModelError) return { name: "ModelError", path: error.path };
  if (error instanceof AccuracyError) return { name: "AccuracyError", value: error.value, error: error.error };
  return { name: error instanceof CommandError ? "SyntaxError" : "Error" };
}

function pricedLine(job: Job, title: string | undefined): string {
  const { start, item, end } = resultsLine({ title });
  let line = start;
  for (const task of tasksOf(job).tasks) {
    const text = [...item(task.run())].join("");
    if (line.length + text.length > LONGEST_OUTPUT) {
      const allowed = `results of at most ${LONGEST_OUTPUT} characters in a batch: shotnoise price --json has no limit`;
      throw new ModelError("queries", job.queries, allowed);
    }
    line += text;
  }
  return line + end();
}

export function priceJobs({ texts, lines }: Rows): PricedRows {
  const failures: string[] = [];
  const output = texts.map((text, i) => {
    let title: string | undefined;
    try {
      const job = parseJson(text, lines[i]) as Job;
      if (typeof job?.title === "string") title = job.title;
      return pricedLine(job, title);
    } catch (error) {
      // A fault of syntax names its line already.
      const message = error instanceof CommandError ? error.message : `line ${lines[i]}: ${messageOf(error)}`;
      failures.push(message);
      return jsonLine({ title, line: lines[i], error: { ...detailsOf(error), message } });
    }
  });
  return { text: output.join(""), failures };
}
