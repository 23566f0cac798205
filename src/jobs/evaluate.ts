import { allocationOf, type Allocation } from "../allocation/allocate.js";
import { solveCalibration, type Calibration } from "../contracts/calibrate.js";
import { solveDistortion } from "../contracts/calibrate-distortion.js";
import { isPriceable, priceOf, type PriceFields, type View } from "../contracts/contract.js";
import { solveLoading } from "../contracts/implied-loading.js";
import { isRuinQuery, levelsOf, ruinOutcome } from "../contracts/ruin/index.js";
import { cached } from "../engine/arithmetic.js";
import type { Estimate, Method } from "../engine/estimate.js";
import { checkOptions, type QueryOptions } from "../engine/queries/accuracy.js";
import { distributionOf, type Distribution } from "../engine/queries/distribution.js";
import { intensityOf, type FilteredIntensity } from "../engine/queries/filtered-intensity.js";
import { estimateAt, estimateCharacteristic, estimateMoment, type Premium } from "../engine/queries/index.js";
import { lawOfValid, netLawOf } from "../engine/queries/subject.js";
import { estimateDistortedMean } from "../loads/distorted-mean.js";
import type { Distortion } from "../loads/distortion.js";
import { ModelError, pathTo } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { checkModel } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Model } from "../model/types.js";
import { frozen, validate } from "../model/validate.js";
import { sensitivitiesOf, type Sensitivities } from "../sensitivities/index.js";
import { DEFAULT_QUERIES, jobSchema, singleQuerySchema, type Job, type Query } from "./job.js";

/**
 * Beside its value, a result has the fields that the call of the same name returns. `gross` and `net` are typed as a
 * premium has them, so read the result of a programme as a `ProgrammePrice`.
 */
export interface Result extends Partial<
  Allocation &
    Premium &
    Omit<PriceFields, keyof Premium> &
    Calibration &
    Distribution &
    Sensitivities &
    FilteredIntensity
> {
  readonly type: Query["type"];
  readonly at?: number;
  /** The gross premium, a price, the real part, the miss of a loading, a distortion's parameter, or the mass on a distribution's grid. */
  readonly value: number;
  /** The estimate of the value's absolute error. */
  readonly error: number;
  readonly method: Method;
  readonly label?: string;
  readonly of?: View;
  /** The error of `net`. */
  readonly netError?: number;
  /** The one that was calibrated. */
  readonly distortion?: Distortion;
  /** The largest relative error of its `prices`. */
  readonly priceError?: number;
  /** Of ruin. One is the value, and the other is `at`. */
  readonly probability?: number;
  readonly capital?: number;
  readonly adjustmentCoefficient?: number;
  readonly re?: number;
  readonly im?: number;
}

export interface Evaluation {
  readonly results: readonly Result[];
}

type Outcome = Omit<Result, "type">;

const plain = ({ value, error, method }: Estimate): Outcome => ({ value: value + 0, error, method });

function outcomeOf(model: Model, query: Query, at: number, options: QueryOptions, path: string): Outcome {
  if (isPriceable(query)) {
    const result = priceOf(model, query, options, path);
    return { value: result.price, ...result };
  }
  if (isRuinQuery(query)) return ruinOutcome(model, query, at, options, path);
  switch (query.type) {
    case "premium": {
      const [gross, net] = [lawOfValid(model), netLawOf(model)].map((law) => estimateMoment("mean", law, options));
      return { ...plain(gross), net: net.value, gross: gross.value, netError: net.error };
    }
    case "mean":
    case "variance":
    case "standardDeviation":
    case "skewness":
      return plain(estimateMoment(query.type, lawOfValid(model), options));
    case "characteristic": {
      const { re, im, error } = estimateCharacteristic(lawOfValid(model), at, options);
      return { value: re, error, method: options.method === "simulation" ? "simulation" : "quadrature", re, im };
    }
    case "distribution": {
      const result = distributionOf(lawOfValid(model), { ...query, ...options }, path);
      return { value: result.cdf[result.cdf.length - 1], ...result };
    }
    case "allocate": {
      const result = allocationOf(model, query, options, path);
      return { value: result.total, ...result };
    }
    case "distortedMean":
      return plain(estimateDistortedMean(model, query.distortion, options));
    case "calibrateDistortion":
      return solveDistortion(model, query.distortion, query.quotes, options, path, pathTo(path, "distortion"));
    case "sensitivities":
      return sensitivitiesOfQuery(
        model,
        query.query,
        query.parameters,
        options,
        pathTo(path, "query"),
        pathTo(path, "parameters"),
      );
    case "filteredIntensity": {
      const result = intensityOf(model, { ...query, ...options }, path);
      return { value: result.intensity[result.intensity.length - 1], ...result };
    }
    case "impliedLoading":
      return solveLoading(model, query, options, path);
    case "calibrateLoading": {
      const result = solveCalibration(model, query, options, path);
      return { value: result.miss, ...result };
    }
    default:
      return plain(estimateAt(query.type, lawOfValid(model), at, options, path));
  }
}

/** @param query Checked by `singleQuerySchema`. */
function sensitivitiesOfQuery(
  model: Model,
  query: Query,
  parameters: readonly string[] | undefined,
  options: QueryOptions,
  path: string,
  listPath: string,
): Sensitivities {
  const { type, of } = query;
  const [at, place] =
    "at" in query ? [query.at as number, pathTo(path, "at")] : [isRuinQuery(query) ? levelsOf(query)[0] : NaN, path];
  const view = (whole: Model): Model => (of ? { ...of, model: whole } : whole);
  const estimate = (viewed: Model): Estimate => outcomeOf(viewed, query, at, options, place);
  return sensitivitiesOf(model, { type, at, view, estimate }, parameters, options, listPath);
}

/**
 * The value of a query or a contract, written as in a job, and its derivative by each continuous parameter of the model.
 * @example sensitivities(claims, { type: "quantile", at: 0.995 }).derivatives["arrivals.rate"]
 * @throws {ModelError} If the query is not valid, or its value is infinite.
 * @throws {AccuracyError} If the value's error is past the tolerance, or a derivative's is past one that was given.
 */
export function sensitivities(model: Model, query: Query, options?: QueryOptions): Sensitivities {
  const [valid, checked] = [checkModel(model), validate(singleQuerySchema, query, "query")];
  return sensitivitiesOfQuery(valid, checked, undefined, checkOptions(options), "query", "parameters");
}

/** One result that a job asks for, not yet computed. */
export interface Task {
  readonly query: Query;
  readonly at?: number;
  /** @param method In place of the job's. */
  run(method?: QueryOptions["method"]): Result;
}

/** @param job Checked. */
function tasksOfChecked(job: Job): Task[] {
  const { model, queries = DEFAULT_QUERIES, tolerance, paths, seed } = job;
  resolve(model);
  const views = new Map<string, Model>();
  const tasks: Task[] = [];
  queries.forEach((query, index) => {
    const { type, label, of } = query;
    const subject = of ? cached(views, JSON.stringify(of), () => ({ ...of, model })) : model;
    const path = pathTo("queries", index);
    const points = "at" in query ? [query.at].flat() : isRuinQuery(query) ? levelsOf(query) : [undefined];
    if (tasks.length + points.length > LIMITS.results)
      throw new ModelError("queries", queries, `at most ${LIMITS.results} results in all`);
    for (const at of points) {
      const heading = {
        type,
        ...(at !== undefined && { at }),
        ...(label !== undefined && { label }),
        ...(of && { of }),
      };
      const run = (method = job.method): Result => ({
        ...heading,
        ...outcomeOf(
          subject,
          query,
          at ?? NaN,
          { tolerance, method, paths, seed },
          "at" in query ? pathTo(path, "at") : path,
        ),
      });
      tasks.push({ query, at, run });
    }
  });
  return tasks;
}

/** Checks a job whole, and lists its results in order, so that a caller can go on after one that fails. */
export function tasksOf(input: unknown): { job: Job; tasks: Task[] } {
  const job = validate(jobSchema, input, "");
  frozen(job.model);
  return { job, tasks: tasksOfChecked(job) };
}

/**
 * Answers each query of a job, with its error and its method. Queries on one model share their transforms.
 * @example evaluate({ model: claims, queries: [{ type: "quantile", at: 0.995 }] }).results[0].value
 * @throws {ModelError} If the job is not valid.
 * @throws {AccuracyError} If the error of a result is past the tolerance.
 */
export function evaluate(job: Job): Evaluation {
  return { results: tasksOfChecked(validate(jobSchema, job, "")).map((task) => task.run()) };
}
