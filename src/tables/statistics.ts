// The statistics that people put below a column, by their labels.
import { total } from "../engine/arithmetic.js";

type Statistic = (values: Float64Array) => readonly number[];

/** With the divisor n, and with n − 1. */
function variances(values: Float64Array): number[] {
  const mean = total(values) / values.length;
  const squares = total(values.map((value) => (value - mean) * (value - mean)));
  return [squares / values.length, squares / (values.length - 1)];
}

function median(values: Float64Array): number[] {
  const sorted = values.toSorted();
  return [(sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2];
}

const STATISTICS: readonly (readonly [names: string, of: Statistic])[] = [
  ["average|avg|mean|mittelwert|durchschnitt|moyenne|media|promedio", (values) => [total(values) / values.length]],
  ["max|maximum|largest|highest", (values) => [values.reduce((a, b) => Math.max(a, b), 0)]],
  ["min|minimum|smallest|lowest", (values) => [values.reduce((a, b) => Math.min(a, b), Infinity)]],
  ["count|number|anzahl", (values) => [values.length]],
  ["median", median],
  ["variance", variances],
  ["(?:std?|standard)\\.? ?dev(?:iation)?|std", (values) => variances(values).map(Math.sqrt)],
];

const labelOf = (names: string): RegExp =>
  new RegExp(`^(?:grand |overall )?(?:${names})\\.?(?: (?:of )?(?:loss(?:es)?|claims?|events?|amounts?))?:?$`, "i");

export const STATISTIC_LABEL = /* @__PURE__ */ labelOf(/* @__PURE__ */ STATISTICS.map(([names]) => names).join("|"));

/** The values that a row with this label could show. */
export function statisticOf(label: string, values: Float64Array): readonly number[] {
  return STATISTICS.find(([names]) => labelOf(names).test(label))?.[1](values) ?? [];
}
