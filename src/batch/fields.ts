// Finding the number in a job that a column's name stands for.
import { describe, ModelError, pathTo } from "../model/errors.js";

/** The way from a job down to one of its numbers. */
export type Field = readonly (string | number)[];

const LISTED = 12;

export const pathOf = (field: Field): string => field.reduce<string>(pathTo, "");

/** Calls `visit` for each number of the model and the queries, until it returns true. The field is only lent. */
function someField(job: object, visit: (field: Field) => boolean): boolean {
  const field: (string | number)[] = [];
  const enter = (value: unknown, key: string | number): boolean => {
    field.push(key);
    let done = typeof value === "number" && visit(field);
    if (Array.isArray(value)) done = value.some(enter);
    else if (typeof value === "object" && value !== null) done = Object.entries(value).some(([k, v]) => enter(v, k));
    field.pop();
    return done;
  };
  return Object.entries(job).some(([key, value]) => (key === "model" || key === "queries") && enter(value, key));
}

/** The first fields of a job that pass a test. */
export function fieldsOf(job: object, most: number, passes: (field: Field) => boolean = () => true): Field[] {
  const found: Field[] = [];
  someField(job, (field) => passes(field) && found.push([...field]) >= most);
  return found;
}

/** The fields whose path is `name` or ends in it, in any letter case. A whole path wins over the end of a longer one. */
export function fieldsNamed(job: object, name: string): Field[] {
  const keys = name
    .replace(/\[(\d+)\]/g, ".$1")
    .toLowerCase()
    .replace(/[\s_]/g, "")
    .split(".");
  const endsSo = (field: Field): boolean =>
    keys.every((key, i) => String(field[field.length - keys.length + i]).toLowerCase() === key);
  const found = fieldsOf(job, LISTED + 1, (field) => field.length >= keys.length && endsSo(field));
  if (found.length < 2) return found;
  const whole = fieldsOf(job, 1, (field) => field.length === keys.length && endsSo(field));
  return whole.length > 0 ? whole : found;
}

function listFields(fields: readonly Field[]): string {
  return fields.slice(0, LISTED).map(pathOf).join(", ") + (fields.length > LISTED ? ", …" : "");
}

/** @throws {ModelError} Unless each name stands for one number of the job, and no two for the same. */
export function findFields(job: object, names: readonly string[]): Field[] {
  const taken = new Map<string, string>();
  return names.map((name) => {
    const refuse = (allowed: string): ModelError => new ModelError("a column's name", name, allowed);
    const found = fieldsNamed(job, name);
    if (found.length > 1) throw refuse(`enough of a path to choose between ${listFields(found)}`);
    if (found.length === 0) {
      throw refuse(
        `the path, or the end of the path, of a number in the job: ${listFields(fieldsOf(job, LISTED + 1))}`,
      );
    }
    const path = pathOf(found[0]);
    if (taken.has(path)) throw refuse(`a field of its own, but ${describe(taken.get(path))} sets ${path} too`);
    taken.set(path, name);
    return found[0];
  });
}
