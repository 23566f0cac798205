// A report to send, as data. The page and the workbook are two views of it.
import type { Table } from "../columns.js";

export interface Section {
  /** In the report's own words, and short enough to name a sheet. */
  readonly title: string;
  /** Sentences under the title. */
  readonly lead?: readonly string[];
  /** Lines whose indents matter. */
  readonly outline?: readonly string[];
  /** SVG text. */
  readonly chart?: string;
  readonly caption?: string;
  readonly table?: Table;
  /** The numbers behind the chart, which the workbook has in place of `table`. */
  readonly data?: Table;
  /** Sentences at the end. */
  readonly notes?: readonly string[];
}

/** All that is said of one job. */
export interface Chapter {
  readonly title: string;
  readonly sections: readonly Section[];
  readonly assumptions: readonly string[];
  /** The model, as an outline. */
  readonly model: readonly string[];
  /** As JSON. Absent if it is too large to hold. */
  readonly job?: string;
}

export interface Input {
  readonly name: string;
  /** Absent for a stream, which cannot be read again. */
  readonly sha256?: string;
}

export interface Document {
  readonly version: string;
  /** As it could be typed again. */
  readonly command: string;
  readonly inputs: readonly Input[];
  readonly warnings: readonly string[];
  readonly chapters: readonly Chapter[];
}

export const titleOf = ({ chapters }: Document): string =>
  chapters.length === 1 ? chapters[0].title : `${chapters.length} jobs`;

/** What was run, and on what, as names and values. */
export const provenanceOf = ({ version, command, inputs }: Document): [string, string][] => [
  ["Made by", `shotnoise ${version}`],
  ["Command", command],
  ...inputs.flatMap(({ name, sha256 }): [string, string][] => [
    ["Input", name],
    ...(sha256 ? [["Its SHA-256", sha256] satisfies [string, string]] : []),
  ]),
];
