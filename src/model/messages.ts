// Turns a schema's complaint into an error that names the field, its value and what is allowed.
import type { BaseIssue } from "valibot";
import { ModelError, pathTo } from "./errors.js";

const FIELD_LIST = "an object with the fields ";

/** Levenshtein's distance, whatever the letter case. */
function distance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, column) => column);
  for (const letter of first.toLowerCase()) {
    const next = [row[0] + 1];
    for (let i = 0; i < second.length; i++) {
      next.push(Math.min(next[i] + 1, row[i + 1] + 1, row[i] + (letter === second[i].toLowerCase() ? 0 : 1)));
    }
    row = next;
  }
  return row[second.length];
}

function unknownField(path: string, key: string, input: Record<string, unknown>, fields: string[]): ModelError {
  const meant = fields.find(
    (field) => !(field in input) && distance(key.slice(0, 40), field) <= Math.min(2, field.length / 2),
  );
  const hint = meant ? `Did you mean "${meant}"? ` : "";
  const known = fields.filter((field) => field !== "type").join(", ");
  return new ModelError(
    pathTo(path, key),
    input[key],
    `nothing, as this is an unknown field. ${hint}The fields are ${known}`,
  );
}

export function explain(issue: BaseIssue<unknown>, root: string): ModelError {
  const steps = issue.path ?? [];
  const last = steps.at(-1);
  const pathOf = (count: number): string =>
    steps.slice(0, count).reduce((path, step) => pathTo(path, step.key as string | number), root);
  if (last?.origin !== "key" || !issue.message.startsWith(FIELD_LIST)) {
    return new ModelError(pathOf(steps.length), last ? last.value : issue.input, issue.message);
  }
  // A misspelt field shows first as a missing one, so look for the stranger.
  const fields = issue.message.slice(FIELD_LIST.length).split(", ");
  const input = last.input as Record<string, unknown>;
  const stranger = Object.keys(input).find((key) => !fields.includes(key));
  if (stranger !== undefined) return unknownField(pathOf(steps.length - 1), stranger, input, fields);
  return new ModelError(pathOf(steps.length), undefined, "a value, as this field is required");
}
