// The job's contracts, and the levels of its risk measures.
import type { Query, TowerLayer } from "../../index.js";
import { isFields, valueAt, type Fields, type Path } from "../job/paths.js";
import { button, element } from "../view/dom.js";
import type { Editor } from "./editor.js";
import { fieldsOf, group, specOf } from "./nodes.js";
import { LAYER } from "./vocabulary.js";

const MOST_LAYERS = 12;

/** A figure of the model's total, such as its VaR, which needs no group of its own. */
const isMeasure = (query: Query): boolean =>
  ["premium", "standardDeviation", "quantile", "tvar", "returnPeriod"].includes(query.type) &&
  Object.keys(query).every((name) => name === "type" || name === "at");

const remover = (editor: Editor, path: Path, what: string): HTMLElement =>
  button("Remove", () => editor.reshape(path, undefined), { class: "link", "aria-label": `Remove ${what}` });

function towerGroups(editor: Editor, path: Path, tower: Fields, layers: readonly Fields[]): HTMLElement[] {
  const add = (): void => {
    const top = valueAt(editor.job(), [...path, "layers", layers.length - 1]) as TowerLayer;
    const retention = Number(top.retention) + Number(top.limit ?? top.retention) || 1;
    editor.reshape([...path, "layers", layers.length], { retention, limit: retention, reinstatements: [1] });
  };
  const groups = layers.map((layer, i) => {
    const [place, name] = [[...path, "layers", i], `Layer ${i + 1}`];
    const heading = [element("span", {}, name), remover(editor, layers.length > 1 ? place : path, name)];
    return group(place, heading, ...fieldsOf(editor, place, layer, [], LAYER));
  });
  if (layers.length < MOST_LAYERS) {
    groups[layers.length - 1].append(button("Add a layer above", add, { class: "link", id: `add:${path.join()}` }));
  }
  const others = fieldsOf(editor, path, tower, ["layers"]);
  return others.length > 0 ? [...groups, group(path, ["Tower"], ...others)] : groups;
}

function queryGroups(editor: Editor, path: Path, query: Fields): HTMLElement[] {
  const { layers, of } = query;
  if (Array.isArray(layers) && layers.length > 0 && layers.length <= MOST_LAYERS && layers.every(isFields)) {
    return towerGroups(editor, path, query, layers);
  }
  const view = query.type === "premium" && isFields(of) ? of : undefined;
  const { label } = specOf(view ?? query);
  const fields = view
    ? [...fieldsOf(editor, [...path, "of"], view), ...fieldsOf(editor, path, query, ["of"])]
    : fieldsOf(editor, path, query);
  return [group(path, [element("span", {}, label), remover(editor, path, label)], ...fields)];
}

function build(editor: Editor, measures: boolean, part: typeof queryGroups): HTMLElement[] {
  const { queries } = editor.job();
  return queries.flatMap((query, i) =>
    isMeasure(query) === measures ? part(editor, ["queries", i], query as unknown as Fields) : [],
  );
}

export const contractsForm = (editor: Editor): HTMLElement[] => build(editor, false, queryGroups);

export function measuresForm(editor: Editor): HTMLElement[] {
  const settings = fieldsOf(editor, [], editor.job() as unknown as Fields, [
    "$schema",
    "version",
    "title",
    "model",
    "queries",
  ]);
  return [...build(editor, true, fieldsOf), ...settings];
}
