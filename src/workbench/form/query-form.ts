// The job's contracts, the levels of its risk measures, and its analyses.
import { isPriceable } from "../../contracts/contract.js";
import type { Query } from "../../index.js";
import { isFields, lookUp, pathText, type Fields, type Path } from "../job/paths.js";
import { element } from "../view/dom.js";
import type { Editor } from "./editor.js";
import { menu } from "./field.js";
import { LAYER_LISTS, layerGroups, remover } from "./layers-form.js";
import { fieldsOf, group, specOf } from "./nodes.js";

const MEASURES: Readonly<Record<string, Query>> = {
  Premium: { type: "premium" },
  "Standard deviation": { type: "standardDeviation" },
  VaR: { type: "quantile", at: 0.995 },
  TVaR: { type: "tvar", at: 0.995 },
};

const isContract = (query: Query): boolean => isPriceable(query) || query.of !== undefined;

/** A figure of the model's total, such as its VaR, which needs no group of its own. */
const isMeasure = (query: Query): boolean =>
  ["premium", "standardDeviation", "quantile", "tvar", "returnPeriod"].includes(query.type) &&
  Object.keys(query).every((name) => name === "type" || name === "at");

/** The layer whose premium a query asks, if that is all that it does. */
const viewOf = ({ type, of }: Fields): Fields | undefined => (type === "premium" && isFields(of) ? of : undefined);
const labelOf = (query: Fields): string => specOf(viewOf(query) ?? query).label;

function termsOf(editor: Editor, path: Path, query: Fields): HTMLElement[] {
  const view = viewOf(query);
  if (view) return [...fieldsOf(editor, [...path, "of"], view), ...fieldsOf(editor, path, query, ["of"])];
  if (isFields(query.query))
    return [...subjectFields(editor, [...path, "query"], query.query), ...fieldsOf(editor, path, query, ["query"])];
  const list = lookUp(LAYER_LISTS, query.type);
  const layers = list && layerGroups(editor, path, query, list);
  return [...(layers ?? []), ...fieldsOf(editor, path, query, layers ? [list.field] : [])];
}

/** What sensitivities are of: a risk measure, or a copy of one of the job's contracts. */
function subjectFields(editor: Editor, path: Path, subject: Fields): HTMLElement[] {
  const contracts = editor
    .job()
    .queries.flatMap((query, i) => (isContract(query) ? [[i, `Copy of: ${labelOf({ ...query })}`] as const] : []));
  const names = Object.keys(MEASURES);
  const chosen = names.find((name) => !subject.of && MEASURES[name].type === subject.type) ?? labelOf(subject);
  const select = menu([...names.map((name) => [name, name] as const), ...contracts], chosen, (choice) =>
    editor.reshape(
      path,
      typeof choice === "number" ? editor.job().queries[choice] : (lookUp(MEASURES, choice) ?? subject),
    ),
  );
  select.id = pathText([...path, "type"]);
  return [
    element("div", { class: "field" }, element("label", { for: select.id }, "Of"), select),
    ...termsOf(editor, path, subject),
  ];
}

function queryGroups(editor: Editor, path: Path, query: Fields): HTMLElement[] {
  const label = labelOf(query);
  return [group(path, [element("span", {}, label), remover(editor, path, label)], ...termsOf(editor, path, query))];
}

function build(editor: Editor, belongs: (query: Query) => boolean, part: typeof queryGroups): HTMLElement[] {
  return editor.job().queries.flatMap((query, i) => (belongs(query) ? part(editor, ["queries", i], { ...query }) : []));
}

export const contractsForm = (editor: Editor): HTMLElement[] => build(editor, isContract, queryGroups);

export const analysesForm = (editor: Editor): HTMLElement[] =>
  build(editor, (query) => !isContract(query) && !isMeasure(query), queryGroups);

export function measuresForm(editor: Editor): HTMLElement[] {
  const settings = fieldsOf(editor, [], editor.job() as unknown as Fields, [
    "$schema",
    "version",
    "title",
    "model",
    "threshold",
    "queries",
  ]);
  return [...build(editor, isMeasure, fieldsOf), ...settings];
}
