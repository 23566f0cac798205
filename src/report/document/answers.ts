// The sections that a job's answers make.
import { barChart } from "../../charts/index.js";
import type { ProgrammePrice, ProgrammeTerms } from "../../contracts/programme.js";
import type { Model } from "../../model/types.js";
import { parametersOf } from "../../sensitivities/parameters.js";
import type { Answer } from "../answer.js";
import type { Cell } from "../columns.js";
import { figuresOf } from "../figures.js";
import { programmeTables } from "../programme.js";
import { figureTable, headingOf, valueCell } from "../results.js";
import type { Section } from "./document.js";

const [MOST_BARS, MOST_SERIES] = [15, 3];

const ERRORS =
  "Error is that of the arithmetic, and a value shows only the digits that it leaves sure. " +
  "It says nothing of how well the model fits the risk.";

/** The indexes of the values that are furthest from 0, with the furthest first. */
const largestOf = (values: readonly number[]): number[] =>
  [...values.keys()].sort((a, b) => Math.abs(values[b]) - Math.abs(values[a])).slice(0, MOST_BARS);

const cutNotes = (count: number): string[] => (count > MOST_BARS ? [`The chart has the ${MOST_BARS} largest.`] : []);

function programmeSections({ query, result }: Answer): Section[] {
  const { terms, covers, periods, note } = programmeTables(
    result as unknown as ProgrammePrice,
    query as ProgrammeTerms,
  );
  return [
    { title: "Covers", lead: [headingOf(query)], outline: terms, table: covers, notes: [note] },
    ...(periods ? [{ title: "Gross and net", table: periods }] : []),
  ];
}

/** The allocations of one job have the same parts, so they stand side by side. */
function allocationSection(answers: readonly Answer[]): Section {
  const columns = answers.map((answer) => {
    const name = headingOf(answer.query).replace(/^Allocation of (?:the )?(.)/, (_, first) => first.toUpperCase());
    const figures = [...figuresOf(answer, answer.result!)];
    return { name, figures, values: figures.slice(0, -1).map(({ value }) => value), total: answer.result!.value };
  });
  const shareOf = (value: number): Cell =>
    Number.isFinite(value) ? { value, text: `${(100 * value).toFixed(1)}%` } : "";
  const names = columns[0].figures.map(({ name }) => name);
  const rows = names.map((name, i) => [
    name,
    ...columns.flatMap(({ figures, total }) => [valueCell(figures[i]), shareOf(figures[i].value / total)]),
  ]);
  const shown = largestOf(columns[columns.length - 1].values);
  // A mean is often a small part of a tail measure, so shares are what can be compared.
  const series = columns
    .slice(0, MOST_SERIES)
    .map(({ name, values, total }) => ({ name, values: shown.map((i) => (100 * values[i]) / total || 0) }));
  const titles = ["Part", ...columns.flatMap(({ name }) => [name, "Share"])];
  return {
    title: "Allocation",
    chart: barChart({ label: "Share of the whole, in per cent", names: shown.map((i) => names[i]), series }),
    table: { rows: [titles, ...rows.slice(0, -1), "", ...rows.slice(-1)], alignments: "<".padEnd(titles.length, ".") },
    notes: cutNotes(names.length - 1),
  };
}

function sensitivitySection(answer: Answer, model: Model): Section {
  const values = new Map(parametersOf(model).map(({ path, value }) => [path, value]));
  const slopes = Object.entries(answer.result?.derivatives ?? {});
  const effects = slopes.map(([path, slope]) => 0.01 * slope * (values.get(path) ?? NaN));
  const [shown, label] = [largestOf(effects), "Change when the parameter grows by 1% of itself"];
  const series = [{ name: label, values: shown.map((i) => effects[i]) }];
  return {
    title: "Sensitivities",
    chart: slopes.length > 0 ? barChart({ label, names: shown.map((i) => slopes[i][0]), series }) : undefined,
    table: figureTable([answer]),
    notes: ["The table has the derivative by each parameter.", ...cutNotes(slopes.length)],
  };
}

/** The plain figures, and apart from them the answers that have a table or a chart of their own. */
export function answerSections(answers: readonly Answer[], model: Model): { figures: Section[]; details: Section[] } {
  const [programmes, allocations, sensitivities] = ["priceProgramme", "allocate", "sensitivities"].map((type) =>
    answers.filter(({ result }) => result?.type === type),
  );
  const detailed = new Set([...programmes, ...allocations, ...sensitivities]);
  const rest = answers.filter((answer) => !detailed.has(answer));
  return {
    figures: rest.length > 0 ? [{ title: "Results", table: figureTable(rest), notes: [ERRORS] }] : [],
    details: [
      ...programmes.flatMap(programmeSections),
      ...(allocations.length > 0 ? [allocationSection(allocations)] : []),
      ...sensitivities.map((answer) => sensitivitySection(answer, model)),
    ],
  };
}
