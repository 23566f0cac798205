// Any node of a job as a group of fields. It takes any JSON, so that a wrong job can be mended where it is wrong.
import { isFields, lookUp, pathText, type Fields, type Path } from "../job/paths.js";
import { MOST_ITEMS } from "../job/queries.js";
import { element, type Child } from "../view/dom.js";
import type { Editor } from "./editor.js";
import { field } from "./field.js";
import { variantMenu, VARIANTS } from "./variants.js";
import { inWords, NODES, type FieldSpec, type NodeSpec } from "./vocabulary.js";

const WORDS = ["name", "names", "label", "driver"];

export const specOf = ({ type }: Fields): NodeSpec =>
  lookUp(NODES, type) ?? { label: typeof type === "string" ? inWords(type) : "Terms", fields: {} };

export function group(path: Path, heading: Child[], ...body: Child[]): HTMLFieldSetElement {
  return element("fieldset", { "data-path": pathText(path) }, element("legend", {}, ...heading), ...body);
}

export function nodeGroup(editor: Editor, path: Path, node: Fields, spec: FieldSpec): HTMLElement {
  const { label, holds } = spec;
  const kind = holds ? variantMenu(editor, path, holds, spec) : "type" in node && specOf(node).label;
  // A distortion and a query can both be "tvar".
  const own = holds && lookUp(VARIANTS[holds], node.type);
  return group(path, [element("span", {}, label), kind], ...fieldsOf(editor, path, node, [], own));
}

function control(editor: Editor, path: Path, value: unknown, spec: FieldSpec): HTMLElement[] {
  if (isFields(value)) return [nodeGroup(editor, path, value, spec)];
  if (value === undefined && spec.holds && spec.blank) return [nodeGroup(editor, path, {}, spec)];
  if (!Array.isArray(value)) return [field(path, spec, value, (typed) => editor.set(path, typed))];
  if (value.length > MOST_ITEMS) {
    const summary = `${spec.label}: a list of ${value.length.toLocaleString("en")}`;
    return [element("div", { class: "quiet", "data-path": pathText(path) }, summary)];
  }
  if (!spec.isText && value.every((item) => typeof item !== "object")) {
    return [field(path, { list: "always", ...spec }, value, (typed) => editor.set(path, typed))];
  }
  return value.flatMap((item, i) =>
    control(editor, [...path, i], item, { label: `${spec.label} ${i + 1}`, isText: spec.isText, plain: spec.isText }),
  );
}

/** @param except Fields that are shown elsewhere. */
export function fieldsOf(
  editor: Editor,
  path: Path,
  node: Fields,
  except: readonly string[] = [],
  { fields } = specOf(node),
): HTMLElement[] {
  const names = [...new Set([...Object.keys(fields), ...Object.keys(node)])].filter(
    (name) => name !== "type" && !except.includes(name),
  );
  const isFolded = (name: string): boolean => Boolean(lookUp(fields, name)?.rare) && node[name] === undefined;
  const controls = (folded: boolean): HTMLElement[] =>
    names
      .filter((name) => isFolded(name) === folded)
      .flatMap((name) =>
        control(
          editor,
          [...path, name],
          node[name],
          lookUp(fields, name) ?? { label: inWords(name), isText: WORDS.includes(name) },
        ),
      );
  const more = controls(true);
  return [
    ...controls(false),
    ...(more.length > 0 ? [element("details", {}, element("summary", {}, "More terms"), ...more)] : []),
  ];
}
