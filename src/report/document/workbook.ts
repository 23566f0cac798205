// A report's tables as sheets. A number has every digit, and is shown with those that the page shows.
import { cellText, type Cell, type Table } from "../columns.js";
import { provenanceOf, titleOf, type Document, type Section } from "./document.js";
import { xlsxOf, type Sheet, type SheetCell } from "./xlsx.js";

const [NARROWEST, WIDEST] = [10, 90];
const ABOUT_WIDTHS = [14, 120];

/** The format under which a number reads as this text does. A mark after it is kept. */
function formatOf(text: string): string {
  const [, decimals = "", exponent, percent = "", mark] = /(\.\d+)?(e-?\d+)?(%)?(\*)?$/.exec(text) ?? [];
  const places = decimals.replace(/\d/g, "0");
  return (exponent ? `0${places}E+00` : `#,##0${places}`) + percent + (mark ? `"${mark}"` : "");
}

function sheetCell(cell: Cell, isRight: boolean): SheetCell {
  if (typeof cell !== "string" && Number.isFinite(cell.value))
    return { value: cell.value, format: formatOf(cell.text) };
  const value = cellText(cell).trimEnd();
  return { value, isRight, wraps: value.length > WIDEST };
}

function sheetOf(name: string, table: Table, { lead = [], outline = [], caption = "", notes = [] }: Section): Sheet {
  const { rows, alignments } = table;
  const cells = rows.map((row, i): SheetCell[] =>
    typeof row === "string"
      ? [{ value: row, isBold: true }]
      : row.map((cell, column) => ({ ...sheetCell(cell, alignments[column] !== "<"), isBold: i === 0 })),
  );
  const widths = Array.from(alignments, (_, column) => {
    const lengths = rows.map((row) => (typeof row === "string" ? 0 : cellText(row[column] ?? "").length));
    return Math.min(lengths.reduce((a, b) => Math.max(a, b), NARROWEST) + 3, WIDEST);
  });
  const sentences = ["", ...lead, ...outline, ...(table.notes ?? []), ...notes, caption].map((value) => [{ value }]);
  return { name, rows: [...cells, ...sentences], widths, hasTitles: true };
}

function aboutSheet(document: Document): Sheet {
  const { warnings, chapters } = document;
  const block = (name: string, lines: readonly string[]): string[][] => [
    [],
    ...lines.map((line, i) => [i === 0 ? name : "", line]),
  ];
  const rows = [
    ["Title", titleOf(document)],
    ...block("Warnings", warnings.length > 0 ? warnings : ["None."]),
    ...chapters.flatMap(({ title, assumptions, model }, i) => [
      ...(chapters.length > 1 ? block(`Job ${i + 1}`, [title]) : []),
      ...block("Assumptions", assumptions),
      ...block("Model", model),
    ]),
    [],
    ...provenanceOf(document),
  ];
  const cells = rows.map((row) => row.map((value, column) => ({ value, isBold: column === 0, wraps: true })));
  return { name: "About", rows: cells, widths: ABOUT_WIDTHS };
}

export function workbookOf(document: Document): Uint8Array {
  const { chapters } = document;
  const uses = new Map<string, number>();
  const sheets = chapters.flatMap(({ sections }, job) =>
    sections.flatMap((section) => {
      const table = section.data ?? section.table;
      if (!table) return [];
      const name = chapters.length > 1 ? `${job + 1} ${section.title}` : section.title;
      const count = (uses.get(name) ?? 0) + 1;
      uses.set(name, count);
      return [sheetOf(count > 1 ? `${name} ${count}` : name, table, section)];
    }),
  );
  return xlsxOf([aboutSheet(document), ...sheets]);
}
