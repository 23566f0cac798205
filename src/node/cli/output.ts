// All that a command writes. A write is whole, or it fails with its cause.
import { constants, writeSync } from "node:fs";
import { access, open, realpath } from "node:fs/promises";
import { dirname } from "node:path";
import { isatty } from "node:tty";
import { CommandError, systemReason, UsageError } from "./errors.js";
import { isSameFile, namesDescriptor, statusOf } from "./files.js";
import { nameOf, STANDARD } from "./input.js";
import { progress } from "./progress/index.js";
import { openSpool, replaceFile } from "./replace-file.js";

/** Bytes, or text that is whole or in pieces. A piece is asked for only when there is room for it. */
export type Output = Block | Iterable<string>;
export type Block = string | Uint8Array;
export type Write = (output: Output) => Promise<void>;

type StandardStream = typeof process.stdout | typeof process.stderr;

/** Text on its way out is held until there is this much, or until it is this old. */
const [BLOCK_LENGTH, BLOCK_MILLISECONDS] = [65_536, 200];

/** A failure that is the fault of the output, whatever input was being read. */
export class OutputError extends CommandError {}

/** The reader has all that it wants, as `head` does. That is no failure. */
export const isClosedPipe = (error: unknown): boolean => (error as NodeJS.ErrnoException | undefined)?.code === "EPIPE";

async function writing<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const reason = isClosedPipe(error) ? undefined : systemReason(error);
    throw reason ? new OutputError(`cannot write ${name}: ${reason}`) : error;
  }
}

/** A file that fills up takes part of a write in silence. Only the next write gives the cause. */
function writeWhole(descriptor: number, text: Block): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done, bytes.length - done);
}

/** Whether a line on the terminal is unfinished. Progress would erase it. */
let lineIsOpen = false;

export async function print(text: Block, stream: StandardStream = process.stdout): Promise<void> {
  if (text === "") return;
  const descriptor = stream === process.stdout ? 1 : 2;
  const name = descriptor === 1 ? "standard output" : "standard error";
  // Node's own stream for a file ignores a short write.
  if (statusOf(descriptor)?.isFile()) return writing(name, () => writeWhole(descriptor, text));
  const onTerminal = isatty(descriptor);
  if (onTerminal && !lineIsOpen) progress.hide();
  await writing(
    name,
    () => new Promise<void>((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve()))),
  );
  if (onTerminal && !(lineIsOpen = !String(text).endsWith("\n"))) progress.allow();
}

/** Joins small pieces into fewer writes. */
export function inBlocks(put: (text: Block) => Promise<void>): { write: Write; flush(): Promise<void> } {
  let [held, since] = ["", 0];
  const flush = async (): Promise<void> => {
    const text = held;
    held = "";
    if (text !== "") await put(text);
  };
  const write: Write = async (output) => {
    if (output instanceof Uint8Array) return flush().then(() => put(output));
    for (const piece of typeof output === "string" ? [output] : output) {
      if (held === "") since = Date.now();
      held += piece;
      if (held.length >= BLOCK_LENGTH || (piece.endsWith("\n") && Date.now() - since > BLOCK_MILLISECONDS))
        await flush();
    }
  };
  return { write, flush };
}

/** Whether what is written to a path would mingle with standard output. */
export const isStandardOutput = (path: string | undefined): boolean =>
  path === STANDARD || (path !== undefined && isSameFile(path, 1) && !statusOf(1)?.isCharacterDevice());

interface Destination {
  put(text: Block): Promise<void> | void;
  /** Called once all has been put. */
  finish?(): Promise<void>;
  close?(): Promise<void>;
}

async function openDestination(path: string): Promise<Destination> {
  if (path === STANDARD || isSameFile(path, 1)) return { put: print };
  if (isSameFile(path, 2)) return { put: (text) => print(text, process.stderr) };
  const existing = statusOf(path);
  // A device, a named pipe or a file that the shell has opened is added to, and never replaced.
  if (existing && (!existing.isFile() || namesDescriptor(path))) {
    const file = await open(path, "a");
    return { put: (text) => file.writeFile(text), close: () => file.close() };
  }
  if (existing) await access(path, constants.W_OK);
  const target = existing ? await realpath(path) : path;
  const spool = await openSpool(target);
  return {
    put: (text) => writeWhole(spool.fd, text),
    finish: () => replaceFile(target, spool, existing && Number(existing.mode) & 0o777),
    close: () => spool.close(),
  };
}

/**
 * Lends `work` a file, or with `-` standard output. A file is replaced only if `work` ends well, and has written
 * something.
 */
export async function withOutput<T>(path: string, work: (write: Write) => Promise<T>): Promise<T> {
  const destination = await writing(path, () => openDestination(path));
  let isEmpty = true;
  const { write, flush } = inBlocks((text) => {
    isEmpty = false;
    return writing(path, () => destination.put(text));
  });
  try {
    const outcome = await work(write);
    await flush();
    if (!isEmpty) await writing(path, () => destination.finish?.());
    return outcome;
  } finally {
    await writing(path, () => destination.close?.());
  }
}

/** Writes to a file, which is never left half written, or with no path or `-` to standard output. */
export const writeOutput = (path: string | undefined, output: Output): Promise<void> =>
  withOutput(path ?? STANDARD, (write) => write(output));

/** Refuses, before any work is done, an output that has no folder, or that would replace or lengthen an input. */
export function checkOutput(path: string | undefined, inputs: readonly (string | undefined)[]): void {
  const inputAt = (output: string | number): string | undefined =>
    statusOf(output)?.isFile()
      ? inputs.find((input) => input !== undefined && isSameFile(output, input === STANDARD ? 0 : input))
      : undefined;
  const redirected = inputAt(1);
  if (redirected) throw new UsageError(`${nameOf(redirected)} is an input, and standard output goes to the same file`);
  if (path === undefined || path === STANDARD) return;
  if (!statusOf(dirname(path))?.isDirectory()) throw new CommandError(`cannot write ${path}: there is no such folder`);
  if (statusOf(path)?.isDirectory()) throw new CommandError(`cannot write ${path}: it is a folder`);
  if (inputAt(path)) throw new UsageError(`${path} is an input: choose another name for the output`);
}
