// Writes the report of a run, with what was run and on which files.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { version } from "../../../../package.json";
import type { Chapter, Input } from "../../../report/document/document.js";
import { htmlOf } from "../../../report/document/html.js";
import { workbookOf } from "../../../report/document/workbook.js";
import { notesSoFar } from "../errors.js";
import { namesDescriptor, statusOf } from "../files.js";
import { nameOf, STANDARD } from "../input.js";
import { writeOutput } from "../output.js";
import type { ReportFlags } from "./flags.js";

const quoted = (word: string): string => (/^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

async function inputOf(path: string): Promise<Input> {
  if (path === STANDARD || !statusOf(path)?.isFile() || namesDescriptor(path)) return { name: nameOf(path) };
  const hash = createHash("sha256");
  for await (const block of createReadStream(path)) hash.update(block);
  return { name: path, sha256: hash.digest("hex") };
}

/** @param warnings Those that have not been written to standard error. The report has the others too. */
export async function writeReport(
  { html, xlsx }: ReportFlags,
  paths: readonly (string | undefined)[],
  chapters: readonly Chapter[],
  warnings: readonly string[],
): Promise<void> {
  const inputs: Input[] = [];
  for (const path of new Set(paths)) if (path !== undefined) inputs.push(await inputOf(path));
  const document = {
    version,
    command: ["shotnoise", ...process.argv.slice(2)].map(quoted).join(" "),
    inputs,
    warnings: [...new Set([...notesSoFar().map((note) => note.replace(/(?<=^|: )warning: /, "")), ...warnings])],
    chapters,
  };
  if (html !== undefined) await writeOutput(html, htmlOf(document));
  if (xlsx !== undefined) await writeOutput(xlsx, workbookOf(document));
}
