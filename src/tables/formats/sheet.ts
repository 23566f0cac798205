// One sheet of a workbook as CSV, with each row under the number that the spreadsheet gives it.
import { TableError } from "../errors.js";
import { dateCell, DELIMITER, numberCell, textCell } from "./typed-cells.js";
import { parsedPieces } from "./xml.js";

/** What a number format says of its number. A percentage keeps its sign, or "Rate (%)" would divide it again. */
export type Style = "number" | "date" | "percentage";

/** What the sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  readonly styles: readonly Style[];
  /** The serial number of 1 January 1970. */
  readonly epoch: number;
}

// Excel's own limits.
const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];
const DAY_SECONDS = 86_400;

function cellOf(value: string, type: string | undefined, style: Style | undefined, shared: Shared): string {
  if (value === "") return "";
  if (type === "s") return textCell(shared.strings[Number(value)]);
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  const number = Number(value);
  if ((type !== undefined && type !== "n") || Number.isNaN(number)) return textCell(value);
  if (style === "date") return dateCell(1000 * Math.round((number - shared.epoch) * DAY_SECONDS));
  return style === "percentage" ? `${numberCell(Number((100 * number).toPrecision(15)))}%` : numberCell(number);
}

function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) > 64; i++) column = 26 * column + (address.charCodeAt(i) & 31);
  return column;
}

/** The text of the rows, a piece at a time. Hidden rows are read like any other, and counted in `hidden`. */
export function* sheetAsCsv(xml: Uint8Array, shared: Shared, hidden = { rows: 0 }): Generator<string> {
  let rows: { number: number; cells: [column: number, text: string][] }[] = [];
  let [row, column, value, isValue, isPhonetic, isFormula] = [0, 0, "", false, false, false];
  let [type, style]: [string?, Style?] = [];
  let cells: [column: number, text: string][] = [];
  const pieces = parsedPieces(xml, {
    open(name, attribute) {
      if (name === "c") {
        const address = attribute("r");
        [column, value, isFormula] = [address ? columnOf(address) : column + 1, "", false];
        [type, style] = [attribute("t"), shared.styles[Number(attribute("s") ?? 0)]];
      } else if (name === "row") {
        [row, column, cells] = [Math.max(Number(attribute("r") ?? 0) || 0, row + 1), 0, []];
        if (/^(1|true)$/.test(attribute("hidden") ?? "")) hidden.rows++;
      } else if (name === "rPh") isPhonetic = true;
      else if (name === "f") isFormula = true;
      else isValue = name === "v" || (name === "t" && !isPhonetic);
      if (row > MOST_ROWS || column > MOST_COLUMNS) throw new TableError("the sheet is larger than Excel allows");
    },
    text(text) {
      if (isValue) value += text;
    },
    close(name) {
      isValue = false;
      if (name === "rPh") isPhonetic = false;
      else if (name === "row" && cells.length > 0) rows.push({ number: row, cells });
      else if (name === "c") {
        // Programs that write formulas leave it to the spreadsheet to work them out.
        const text =
          isFormula && value === "" && type !== "str"
            ? "#FORMULA never calculated"
            : cellOf(value, type, style, shared);
        if (text !== "" && column > (cells.at(-1)?.[0] ?? 0)) cells.push([column, text]);
      }
    },
  });
  // A spreadsheet saves every row as wide as the widest, which is how the header is found. The first rows set it here.
  let [width, written] = [0, 0];
  for (let isLast = false; !isLast;) {
    isLast = pieces.next().done === true;
    if (width === 0 && rows.length < 200 && !isLast) continue;
    width ||= rows.slice(0, 200).reduce((most, one) => Math.max(most, one.cells[one.cells.length - 1][0]), 0);
    let text = "";
    for (const one of rows) {
      let at = 1;
      text += "\n".repeat(one.number - written - 1);
      for (const [next, cell] of one.cells) [text, at] = [text + DELIMITER.repeat(next - at) + cell, next];
      text += `${DELIMITER.repeat(Math.max(width - at, 0))}\n`;
      written = one.number;
      if (text.length < 1e6) continue;
      yield text;
      text = "";
    }
    rows = [];
    if (text !== "") yield text;
  }
}
