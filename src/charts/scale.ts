// An axis: where a value falls, and which round numbers label it.

export interface Axis {
  readonly label: string;
  readonly isLog?: boolean;
  /** The ends, where the data should not choose them. */
  readonly from?: number;
  readonly to?: number;
}

export interface Scale {
  /** The pixel of a value. */
  readonly at: (value: number) => number;
  readonly ticks: readonly number[];
}

/** Past these, the margin of an axis would leave the range of a double. */
const [LEAST, MOST] = [1e-250, 1e250];

export const isDrawable = (value: number | null | undefined, { isLog }: Axis): value is number =>
  typeof value === "number" && value < MOST && value > (isLog ? LEAST : -MOST);

const UNITS: readonly (readonly [number, string])[] = [
  [1e12, "tn"],
  [1e9, "bn"],
  [1e6, "m"],
];

/** A number as short as an axis needs it: 25,000, 2.5m, 1e-6. */
export function shortNumber(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e15) return rounded.toExponential().replace("+", "");
  const [unit, suffix] = UNITS.find(([unit]) => size >= unit) ?? [1, ""];
  return (rounded / unit).toLocaleString("en-US", { maximumSignificantDigits: digits }) + suffix;
}

const decimal = (digits: number, power: number): number => Number(`${digits}e${power}`);
const integers = (first: number, last: number): number[] =>
  Array.from({ length: Math.max(last - first + 1, 0) }, (_, i) => first + i);

function evenTicks(low: number, high: number, most: number): number[] {
  const least = (high - low) / most;
  const power = Math.floor(Math.log10(least));
  const digit = [1, 2, 5].find((digit) => decimal(digit, power) >= least) ?? 10;
  const step = decimal(digit, power);
  return integers(Math.ceil(low / step), Math.floor(high / step)).map((i) => decimal(i * digit, power));
}

/** Powers of ten, with 2 and 5 between them if there is room. */
function logTicks(low: number, high: number, most: number): number[] {
  if (high < 4 * low) return evenTicks(low, high, most);
  const decades = Math.log10(high) - Math.log10(low);
  const digits = 3 * decades <= most + 1 || decades < 1.5 ? [1, 2, 5] : [1];
  return integers(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)))
    .filter((power) => power % Math.ceil(decades / most) === 0)
    .flatMap((power) => digits.map((digit) => decimal(digit, power)))
    .filter((tick) => tick >= low && tick <= high);
}

/** The share of an axis that is left clear past the data. */
const MARGIN = 0.04;

function endsOf(axis: Axis, values: readonly number[]): [number, number] {
  const [forth, back] = axis.isLog ? [Math.log, Math.exp] : [Number, Number];
  const places = values.length > 0 ? values.map((value) => forth(value)) : [0];
  const low = axis.from === undefined ? places.reduce((a, b) => Math.min(a, b)) : forth(axis.from);
  const high = axis.to === undefined ? places.reduce((a, b) => Math.max(a, b)) : forth(axis.to);
  // Ends that agree to ten digits would leave no room for ticks.
  if (!(high - low > 1e-10 * Math.abs(high) + 1e-300)) {
    const room = axis.isLog ? 1 : Math.abs(low) / 2 || 1;
    return [axis.from ?? back(low - room), back(low + room)];
  }
  const margin = MARGIN * (high - low);
  return [axis.from ?? back(low - margin), axis.to ?? back(high + margin)];
}

/** @param spacing The fewest pixels between ticks. */
export function scaleOf(axis: Axis, values: readonly number[], [start, end]: [number, number], spacing: number): Scale {
  const [low, high] = endsOf(axis, values);
  const forth = axis.isLog ? Math.log : Number;
  const most = Math.max(Math.floor(Math.abs(end - start) / spacing), 3);
  const at = (value: number): number => {
    const pixel = start + ((end - start) * (forth(value) - forth(low))) / (forth(high) - forth(low));
    // An unlimited layer ends far outside the picture, but at a number.
    return Math.round(10 * Math.min(Math.max(pixel, -1e5), 1e5)) / 10;
  };
  return { at, ticks: (axis.isLog ? logTicks : evenTicks)(low, high, most) };
}
