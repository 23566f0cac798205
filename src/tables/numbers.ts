// Numbers as people and spreadsheets write them.

export type DecimalMark = "." | ",";

/** A number as one cell spells it, before the rest of the file is heard. */
export interface Spelling {
  /** Its value. If it has two readings, the one in which `doubtful` separates thousands. */
  readonly value: number;
  /** The decimal mark that this spelling proves the file to use. */
  readonly proves?: DecimalMark;
  /** The mark in a number such as 1.234, which may be decimal or separate thousands. */
  readonly doubtful?: DecimalMark;
  /** A currency, or "%". The value of a percentage is already divided by 100. */
  readonly unit?: string;
}

/** A pattern for currency signs, codes and abbreviations. */
export const CURRENCY =
  "[a-z]{0,3}\\p{Sc}|usd|eur|gbp|chf|jpy|cny|rmb|aud|nzd|cad|dkk|sek|nok|isk|pln|czk|huf|ron|try|rub|inr|krw|hkd|sgd|" +
  "twd|thb|idr|myr|php|brl|mxn|clp|cop|zar|aed|sar|ils|d?kr\\.?|s?fr\\.?|rs\\.?|zł|kč|円|元";

// No number is longer, and the bound keeps the patterns below quick on any cell.
const LONGEST_NUMBER = 400;
const [POINT, ZERO] = [0x2e, 0x30];
const PLAIN = /^-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const DOUBTFUL = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const DECORATED = /* @__PURE__ */ new RegExp(
  `^([-+]?) ?(${CURRENCY})? *([-+]?)([\\d.,](?:[\\d.,' ]*[\\d.,])?)(e[-+]?\\d+)? *(${CURRENCY}|%)?$`,
  "iu",
);
// Excel's accounting format shows 0 as a dash beside the currency. A dash alone may as well mean "not known".
const ACCOUNTING_ZERO = /* @__PURE__ */ new RegExp(`^(?:(${CURRENCY}) *[-–—]|[-–—] *(${CURRENCY}))$`, "iu");
// Groups of three, or India's groups of two before the last.
const GROUPED = /^[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}$/;
const MISSING = /^(?:|-+|[–—.?]|#?n\/?a|-?nan|null|none|nil|\\n)$/i;

/** Whether a cell says that it has no value. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Replaces full-width characters, typographic signs and unusual spaces by their ASCII forms. */
export function toAscii(cell: string): string {
  return cell
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/\s/g, " ")
    .replaceAll("−", "-")
    .replaceAll("’", "'");
}

const otherMark = (mark: string): DecimalMark => (mark === "." ? "," : ".");

function spellDigits(digits: string, exponent: string): Spelling | undefined {
  const valueOf = (whole: string, fraction: string): number =>
    Number(`${whole.replace(/\D/g, "")}.${fraction}${exponent}`);
  if (/^\d+$/.test(digits)) return { value: valueOf(digits, "") };
  const separator = GROUPED.exec(digits)?.[1];
  if (separator === " " || separator === "'") return { value: valueOf(digits, "") };
  if (separator !== undefined && !DOUBTFUL.test(digits)) {
    return { value: valueOf(digits, ""), proves: otherMark(separator) };
  }
  const [, whole, mark, fraction] = /^(.*)([.,])(\d*)$/.exec(digits) ?? [];
  if (mark === undefined || whole.includes(mark) || whole + fraction === "") return undefined;
  if (!/^\d*$/.test(whole) && !GROUPED.test(whole)) return undefined;
  if (separator !== undefined && exponent === "") return { value: valueOf(digits, ""), doubtful: mark as DecimalMark };
  return { value: valueOf(whole, fraction), proves: mark as DecimalMark };
}

function spellDecorated(cell: string): Spelling | undefined {
  const text = toAscii(cell).replace(/^'|^="(.*)"$/, "$1");
  // Accountants put a negative amount in brackets.
  const match = DECORATED.exec(text.replace(/^([^()]*)\((.*)\)$/, "-$1$2"));
  if (!match) {
    const zero = ACCOUNTING_ZERO.exec(text);
    return zero ? { value: 0, unit: (zero[1] ?? zero[2]).toUpperCase() } : undefined;
  }
  const [, outerSign, prefix, innerSign, digits, exponent = "", suffix] = match;
  if ((outerSign && innerSign) || (prefix && suffix)) return undefined;
  const unit = (prefix ?? suffix)?.toUpperCase();
  const spelling = spellDigits(digits, exponent);
  if (!spelling) return undefined;
  const sign = outerSign + innerSign === "-" ? -1 : 1;
  return { ...spelling, value: (sign * spelling.value) / (unit === "%" ? 100 : 1), unit };
}

/** Most cells are digits and perhaps a point. Up to 15 digits are exact in a double, so one division rounds rightly. */
function spellShort(cell: string): Spelling | undefined {
  let digits = 0;
  let divisor = 0;
  for (let i = 0; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      divisor *= 10;
    } else if (code === POINT && divisor === 0 && i > 0) divisor = 1;
    else return undefined;
  }
  if (divisor === 0) return { value: digits };
  return divisor === 1000 && cell.length <= 7 ? undefined : { value: digits / divisor, proves: "." };
}

/** Reads a trimmed cell, or returns `undefined` if it is not a finite number. */
export function spell(cell: string): Spelling | undefined {
  if (cell === "" || cell.length > LONGEST_NUMBER) return undefined;
  const short = cell.length <= 15 && spellShort(cell);
  if (short) return short;
  let spelling: Spelling | undefined;
  if (!PLAIN.test(cell)) spelling = spellDecorated(cell);
  else if (!cell.includes(".")) spelling = { value: Number(cell) };
  else if (DOUBTFUL.test(cell)) spelling = { value: Number(cell.replace(".", "")), doubtful: "." };
  else spelling = { value: Number(cell), proves: "." };
  return spelling && Number.isFinite(spelling.value) ? spelling : undefined;
}

/**
 * A number with an optional currency, percent sign and thousands separators, given the decimal mark.
 * It is `undefined` if the text is anything else, or uses the other decimal mark.
 */
export function parseNumber(text: string, decimal: DecimalMark = "."): number | undefined {
  const spelling = spell(text.trim());
  if (!spelling || spelling.proves === otherMark(decimal)) return undefined;
  return spelling.doubtful === decimal ? spelling.value / 1000 : spelling.value;
}
