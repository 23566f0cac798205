// A model as a flat run of groups, from the inside out: arrivals, claim size, time, layers and loading.
import { isFields, lookUp, valueAt, type Fields, type Path } from "../job/paths.js";
import { button, element } from "../view/dom.js";
import type { Editor } from "./editor.js";
import { fieldsOf, group, nodeGroup, specOf } from "./nodes.js";
import { SEVERITIES } from "./vocabulary.js";

const MOST_PARTS = 12;

const isSeverity = ({ type, components }: Fields): boolean =>
  type === "discrete" ||
  lookUp(SEVERITIES, type) !== undefined ||
  (Array.isArray(components) && components.every((part) => isFields(part) && isSeverity(part)));

const innermost = (model: unknown): unknown => (isFields(model) && model.model ? innermost(model.model) : model);

/** The fields of an Esscher measure that have no meaning for its model, unless the job has them. */
function idleLoadings(node: Fields): string[] {
  const inner = innermost(node);
  const [type, arrivals] = [valueAt(inner, ["type"]), valueAt(inner, ["arrivals", "type"])];
  const idle = arrivals === "cox" || type === "portfolio" ? [] : type === "shotNoise" ? ["theta"] : ["theta", "tilt"];
  return idle.filter((name) => !(name in node));
}

function groupsOf(editor: Editor, path: Path, node: Fields): HTMLElement[] {
  if (isSeverity(node)) return [nodeGroup(editor, path, node, { label: "Loss", holds: "severity" })];
  const { label, fields } = specOf(node);
  const { parts } = node;
  // The columns of a table are data, not parameters.
  if ("starts" in node)
    return [group(path, [label], element("p", { class: "quiet" }, "Its losses are as they were read."))];
  if (Array.isArray(parts) && parts.length <= MOST_PARTS && parts.every(isFields)) {
    return parts.map((part, i) =>
      group(
        [],
        [String(valueAt(node.names, [i]) ?? `Part ${i + 1}`)],
        ...groupsOf(editor, [...path, "parts", i], part),
      ),
    );
  }
  const hoisted = ["model", "arrivals", "severity"].filter((name) => isFields(node[name]));
  const inner = hoisted.flatMap((name) => {
    const [place, child] = [[...path, name], node[name] as Fields];
    return name === "model"
      ? groupsOf(editor, place, child)
      : nodeGroup(editor, place, child, fields[name] ?? { label });
  });
  const own = fieldsOf(editor, path, node, [...hoisted, ...(node.type === "esscher" ? idleLoadings(node) : [])]);
  return own.length > 0 ? [...inner, group(path, [label], ...own)] : inner;
}

export function modelForm(editor: Editor): HTMLElement[] {
  const model = editor.job().model as unknown as Fields;
  const groups = groupsOf(editor, ["model"], model);
  const hasLoading = (node: unknown): boolean =>
    isFields(node) && (node.type === "esscher" || node.type === "minimalMartingale" || hasLoading(node.model));
  const inner = [innermost(model)].find(isFields) ?? model;
  const hasNoRate =
    isSeverity(inner) || inner.type === "periodTable" || (isFields(inner.arrivals) && !("rate" in inner.arrivals));
  if (hasLoading(model) || hasNoRate) return groups;
  const add = (): void => editor.reshape(["model"], { type: "esscher", model: editor.job().model, psi: 1.1 });
  return [...groups, element("p", { class: "actions" }, button("Add a loading", add, { id: "model.psi" }))];
}
