import { randomUUID } from "node:crypto";
import { constants, rmSync, statSync } from "node:fs";
import { access, chmod, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { CommandError, systemReason, UsageError } from "./errors.js";
import { STANDARD } from "./input.js";

/** Text, whole or in pieces. A piece is asked for only when the one before it has been written. */
export type Output = string | Iterable<string> | AsyncIterable<string>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The reader has all that it wants, as `head` does. That is no failure. */
export const isClosedPipe = (error: unknown): boolean => (error as NodeJS.ErrnoException | undefined)?.code === "EPIPE";

export async function print(output: Output, stream: NodeJS.WriteStream = process.stdout): Promise<void> {
  for await (const text of typeof output === "string" ? [output] : output) {
    await new Promise<void>((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));
  }
}

/** Writes beside the target and then renames, so that the target is either as it was or complete. */
async function replaceFile(target: string, output: Output, mode?: number): Promise<void> {
  const draft = join(dirname(target), `.shotnoise-${randomUUID()}.tmp`);
  const discard = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    rmSync(draft, { force: true });
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    await writeFile(draft, output, { flag: "wx", mode, flush: true });
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, target);
  } finally {
    discard();
  }
}

/** Writes to a file, which is never left half written, or with no path or `-` to standard output. */
export async function writeOutput(path: string | undefined, output: Output): Promise<void> {
  if (path === undefined || path === STANDARD) return print(output);
  try {
    const existing = await stat(path).catch(() => undefined);
    if (!existing) return await replaceFile(path, output);
    // A device or a named pipe must not be replaced.
    if (!existing.isFile()) return await writeFile(path, output);
    await access(path, constants.W_OK);
    await replaceFile(await realpath(path), output, existing.mode & 0o777);
  } catch (error) {
    const reason = isClosedPipe(error) ? undefined : systemReason(error);
    throw reason ? new CommandError(`cannot write ${path}: ${reason}`) : error;
  }
}

/** Refuses, before any work is done, an output that has no folder or that would replace an input. */
export function checkOutput(path: string | undefined, inputs: readonly (string | undefined)[]): void {
  if (path === undefined || path === STANDARD) return;
  const statusOf = (file: string): ReturnType<typeof statSync> => statSync(file, { throwIfNoEntry: false });
  if (!statusOf(dirname(path))?.isDirectory()) throw new CommandError(`cannot write ${path}: there is no such folder`);
  const target = statusOf(path);
  if (target?.isDirectory()) throw new CommandError(`cannot write ${path}: it is a folder`);
  for (const input of target?.isFile() ? inputs : []) {
    const source = input === undefined || input === STANDARD ? undefined : statusOf(input);
    if (source && source.ino === target?.ino && source.dev === target.dev) {
      throw new UsageError(`${path} is an input: choose another name for the output`);
    }
  }
}
