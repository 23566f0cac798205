import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { isatty } from "node:tty";
import { CommandError, UsageError } from "./errors.js";
import { progress } from "./progress/index.js";

/** In place of a path: standard input or output. */
export const STANDARD = "-";

/** What to call an input in a report or a message. */
export const nameOf = (path: string): string => (path === STANDARD ? "standard input" : path);

/** The path given, or else standard input, unless that is a keyboard. */
export function pathOrStandard(path: string | undefined, what: string): string {
  if (path === undefined && isatty(0))
    throw new UsageError(`give ${what}, or pipe one in. Add --help to see the usage.`);
  return path ?? STANDARD;
}

/** Standard input. Progress would overwrite what is typed at a keyboard, so there it waits for the end. */
export function standardInput(): NodeJS.ReadStream {
  if (!isatty(0)) return process.stdin;
  progress.hide();
  return process.stdin.once("end", () => progress.allow());
}

/** The bytes of a file or of standard input. It stops reading at the limit, so an endless stream ends too. */
export async function readInput(path: string, mostBytes: number): Promise<Uint8Array> {
  const tooLarge = new CommandError(`the file is larger than the limit of ${mostBytes / 1e6} MB`);
  if (path !== STANDARD) {
    const status = await stat(path);
    if (status.isDirectory()) throw new CommandError("this is a folder, not a file");
    if (status.size > mostBytes) throw tooLarge;
    if (status.isFile()) return readFile(path);
  }
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of (path === STANDARD ? standardInput() : createReadStream(path)) as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > mostBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}
