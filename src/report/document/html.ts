// A report as one page, which loads nothing and runs nothing.
import { tag, type Content, type Markup } from "../../charts/markup.js";
import { cellText, pointOf, type Cell, type Row, type Table } from "../columns.js";
import { provenanceOf, titleOf, type Chapter, type Document, type Section } from "./document.js";
import { DOCTYPE, jobElement } from "./embedded-job.js";
import { STYLE } from "./style.js";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";
/** A table of more columns gets smaller type, and one of fewer rows is kept on one page. */
const [USUAL_COLUMNS, SHORT_ROWS] = [7, 12];
const MOST_DECIMALS = 10;
/** A longer job is held, but not shown. */
const SHOWN_JOB = 20_000;

const classes = (...names: (string | false | undefined)[]): string | undefined =>
  names.filter(Boolean).join(" ") || undefined;
const paragraphs = (lines: readonly string[] = [], name?: string): Content =>
  lines.map((line) => tag("p", { class: name }, line));
const list = (lines: readonly string[]): Markup =>
  tag(
    "ul",
    {},
    lines.map((line) => tag("li", {}, line)),
  );
const section = (title: string, ...content: Content[]): Markup => tag("section", {}, tag("h2", {}, title), content);

/** In digits, of which a point is about half. Padding each number to the longest lines up their points. */
function widthPastPoint(cell: Cell): number {
  const end = cellText(cell).slice(pointOf(cellText(cell)));
  return end.length - (end.startsWith(".") ? 0.5 : 0);
}

/** Only such a word is broken, since it would push its table off the page. */
const isLong = (cell: Cell): boolean => /\S{24}/.test(cellText(cell));

function tableOf({ rows: [titles, ...rows], alignments }: Table): Markup {
  // A terminal indents some tables whole. Only what is indented past the first row lies under a heading.
  const depthOf = (row: Row): number => cellText([row].flat()[0] ?? "").search(/[^ *]|$/);
  const margin = depthOf(titles);
  const figures = rows.filter((row) => typeof row !== "string");
  const longest = Array.from(alignments, (_, column) =>
    figures.reduce((most, row) => Math.max(most, widthPastPoint(row[column] ?? "")), 0),
  );
  const cellsOf = (cells: readonly Cell[], isTitle: boolean): Content =>
    Array.from(alignments, (alignment, column) => {
      const cell = cells[column] ?? "";
      const scope = isTitle ? "col" : column === 0 ? "row" : undefined;
      const isInner = scope === "row" && depthOf(cells) > margin;
      const names = classes(alignment !== "<" && "number", isInner && "inner", isLong(cell) && "long");
      const room = alignment === "." && !isTitle ? Math.min(longest[column], MOST_DECIMALS) - widthPastPoint(cell) : 0;
      const style = room > 0 ? `padding-right: calc(0.55em + ${room}ch)` : undefined;
      return tag(scope ? "th" : "td", { scope, class: names, style }, cellText(cell).trim());
    });
  const body = rows.map((row, i) => {
    if (typeof row !== "string") return tag("tr", { class: classes(rows[i - 1] === "" && "gap") }, cellsOf(row, false));
    return (
      row !== "" && tag("tr", { class: "group" }, tag("th", { colspan: alignments.length, class: "long" }, row.trim()))
    );
  });
  const table = tag(
    "table",
    { class: classes(alignments.length > USUAL_COLUMNS && "wide", rows.length <= SHORT_ROWS && "short") },
    tag("thead", {}, tag("tr", {}, cellsOf([titles].flat(), true))),
    tag("tbody", {}, body),
  );
  return tag("div", { class: "table" }, table);
}

const sectionOf = ({ title, lead, outline, chart, caption, table, notes = [] }: Section): Markup =>
  section(
    title,
    paragraphs(lead, "lead"),
    outline && tag("pre", {}, outline.join("\n")),
    chart && tag("figure", {}, { markup: chart }, caption && tag("figcaption", {}, caption)),
    table && tableOf(table),
    paragraphs([...(table?.notes ?? []), ...notes], "note"),
  );

function jobOf({ job }: Chapter, isAlone: boolean): Content {
  if (job === undefined) return tag("p", {}, "The job is too large to hold here. The command below makes it again.");
  const isShown = job.length <= SHOWN_JOB;
  const use = isAlone
    ? ["This file holds the job. To price it again, give this file to ", tag("code", {}, "shotnoise price"), "."]
    : "This file holds the job as JSON.";
  const shown = isShown && tag("pre", {}, JSON.stringify(JSON.parse(job), undefined, 2));
  return [tag("p", {}, use), shown && tag("details", {}, tag("summary", {}, "The job"), shown), jobElement(job)];
}

function chapterOf(chapter: Chapter, isAlone: boolean): Markup {
  const { title, sections, assumptions, model } = chapter;
  const inputs = [list(assumptions), tag("pre", {}, model.join("\n")), jobOf(chapter, isAlone)];
  const heading = !isAlone && tag("h1", {}, title);
  return tag("article", {}, heading, sections.map(sectionOf), section("Inputs and assumptions", inputs));
}

export function htmlOf(document: Document): string {
  const { chapters, warnings, inputs } = document;
  const isAlone = chapters.length === 1;
  const head = [
    tag("meta", { charset: "utf-8" }),
    tag("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    tag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    tag("title", {}, titleOf(document)),
    tag("style", {}, { markup: STYLE }),
  ];
  const source = `From ${inputs.map(({ name }) => name).join(", ")}.${warnings.length > 0 ? "" : " Warnings: none."}`;
  const provenance = provenanceOf(document).map(([name, value]) => [tag("dt", {}, name), tag("dd", {}, value)]);
  const body = tag(
    "body",
    { class: classes(!isAlone && "several") },
    tag("header", {}, tag("h1", {}, titleOf(document)), paragraphs([source], "note")),
    warnings.length > 0 && tag("section", { class: "warnings" }, tag("h2", {}, "Warnings"), list(warnings)),
    chapters.map((chapter) => chapterOf(chapter, isAlone)),
    section("How this was made", tag("dl", {}, provenance)),
  );
  return `${DOCTYPE}\n${tag("html", { lang: "en" }, tag("head", {}, head), body).markup}\n`;
}
