// An Excel workbook (.xlsx or .xlsm): its sheets, and what they share.
import { describe } from "../../model/errors.js";
import { TableError } from "../errors.js";
import { listValues } from "../labels.js";
import { spell } from "../numbers.js";
import { previewRows } from "../rows.js";
import { askForSheet, chosenSheet, type Archive } from "./archive.js";
import { sheetAsCsv, type Shared, type Style } from "./sheet.js";
import { DELIMITER } from "./typed-cells.js";
import type { UnpackOptions } from "./unpack.js";
import { parseXml } from "./xml.js";

interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

const WORKBOOK = "xl/workbook.xml";
const EPOCHS = { from1900: 25_569, from1904: 24_107 };
const MOST_SHEETS = 1000;

export const isWorkbook = ({ names }: Archive): boolean => names.includes(WORKBOOK);

function stringsOf(xml: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let [isText, isPhonetic] = [false, false];
  parseXml(xml, {
    open(name) {
      if (name === "si") strings.push("");
      isPhonetic ||= name === "rPh";
      isText = name === "t" && !isPhonetic;
    },
    text: (text) => void (isText && (strings[strings.length - 1] += text.replaceAll("_x000D_", ""))),
    close: (name) => void ([isText, isPhonetic] = [false, isPhonetic && name !== "rPh"]),
  });
  return strings;
}

/** @param code That of a format of the workbook's own. The others are known by their numbers in ECMA-376. */
function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
    return isDate ? "date" : id === 9 || id === 10 ? "percentage" : "number";
  }
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  return symbols.includes("%")
    ? "percentage"
    : /[dy]|mmm/i.test(symbols) && !/[0#]|standard/i.test(symbols.replace(/s\.0+/, ""))
      ? "date"
      : "number";
}

function stylesOf(xml: Uint8Array | undefined): Style[] {
  const [codes, styles] = [new Map<number, string | undefined>(), [] as Style[]];
  let isOfCells = false;
  parseXml(xml, {
    open(name, attribute) {
      const id = Number(attribute("numFmtId"));
      if (name === "numFmt") codes.set(id, attribute("formatCode"));
      else if (name === "xf" && isOfCells) styles.push(styleOf(id, codes.get(id)));
      isOfCells ||= name === "cellXfs";
    },
    close: (name) => void (isOfCells &&= name !== "cellXfs"),
  });
  return styles;
}

function openWorkbook(archive: Archive): { sheets: Sheet[]; shared: Shared } {
  const parts = new Map<string | undefined, { type: string; path: string }>();
  parseXml(archive.read("xl/_rels/workbook.xml.rels"), {
    open(_, attribute) {
      const target = attribute("Target") ?? "";
      const path = target.startsWith("/") ? target.slice(1) : `xl/${target}`;
      parts.set(attribute("Id"), { type: attribute("Type")?.split("/").at(-1) ?? "", path });
    },
  });
  const sheets: Sheet[] = [];
  let epoch = EPOCHS.from1900;
  parseXml(archive.read(WORKBOOK), {
    open(name, attribute) {
      if (name === "workbookPr" && /^(1|true)$/.test(attribute("date1904") ?? "")) epoch = EPOCHS.from1904;
      const part = name === "sheet" ? parts.get(attribute("id")) : undefined;
      if (part?.type !== "worksheet") return;
      sheets.push({
        name: attribute("name") ?? "",
        path: part.path,
        isHidden: /hidden/i.test(attribute("state") ?? ""),
      });
    },
  });
  if (sheets.length > MOST_SHEETS)
    throw new TableError(`the workbook has more than the limit of ${MOST_SHEETS} sheets`);
  const read = (wanted: string): Uint8Array | undefined =>
    archive.read([...parts.values()].find(({ type }) => type === wanted)?.path ?? `xl/${wanted}.xml`);
  return { sheets, shared: { strings: stringsOf(read("sharedStrings")), styles: stylesOf(read("styles")), epoch } };
}

/** Whether a sheet starts with any number, which a cover or a page of notes seldom does. */
function holdsNumbers(xml: Uint8Array, shared: Shared): boolean {
  const [start = ""] = sheetAsCsv(xml, shared);
  return previewRows(start, DELIMITER).some((cells) => cells.some(spell));
}

export function* workbookAsCsv(archive: Archive, { sheet: wanted, onNote }: UnpackOptions): Generator<Uint8Array> {
  const { sheets, shared } = openWorkbook(archive);
  const namesOf = (list: readonly Sheet[]): string[] => list.map(({ name }) => name);
  const possible =
    wanted === undefined ? sheets.filter(({ isHidden }) => !isHidden) : [sheets[chosenSheet(namesOf(sheets), wanted)]];
  const tables = possible
    .map((sheet) => ({ ...sheet, xml: archive.read(sheet.path) ?? new Uint8Array() }))
    .filter(({ xml }) => possible.length === 1 || holdsNumbers(xml, shared));
  if (tables.length === 0) throw askForSheet("no sheet of the workbook has numbers", namesOf(sheets));
  if (tables.length > 1) throw askForSheet("the workbook has several sheets with numbers", namesOf(tables));
  const [{ name, xml }] = tables;
  const others = namesOf(sheets).filter((other) => other !== name);
  if (wanted === undefined && others.length > 0)
    onNote(`The sheet ${describe(name)} was read, and not ${listValues(others)}.`);
  const [encoder, hidden] = [new TextEncoder(), { rows: 0 }];
  for (const text of sheetAsCsv(xml, shared, hidden)) yield encoder.encode(text);
  if (hidden.rows > 0) onNote(`Rows that the sheet hides or filters out (${hidden.rows}) were read like any other.`);
}
