// One labelled control: a menu, or a box with a slider.
import { pathText, type Path } from "../job/paths.js";
import { element } from "../view/dom.js";
import type { FieldSpec } from "./vocabulary.js";

export type Change = (value: unknown) => void;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const SUFFIX_POWERS: Readonly<Record<string, number>> = { "%": -2, k: 3, m: 6, bn: 9 };

/** Text that is not a number is kept as it is: it may be a word such as "perpetual", or the library will refuse it. */
function parseOne(text: string): number | string {
  const [, digits, suffix] = /^(.*?)\s*(%|k|m|bn)?$/is.exec(text.replace("−", "-")) ?? [];
  if (!NUMBER.test(digits)) return text;
  const [mantissa, power = 0] = digits.split(/e/i);
  const value = Number(`${mantissa}e${Number(power) + (SUFFIX_POWERS[suffix?.toLowerCase()] ?? 0)}`);
  return Number.isFinite(value) ? value : text;
}

function parse(typed: string, { list, isText }: FieldSpec): unknown {
  const text = typed.trim();
  if (text === "") return undefined;
  if (isText) return text;
  if (!list) return parseOne(text);
  // A comma between digits may be a decimal mark or group thousands, so it parts nothing and the item is refused.
  const items =
    text === "none"
      ? []
      : text
          .split(/,?\s+|;\s*|,$/)
          .filter(Boolean)
          .map(parseOne);
  return list === "optional" && items.length === 1 ? items[0] : items;
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(", ") || "none";
  // A fitted parameter has more digits than its box has room for. The job keeps them all.
  const isLong = typeof value === "number" && Number(value.toPrecision(12)) !== value;
  return String(isLong ? Number(value.toPrecision(6)) : (value ?? ""));
}

/** Ranges a slider round a value, in about a hundred round steps. With nothing to go by, it is hidden. */
function fitSlider(slider: HTMLInputElement, value: unknown, { reach, range, blank }: FieldSpec): void {
  const at = value ?? Number(blank);
  slider.hidden = typeof at !== "number" || Number.isNaN(at) || (!range && !reach && at === 0);
  if (slider.hidden || typeof at !== "number") return;
  const ends = range ?? (reach ? [at - reach, at + reach] : [at / 4, 3 * at]);
  const [low, high] = [Math.min(...ends, at), Math.max(...ends, at)];
  const step = Number(((high - low) / 50).toExponential().replace(/^[\d.]+/, "1"));
  const onStep = (end: number): string => String(Number((Math.round(end / step) * step).toPrecision(12)));
  Object.assign(slider, { min: onStep(low), max: onStep(high), step: String(step), value: String(at) });
}

export function menu(choices: NonNullable<FieldSpec["choices"]>, value: unknown, change: Change): HTMLSelectElement {
  const all = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, textOf(value)] as const];
  const select = element("select", {}, ...all.map(([, label]) => element("option", {}, label)));
  select.selectedIndex = all.findIndex(([choice]) => choice === value);
  select.onchange = () => change(all[select.selectedIndex][0]);
  return select;
}

export function field(path: Path, spec: FieldSpec, value: unknown, change: Change): HTMLElement {
  const id = pathText(path);
  const frame = element("div", { class: "field", "data-path": id }, element("label", { for: id }, spec.label));
  if (spec.choices) {
    frame.append(Object.assign(menu(spec.choices, value, change), { id }));
    return frame;
  }
  const box = element("input", { id, type: "text", placeholder: spec.blank, autocomplete: "off", spellcheck: "false" });
  const slider = element("input", { type: "range", "aria-label": `${spec.label}, slider` });
  box.value = textOf(value);
  fitSlider(slider, value, spec);
  box.oninput = () => {
    const typed = parse(box.value, spec);
    fitSlider(slider, typed, spec);
    change(typed);
  };
  slider.oninput = () => {
    box.value = slider.value;
    change(slider.valueAsNumber);
  };
  frame.append(...(spec.plain || spec.list === "always" ? [box] : [slider, box]));
  return frame;
}
