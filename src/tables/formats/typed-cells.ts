// Cells whose type is known, as CSV that the readers can take in only one way.

/** A comma would tell the readers that a text cell such as "1.500" has a decimal point. */
export const DELIMITER = ";";

const DAY_MILLISECONDS = 86_400_000;

/** Unlike a file for a spreadsheet, this one keeps text exactly as it is. */
export const textCell = (text: string): string =>
  /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;

/** 1.234 gets a 0 at its end, so that its point cannot pass for a thousands separator. */
export function numberCell(value: number): string {
  const text = String(value);
  return text.length > 4 && text.length < 9 && text[text.length - 4] === "." ? `${text}0` : text;
}

/** @param milliseconds Since 1970, in no time zone. */
export function dateCell(milliseconds: number): string {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) return "";
  return date.toISOString().replace(milliseconds % DAY_MILLISECONDS === 0 ? /T.*/ : /\.\d+Z/, "");
}
