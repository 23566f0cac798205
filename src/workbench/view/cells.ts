// A figure as the cell of a table.
import type { Figure } from "../../contracts/definition.js";
import { earned, errorText } from "./digits.js";
import { element, type Child } from "./dom.js";

export const SIMULATED_NOTE = "* Simulated, since it has no exact route. Its error is three standard errors.";

export const isSimulated = ({ method }: Figure): boolean => method === "simulation";

/** @param digits The most that the table has room for. */
export function cellOf(figure: Figure | undefined, digits = 8): Child {
  if (!figure) return "–";
  const { value, error, isShare, mostDigits } = figure;
  const most = Math.min(mostDigits ?? digits, digits);
  const text = isShare ? `${earned(100 * value, 100 * error, most)}%` : earned(value, error, most);
  const title = mostDigits === undefined ? `Estimated error: ${errorText(error)}` : undefined;
  return element("span", { title }, isSimulated(figure) ? `${text}*` : text);
}
