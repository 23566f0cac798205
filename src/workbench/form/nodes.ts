// Any node of a job as a group of fields. It takes any JSON, so that a wrong job can be mended where it is wrong.
import { isFields, lookUp, pathText, type Fields, type Path } from "../job/paths.js";
import { MOST_ITEMS } from "../job/queries.js";
import { inWords } from "../pricing/figures.js";
import { element, type Child } from "../view/dom.js";
import type { Editor } from "./editor.js";
import { field } from "./field.js";
import { variantMenu } from "./variants.js";
import { NODES, type FieldSpec, type NodeSpec } from "./vocabulary.js";

export const specOf = ({ type }: Fields): NodeSpec =>
  lookUp(NODES, type) ?? { label: typeof type === "string" ? inWords(type) : "Terms", fields: {} };

export function group(path: Path, heading: Child[], ...body: Child[]): HTMLFieldSetElement {
  return element("fieldset", { "data-path": pathText(path) }, element("legend", {}, ...heading), ...body);
}

export function nodeGroup(editor: Editor, path: Path, node: Fields, { label, holds }: FieldSpec): HTMLElement {
  const kind = holds ? variantMenu(editor, path, holds, label) : "type" in node && specOf(node).label;
  return group(path, [element("span", {}, label), kind], ...fieldsOf(editor, path, node));
}

function control(editor: Editor, path: Path, value: unknown, spec: FieldSpec): HTMLElement[] {
  if (isFields(value)) return [nodeGroup(editor, path, value, spec)];
  if (!Array.isArray(value)) return [field(path, spec, value, (typed) => editor.set(path, typed))];
  if (value.length > MOST_ITEMS) {
    const summary = `${spec.label}: a list of ${value.length.toLocaleString("en")}`;
    return [element("div", { class: "quiet", "data-path": pathText(path) }, summary)];
  }
  if (value.every((item) => typeof item !== "object")) {
    return [field(path, { list: "always", ...spec }, value, (typed) => editor.set(path, typed))];
  }
  return value.flatMap((item, i) => control(editor, [...path, i], item, { label: `${spec.label} ${i + 1}` }));
}

/** @param except Fields that are shown elsewhere. */
export function fieldsOf(
  editor: Editor,
  path: Path,
  node: Fields,
  except: readonly string[] = [],
  { fields } = specOf(node),
): HTMLElement[] {
  return [...new Set([...Object.keys(fields), ...Object.keys(node)])]
    .filter((name) => name !== "type" && !except.includes(name))
    .flatMap((name) => control(editor, [...path, name], node[name], lookUp(fields, name) ?? { label: inWords(name) }));
}
