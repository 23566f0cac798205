// All that the page shows of a job, in the order in which it is wanted.
import { horizonsOf } from "../job/models.js";
import { isHeadline, type OpenJob } from "../job/queries.js";
import { faultOf, type Fault, type Progress } from "../work/messages.js";
import { answerOf, type Answer, type Answers } from "./answers.js";
import { curvesOf, type Curves } from "./curves.js";
import { pathOf, type Path } from "./path.js";
import { subjectsOf } from "./subjects.js";

export interface PriceRequest {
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

export function* price({ job, seed }: PriceRequest): Generator<PriceUpdate> {
  const { queries } = job;
  const subjects = subjectsOf(job);
  const isLoaded = subjects.gross !== undefined;
  const answers: Answer[] = [];
  let steps = 0;
  const next = (doing: string): Progress => ({ doing, share: steps++ / (queries.length + 2) });
  function* answer(headlines: boolean, doing: string): Generator<PriceUpdate> {
    for (const [index, query] of queries.entries()) {
      if (isHeadline(query, queries) !== headlines) continue;
      yield { progress: next(doing) };
      answers[index] = answerOf(job, index, subjects);
    }
  }

  yield* answer(true, "Premium, VaR and TVaR");
  yield { headlines: { answers: answers.filter(Boolean), isLoaded }, progress: next("Curves") };
  yield { curves: attempt(() => curvesOf(subjects)), progress: next("A simulated path") };
  const isProcess = horizonsOf(subjects.net).length > 0;
  yield { path: isProcess ? attempt(() => pathOf(subjects.net, seed)) : { message: "This model has no arrivals." } };
  yield* answer(false, "Contracts and other figures");
  yield { table: { answers, isLoaded } };
}
