import { MAX_FILE_BYTES } from "../../tables/decode.js";
import { CommandError } from "./errors.js";
import { readInput } from "./input.js";

/** The bytes of a table, from a path or from standard input for `-`. */
export async function readTableFile(path: string): Promise<Uint8Array> {
  const bytes = await readInput(path, MAX_FILE_BYTES);
  if (/^\s*(\[\s*)?\{\s*"/.test(new TextDecoder().decode(bytes.subarray(0, 100)))) {
    throw new CommandError("this looks like JSON, not a table in CSV. A job file is priced by shotnoise price FILE");
  }
  return bytes;
}
