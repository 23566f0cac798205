import { existsSync, readFileSync } from "node:fs";
import { TableError } from "../../src/index.js";

const PUBLIC_DATA = new URL("../../../shared/data/", import.meta.url);

/** The public data sets belong to others, so they lie beside the project and not in it. */
export const hasPublicData = existsSync(PUBLIC_DATA);
export const publicData = (name: string): Buffer => readFileSync(new URL(name, PUBLIC_DATA));
export const example = (name: string): Buffer => readFileSync(new URL(`../../examples/data/${name}`, import.meta.url));

export function refusal(read: () => unknown): TableError {
  try {
    read();
  } catch (error) {
    if (error instanceof TableError) return error;
    throw error;
  }
  throw new Error("The table was read, but should have been refused.");
}
