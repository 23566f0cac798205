// Numbers as the page shows them. They read the same in every locale, as they must be typed.
import { errorText as roundedUp } from "../../report/digits.js";

const MOST_DIGITS = 8;
const exponentOf = (value: number): number => Number(value.toExponential().split("e")[1]);
const grouped = (text: string): string => text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

/** Only the digits that the error has earned: the truth is within one unit of the last. */
export function earned(value: number, error: number, mostDigits = MOST_DIGITS): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : value > 0 ? "∞" : "−∞";
  if (!Number.isFinite(error)) return "unknown";
  if (value === 0) return "0";
  // Half a unit is for the error, and half for the rounding.
  const digits = Math.min(exponentOf(value) - Math.ceil(Math.log10(2 * error)) + 1, mostDigits);
  if (digits < 1) return `≈ 0 (± ${errorText(Math.abs(value) + error)})`;
  const exponent = exponentOf(Number(value.toPrecision(digits)));
  if (exponent < -5 || exponent >= 11) return value.toExponential(digits - 1).replace("e+", "e");
  return grouped(Number(value.toPrecision(digits)).toFixed(Math.max(digits - 1 - exponentOf(value), 0)));
}

/** To one digit, rounded up. */
export const errorText = (error: number): string =>
  Number.isFinite(error) ? brief(Number(roundedUp(error))) : "unknown";

const SUFFIXES = [
  [1e9, "bn"],
  [1e6, "m"],
  [1e3, "k"],
] as const;

/** For axes and names, such as "2.5m". */
export function brief(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size >= 1e13 || (size > 0 && size < 1e-4)) return rounded.toExponential().replace("e+", "e");
  const [unit, suffix] = (size >= 1e4 && SUFFIXES.find(([unit]) => size >= unit)) || [1, ""];
  return grouped(String(Number((rounded / unit).toPrecision(digits)))) + suffix;
}

export const percent = (share: number, digits = 12): string => `${brief(100 * share, digits)}%`;
