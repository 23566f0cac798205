// A file that is either as it was or complete.
import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { chmod, open, rename, unlink, writeFile, type FileHandle } from "node:fs/promises";
import { dirname, join } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const COPIED_AT_ONCE = 1 << 20;

/** Lends `work` a name beside the target, and removes what is left under it, even after a signal. */
async function withDraft<T>(target: string, work: (draft: string) => Promise<T>): Promise<T> {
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
    return await work(draft);
  } finally {
    discard();
  }
}

/**
 * A file with no name, to hold the output while it is computed. A named one would need a handler to remove it at
 * Ctrl-C, and a handler waits for the end of a synchronous call. This one vanishes however the process ends.
 */
export function openSpool(target: string): Promise<FileHandle> {
  return withDraft(target, async (draft) => {
    const spool = await open(draft, "wx+", 0o600);
    await unlink(draft);
    return spool;
  });
}

async function* contentsOf(spool: FileHandle): AsyncGenerator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(COPIED_AT_ONCE);
  for (let position = 0; ;) {
    const { bytesRead } = await spool.read(buffer, 0, buffer.length, position);
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
    position += bytesRead;
  }
}

/** Copies the spool beside the target, and then renames the copy. */
export function replaceFile(target: string, spool: FileHandle, mode?: number): Promise<void> {
  return withDraft(target, async (draft) => {
    await writeFile(draft, contentsOf(spool), { flag: "wx", mode, flush: true });
    if (mode !== undefined) await chmod(draft, mode);
    await rename(draft, target);
  });
}
