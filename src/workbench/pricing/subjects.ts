// A job's model under both measures, built by the constructors so that calls on it share their transforms.
import {
  aggregateClaims,
  claimCount,
  esscher,
  evaluate,
  excessOfLoss,
  minimalMartingale,
  mixture,
  payoff,
  portfolio,
  scaled,
  shotNoise,
  stopLoss,
  truncated,
  type Job,
  type Model,
} from "../../index.js";
import { isLoaded, withoutLoading } from "../job/models.js";
import { lookUp } from "../job/paths.js";

export interface Subjects {
  readonly net: Model;
  /** Absent if no loading moves a price. */
  readonly gross?: Model;
}

const CONSTRUCTORS: Readonly<Record<string, (fields: never) => Model>> = {
  aggregateClaims,
  claimCount,
  shotNoise,
  portfolio,
  excessOfLoss,
  stopLoss,
  mixture,
  scaled,
  truncated,
  payoff,
  esscher,
  minimalMartingale,
};

/** The models of the last job, by their JSON. Moving a contract's term or a loading leaves them good. */
let kept = new Map<string, Model>();

/** @throws {ModelError} If anything but a query is wrong. */
export function subjectsOf(job: Job): Subjects {
  evaluate({ ...job, queries: [] });
  const previous = kept;
  kept = new Map();
  const build = (model: Model): Model => {
    const [key, { type, ...fields }] = [JSON.stringify(model), model];
    const built = previous.get(key) ?? lookUp(CONSTRUCTORS, type)?.(fields as never) ?? model;
    kept.set(key, built);
    return built;
  };
  return { net: build(withoutLoading(job.model)), gross: isLoaded(job.model) ? build(job.model) : undefined };
}
