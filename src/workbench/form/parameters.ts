// A model's parameter in the words of the form.
import { lookUp } from "../job/paths.js";
import type { Parameter } from "../pricing/parameters.js";
import { inWords, NODES } from "./vocabulary.js";

/** Such as "Motor: Lognormal: Mean of the log". */
export function parameterLabel({ part, type, field }: Parameter): string {
  const node = lookUp(NODES, type);
  const own = (node && lookUp(node.fields, field)?.label) ?? inWords(field);
  return [part, node?.label ?? inWords(type), own].filter(Boolean).join(": ");
}
