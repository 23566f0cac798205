// --html and --xlsx. The code that writes them is loaded only when one is given.
import { resolve } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../errors.js";
import { isSameFile } from "../files.js";
import { checkOutput, isStandardOutput } from "../output.js";

export interface ReportFlags {
  readonly html?: string;
  readonly xlsx?: string;
}

export function addReportFlags(command: Command): void {
  command
    .option("--html <file>", "also write a report with charts, as one page that needs no network")
    .option("--xlsx <file>", "also write the report's tables as an Excel workbook");
}

export const wantsReport = ({ html, xlsx }: ReportFlags): boolean => (html ?? xlsx) !== undefined;

/**
 * Refuses, before any work is done, a report that would replace an input or another output.
 * @param others The command's other outputs, by flag.
 */
export function checkReportFlags(
  { html, xlsx }: ReportFlags,
  inputs: readonly (string | undefined)[],
  others: Readonly<Record<string, string | undefined>>,
): void {
  const taken = Object.entries(others);
  for (const [flag, path] of Object.entries({ html, xlsx })) {
    if (path === undefined) continue;
    if (path === "" || isStandardOutput(path)) throw new UsageError(`--${flag} needs a file of its own: name one`);
    checkOutput(path, inputs);
    const rival = taken.find(([, other]) => other && (resolve(other) === resolve(path) || isSameFile(other, path)));
    if (rival) throw new UsageError(`--${rival[0]} and --${flag} name the same file`);
    taken.push([flag, path]);
  }
}
