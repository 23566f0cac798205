// The menus that swap one severity, kernel, distortion or kind of arrivals for another of about the same size.
import { quantile, type Severity } from "../../index.js";
import { isFields, lookUp, pathText, valueAt, type Path } from "../job/paths.js";
import type { Editor } from "./editor.js";
import { menu } from "./field.js";
import {
  ARRIVALS,
  DISTORTIONS,
  inWords,
  KERNELS,
  NODES,
  SEVERITIES,
  type FieldSpec,
  type Variant,
} from "./vocabulary.js";

type Kind = NonNullable<FieldSpec["holds"]>;
export const VARIANTS: Readonly<Record<Kind, Readonly<Record<string, Variant<object>>>>> = {
  severity: SEVERITIES,
  arrivals: ARRIVALS,
  kernel: KERNELS,
  distortion: DISTORTIONS,
};

function sizeOf(node: unknown, kind: Kind): number {
  if (kind !== "severity") {
    const rate = valueAt(node, ["rate"]);
    return Number(isFields(rate) ? rate.mean : rate) || 1;
  }
  try {
    return quantile(node as Severity, 0.5) || 1;
  } catch {
    // The severity is half typed.
    return 1;
  }
}

/** A slip of the keyboard must not replace a table from a file, or a composed size: they get only their name. */
export function variantMenu(editor: Editor, path: Path, kind: Kind, { label, blank }: FieldSpec): HTMLElement | string {
  const type = valueAt(editor.job(), [...path, "type"]);
  const variants = VARIANTS[kind];
  if (kind === "severity" && lookUp(NODES, type) && !lookUp(variants, type)) return inWords(String(type));
  const choices = Object.entries(variants).map(([type, { label }]) => [type, label] as const);
  const select = menu(blank ? [[undefined, blank], ...choices] : choices, type, (type) => {
    if (type === undefined) return editor.reshape(path, undefined);
    const fields = lookUp(variants, type)?.start(sizeOf(valueAt(editor.job(), path), kind)) ?? {};
    const rounded = Object.entries(fields).map(([name, value]) => [
      name,
      typeof value === "number" ? Number(value.toPrecision(3)) : value,
    ]);
    editor.reshape(path, { type, ...Object.fromEntries(rounded) });
  });
  return Object.assign(select, { id: pathText([...path, "type"]), ariaLabel: label });
}
