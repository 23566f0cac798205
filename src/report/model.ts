// A model as an outline, so that a report shows what was priced.
import { plain } from "./digits.js";

const SHOWN_ITEMS = 6;
const MOST_LINES = 30;

type Node = Readonly<Record<string, unknown>>;

/** The columns of a table are typed arrays. */
const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);
const isNode = (value: unknown): value is Node => typeof value === "object" && value !== null && !isList(value);
const holdsNodes = (value: unknown): boolean => isNode(value) || (Array.isArray(value) && isNode(value[0]));

function valueText(value: unknown, digits?: number): string {
  if (!isList(value)) return typeof value === "number" ? plain(value, digits) : String(value);
  if (value.length > SHOWN_ITEMS) return `(${plain(value.length)} of them)`;
  return `[${Array.from(value, (item) => valueText(item, digits)).join("; ")}]`;
}

function outline(name: string, node: Node, indent: string, digits?: number): string[] {
  const fields = Object.entries(node).filter(([key, value]) => key !== "type" && value !== undefined);
  const isBranch = (value: unknown): boolean => holdsNodes(value) && [value].flat().length <= SHOWN_ITEMS;
  const leaves = fields.filter(([, value]) => !isBranch(value)).map(([key, v]) => `${key} ${valueText(v, digits)}`);
  return [
    `${indent}${name}: ${[node.type ?? [], ...leaves].flat().join(", ")}`,
    ...fields
      .filter(([, value]) => isBranch(value))
      .flatMap(([key, value]) =>
        Array.isArray(value)
          ? value.flatMap((item: Node, i) => outline(`${key}[${i}]`, item, `${indent}  `, digits))
          : outline(key, value as Node, `${indent}  `, digits),
      ),
  ];
}

/** @param digits Of each parameter. By default, all that a person would type. */
export function modelLines(model: object, digits?: number): string[] {
  const lines = outline("model", model as Node, "", digits);
  return lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES), `and ${lines.length - MOST_LINES} more lines`]
    : lines;
}
