// The flags of a bootstrap, and a job's figures on each resample.
import { InvalidArgumentError, type Command } from "commander";
import { BOOTSTRAP_FIELDS, ifInReach, type Bootstrap, type BootstrapOptions } from "../../bootstrap/intervals.js";
import type { Task } from "../../jobs/evaluate.js";
import { record } from "../../model/fields.js";
import { validate } from "../../model/validate.js";
import type { Answer } from "../../report/answer.js";
import { figuresIn, namedIntervals, type Uncertain } from "../../report/intervals.js";
import { messageOf, UsageError } from "./errors.js";
import { given, numberFlag, shareFlag } from "./flags.js";
import { progress } from "./progress/index.js";

function resamplesFlag(text: string): number {
  const count = numberFlag(text);
  if (count === 0 || count >= 20) return count;
  throw new InvalidArgumentError("Expected 20 or more, or 0 for no intervals.");
}

export function addResamplingFlags(command: Command, group: string): void {
  command
    .optionsGroup(group)
    .option("--resamples <count>", "of the bootstrap; 200 by default, and 0 for none", resamplesFlag)
    .option("--confidence <share>", "of the intervals; 90% by default", shareFlag);
  // A command that simulates has one seed for both.
  if (!command.options.some(({ long }) => long === "--seed"))
    command.option("--seed <number>", "of the bootstrap; 1 by default", numberFlag);
}

/**
 * Undefined if there is to be no bootstrap.
 * @param isQuick Whether one runs without being asked for.
 */
export function resamplingOf(flags: BootstrapOptions, isQuick: boolean): Required<BootstrapOptions> | undefined {
  const asked = given(flags, ["resamples", "seed", "confidence"]);
  if (asked.resamples === 0 || (!isQuick && (asked.resamples ?? asked.confidence) === undefined)) return undefined;
  try {
    return validate(record(BOOTSTRAP_FIELDS), asked, "options");
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/**
 * @param tasksOn Lists the tasks of a resample, in the order of `answers`.
 * @param run A bootstrap of these values, by a function that gives them for a resample.
 */
export function intervalsOf<Subject>(
  answers: readonly Answer[],
  tasksOn: (subject: Subject) => readonly Task[],
  run: (values: number[], measure: (subject: Subject) => number[]) => Bootstrap,
): Uncertain {
  const figures = answers.map(figuresIn);
  let done = 0;
  const measure = (subject: Subject): number[] => {
    progress.say(`resample ${++done}`);
    const tasks = tasksOn(subject);
    return figures.flatMap((own, i) => {
      const result = own.length > 0 ? ifInReach(tasks[i].run) : undefined;
      const values = new Map(figuresIn({ ...answers[i], result }).map(({ field, value }) => [field, value]));
      return own.map(({ field }) => values.get(field) ?? NaN);
    });
  };
  const values = figures.flat().map(({ value }) => value);
  return namedIntervals(answers, run(values, measure));
}
