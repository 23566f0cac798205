// A job's model under both measures, built by the constructors so that calls on it share their transforms.
import { evaluate, type Job, type Model } from "../../index.js";
import { build } from "../../model/models.js";
import { isLoaded, withoutLoading } from "../job/models.js";

export interface Subjects {
  readonly net: Model;
  /** Absent if no loading moves a price. */
  readonly gross?: Model;
}

/** The models of the last job, by their JSON. Moving a contract's term or a loading leaves them good. */
let kept = new Map<string, Model>();

/** @throws {ModelError} If anything but a query is wrong. */
export function subjectsOf(job: Job): Subjects {
  evaluate({ ...job, queries: [] });
  const previous = kept;
  kept = new Map();
  const keep = (model: Model): Model => {
    const [key, { type, ...fields }] = [JSON.stringify(model), model];
    const built = previous.get(key) ?? build(type, fields as never);
    kept.set(key, built);
    return built;
  };
  return { net: keep(withoutLoading(job.model)), gross: isLoaded(job.model) ? keep(job.model) : undefined };
}
