// --load: one distortion for every contract that is priced.
import { InvalidArgumentError } from "commander";
import { contractOf, isPriceable } from "../../contracts/contract.js";
import type { Query } from "../../jobs/job.js";
import { distortionSchema, type Distortion } from "../../loads/distortion.js";
import { validate } from "../../model/validate.js";
import { DISTORTION_TYPES } from "../../wasm/distortions.js";
import type { ContractFlags } from "./contract-flags.js";
import { messageOf } from "./errors.js";
import { numberFlag } from "./flags.js";
import type { JobFile } from "./job-file.js";

export function loadFlag(text: string): Distortion {
  const [name, ...numbers] = text.split(":");
  const type = DISTORTION_TYPES.find((type) => type.toLowerCase() === name.replace(/[\s_-]/g, "").toLowerCase());
  if (!type || numbers.length === 0 || numbers.length > (type === "wang" ? 2 : 1)) {
    throw new InvalidArgumentError(
      `Expected TYPE:PARAMETER with a type of ${DISTORTION_TYPES.join(", ")}, or wang:PARAMETER:DEGREES.`,
    );
  }
  const [parameter, degrees] = numbers.map(numberFlag);
  try {
    return validate(distortionSchema, { type, parameter, ...(degrees !== undefined && { degrees }) });
  } catch (error) {
    throw new InvalidArgumentError(`Its ${messageOf(error)}.`);
  }
}

/** @param query Not yet checked. */
function takesLoad(query: unknown): query is Query {
  const named = { type: String((query as Partial<Query> | null)?.type) };
  return isPriceable(named) && "load" in (contractOf(named).fields ?? {});
}

/** The job, with the load on each of its contracts that has none of its own. */
export function withLoad(file: JobFile, { load }: ContractFlags): JobFile {
  if (!load || !Array.isArray(file.queries)) return file;
  return { ...file, queries: file.queries.map((query: unknown) => (takesLoad(query) ? { load, ...query } : query)) };
}

/** With no contract to load, it is the model that is priced. */
export function wholePriceQueries({ queries }: JobFile, flags: ContractFlags): Query[] {
  const { load, layer, stopLoss, trigger, attachment } = flags;
  const hasContract = (layer ?? stopLoss ?? trigger ?? attachment) !== undefined;
  if (!load || hasContract || (Array.isArray(queries) && queries.some(takesLoad))) return [];
  return [{ type: "distortedMean", distortion: load }];
}
