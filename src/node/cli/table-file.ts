// A table's file, ready to be read a block at a time and more than once, so that it is never held whole.
import { randomUUID } from "node:crypto";
import { createReadStream, readSync } from "node:fs";
import { open, rm, stat, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { limited, noSheets, unpacked } from "../../tables/formats/unpack.js";
import type { FileBlocks } from "../../tables/index.js";
import { packingOf, SIGNATURE_BYTES } from "../../tables/signatures.js";
import { CommandError, systemReason, warn } from "./errors.js";
import { nameOf, STANDARD, standardInput } from "./input.js";

/** Past this, what is piped in or unpacked goes to a temporary file. */
const MOST_HELD_BYTES = 64_000_000;
const WRITTEN_AT_ONCE = 4_000_000;

/** The files stay open until the command ends. Held here, their handles are not collected before that. */
const handles: FileHandle[] = [];

function blocksOf(handle: FileHandle, size: number): FileBlocks {
  handles.push(handle);
  return {
    size,
    read(start, end) {
      const bytes = Buffer.allocUnsafe(end - start);
      for (let filled = 0, count; filled < bytes.length; filled += count) {
        count = readSync(handle.fd, bytes, filled, bytes.length - filled, start + filled);
        if (count === 0) throw new CommandError("the file was cut short while it was read");
      }
      return bytes;
    },
  };
}

/** The file loses its name at once, so that nothing is left behind however the command ends. */
async function openTemporary(): Promise<FileHandle> {
  const path = join(tmpdir(), `shotnoise-${randomUUID()}.tmp`);
  const handle = await open(path, "wx+", 0o600);
  await rm(path);
  return handle;
}

async function stored(chunks: AsyncIterable<Uint8Array>): Promise<FileBlocks> {
  let [held, written, size]: [Uint8Array[], number, number] = [[], 0, 0];
  let handle: FileHandle | undefined;
  const flush = async (): Promise<void> => {
    try {
      await (handle ??= await openTemporary()).writeFile(Buffer.concat(held));
    } catch (error) {
      throw new CommandError(
        `cannot copy the table to ${tmpdir()}: ${systemReason(error)}. Set TMPDIR to a folder with room`,
      );
    }
    [held, written] = [[], size];
  };
  for await (const chunk of chunks) {
    held.push(chunk);
    if ((size += chunk.length) - written > (handle ? WRITTEN_AT_ONCE : MOST_HELD_BYTES)) await flush();
  }
  if (handle) return flush().then(() => blocksOf(handle!, size));
  const bytes = Buffer.concat(held);
  return { size, read: (start, end) => bytes.subarray(start, end) };
}

const startOf = (file: FileBlocks): Uint8Array => file.read(0, Math.min(file.size, SIGNATURE_BYTES));

/** The chunks of any input as text. What was assumed in unpacking it becomes a warning. */
export function unpackedInput(
  input: AsyncIterable<Uint8Array>,
  path: string,
  sheet?: string,
): AsyncGenerator<Uint8Array> {
  return unpacked(input, { sheet, onNote: (note) => warn(note, nameOf(path)) });
}

async function openAny(path: string, sheet?: string): Promise<FileBlocks> {
  const status = path === STANDARD ? undefined : await stat(path);
  if (status?.isDirectory()) throw new CommandError("this is a folder, not a file");
  // Files of the system, as in /proc, claim to be empty.
  if (status?.isFile() && status.size > 0) {
    const file = blocksOf(await open(path), status.size);
    if (!packingOf(startOf(file))) {
      if (sheet !== undefined) throw noSheets();
      return file;
    }
  }
  const input = path === STANDARD ? standardInput() : createReadStream(path);
  try {
    return await stored(
      limited(unpackedInput(input, path, sheet), " for what is unpacked or piped in: give a CSV file by its name"),
    );
  } finally {
    input.destroy();
  }
}

/** Opens a table from a path, or from standard input for `-`, and unpacks it if need be. */
export async function openTableFile(path: string, sheet?: string): Promise<FileBlocks> {
  const file = await openAny(path, sheet);
  if (/^\s*(\[\s*)?\{\s*"/.test(new TextDecoder().decode(startOf(file)))) {
    throw new CommandError("this looks like JSON, not a table in CSV. A job file is priced by shotnoise price FILE");
  }
  return file;
}
