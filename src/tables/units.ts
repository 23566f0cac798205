// Units that a table declares in a column's name, as in "Rate (%)", or in a row below the header.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import type { Column } from "./header.js";
import { CURRENCY, toAscii } from "./numbers.js";

const LONGEST_UNIT = 200;
const CURRENCY_WORD = /* @__PURE__ */ new RegExp(`(?<!\\p{L})(?:${CURRENCY})(?!\\p{L})`, "u");
const MULTIPLES: readonly (readonly [name: string, pattern: RegExp])[] = [
  ["billions", /(?<!\p{L})(?:bn|billions?|mrd)(?!\p{L})/u],
  ["millions", /(?<!\p{L})(?:m|mn|mm|mio|millions?)(?!\p{L})/u],
  ["thousands", /(?<![\p{L}\d])(?:k|thousands?|000s?)(?![\p{L}\d])/u],
];

const unitText = ({ name, unit = "" }: Column): string =>
  toAscii(`${name} ${unit}`.slice(0, LONGEST_UNIT)).toLowerCase();

/** What a column of rates must be divided by: 100 for "Rate (%)", and 1000 for "Rate (per 1,000 years)". */
export function rateDivisor(column: Column): number {
  const text = unitText(column);
  if (/%|per[ _]?cent|(?<![a-z])pct/.test(text)) return 100;
  if (/‰|per[ _]?mille/.test(text)) return 1000;
  const years = /(?:per|\/) ?(10[0,.' ]*) ?(?:y|a\b|[)\]]|$)/.exec(text)?.[1];
  return years === undefined ? 1 : Number(years.replace(/\D/g, ""));
}

function multipleOf(column: Column): string | undefined {
  return MULTIPLES.find(([, pattern]) => pattern.test(unitText(column)))?.[0];
}

// Codes are compared with codes and signs with signs, since "$" may well mean "usd".
const codeOf = (column: Column): string | undefined =>
  CURRENCY_WORD.exec(unitText(column))?.[0].match(/^[a-z]{3}$/)?.[0];
const signOf = (column: Column): string | undefined => /\p{Sc}/u.exec(unitText(column))?.[0];

/** Amounts are never converted, so columns that are used together must not declare different units. */
export function refuseMixedUnits(columns: readonly Column[]): void {
  for (const unitOf of [multipleOf, codeOf, signOf]) {
    const [first, ...others] = columns.filter(unitOf);
    const other = others.find((column) => unitOf(column) !== unitOf(first));
    if (!other) continue;
    const units = `its unit is ${describe(unitOf(other))}, but that of ${describe(first.name)} is ${describe(unitOf(first))}`;
    throw new TableError(`${units}: give both in one unit`, { column: other.name });
  }
}
