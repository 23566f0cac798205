// Sheets of text and numbers as an Excel workbook (ECMA-376, part 1). No cell is ever a formula.
import { strToU8, zipSync } from "fflate";
import { tag, type Content, type Markup } from "../../charts/markup.js";

export interface Look {
  /** As Excel writes it, such as `#,##0.00`. */
  readonly format?: string;
  readonly isBold?: boolean;
  readonly isRight?: boolean;
  readonly wraps?: boolean;
}

export interface SheetCell extends Look {
  /** A number is finite. */
  readonly value: string | number;
}

export interface Sheet {
  /** At most 31 characters, with none of `:\/?*[]`, and unlike the others. */
  readonly name: string;
  readonly rows: readonly (readonly SheetCell[])[];
  /** Of each column, in characters. */
  readonly widths: readonly number[];
  /** Whether the first row stays in view. */
  readonly hasTitles?: boolean;
}

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = { xmlns: `${SCHEMAS}/spreadsheetml/2006/main` };
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
/** Excel keeps the ids below this for formats of its own. */
const FIRST_FORMAT = 164;
const LONGEST_TEXT = 32_767;
/** Every part has one date, so that the same figures give the same bytes. */
const DATE = "2000-01-01T12:00:00";

const counted = (name: string, items: readonly Content[]): Markup => tag(name, { count: items.length }, items);

const columnName = (index: number): string =>
  (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));

/** The distinct looks of the cells. The first is the default. */
class Styles {
  private readonly looks = new Map<string, { index: number; look: Look; isQuoted: boolean }>();

  constructor() {
    this.indexOf({ value: "" });
  }

  indexOf({ value, ...look }: SheetCell): number {
    // Without its quote, such text would turn into a formula as soon as someone edits the cell.
    const isQuoted = typeof value === "string" && /^\s*[=+\-@]/.test(value);
    const key = JSON.stringify([look.format, !look.isBold, !look.isRight, !look.wraps, isQuoted]);
    const known = this.looks.get(key) ?? { index: this.looks.size, look, isQuoted };
    this.looks.set(key, known);
    return known.index;
  }

  part(): Markup {
    const looks = [...this.looks.values()];
    const formats = [...new Set(looks.flatMap(({ look }) => look.format ?? []))];
    const codes = formats.map((formatCode, i) => tag("numFmt", { numFmtId: FIRST_FORMAT + i, formatCode }));
    const font = (isBold: boolean): Markup =>
      tag("font", {}, isBold && tag("b"), tag("sz", { val: 11 }), tag("name", { val: "Calibri" }));
    const fill = (patternType: string): Markup => tag("fill", {}, tag("patternFill", { patternType }));
    const plain = { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 };
    const cells = looks.map(({ look: { format, isBold, isRight, wraps }, isQuoted }) => {
      const own = { numFmtId: format ? FIRST_FORMAT + formats.indexOf(format) : 0, fontId: Number(!!isBold), xfId: 0 };
      const applied = { quotePrefix: Number(isQuoted), applyNumberFormat: 1, applyFont: 1, applyAlignment: 1 };
      const alignment = { horizontal: isRight ? "right" : undefined, vertical: "top", wrapText: Number(!!wraps) };
      return tag("xf", { ...plain, ...own, ...applied }, tag("alignment", alignment));
    });
    return tag(
      "styleSheet",
      MAIN,
      codes.length > 0 && counted("numFmts", codes),
      counted("fonts", [font(false), font(true)]),
      counted("fills", [fill("none"), fill("gray125")]),
      counted("borders", [tag("border")]),
      counted("cellStyleXfs", [tag("xf", plain)]),
      counted("cellXfs", cells),
      counted("cellStyles", [tag("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })]),
    );
  }
}

function cellOf(cell: SheetCell, r: string, styles: Styles): Content {
  const { value } = cell;
  if (value === "") return undefined;
  const place = { r, s: styles.indexOf(cell) };
  if (typeof value === "number") return tag("c", place, tag("v", {}, String(value)));
  // Excel reads _x000A_ as the character of that number.
  const text = value.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_").slice(0, LONGEST_TEXT);
  return tag("c", { ...place, t: "inlineStr" }, tag("is", {}, tag("t", { "xml:space": "preserve" }, text)));
}

function sheetPart({ rows, widths, hasTitles }: Sheet, styles: Styles): Markup {
  const pane = tag("pane", { ySplit: 1, topLeftCell: "A2", activePane: "bottomLeft", state: "frozen" });
  const columns = widths.map((width, i) => tag("col", { min: i + 1, max: i + 1, width, customWidth: 1 }));
  const data = rows.map((cells, row) => {
    const written = cells.map((cell, column) => cellOf(cell, `${columnName(column)}${row + 1}`, styles));
    return tag("row", { r: row + 1 }, written);
  });
  return tag(
    "worksheet",
    MAIN,
    tag("sheetPr", {}, tag("pageSetUpPr", { fitToPage: 1 })),
    tag("sheetViews", {}, tag("sheetView", { workbookViewId: 0 }, hasTitles && pane)),
    tag("cols", {}, columns),
    tag("sheetData", {}, data),
    tag("pageSetup", { orientation: "landscape", fitToHeight: 0 }),
  );
}

function relationsPart(targets: readonly (readonly [kind: string, path: string])[]): Markup {
  const relations = targets.map(([kind, Target], i) =>
    tag("Relationship", { Id: `rId${i + 1}`, Type: `${RELATIONS}/${kind}`, Target }),
  );
  return tag("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, relations);
}

function typesPart(targets: readonly (readonly [kind: string, path: string])[]): Markup {
  const prefix = "application/vnd.openxmlformats-";
  return tag(
    "Types",
    { xmlns: `${SCHEMAS}/package/2006/content-types` },
    tag("Default", { Extension: "rels", ContentType: `${prefix}package.relationships+xml` }),
    tag("Default", { Extension: "xml", ContentType: "application/xml" }),
    targets.map(([kind, path]) =>
      tag("Override", { PartName: `/xl/${path}`, ContentType: `${prefix}officedocument.spreadsheetml.${kind}+xml` }),
    ),
  );
}

export function xlsxOf(sheets: readonly Sheet[]): Uint8Array {
  const styles = new Styles();
  const paths = sheets.map((_, i) => `worksheets/sheet${i + 1}.xml`);
  const targets = [...paths.map((path) => ["worksheet", path] as const), ["styles", "styles.xml"] as const];
  const names = sheets.map(({ name }, i) => tag("sheet", { name, sheetId: i + 1, "r:id": `rId${i + 1}` }));
  const view = tag("bookViews", {}, tag("workbookView"));
  const parts: Record<string, Markup> = {
    "[Content_Types].xml": typesPart([["sheet.main", "workbook.xml"], ...targets]),
    "_rels/.rels": relationsPart([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": tag("workbook", { ...MAIN, "xmlns:r": RELATIONS }, view, tag("sheets", {}, names)),
    "xl/_rels/workbook.xml.rels": relationsPart(targets),
    ...Object.fromEntries(sheets.map((sheet, i) => [`xl/${paths[i]}`, sheetPart(sheet, styles)])),
    "xl/styles.xml": styles.part(),
  };
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  const files = Object.entries(parts).map(([path, { markup }]) => [path, strToU8(declaration + markup)]);
  return zipSync(Object.fromEntries(files), { mtime: DATE });
}
