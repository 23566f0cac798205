// Which file a name stands for: one file has many, among them /dev/stdout and the shell's redirections.
import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from "node:fs";
import { dirname, resolve } from "node:path";

const DESCRIPTORS = /^\/(dev|proc\/.+)\/fd$/;

/** Of a path or an open descriptor. Whoever opens the file will report why there is none. */
export function statusOf(file: string | number): BigIntStats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

export function isSameFile(first: string | number, second: string | number): boolean {
  const [one, other] = [statusOf(first), statusOf(second)];
  // Some file systems give every file the number 0.
  return one !== undefined && one.ino !== 0n && one.ino === other?.ino && one.dev === other.dev;
}

/** Whether the path of an existing file leads through an open descriptor, as /dev/fd/3 does. */
export function namesDescriptor(path: string): boolean {
  const folder = realpathSync(dirname(path));
  if (DESCRIPTORS.test(folder)) return true;
  return lstatSync(path).isSymbolicLink() && namesDescriptor(resolve(folder, readlinkSync(path)));
}
