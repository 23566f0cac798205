// One query under both measures.
import type { Model, Query } from "../../index.js";
import { tasksOf } from "../../jobs/evaluate.js";
import { runOrSimulate } from "../../jobs/or-simulate.js";
import { headingOf } from "../../report/results.js";
import { isYearly } from "../job/models.js";
import { valueAt } from "../job/paths.js";
import type { OpenJob } from "../job/queries.js";
import { faultOf, type Fault } from "../work/messages.js";
import { figuresOf, type Figure } from "./figures.js";
import { parametersByPath, type Parameter } from "./parameters.js";
import type { Subjects } from "./subjects.js";

export interface Answer {
  readonly query: Query;
  /** Either list is empty if the query failed under that measure. With no loading, the two are the same. */
  readonly net: readonly Figure[];
  readonly gross: readonly Figure[];
  readonly fault?: Fault;
  /** Absent if the query failed. */
  readonly heading?: string;
  /** Otherwise a return period counts horizons. */
  readonly inYears?: boolean;
  /** For sensitivities, by path. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
}

export interface Answers {
  readonly answers: readonly Answer[];
  readonly isLoaded: boolean;
}

const MOST_POINTS = 100;
/** These are asked only of the model as it is written: they search its loading, or fill a panel by themselves. */
const ASKED_ONCE: readonly Query["type"][] = [
  "impliedLoading",
  "calibrateLoading",
  "priceProgramme",
  "allocate",
  "sensitivities",
];

/** A query is evaluated alone, so its errors call it the first. If the whole model does not suit it, it takes the blame. */
function placed({ message, path, advice }: Fault, index: number): Fault {
  const [first, own] = [/^queries\[0\]/, `queries[${index}]`];
  return { message: message.replace(first, own), path: path === "model" ? own : path?.replace(first, own), advice };
}

export function answerOf(job: OpenJob, index: number, subjects: Subjects): Answer {
  const query = job.queries[index];
  let fault: Fault | undefined;
  const long = ["at", "capital", "probability", "returnPeriods"].find(
    (name) => Number(valueAt(query, [name, "length"])) > MOST_POINTS,
  );
  if (long) {
    const message = `The page shows at most ${MOST_POINTS} points of a query.`;
    return { query, net: [], gross: [], fault: { message, advice: message, path: `queries[${index}].${long}` } };
  }
  const under = (model: Model): Figure[] => {
    try {
      const listed = tasksOf({ ...job, model, queries: [query] });
      return listed.tasks.flatMap((task) => figuresOf(query, runOrSimulate(listed.job, task), job.tolerance));
    } catch (error) {
      fault ??= placed(faultOf(error), index);
      return [];
    }
  };
  const written = subjects.gross ?? subjects.net;
  const gross = under(written);
  const net = !subjects.gross ? gross : ASKED_ONCE.includes(query.type) ? [] : under(subjects.net);
  if (fault) return { query, net, gross, fault };
  const parameters = query.type === "sensitivities" ? parametersByPath(written) : undefined;
  return { query, net, gross, heading: headingOf(query), inYears: isYearly(written), parameters };
}
