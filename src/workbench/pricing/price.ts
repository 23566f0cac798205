// All that the page shows of a job, in the order in which it is wanted.
import { horizonsOf } from "../job/models.js";
import { isHeadline, type OpenJob } from "../job/queries.js";
import { faultOf, type Fault, type Progress } from "../work/messages.js";
import { answerOf, type Answer, type Answers } from "./answers.js";
import { curvesOf, type Curves } from "./curves.js";
import { pathOf, type Path } from "./path.js";
import { subjectsOf, type Subjects } from "./subjects.js";

/** Each part has its own worker, so that neither waits for the other. */
export type Part = "figures" | "charts";

export interface PriceRequest {
  readonly part: Part;
  readonly job: OpenJob;
  readonly seed: number;
}

export interface PriceUpdate {
  readonly progress?: Progress;
  readonly headlines?: Answers;
  readonly table?: Answers;
  readonly curves?: Curves | Fault;
  readonly path?: Path | Fault;
}

function attempt<T>(compute: () => T): T | Fault {
  try {
    return compute();
  } catch (error) {
    return faultOf(error);
  }
}

/** The last answer at each place in the queries, for each model. Editing one contract leaves the others good. */
const known = new WeakMap<object, { key: string; answer: Answer }[]>();

function keptAnswer(job: OpenJob, index: number, subjects: Subjects): Answer {
  const model = subjects.gross ?? subjects.net;
  const key = JSON.stringify({ ...job, model: undefined, queries: [job.queries[index]] });
  const kept = known.get(model) ?? [];
  known.set(model, kept);
  if (kept[index]?.key !== key) kept[index] = { key, answer: answerOf(job, index, subjects) };
  return kept[index].answer;
}

function* figures(job: OpenJob, subjects: Subjects): Generator<PriceUpdate> {
  const { queries } = job;
  const isLoaded = subjects.gross !== undefined;
  const answers: Answer[] = [];
  let done = 0;
  function* answer(headlines: boolean, doing: string): Generator<PriceUpdate> {
    for (const [index, query] of queries.entries()) {
      if (isHeadline(query, queries) !== headlines) continue;
      yield { progress: { doing, share: done++ / queries.length } };
      answers[index] = keptAnswer(job, index, subjects);
    }
  }
  yield* answer(true, "Premium, VaR and TVaR");
  yield { headlines: { answers: answers.filter(Boolean), isLoaded } };
  yield* answer(false, "Contracts and other figures");
  yield { table: { answers, isLoaded } };
}

function* charts(subjects: Subjects, seed: number): Generator<PriceUpdate> {
  const isProcess = horizonsOf(subjects.net).length > 0;
  yield { progress: { doing: "A simulated path", share: 0 } };
  yield {
    path: isProcess ? attempt(() => pathOf(subjects.net, seed)) : { message: "This model has no arrivals." },
    progress: { doing: "Curves", share: 0.2 },
  };
  yield { curves: attempt(() => curvesOf(subjects)) };
}

export const price = ({ part, job, seed }: PriceRequest): Generator<PriceUpdate> =>
  part === "figures" ? figures(job, subjectsOf(job)) : charts(subjectsOf(job), seed);
