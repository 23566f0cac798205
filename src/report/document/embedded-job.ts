// A job inside a report, as a block of data that a browser never runs.
import { tag, type Markup } from "../../charts/markup.js";

export const DOCTYPE = "<!doctype html>";
const JOB = /<script type="application\/json" class="job">([^<]*)<\/script>/g;

/** A script's text takes no entities. JSON's own escapes keep a title from closing it. */
export function jobElement(json: string): Markup {
  const markup = json.replace(/[<>&]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);
  return tag("script", { type: "application/json", class: "job" }, { markup });
}

/** The JSON of each job in a report, or undefined if the file is no page. */
export function jobsIn(file: Uint8Array): string[] | undefined {
  const decoder = new TextDecoder();
  if (decoder.decode(file.subarray(0, DOCTYPE.length)).toLowerCase() !== DOCTYPE) return undefined;
  return Array.from(decoder.decode(file).matchAll(JOB), ([, json]) => json);
}
