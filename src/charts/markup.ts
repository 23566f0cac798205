// SVG, HTML and XML, built so that a string is always text: only `tag` makes markup.

export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** What XML cannot hold, and the marks that would reverse the figures after a label. */
const UNFIT = /[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;
const EMPTY_IN_HTML = new Set(["meta"]);

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]).replace(UNFIT, "\ufffd");

function written(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return escaped(content);
  return "markup" in content ? content.markup : content.map(written).join("");
}

export function tag(name: string, attributes: Attributes = {}, ...children: Content[]): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(String(value))}"`,
  );
  const opening = `<${name}${pairs.join("")}>`;
  return { markup: EMPTY_IN_HTML.has(name) ? opening : `${opening}${written(children)}</${name}>` };
}
