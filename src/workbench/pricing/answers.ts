// One query under both measures.
import { evaluate, type Model, type Query } from "../../index.js";
import type { OpenJob } from "../job/queries.js";
import { faultOf, type Fault } from "../work/messages.js";
import { figuresOf, type Figure } from "./figures.js";
import type { Subjects } from "./subjects.js";

export interface Answer {
  readonly query: Query;
  /** Either list is empty if the query failed under that measure. With no loading, the two are the same. */
  readonly net: readonly Figure[];
  readonly gross: readonly Figure[];
  readonly fault?: Fault;
}

export interface Answers {
  readonly answers: readonly Answer[];
  readonly isLoaded: boolean;
}

const MOST_POINTS = 100;

/** A query is evaluated alone, so its errors call it the first. If the whole model does not suit it, it takes the blame. */
function placed({ message, path, advice }: Fault, index: number): Fault {
  const [first, own] = [/^queries\[0\]/, `queries[${index}]`];
  return { message: message.replace(first, own), path: path === "model" ? own : path?.replace(first, own), advice };
}

export function answerOf(job: OpenJob, index: number, subjects: Subjects): Answer {
  const query = job.queries[index];
  let fault: Fault | undefined;
  if ("at" in query && Array.isArray(query.at) && query.at.length > MOST_POINTS) {
    const message = `The page shows at most ${MOST_POINTS} points of a query.`;
    return { query, net: [], gross: [], fault: { message, advice: message, path: `queries[${index}].at` } };
  }
  const under = (model: Model): Figure[] => {
    try {
      return evaluate({ ...job, model, queries: [query] }).results.flatMap((result) => figuresOf(query, result));
    } catch (error) {
      fault ??= placed(faultOf(error), index);
      return [];
    }
  };
  // A search for a loading means one thing only: what the job asks, of the model as it is written.
  const isSearch = query.type === "impliedLoading" || query.type === "calibrateLoading";
  const gross = under(subjects.gross ?? subjects.net);
  const net = !subjects.gross ? gross : isSearch ? [] : under(subjects.net);
  return { query, net, gross, fault };
}
