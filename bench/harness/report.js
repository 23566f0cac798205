import { availableParallelism, cpus } from "node:os";

const WIDTHS = [58, 30, 9, 9, 9, 10, 6];

const line = (cells) => `| ${WIDTHS.map((width, i) => (cells[i] ?? "").padEnd(width)).join(" | ")} |`;
const digits = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
const verdict = (met) => (met ? "met" : "missed");

function duration(milliseconds) {
  if (milliseconds >= 1000) return `${digits(milliseconds / 1000)} s`;
  if (milliseconds >= 1) return `${digits(milliseconds)} ms`;
  return milliseconds >= 1e-3 ? `${digits(milliseconds * 1e3)} µs` : `${digits(milliseconds * 1e6)} ns`;
}

export function hardware() {
  const processor = cpus()[0]?.model.trim() ?? "unknown processor";
  return `${processor}, ${availableParallelism()} cores, ${process.platform} ${process.arch}, Node ${process.versions.node}`;
}

/** The head of a Markdown table. */
export function formatHeader() {
  const titles = ["Work", "Against", "Ours", "Theirs", "Ratio", "Target", ""];
  return `${line(titles)}\n${line(WIDTHS.map((width) => "-".repeat(width)))}`;
}

export function formatResult(row, result) {
  if (result.failed) return line([row.name, row.against, "", "", "", "", "FAILED"]);
  if (result.skipped) return line([row.name, `skipped: ${result.skipped}`]);
  if ("figure" in result) {
    const show = (value) => `${digits(value)}${row.unit === "×" ? "" : " "}${row.unit}`;
    const bound = row.atMost === undefined ? [] : [`≤ ${show(row.atMost)}`, verdict(result.figure <= row.atMost)];
    return line([row.name, row.against, show(result.figure), "", "", ...bound]);
  }
  const target = row.target === undefined ? [] : [`≥ ${digits(row.target)}×`, verdict(result.ratio >= row.target)];
  const against = result.peerName ? `${row.against}: ${result.peerName}` : row.against;
  return line([row.name, against, duration(result.ours), duration(result.peer), `${digits(result.ratio)}×`, ...target]);
}
