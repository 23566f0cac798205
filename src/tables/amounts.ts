// Which column of a list of losses holds the amounts.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import { keyOf, listNames, namedColumn, onlyOne, wordsOf, type Column } from "./header.js";
import { isMissing, spell } from "./numbers.js";
import { AMOUNT } from "./roles.js";
import type { Table } from "./table.js";

// Columns of numbers that label, count or describe losses, by the end of the name and by whole words.
const LABEL =
  /(^|claim|loss|event|policy|row)(id|no|nr|num|number|ref|count|code)$|(year|quarter|month|day|(?<!to)date|nummer|ennr|jahr|claimant)$/;
const LABEL_WORDS =
  /#|^(number|no|num|count) of |(^| )(id|no|nr|number|ref|reference|count|code|key|age|type|status|cause|centre|center|duration|lag|delay|days)$/;
const RATIO = /%$|(ratio|percent|percentage|pct|factor)$|(^| )(rate|frequency|index)$/;
// Not among the role's names, since a row of totals would then pass for a header.
const ALSO_AMOUNTS = /indemnity|ultimate|settle|payment|payout|^(total|net|gross|size)$/;
// These are never taken for the amounts, but may belong in them.
const BESIDE = /alae|expense|reserve|outstanding|recover|deductible/;
const BARE = /^(claim|loss)(e?s)?$/;

const isRatio = ({ name }: Column): boolean => RATIO.test(wordsOf(name)) || /\(%\)/.test(name);
const isLabel = ({ name }: Column): boolean => LABEL.test(keyOf(name)) || LABEL_WORDS.test(wordsOf(name));
const isPlain = ({ name }: Column): boolean => AMOUNT.names[0].test(keyOf(name));
const isNamed = ({ name }: Column): boolean => [...AMOUNT.names, ALSO_AMOUNTS].some((one) => one.test(keyOf(name)));

/** The first values of a column, if they are all written as bare digits. */
function wholeNumbers(table: Table, column: Column): string[] | undefined {
  // A row of totals may have its label in this column.
  const cells = table.sampleOf(column).filter((cell) => /\d/.test(cell));
  return cells.length > 0 && cells.every((cell) => /^\d+$/.test(cell)) ? cells : undefined;
}

function countsUp(table: Table, column: Column, fewest: number): boolean {
  const cells = wholeNumbers(table, column) ?? [];
  return cells.length >= fewest && cells.every((cell, i) => Number(cell) === Number(cells[0]) + i);
}

/** Whether a column named "Claim" or "Loss" may hold their numbers, and not their amounts. */
function mayBeIds(table: Table, column: Column): boolean {
  const key = keyOf(column.name);
  if (!BARE.test(key)) return false;
  return key.startsWith("claim") ? wholeNumbers(table, column) !== undefined : countsUp(table, column, 3);
}

function looksLikeIds(table: Table, column: Column): boolean {
  const cells = wholeNumbers(table, column) ?? [];
  return countsUp(table, column, 1) || (cells.length > 4 && cells.every(({ length }) => length === cells[0].length));
}

function choose(table: Table, possible: readonly Column[], numeric: readonly Column[]): Column | undefined {
  const doubtful = numeric.find((column) => mayBeIds(table, column));
  const others = possible.filter((column) => column !== doubtful);
  const named = others.filter((column) => isNamed(column) && numeric.includes(column));
  // A column that is plainly named is the one, however bad its cells are.
  const plain = namedColumn(others, { ...AMOUNT, names: AMOUNT.names.slice(0, 1) });
  if (plain && (numeric.includes(plain) || (named.length === 0 && (!doubtful || looksLikeIds(table, doubtful)))))
    return plain;
  if (table.layout.headerRow === 0 && table.layout.delimiter === "," && numeric.length > 1) {
    throw new TableError("the file has no header, and its commas may separate columns or be part of the numbers", {
      option: AMOUNT.option,
      setting: 'to the number of a column, or set the delimiter to ";" if each row is one number',
    });
  }
  if (doubtful && !looksLikeIds(table, doubtful)) return onlyOne(numeric, AMOUNT);
  return onlyOne(named.length > 0 ? named : numeric, AMOUNT);
}

/** @throws {TableError} If no column, or more than one, could hold the amounts. */
export function findAmounts(table: Table): Column {
  const { names, headerRow } = table.layout;
  return table.require(AMOUNT, (columns) => {
    // R and pandas number the rows in a first column with no name.
    const isRowNumber = ({ index }: Column): boolean => index === 0 && !names[0] && names.some(Boolean);
    const isAlone = names.length === 1;
    const possible = columns.filter((one) => !isLabel(one) && !isRowNumber(one) && (isAlone || !isRatio(one)));
    const numeric = possible.filter((column) => table.mostly(column, spell));
    const chosen = choose(table, possible, numeric);
    if (!chosen || isAlone || headerRow === 0) return chosen;
    if (!isPlain(chosen) && (mayBeIds(table, chosen) || !isNamed(chosen)) && countsUp(table, chosen, 2)) {
      throw new TableError("its values count up by one, so they seem to number the rows", {
        row: headerRow,
        column: chosen.name,
        option: AMOUNT.option,
        setting: "to the column of amounts, even if it is this one",
      });
    }
    // An amount that is mostly left blank is a rival too.
    const mayHoldAmounts = (column: Column): boolean =>
      numeric.includes(column) || (isNamed(column) && table.sampleOf(column).every((c) => isMissing(c) || spell(c)));
    const rivals = possible
      .filter((one) => !countsUp(table, one, 2))
      .filter(
        (one) =>
          one !== chosen && mayHoldAmounts(one) && (isNamed(one) || !isPlain(chosen) || BESIDE.test(keyOf(one.name))),
      );
    if (rivals.length > 0) {
      table.notes.push(
        `The amounts were read from ${describe(chosen.name)}, not ${listNames(rivals)}: set column if that is wrong.`,
      );
    }
    return chosen;
  });
}
