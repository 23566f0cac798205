// A job with some of its numbers taken from a row. What a row leaves as it was stays the same object, so it is not
// checked again, and a model keeps its transforms.
import * as v from "valibot";
import { tasksOf, type Task } from "../jobs/evaluate.js";
import type { Job } from "../jobs/job.js";
import { isValidated, validateNode } from "../model/validate.js";
import type { Field } from "./fields.js";

type Node = Readonly<Record<string | number, unknown>>;

/** The keys below which something varies. A number is the index of a column. */
type Branches = Map<string | number, Branches | number>;

const ANYTHING = v.any();

/** Marks the nodes in a part of a checked job as checked. They are only ever put back in the same place. */
function trust(part: unknown): void {
  if (typeof part !== "object" || part === null || isValidated(part)) return;
  if ("type" in part) validateNode(ANYTHING, part);
  else if (Array.isArray(part) && typeof part[0] === "object") part.forEach(trust);
}

function branchesOf(fields: readonly Field[]): Branches {
  const root: Branches = new Map();
  fields.forEach((field, column) => {
    let branches = root;
    for (const key of field.slice(0, -1)) {
      if (!branches.has(key)) branches.set(key, new Map());
      branches = branches.get(key) as Branches;
    }
    branches.set(field[field.length - 1], column);
  });
  return root;
}

function trustFixedParts(node: Node, branches: Branches): void {
  for (const [key, part] of Array.isArray(node) ? node.entries() : Object.entries(node)) {
    const branch = branches.get(key);
    if (branch === undefined) trust(part);
    else if (typeof branch !== "number") trustFixedParts(part as Node, branch);
  }
}

/** `node` itself if the row changes nothing in it, or else a copy. */
function withRow(node: Node, branches: Branches, columns: readonly ArrayLike<unknown>[], row: number): Node {
  let copy: Record<string | number, unknown> | undefined;
  for (const [key, branch] of branches) {
    const part = typeof branch === "number" ? columns[branch][row] : withRow(node[key] as Node, branch, columns, row);
    if (Object.is(part, node[key])) continue;
    copy ??= (Array.isArray(node) ? [...node] : { ...node }) as Record<string | number, unknown>;
    copy[key] = part;
  }
  if (!copy) trust(node);
  return copy ?? node;
}

/** The tasks of a row. */
export type Template = (columns: readonly ArrayLike<unknown>[], row: number) => Task[];

/** @param job A checked job, as `tasksOf` returns it. */
export function templateOf(job: Job, fields: readonly Field[]): Template {
  const branches = branchesOf(fields);
  let last = job as unknown as Node;
  trustFixedParts(last, branches);
  return (columns, row) => {
    const checked = tasksOf(withRow(last, branches, columns, row));
    last = checked.job as unknown as Node;
    return checked.tasks;
  };
}

/** The job with each model of the one column. Neighbours that wrap the same object, as layers do, share its checked copy. */
export function templateOverModels(job: Job): Template {
  job.queries?.forEach(trust);
  let last: { written: unknown; checked: unknown } | undefined;
  return ([models], row) => {
    const model = models[row] as Node | null | undefined;
    const written = model?.model;
    if (last && written === last.written) return tasksOf({ ...job, model: { ...model, model: last.checked } }).tasks;
    const checked = tasksOf({ ...job, model });
    if ("model" in checked.job.model) {
      last = { written, checked: checked.job.model.model };
      trust(last.checked);
    }
    return checked.tasks;
  };
}
