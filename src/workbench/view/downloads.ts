// The job and its results as files.
import type { OpenJob } from "../job/queries.js";
import type { Answers } from "../pricing/answers.js";
import type { Curves } from "../pricing/curves.js";
import type { Figure } from "../pricing/figures.js";
import { element } from "./dom.js";

type Cell = string | number | undefined;

/** A spreadsheet may start a cell after a semicolon too, and skips blanks before it looks for a formula. */
function csvCell(cell: Cell): string {
  if (cell === undefined || (typeof cell === "number" && cell !== -Infinity)) return String(cell ?? "");
  const text = String(cell)
    .replace(/\p{Cc}/gu, " ")
    .replace(/(^|;)(?=[\s"]*[-+=@－＋＝＠])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function curveRows({ exceedance: { periods, aggregate, occurrence, loaded } }: Curves): Cell[][] {
  const read = (loss: number | null | undefined): Cell => (typeof loss === "number" ? +loss.toPrecision(3) : undefined);
  const rows = (name: string, net: typeof aggregate, gross?: typeof aggregate): Cell[][] =>
    periods
      .slice(1)
      .map((period, i) => [name, `1 in ${period} loss`, read(net[i + 1]), "", read(gross?.[i + 1]), "", ""]);
  return [...rows("AEP curve", aggregate, loaded), ...(occurrence ? rows("OEP curve", occurrence) : [])];
}

/** Figures keep every digit, beside their errors. The curves have the three digits that their grid has earned. */
export function resultsCsv(title: string, { answers }: Answers, curves?: Curves): string {
  const cells = (figure?: Figure): Cell[] => [
    figure?.value,
    figure?.mostDigits === undefined ? figure?.error : undefined,
  ];
  const figures = answers.flatMap(({ query, net, gross, fault }): Cell[][] => [
    ...(gross.length > 0 ? gross : net).map(({ group, name }, i) => [
      group,
      name,
      ...cells(net[i]),
      ...cells(gross[i]),
      "",
    ]),
    ...(fault ? [["", query.type, "", "", "", "", fault.message]] : []),
  ]);
  const rows = [
    ["model", "of", "figure", "real-world", "real-world error", "loaded", "loaded error", "failure"],
    ...[...figures, ...(curves ? curveRows(curves) : [])].map((cells) => [title, ...cells]),
  ];
  // Excel needs the byte-order mark to read UTF-8.
  return `\ufeff${rows.map((cells) => `${cells.map(csvCell).join(",")}\r\n`).join("")}`;
}

export const jobJson = (job: OpenJob): string => `${JSON.stringify(job, null, 2)}\n`;

export function download(title: string, extension: "json" | "csv", text: string): void {
  const words = title.replace(/\.\w{1,4}$/, "").match(/[\p{L}\p{N}]+/gu) ?? ["model"];
  const name = `${words.join("-").toLowerCase().slice(0, 60)}-${extension === "json" ? "job" : "results"}.${extension}`;
  const href = URL.createObjectURL(new Blob([text], { type: extension === "json" ? "application/json" : "text/csv" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
