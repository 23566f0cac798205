import type { Path } from "../job/paths.js";
import type { OpenJob } from "../job/queries.js";

/** What a form may do to the job. A value of `undefined` removes what is there. */
export interface Editor {
  job(): OpenJob;
  set(path: Path, value: unknown): void;
  /** For a change that adds or removes fields, so that the form must be built again. */
  reshape(path: Path, value: unknown): void;
}
