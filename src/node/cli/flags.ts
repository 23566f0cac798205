// The values of flags. Their ranges are left to the library, which knows them.
import { InvalidArgumentError, type Command } from "commander";
import { describe } from "../../model/errors.js";
import { note } from "./errors.js";

const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d+))?\s*(k|m|bn|%)?$/i;
const EXPONENTS: Readonly<Record<string, number>> = { k: 3, m: 6, bn: 9, "%": -2 };

/** A number, with k, m, bn or % after it if need be. */
export function numberFlag(text: string): number {
  const [, digits, exponent = "0", suffix = ""] = NUMBER.exec(text.trim()) ?? [];
  // Moving the exponent keeps 1.1m exact, which multiplying would not.
  const value = Number(`${digits}e${Number(exponent) + (EXPONENTS[suffix.toLowerCase()] ?? 0)}`);
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError(
    "Expected digits with no commas or currency, and at most k, m, bn or % after them: 2500000, 2.5e6, 2.5m or 4%.",
  );
}

export function numbersFlag(text: string): number[] {
  const items = text.split(",");
  if (items.slice(1).some((item) => /^0\d/.test(item))) {
    throw new InvalidArgumentError("Commas separate the numbers of a list: write 1000 or 1k, not 1,000.");
  }
  return items.map(numberFlag);
}

/** A share. Without a percent sign, a number above 1 is more likely a percentage than meant. */
export function shareFlag(text: string): number {
  const value = numberFlag(text);
  if (Math.abs(value) <= 1 || text.includes("%")) return value;
  throw new InvalidArgumentError(`That is ${100 * value}%. Write the percentage that you mean, such as ${value}%.`);
}

/** A column's name, or its number. */
export const columnFlag = (text: string): string | number => (/^\d+$/.test(text) ? Number(text) : text);

export const repeatedFlag = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

/** Of a flag that takes one value, the last wins. That may be a script's way to override it, or else a slip. */
export function warnOfRepeats(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.description.includes("may be repeated")) continue;
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if (earlier !== undefined)
        note(`warning: ${option.long} takes one value, so ${describe(value)} replaces ${describe(earlier)}`);
      earlier = value;
    });
  }
}

/** The named flags that were given, as the options of a library call. */
export function given<T extends object, K extends keyof T>(flags: T, names: readonly K[]): Pick<T, K> {
  const entries = names.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]);
  return Object.fromEntries(entries) as Pick<T, K>;
}
