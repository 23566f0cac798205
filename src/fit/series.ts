// Values by year or by date, as a price index or a record of exposure has them.
import { ModelError, pathTo } from "../model/errors.js";
import { between } from "../model/fields.js";
import { validate } from "../model/validate.js";
import { timeOf } from "./period.js";

/** A value for each year (yyyy) or date (yyyy-mm-dd). */
export type Series = Readonly<Record<string, number>>;

export interface Entry {
  readonly name: string;
  /** The start of a year, or the noon of a date. */
  readonly time: number;
  readonly isYear: boolean;
  readonly value: number;
}

const MOST_ENTRIES = 100_000;

/** In order of time. */
export function entriesOf(input: unknown, path: string): Entry[] {
  const names = Object.prototype.toString.call(input) === "[object Object]" ? Object.keys(input as object) : [];
  if (names.length === 0 || names.length > MOST_ENTRIES) {
    throw new ModelError(path, input, `1 to ${MOST_ENTRIES} values by year or date, such as { "2024": 104.2 }`);
  }
  const entries = names.map((name) => {
    const isYear = /^\d{1,6}$/.test(name);
    const time = isYear ? Number(name) : timeOf(name, true, 0.5, () => path);
    return { name, time, isYear, value: validate(between(1e-30, 1e30), (input as Series)[name], pathTo(path, name)) };
  });
  return entries.sort((a, b) => a.time - b.time);
}
