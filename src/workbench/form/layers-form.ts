// The layers of a tower and the covers of a programme, which can be added and removed.
import type { Cover } from "../../index.js";
import { isFields, pathText, valueAt, type Fields, type Path } from "../job/paths.js";
import { MOST_ITEMS } from "../job/queries.js";
import { button, element } from "../view/dom.js";
import type { Editor } from "./editor.js";
import { fieldsOf, group } from "./nodes.js";
import { LAYER, PROGRAMME_COVER, type NodeSpec } from "./vocabulary.js";

interface LayerList {
  readonly field: string;
  readonly item: NodeSpec;
  /** By the name on its button. Each is given those that are there. */
  readonly additions: Readonly<Record<string, (covers: readonly Cover[]) => Cover>>;
}

const topOf = ({ retention = 0, limit = retention }: Cover): number => Number(retention) + Number(limit) || 0;
const highest = (covers: readonly Cover[]): number => Math.max(...covers.map(topOf)) || 1;
/** Covers of one stage may not overlap, so one that takes from all the rest goes after them. */
const nextStage = (covers: readonly Cover[]): number => Math.max(...covers.map(({ stage }) => Number(stage) || 1)) + 1;

function layerAbove(covers: readonly Cover[]): Cover {
  const layers = covers.filter(({ basis, limit }) => basis !== "total" && limit !== undefined);
  const [retention, last] = [highest(layers.length > 0 ? layers : covers), layers.at(-1)];
  const stage = last ? last.stage : nextStage(covers);
  const reinstatements = last?.reinstatements;
  return {
    retention,
    limit: retention,
    ...(reinstatements && { reinstatements }),
    ...(stage !== undefined && { stage }),
  };
}

export const LAYER_LISTS: Readonly<Record<string, LayerList>> = {
  priceTower: {
    field: "layers",
    item: LAYER,
    additions: {
      "Layer above": (layers) => ({ retention: highest(layers), limit: highest(layers), reinstatements: [1] }),
    },
  },
  priceProgramme: {
    field: "covers",
    item: PROGRAMME_COVER,
    additions: {
      "Layer above": layerAbove,
      "Quota share": (covers) => ({ share: 0.25, stage: nextStage(covers) }),
      "Cover on the total": (covers) => ({
        basis: "total",
        retention: highest(covers),
        limit: highest(covers),
        stage: nextStage(covers),
      }),
    },
  },
};

export const remover = (editor: Editor, path: Path, what: string): HTMLElement =>
  button("Remove", () => editor.reshape(path, undefined), { class: "link", "aria-label": `Remove ${what}` });

/** Undefined if the query holds no list that these groups can show. */
export function layerGroups(
  editor: Editor,
  path: Path,
  query: Fields,
  { field, item, additions }: LayerList,
): HTMLElement[] | undefined {
  const [layers, list] = [query[field], [...path, field]];
  if (!Array.isArray(layers) || layers.length === 0 || layers.length > MOST_ITEMS || !layers.every(isFields))
    return undefined;
  const groups = layers.map((layer, i) => {
    const [place, name] = [[...list, i], `${item.label} ${i + 1}`];
    const heading = [element("span", {}, name), layers.length > 1 && remover(editor, place, name)];
    return group(place, heading, ...fieldsOf(editor, place, layer, [], item));
  });
  const buttons = Object.entries(additions).map(([name, make], i) => {
    const add = (): void => editor.reshape([...list, layers.length], make(valueAt(editor.job(), list) as Cover[]));
    return button(`+ ${name}`, add, { class: "link", id: `${pathText(list)}:add${i}`, "aria-label": `Add: ${name}` });
  });
  return [...groups, element("p", { class: "actions" }, ...(layers.length < MOST_ITEMS ? buttons : []))];
}
