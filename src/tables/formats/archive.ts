// A zip archive, and the choice of one table in it or in a workbook.
import { unzipSync } from "fflate";
import { describe } from "../../model/errors.js";
import { TableError, tooLarge } from "../errors.js";
import { listValues } from "../labels.js";
import { TABLE_LIMITS } from "../options.js";
import type { UnpackOptions } from "./unpack.js";

const NO_TABLE = /\/$|(^|\/)(__MACOSX\/|\.|readme|licen[cs]e)|\.(md|pdf|log|json|xml)$/i;
const OTHER_DOCUMENTS: readonly (readonly [entry: string, name: string])[] = [
  ["xl/workbook.bin", "a binary Excel workbook (.xlsb)"],
  ["content.xml", "an OpenDocument file (.ods)"],
  ["Index/Document.iwa", "a document of Apple Numbers"],
  ["word/document.xml", "a Word document"],
];

/** The position of the name that `sheet` gives, in any letter case, or else of its number. */
export function chosenSheet(names: readonly string[], sheet: string | number): number {
  const named = names.findIndex((name) => name.trim().toLowerCase() === String(sheet).trim().toLowerCase());
  const index = named >= 0 ? named : Number(sheet) - 1;
  if (names[index] !== undefined) return index;
  const place = { value: sheet, option: "sheet", setting: `to one of ${listValues(names)}` };
  throw new TableError(`there is no sheet ${describe(sheet)}`, place);
}

export const askForSheet = (what: string, names: readonly string[]): TableError =>
  new TableError(`${what}: ${listValues(names)}`, { option: "sheet", setting: "to the name of one" });

export class Archive {
  readonly names: string[] = [];
  private unpacked = 0;

  constructor(private readonly bytes: Uint8Array) {
    unzipSync(bytes, { filter: ({ name }) => !this.names.push(name) });
  }

  /** fflate writes no more than the size that an entry declares, so that is what counts against the limit. */
  read(wanted: string): Uint8Array | undefined {
    const files = unzipSync(this.bytes, {
      filter: ({ name, originalSize }) => {
        if (name.toLowerCase() !== wanted.toLowerCase()) return false;
        if ((this.unpacked += originalSize) <= TABLE_LIMITS.heldBytes) return true;
        throw tooLarge(TABLE_LIMITS.heldBytes, " when it is unpacked");
      },
    });
    return Object.values(files)[0];
  }

  /** The one file that could be a table, or else the one that `sheet` names. */
  onlyTable({ sheet }: UnpackOptions): { file: Uint8Array; isPicked: boolean } {
    const other = OTHER_DOCUMENTS.find(([entry]) => this.names.includes(entry));
    if (other) throw new TableError(`the file is ${other[1]}: save the table as .xlsx or CSV`);
    const names = this.names.filter((name) => !NO_TABLE.test(name));
    if (names.length === 0) throw new TableError("the zip archive holds no table");
    if (names.length > 1 && sheet === undefined) throw askForSheet("the zip archive holds several files", names);
    const isPicked = sheet !== undefined && (names.length > 1 || names[0] === sheet);
    return { file: this.read(names[isPicked ? chosenSheet(names, sheet) : 0]) ?? new Uint8Array(), isPicked };
  }
}
