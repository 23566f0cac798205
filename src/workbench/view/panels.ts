// The queries that have a panel of their own: a programme, an allocation and sensitivities.
import { barChart, exceedanceChart } from "../../charts/index.js";
import type { Query } from "../../index.js";
import { parameterLabel } from "../form/parameters.js";
import { lookUp } from "../job/paths.js";
import type { Answer, Answers } from "../pricing/answers.js";
import type { Figure } from "../pricing/figures.js";
import { cellOf, isSimulated, SIMULATED_NOTE } from "./cells.js";
import { drawIn, type Drawing } from "./chart.js";
import { brief, percent } from "./digits.js";
import { byId, element, row, table, type Child } from "./dom.js";

interface Panel {
  readonly tables: readonly HTMLElement[];
  readonly draw?: Drawing;
  readonly note?: string;
}

const PANEL_DIGITS = 6;
const MOST_SENSITIVITIES = 8;
const MOST_BARS = 24;

/** Figures in groups, by the start of their fields: `gross`, or `covers[0]`. */
function ownersOf(figures: readonly Figure[]): Map<string, Figure[]> {
  const owners = new Map<string, Figure[]>();
  for (const figure of figures.filter(({ part }) => part !== undefined)) {
    const [owner] = figure.field.split(".");
    owners.set(owner, [...(owners.get(owner) ?? []), figure]);
  }
  return owners;
}

/** A column for each group. */
function sideBySide(label: string, groups: readonly Figure[][]): HTMLElement {
  const names = [...new Set(groups.flat().map(({ name }) => name))];
  const cells = (name: string): Child[] =>
    groups.map((group) =>
      cellOf(
        group.find((figure) => figure.name === name),
        PANEL_DIGITS,
      ),
    );
  return table(
    [label, ...groups.map(([{ part = "" }]) => part)],
    names.map((name) => row(name, ...cells(name))),
  );
}

function programmePanel({ gross: figures, inYears }: Answer): Panel {
  const owners = ownersOf(figures);
  const [gross, ceded, net] = ["gross", "ceded", "net"].map((side) => owners.get(side) ?? []);
  const covers = [...owners].flatMap(([owner, group]) => (owner.startsWith("covers") ? [group] : []));
  const levels = (side: Figure[]): Figure[] => side.filter(({ at }) => at !== undefined).sort((a, b) => a.at! - b.at!);
  const periods = levels(gross).map(({ at }) => at!);
  const curves = [gross, net].map((side) => ({
    name: side[0].part ?? "",
    losses: levels(side).map(({ value }) => value),
    isDashed: side === net,
  }));
  return {
    tables: [sideBySide("The total", [gross, ceded, net]), sideBySide("Covers", covers)],
    draw: periods.length > 1 ? (size) => exceedanceChart({ periods, curves, inYears }, size) : undefined,
  };
}

function allocationPanel({ gross: figures }: Answer): Panel {
  const total = figures[figures.length - 1];
  const share = (value: number): string =>
    total.value > 0 && total.value < Infinity ? percent(value / total.value, 3) : "–";
  const rows = figures.map((figure) => row(figure.name, cellOf(figure), share(figure.value)));
  const largest = figures
    .slice(0, -1)
    .sort((a, b) => b.value - a.value)
    .slice(0, MOST_BARS);
  const series = [{ name: "Allocated", values: largest.map(({ value }) => value) }];
  return {
    tables: [table(["Part", "Allocated", "Share"], rows)],
    draw: (size) => barChart({ label: "Allocated", names: largest.map(({ name }) => name), series }, size),
  };
}

function sensitivitiesPanel({ gross: [subject, ...slopes], parameters = {} }: Answer): Panel {
  // Parameters have different units, so they are ranked by the effect of the same relative change. A horizon
  // is chosen, not estimated.
  const largest = slopes
    .map((slope) => {
      const parameter = parameters[slope.field.replace("derivatives.", "")];
      return {
        slope,
        isTerm: parameter.field === "horizon",
        at: parameter.value,
        name: parameterLabel(parameter),
        effect: 0.01 * Math.abs(parameter.value) * slope.value,
      };
    })
    .filter(({ isTerm }) => !isTerm)
    .sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect))
    .slice(0, MOST_SENSITIVITIES);
  const rows = largest.map(({ name, at, slope }) => row(name, brief(at, 4), cellOf(slope, PANEL_DIGITS)));
  const series = [{ name: "Change", values: largest.map(({ effect }) => effect) }];
  const label = "Change for a rise of 1%";
  return {
    tables: [table(["Parameter", "Value", "Derivative"], [row(subject.name, cellOf(subject), ""), ...rows])],
    draw: (size) => barChart({ label, names: largest.map(({ name }) => name), series }, size),
    note:
      slopes.length > largest.length
        ? `These are the largest, leaving out horizons. The results CSV has all ${slopes.length}.`
        : undefined,
  };
}

const PANELS: { readonly [Type in Query["type"]]?: (answer: Answer) => Panel } = {
  priceProgramme: programmePanel,
  allocate: allocationPanel,
  sensitivities: sensitivitiesPanel,
};

/** One that failed has its reason among the other figures. */
export const hasPanel = ({ query, fault }: Answer): boolean => !fault && lookUp(PANELS, query.type) !== undefined;

function sectionOf(answer: Answer, isLoaded: boolean, width: number): HTMLElement {
  const {
    tables: [first, ...others],
    draw,
    note,
  } = PANELS[answer.query.type]!(answer);
  const notes = [note, isLoaded && "Under the model's loading.", answer.gross.some(isSimulated) && SIMULATED_NOTE];
  return element(
    "section",
    { class: "wide", "data-query": answer.query.type },
    element("h3", {}, answer.heading),
    first,
    draw && drawIn(element("div"), draw, width),
    ...others,
    element("p", { class: "quiet" }, notes.filter(Boolean).join(" ")),
  );
}

export function showPanels({ answers, isLoaded }: Answers): void {
  const shown = answers.filter(hasPanel);
  const width = shown.length > 0 ? byId("exceedance").clientWidth : 0;
  byId("query-panels").replaceChildren(...shown.map((answer) => sectionOf(answer, isLoaded, width)));
}
