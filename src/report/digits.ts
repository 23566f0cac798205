// Numbers as a report shows them. Nothing here depends on the locale.

/** A closed form earns 14 digits, which is more than a reader wants. */
const MOST_DIGITS = 8;
/** Digits before the point, past which a number takes an exponent. */
const LONGEST_WHOLE = 15;

const exponentOf = (value: number): number => Number(value.toExponential().split("e")[1]);
const tenTo = (exponent: number): number => Number(`1e${exponent}`);

function grouped(text: string): string {
  return text.replace(
    /^(-?)(\d{5,})/,
    (_, sign: string, whole: string) => sign + whole.replace(/\B(?=(\d{3})+$)/g, ","),
  );
}

/** Rounds to a multiple of 10^place. Zeros before the decimal point may only hold a place. */
function toPlace(value: number, place: number): string {
  if (Math.abs(value) <= tenTo(place) / 2) return "0";
  const digits = exponentOf(value) - place + 1;
  const rounded = digits > 0 ? Number(value.toPrecision(digits)) : Math.sign(value) * tenTo(place);
  const exponent = exponentOf(rounded);
  if (exponent < -5 || exponent >= LONGEST_WHOLE) return rounded.toExponential(exponent - place).replace("e+", "e");
  return grouped(rounded.toFixed(Math.max(-place, 0)));
}

/**
 * A value with only the digits that its error has earned: the truth is within one unit of the last.
 * @example earned(384.63461, 2e-4) // "384.635"
 */
export function earned(value: number, error: number, mostDigits = MOST_DIGITS): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : value > 0 ? "infinite" : "-infinite";
  if (!Number.isFinite(2 * error)) return "unknown";
  if (value === 0) return "0";
  // Whole units that are sure are shown, since zeros would have to stand in their place.
  const leading = exponentOf(value);
  const finest = Math.min(leading - mostDigits + 1, leading < LONGEST_WHOLE ? 0 : Infinity);
  // Half a unit is for the error, and half for the rounding.
  const unit = exponentOf(2 * error);
  const sure = error > 0 ? unit + Number(tenTo(unit) < 2 * error) : -Infinity;
  const text = toPlace(value, Math.max(finest, sure));
  // A value that ends early, as an atom does, needs no row of zeros.
  const endsEarly = sure < finest && Math.abs(Number(text.replaceAll(",", "")) - value) <= 1e-14 * Math.abs(value);
  return endsEarly ? text.replace(/(\.\d*?)0+(?=e|$)/, "$1").replace(/\.(?=e|$)/, "") : text;
}

/** A number that was given, or that needs no error. */
export const plain = (value: number, digits = 12): string => earned(Number(value.toPrecision(digits)), 0, 15);

/** A share that was given, in per cent, with every digit that tells it from 100%. */
export const percent = (share: number): string => `${plain(100 * share, 15)}%`;

/** An error to one digit, rounded up. */
export function errorText(error: number): string {
  if (error === 0 || !Number.isFinite(error)) return error === 0 ? "0" : "unknown";
  const [digits, exponent] = error.toExponential(3).split("e").map(Number);
  return Number(`${Math.ceil(digits)}e${exponent}`)
    .toExponential(0)
    .replace("e+", "e");
}

export const counted = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${plain(count)} ${count === 1 ? noun : nouns}`;
