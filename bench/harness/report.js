import { availableParallelism, cpus } from "node:os";
import { median } from "./tools.js";

const digits = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

/** The order of the tables. Any other follows these. */
const ORDER = ["Desk work", "Pricing", "One quantile", "Kernels", "Throughput"];

function duration(milliseconds) {
  if (milliseconds >= 1000) return `${digits(milliseconds / 1000)} s`;
  if (milliseconds >= 1) return `${digits(milliseconds)} ms`;
  return milliseconds >= 1e-3 ? `${digits(milliseconds * 1e3)} µs` : `${digits(milliseconds * 1e6)} ns`;
}

export function hardware() {
  const processor = cpus()[0]?.model.trim() ?? "unknown processor";
  return `${processor}, ${availableParallelism()} cores, ${process.platform} ${process.arch}, Node ${process.versions.node}`;
}

const times = (ratio) => `${digits(ratio)}×`;

/** The median, in bold if it misses its target, and the range. */
function spread(values, show, isMet) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)];
  return [isMet(middle) ? show(middle) : `**${show(middle)}**`, values.length > 1 && `${show(least)} to ${show(most)}`];
}

function figureCells({ unit, atMost }, figures) {
  const show = unit === "×" ? times : (value) => `${digits(value)} ${unit}`;
  const [value, Range] = spread(figures, show, (figure) => !(figure > atMost));
  return { [unit === "×" ? "Ratio" : "Ours"]: value, Range, Target: atMost && `≤ ${show(atMost)}` };
}

function contestCells({ against, target }, results) {
  const column = (field) => results.map((result) => result[field]);
  const [Ratio, Range] = spread(column("ratio"), times, (ratio) => !(ratio < target));
  const settings = [...new Set(column("setting").filter(Boolean))].join(" or ");
  return {
    Against: settings ? `${against}: ${settings}` : against,
    Ours: duration(median(column("ours"))),
    Theirs: duration(median(column("peer"))),
    Ratio,
    Range,
    Target: target && `≥ ${times(target)}`,
  };
}

function cellsOf({ row, results }) {
  const named = { Work: row.name, Against: row.against };
  if (results.some(({ failed }) => failed)) return { ...named, Ours: "FAILED" };
  const skipped = results.find((result) => result.skipped)?.skipped;
  if (skipped) return { ...named, Against: `skipped: ${skipped}` };
  const figures = results.map(({ figure }) => figure);
  return { ...named, ...("figure" in results[0] ? figureCells(row, figures) : contestCells(row, results)) };
}

/** As prettier lays a table out, and without the columns that are empty. */
function markdownTable(rows) {
  const columns = ["Work", "Against", "Ours", "Theirs", "Ratio", "Range", "Target"]
    .filter((title) => rows.some((row) => row[title]))
    .map((title) => {
      const cells = rows.map((row) => row[title] || "");
      const width = Math.max(...[title, ...cells].map((cell) => cell.length));
      const isText = title === "Work" || title === "Against";
      const rule = (isText ? "" : ":").padStart(width, "-");
      return [title, rule, ...cells].map((cell) => (isText ? cell.padEnd(width) : cell.padStart(width)));
    });
  return columns[0].map((_, line) => `| ${columns.map((cells) => cells[line]).join(" | ")} |\n`).join("");
}

/** @param measured Each row, with its result in each run. */
export function formatTables(measured) {
  const place = (table) => [...ORDER, ""].findIndex((start) => table.startsWith(start));
  return [...new Set(measured.map(({ row }) => row.table))]
    .sort((a, b) => place(a) - place(b))
    .map((table) => `## ${table}\n\n${markdownTable(measured.filter(({ row }) => row.table === table).map(cellsOf))}`)
    .join("\n");
}
