// Finding columns by name.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import { CURRENCY, toAscii } from "./numbers.js";
import type { ColumnChoice } from "./options.js";

/** A purpose that a column may serve. */
export interface Role {
  /** What the report calls it. */
  readonly key: string;
  /** What a message calls the column's contents, in the plural. */
  readonly contents: string;
  /** The option that chooses the column. */
  readonly option?: string;
  /** Its usual names, as `keyOf` gives them. A match of an earlier pattern wins over one of a later. */
  readonly names: readonly RegExp[];
}

export interface Column {
  readonly index: number;
  /** Its name, or its number from 1 where it has none. */
  readonly name: string;
  /** Its cell in a row of units below the header. */
  readonly unit?: string;
}

const LONGEST_NAME = 200;
const LISTED_NAMES = 20;
const BRACKETED_UNIT = /(?<=.)[([][^)\]]*[)\]]$/;
const CURRENCY_SUFFIX = /* @__PURE__ */ new RegExp(`[ _](?:in )?(?:${CURRENCY})$`, "u");

const lettersOf = (name: string): string => name.normalize("NFKD").replace(/[^\p{L}\p{N}]/gu, "");

/** A name without its case, accents, punctuation and unit: "Gross_Loss (EUR)" is "grossloss". */
export function keyOf(name: string): string {
  const text = toAscii(name.slice(0, LONGEST_NAME)).toLowerCase();
  return lettersOf(text.replace(BRACKETED_UNIT, "").replace(CURRENCY_SUFFIX, ""));
}

/** A name as its words in lower case, without its unit: "ClaimantAge (years)" is "claimant age". */
export function wordsOf(name: string): string {
  const text = toAscii(name.slice(0, LONGEST_NAME)).replace(BRACKETED_UNIT, "");
  return text
    .replace(/(?<=\p{Ll})(?=\p{Lu})|[^\p{L}\p{N}#%]+/gu, " ")
    .trim()
    .toLowerCase();
}

export const fits = ({ name }: Column, { names }: Pick<Role, "names">): boolean =>
  names.some((pattern) => pattern.test(keyOf(name)));

export function listNames(columns: readonly Column[]): string {
  const names = columns.slice(0, LISTED_NAMES).map(({ name }) => describe(name));
  return names.join(", ") + (columns.length > LISTED_NAMES ? ", …" : "");
}

/** The one column of `matches`, if there is one. */
export function onlyOne(matches: readonly Column[], role: Omit<Role, "key" | "names">): Column | undefined {
  if (matches.length <= 1) return matches[0];
  throw new TableError(`more than one column could hold the ${role.contents}: ${listNames(matches)}`, {
    option: role.option,
    setting: "to the name or number of one",
  });
}

export function chosenColumn(
  columns: readonly Column[],
  role: Omit<Role, "key" | "names">,
  choice: ColumnChoice,
): Column {
  if (typeof choice === "string") {
    for (const form of [(name: string) => name.trim(), (name: string) => name.trim().toLowerCase(), keyOf]) {
      const wanted = form(choice);
      const matches = columns.filter(({ name }) => wanted !== "" && form(name) === wanted);
      const match = onlyOne(matches, role);
      if (match) return match;
    }
  }
  // A command line gives a column's number as text.
  const numbered: Column | undefined = columns[Number(choice) - 1];
  if (numbered) return numbered;
  throw new TableError(`there is no column ${describe(choice)}`, {
    value: choice,
    option: role.option,
    setting: `to one of ${listNames(columns)}`,
  });
}

export function namedColumn(columns: readonly Column[], role: Role): Column | undefined {
  for (const pattern of role.names) {
    const matches = columns.filter(({ name }) => pattern.test(keyOf(name)));
    const match = onlyOne(matches, role);
    if (match) return match;
  }
  return undefined;
}
