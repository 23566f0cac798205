// The derivatives of any result with respect to the parameters of its model.
import { meets, type Estimate, type Method } from "../engine/estimate.js";
import type { QueryOptions } from "../engine/queries/accuracy.js";
import { AccuracyError, ModelError, pathTo } from "../model/errors.js";
import type { Model } from "../model/types.js";
import { derivativeOf } from "./differences.js";
import { ifValid, parametersOf, type Parameter } from "./parameters.js";
import { sharedDerivatives } from "./shared-inversion.js";

export interface Sensitivities {
  /** Of the query, as in a job's result. */
  readonly value: number;
  readonly error: number;
  readonly method: Method;
  /** With respect to each continuous parameter, by its path in the model, such as `arrivals.rate`. */
  readonly derivatives: Readonly<Record<string, number>>;
  /** The estimate of the absolute error of each derivative. */
  readonly errors: Readonly<Record<string, number>>;
}

/** A result as a function of the model. */
export interface Subject {
  readonly type: string;
  /** NaN if the query has no point. */
  readonly at: number;
  /** The model that the query is asked of, which may be a layer on the one given. */
  view(model: Model): Model;
  estimate(viewed: Model): Estimate;
}

export const MOST_PARAMETERS = 1000;
/** A derivative is a difference, so it aims at one digit less than a value. */
const AIM = 1e-7;

function chosen(all: Parameter[], paths: readonly string[] | undefined, path: string): Parameter[] {
  if (!paths && all.length > MOST_PARAMETERS)
    throw new ModelError(path, paths, `a list of at most ${MOST_PARAMETERS} of the model's ${all.length} parameters`);
  const examples = all.slice(0, 12).map(({ path }) => path);
  return (
    paths?.map((wanted, i) => {
      const found = all.find(({ path }) => path === wanted);
      if (found) return found;
      throw new ModelError(pathTo(path, i), wanted, `the path of a parameter, such as ${examples.join(", ")}`);
    }) ?? all
  );
}

/** A value that misses its accuracy still serves, with its error. */
function bestOf(estimate: () => Estimate, method: Method): Estimate {
  try {
    return estimate();
  } catch (error) {
    if (error instanceof AccuracyError) return { value: error.value, error: error.error, method };
    throw error;
  }
}

/**
 * @param model Validated.
 * @param paths The parameters wanted, if not all.
 * @param path What to call that list in an error.
 */
export function sensitivitiesOf(
  model: Model,
  subject: Subject,
  paths: readonly string[] | undefined,
  options: QueryOptions,
  path: string,
): Sensitivities {
  const [parameters, viewed] = [chosen(parametersOf(model), paths, path), subject.view(model)];
  const centre = subject.estimate(viewed);
  const { value, error, method } = centre;
  if (!Number.isFinite(value))
    throw new ModelError("model", model, `a model whose ${subject.type} is finite, to have derivatives`);
  const { tolerance } = options;
  const aim = Math.min(tolerance ?? AIM, 1e-3);
  const isInverted = (options.method ?? "transform") === "transform";
  const shared = isInverted ? sharedDerivatives(viewed, { ...subject, value }, tolerance) : undefined;
  const [derivatives, errors]: Record<string, number>[] = [{}, {}];
  for (const parameter of parameters) {
    const modelAt = (x: number): Model => subject.view(parameter.modelAt(x));
    const sample = (x: number): Estimate | undefined => {
      const moved = ifValid(() => bestOf(() => subject.estimate(modelAt(x)), method));
      return moved && Number.isFinite(moved.value + moved.error) ? moved : undefined;
    };
    const slope = shared?.({ ...parameter, modelAt }) ?? derivativeOf(sample, parameter.value, centre, aim);
    if (!slope && paths) throw new ModelError(path, parameter.path, "parameters that can move by a small amount");
    if (!slope) continue;
    // A derivative may well be 0, so it is also judged against a hundredth of the value over the parameter.
    const scale = (0.01 * Math.abs(value)) / (Math.abs(parameter.value) || 1);
    if (tolerance && !meets({ ...slope, scale }, tolerance))
      throw new AccuracyError(`the derivative by ${parameter.path}`, slope.value, slope.error, tolerance);
    [derivatives[parameter.path], errors[parameter.path]] = [slope.value + 0, slope.error];
  }
  return { value, error, method, derivatives, errors };
}
