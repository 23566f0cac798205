// Elements are only ever built from nodes and plain strings, so a user's text cannot become markup.

type Attributes = Readonly<Record<string, string | undefined>>;
export type Child = Node | string | undefined | false;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== undefined && child !== false));
  return made;
}

export function button(text: string, action: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, text);
  made.onclick = action;
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element #${id}.`);
  return found as T;
}

/** As `replaceChildren`, but it keeps elements of the same shape, which spares the browser most of a new layout. */
export function refill(parent: Element, ...children: Node[]): void {
  if (parent.childNodes.length !== children.length) return parent.replaceChildren(...children);
  children.forEach((child, i) => {
    const old = parent.childNodes[i];
    if (old.isEqualNode(child)) return;
    if (old instanceof Text && child instanceof Text) old.data = child.data;
    else if (old instanceof HTMLElement && child instanceof HTMLElement && isAlike(old, child)) {
      if (old.title !== child.title) old.title = child.title;
      refill(old, ...child.childNodes);
    } else old.replaceWith(child);
  });
}

const isAlike = (first: Element, second: Element): boolean =>
  first.tagName === second.tagName &&
  [...first.getAttributeNames(), ...second.getAttributeNames()].every(
    (name) => name === "title" || first.getAttribute(name) === second.getAttribute(name),
  );

/** A row whose first cell heads it. */
export const row = (heading: string, ...cells: Child[]): HTMLTableRowElement =>
  element("tr", {}, element("th", { scope: "row" }, heading), ...cells.map((cell) => element("td", {}, cell)));

export const tableHead = (...headings: string[]): HTMLTableSectionElement =>
  element("thead", {}, element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading))));

/** In a box that scrolls sideways if it must. */
export const table = (headings: readonly string[], rows: readonly HTMLElement[]): HTMLElement =>
  element("div", { class: "table" }, element("table", {}, tableHead(...headings), element("tbody", {}, ...rows)));
