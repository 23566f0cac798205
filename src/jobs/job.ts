// A job: a model and what to ask of it. It is also the file that the command line reads.
import * as v from "valibot";
import { ALLOCATION_FIELDS, type AllocationTerms } from "../allocation/allocate.js";
import { CALIBRATION_FIELDS, type CalibrationTerms } from "../contracts/calibrate.js";
import { DISTORTION_FIELDS, type DistortionTerms } from "../contracts/calibrate-distortion.js";
import { PRICEABLES, viewSchema, type Priceable, type View } from "../contracts/contract.js";
import { IMPLIED_LOADING_FIELDS, type ImpliedLoadingTerms } from "../contracts/implied-loading.js";
import { capitalFields, ruinFields, type RuinQuery } from "../contracts/ruin/index.js";
import { OPTION_FIELDS, type QueryOptions } from "../engine/queries/accuracy.js";
import { GRID_FIELDS, type DistributionOptions } from "../engine/queries/distribution.js";
import { INTENSITY_FIELDS, type FilteredIntensityOptions } from "../engine/queries/filtered-intensity.js";
import { MOMENT_QUERIES, POINT_QUERIES } from "../engine/queries/measures.js";
import { distortionSchema, type Distortion } from "../loads/distortion.js";
import { finite, listOf, node, nonNegative, oneOrMore, record, type Schema } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { modelSchema } from "../model/models.js";
import type { Model } from "../model/types.js";
import { byType } from "../model/validate.js";
import { MOST_PARAMETERS } from "../sensitivities/index.js";

type Question =
  | { readonly type: keyof typeof MOMENT_QUERIES | "premium" }
  /** A list of points gives one result for each. A `returnPeriod` is in horizons: at 200 it is the quantile at 0.995. */
  | { readonly type: keyof typeof POINT_QUERIES | "characteristic"; readonly at: number | readonly number[] }
  | ({ readonly type: "distribution" } & Omit<DistributionOptions, keyof QueryOptions>)
  | ({ readonly type: "filteredIntensity" } & FilteredIntensityOptions)
  | Priceable
  | ({ readonly type: "allocate" } & AllocationTerms)
  | { readonly type: "distortedMean"; readonly distortion: Distortion }
  | ({ readonly type: "calibrateDistortion"; readonly distortion: Omit<DistortionTerms, "quotes"> } & Pick<
      DistortionTerms,
      "quotes"
    >)
  /** `parameters` lists the paths that are wanted, if not all are. */
  | { readonly type: "sensitivities"; readonly query: Query; readonly parameters?: readonly string[] }
  | RuinQuery
  | ({ readonly type: "impliedLoading" } & ImpliedLoadingTerms)
  | ({ readonly type: "calibrateLoading" } & CalibrationTerms);

export type Query = Question & {
  /** Copied to the result. */
  readonly label?: string;
  /** Asks it of a layer on the model, or of its largest claim. */
  readonly of?: View;
};

export interface Job extends QueryOptions {
  /** Where an editor finds the JSON Schema. It is not read. */
  readonly $schema?: string;
  /** Of the format. The default is 1. */
  readonly version?: 1;
  readonly title?: string;
  readonly model: Model;
  /** The model leaves out losses below this. It changes no result, but the command warns of a layer that starts lower. */
  readonly threshold?: number;
  /** The default is the premium, the standard deviation, VaR, TVaR and return periods. */
  readonly queries?: readonly Query[];
}

export const DEFAULT_QUERIES: readonly Query[] = [
  { type: "premium" },
  { type: "standardDeviation" },
  { type: "quantile", at: [0.99, 0.995] },
  { type: "tvar", at: [0.99, 0.995] },
  { type: "returnPeriod", at: [10, 50, 100, 250, 1000] },
];

const TEXT = "text of at most 10000 characters";
const text = v.optional(v.pipe(v.string(TEXT), v.maxLength(10_000, TEXT)));

const parametersSchema = v.optional(listOf(v.string("the path of a parameter"), 1, MOST_PARAMETERS));

/** A query with one number for its value. */
export const singleQuerySchema: Schema<Query> = byType("a query with one value", () => querySchemas(true));

function querySchemas(isSingle = false): Record<string, Schema<Query>> {
  const levels = (point: Schema<number>): Schema<number | readonly number[]> => (isSingle ? point : oneOrMore(point));
  const points = (point: Schema<number>): v.ObjectEntries => ({ at: levels(point) });
  const { quotes, ...form } = DISTORTION_FIELDS;
  const fields: Record<string, v.ObjectEntries> = {
    premium: {},
    ...Object.fromEntries(Object.keys(MOMENT_QUERIES).map((type) => [type, {}])),
    ...Object.fromEntries(
      Object.entries(POINT_QUERIES).map(([type, { allowed }]) => [type, points(v.number(allowed))]),
    ),
    characteristic: points(finite),
    ...(!isSingle && {
      distribution: GRID_FIELDS,
      filteredIntensity: INTENSITY_FIELDS,
      sensitivities: { query: singleQuerySchema, parameters: parametersSchema },
    }),
    allocate: ALLOCATION_FIELDS,
    distortedMean: { distortion: distortionSchema },
    calibrateDistortion: { distortion: record(form), quotes },
    ...Object.fromEntries(Object.entries(PRICEABLES).map(([type, { fields }]) => [type, fields])),
    ruinProbability: ruinFields(levels),
    requiredCapital: capitalFields(levels),
    impliedLoading: IMPLIED_LOADING_FIELDS,
    calibrateLoading: CALIBRATION_FIELDS,
  };
  return Object.fromEntries(
    Object.entries(fields).map(([type, own]) => [
      type,
      node(type, { ...own, label: text, of: v.optional(viewSchema) }) as Schema<Query>,
    ]),
  );
}

export const jobSchema: Schema<Job> = record({
  $schema: text,
  version: v.optional(v.literal(1, "1, the only format that this release reads: a later one needs a later shotnoise")),
  title: text,
  model: modelSchema,
  threshold: v.optional(nonNegative),
  queries: v.optional(listOf(byType("a query", querySchemas), 0, LIMITS.results)),
  ...OPTION_FIELDS,
});
